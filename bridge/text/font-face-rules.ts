import { quote } from '../../core/diagnostics.js';
import { parseFamilies } from '../../css/properties/text-font.js';
import type { AtRule } from '../../css/sheets/rule-set.js';
import { parseFunction, parseUrl, splitTopLevel, unquote, words } from '../../css/values/syntax.js';
import { SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { slantTraits } from '../../text/fonts/face-description.js';
import { type FontFace, fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import type { WebFont } from '../../text/matching/font-set.js';
import type { BridgeContext } from '../bridge-context.js';
import { fragmentOf } from '../resources/data-url.js';
import type { ResourceKind } from '../resources/document-loader.js';
import { parseUnicodeRanges, statedTraits } from './font-descriptors.js';
import { svgFontFace } from './svg-fonts.js';

type FaceSource = { readonly href: string } | { readonly local: string } | { readonly font: SourceElement };

/** A face as an `@font-face` rule or a `font-face` element declares it. */
interface FaceDeclaration {
  readonly sources: readonly FaceSource[];
  readonly owner: SourceElement;
  readonly base: URL | null;
  descriptor(name: string): string | undefined;
}

const GZIP_START = 0x1f;
const UNREADABLE_FORMAT = /^format\(\s*["']?embedded-opentype/i;

function declarationOfRule({ declarations, source }: AtRule): FaceDeclaration {
  const descriptor = (name: string): string | undefined => declarations.findLast((one) => one.name === name)?.value;
  const sources = splitTopLevel(descriptor('src') ?? '', ',').flatMap((item): FaceSource[] => {
    const [location = '', format = ''] = words(item);
    const [href, call] = [parseUrl(location), parseFunction(location)];
    if (call?.name === 'local') return [{ local: unquote(call.body) }];
    return href === undefined || UNREADABLE_FORMAT.test(format) ? [] : [{ href }];
  });
  return { sources, descriptor, owner: source.owner, base: source.url };
}

/** https://www.w3.org/TR/SVG11/fonts.html#FontFaceElement */
function declarationOfElement(face: SourceElement): FaceDeclaration {
  const listed = (face.children.find((child) => child.is('font-face-src'))?.children ?? []).flatMap(
    (child): FaceSource[] => {
      if (child.is('font-face-name')) return [{ local: child.get('name') ?? '' }];
      return child.is('font-face-uri') && child.href ? [{ href: child.href }] : [];
    },
  );
  const sources = face.parent?.is('font') ? [{ font: face.parent }] : listed;
  return { sources, descriptor: (name) => face.get(name), owner: face, base: face.document.url };
}

/** The face that a rule or a `font-face` element declares. `onPending` is called when a source is still on its way. */
export function readFontFaceRule(
  context: BridgeContext,
  rule: AtRule | SourceElement,
  onPending: () => void,
): WebFont | undefined {
  const declaration = 'declarations' in rule ? declarationOfRule(rule) : declarationOfElement(rule);
  const { descriptor, owner } = declaration;
  const family = parseFamilies(descriptor('font-family') ?? '')?.[0].name;
  if (family === undefined) {
    if (!owner.is('font-face')) context.warn('bad-css', '@font-face needs a font-family', owner);
    return undefined;
  }
  const stated = statedTraits(descriptor);
  let face: FontFace | null | undefined;
  return {
    family,
    traits: { weight: [400, 400], stretch: [100, 100], ...slantTraits('normal'), ...stated },
    stated,
    unicodeRanges: parseUnicodeRanges(descriptor('unicode-range')),
    load() {
      if (face === undefined) face = loadFace(context, declaration, family, onPending) ?? null;
      return face ?? undefined;
    },
  };
}

function loadFace(
  context: BridgeContext,
  { sources, owner, base }: FaceDeclaration,
  family: string,
  onPending: () => void,
): FontFace | undefined {
  const { fonts, budget } = context.userAgent;
  const kind: ResourceKind<FontFace | SourceDocument> = {
    name: 'font',
    decode(bytes, url, loader) {
      const isXml =
        bytes[0] === GZIP_START || /^(\xef\xbb\xbf)?\s*</.test(String.fromCharCode(...bytes.subarray(0, 64)));
      if (isXml) return loader.parseDocument(bytes, url);
      const [face] = readFaces(fontFileOf(family, bytes), fonts.runtime, budget.limits.decompressedBytes);
      // The shaper keeps a copy of its own, and the tables that it was unpacked from are freed late.
      budget.hold(face.file.size * 3);
      budget.checkpoint();
      return face;
    },
  };
  let hasWarned = false;
  const faceOf = (source: FaceSource): FontFace | 'pending' | undefined => {
    if ('local' in source) return fonts.face(source.local);
    if ('font' in source) return svgFontFace(context, source.font, family);
    const { href } = source;
    const loaded = href.startsWith('#') ? owner.document : context.references.load(owner, href, kind, base);
    if (!loaded) {
      hasWarned = true;
      return context.loader.request(href, base, kind, context.isImage).state === 'pending' ? 'pending' : undefined;
    }
    if (!(loaded instanceof SourceDocument)) return loaded;
    const font = context.references.byId(loaded, fragmentOf(href)) ?? fontElementsIn(loaded.root, 'font')[0];
    return font?.is('font') ? svgFontFace(context, font, family) : undefined;
  };
  for (const source of sources) {
    const face = faceOf(source);
    if (face === 'pending') onPending();
    if (face) return face === 'pending' ? undefined : face;
  }
  if (!hasWarned) context.warn('missing-font', `No source of the font family ${quote(family)} can be used`, owner);
  return undefined;
}

export function fontElementsIn(root: SourceElement, localName: 'font' | 'font-face'): SourceElement[] {
  const found: SourceElement[] = [];
  root.walk((element) => {
    if (element.is(localName)) found.push(element);
  });
  return found;
}
