import { quote } from '../../core/diagnostics.js';
import { parseFamilies, parseSlant, parseStretch, parseWeight } from '../../css/properties/text-font.js';
import type { AtRule } from '../../css/sheets/rule-set.js';
import { parseEach, parseFunction, parseUrl, splitTopLevel, unquote, words } from '../../css/values/syntax.js';
import type { Range } from '../../text/fonts/face-description.js';
import { type FontFace, fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import type { WebFont } from '../../text/matching/font-set.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ResourceKind } from '../resources/document-loader.js';

const UNREADABLE_FORMAT = /^format\(\s*["']?(embedded-opentype|svg)/i;

function parseRange(text: string | undefined, parse: (word: string) => number | undefined): Range | undefined {
  const values = text ? parseEach(words(text).slice(0, 2), parse) : undefined;
  return values && [Math.min(...values), Math.max(...values)];
}

function parseUnicodeRanges(text: string | undefined): Range[] | undefined {
  return parseEach(splitTopLevel(text ?? '', ','), (item): Range | undefined => {
    const [, low, high = low] = /^u\+([\da-f?]{1,6})(?:-([\da-f]{1,6}))?$/i.exec(item) ?? [];
    return low
      ? [Number.parseInt(low.replaceAll('?', '0'), 16), Number.parseInt(high.replaceAll('?', 'f'), 16)]
      : undefined;
  });
}

/** The face that an `@font-face` rule declares. `onPending` is called when a source is still on its way. */
export function readFontFaceRule(
  context: BridgeContext,
  { declarations, source }: AtRule,
  onPending: () => void,
): WebFont | undefined {
  const descriptor = (name: string): string | undefined => declarations.findLast((one) => one.name === name)?.value;
  const family = parseFamilies(descriptor('font-family') ?? '')?.[0].name;
  const sources = splitTopLevel(descriptor('src') ?? '', ',')
    .map(words)
    .filter((parts) => parts.length > 0);
  if (family === undefined || sources.length === 0) {
    context.warn('bad-css', '@font-face needs a font-family and a src', source.owner);
    return undefined;
  }
  const { fonts, budget } = context.userAgent;
  const kind: ResourceKind<FontFace> = {
    name: 'font',
    decode(bytes) {
      const [face] = readFaces(fontFileOf(family, bytes), fonts.runtime, budget.limits.decompressedBytes);
      // The shaper keeps a copy of its own, and the tables that it was unpacked from are freed late.
      budget.hold(face.file.size * 3);
      budget.checkpoint();
      return face;
    },
  };
  const load = (): FontFace | null => {
    let hasWarned = false;
    for (const [location, format = ''] of sources) {
      const href = parseUrl(location);
      if (href === undefined) {
        const call = parseFunction(location);
        const local = call?.name === 'local' ? fonts.face(unquote(call.body)) : undefined;
        if (local) return local;
      } else if (!UNREADABLE_FORMAT.test(format)) {
        const face = context.references.load(source.owner, href, kind, source.url);
        if (face) return face;
        hasWarned = true;
        if (context.loader.request(href, source.url, kind, context.isImage).state !== 'pending') continue;
        onPending();
        break;
      }
    }
    if (!hasWarned)
      context.warn('missing-font', `No source of the font family ${quote(family)} can be used`, source.owner);
    return null;
  };
  const weight = parseRange(descriptor('font-weight'), parseWeight);
  let face: FontFace | null | undefined;
  return {
    family,
    traits: {
      weight: weight ?? [400, 400],
      stretch: parseRange(descriptor('font-stretch'), parseStretch) ?? [100, 100],
      slant: parseSlant(descriptor('font-style') ?? '') ?? 'normal',
    },
    statesWeight: weight !== undefined,
    unicodeRanges: parseUnicodeRanges(descriptor('unicode-range')),
    load() {
      if (face === undefined) face = load();
      return face ?? undefined;
    },
  };
}
