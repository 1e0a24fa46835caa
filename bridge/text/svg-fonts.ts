// https://www.w3.org/TR/SVG11/fonts.html
import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import { isFatal, messageOf } from '../../core/errors.js';
import { parseNumber } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { parsePath } from '../../geometry/path-parser.js';
import { compileFont, type FontSource, type GlyphSource } from '../../text/fonts/compile/compile-font.js';
import { type FontFace, fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import type { BridgeContext } from '../bridge-context.js';
import { parseUnicodeRanges } from './font-descriptors.js';

const FORMS = new Map<string | undefined, GlyphSource['form']>([
  ['initial', 'init'],
  ['medial', 'medi'],
  ['terminal', 'fina'],
  ['isolated', 'isol'],
]);
/** What a character of path data, or a kerning pair, takes while a font is compiled. */
const BYTES_AN_ITEM = 100;

/** The face that a `font` element draws. Warns when it cannot be made. */
export function svgFontFace(context: BridgeContext, font: SourceElement, family: string): FontFace | undefined {
  context.dependencies.dependOn(font);
  try {
    return readFaces(fontFileOf(family, compileFont(readFont(context, font))), context.userAgent.fonts.runtime)[0];
  } catch (error) {
    if (isFatal(error)) throw error;
    context.warn('bad-font', `Cannot read the font ${quote(family)}: ${messageOf(error)}`, font);
    return undefined;
  }
}

function readFont(context: BridgeContext, font: SourceElement): FontSource {
  const { budget } = context.userAgent;
  const number = (element: SourceElement | undefined, name: string): number | undefined =>
    parseNumber(element?.get(name) ?? '');
  const face = font.children.find((child) => child.is('font-face'));
  const unitsPerEm = Math.abs(number(face, 'units-per-em') ?? 0) || 1000;
  const elements = [
    font.children.find((child) => child.is('missing-glyph')),
    ...font.children.filter((child) => child.is('glyph') && child.get('orientation') !== 'v'),
  ];
  const [originX, originY] = [number(font, 'horiz-origin-x') ?? 0, number(font, 'horiz-origin-y') ?? 0];
  const glyphs = elements.map((element): GlyphSource => {
    const data = element?.get('d') ?? '';
    budget.allocate(data.length * BYTES_AN_ITEM, element);
    if (element?.children.some((child) => context.hasGraphicsNodeBridge(child))) {
      context.warn('unsupported-font', 'Only the path data of a glyph are drawn, and not its children', element);
    }
    return {
      characters: element?.get('unicode') ?? '',
      outline: parsePath(data).path.transformed([1, 0, 0, 1, -originX, -originY]),
      advance: number(element, 'horiz-adv-x') ?? number(font, 'horiz-adv-x') ?? 0,
      form: FORMS.get(element?.get('arabic-form')),
    };
  });

  const byName = new Map<string, number[]>();
  for (const [index, element] of elements.entries()) {
    const names = listOf(element?.get('glyph-name')).map((name) => `g${name}`);
    for (const key of [`u${glyphs[index].characters}`, ...names]) getOrCreate(byName, key, () => []).push(index);
  }
  const named = (key: string): number[] => {
    const found = byName.get(key) ?? [];
    budget.allocate(found.length * 8, font);
    return found;
  };
  const sideOf = (pair: SourceElement, side: string): number[] => [
    ...listOf(pair.get(`g${side}`)).flatMap((name) => named(`g${name}`)),
    ...listOf(pair.get(`u${side}`)).flatMap((item) => {
      const [range] = parseUnicodeRanges(item) ?? [];
      if (!range) return named(`u${item}`);
      budget.allocate(glyphs.length * 8, pair);
      const isInside = (code = -1): boolean => code >= range[0] && code <= range[1];
      return glyphs.flatMap(({ characters }, index) => (isInside(characters.codePointAt(0)) ? index : []));
    }),
  ];
  const kerning = new Map<number, number>();
  // The first pair that matches counts.
  for (const pair of font.children.filter((child) => child.is('hkern')).reverse()) {
    const [lefts, rights, amount] = [sideOf(pair, '1'), sideOf(pair, '2'), -(number(pair, 'k') ?? 0)];
    budget.allocate(lefts.length * rights.length * BYTES_AN_ITEM, pair);
    for (const left of lefts) for (const right of rights) kerning.set(left * 0x10000 + right, amount);
  }
  return {
    unitsPerEm,
    ascent: number(face, 'ascent') ?? 0.8 * unitsPerEm,
    // Tools disagree on its sign.
    descent: Math.abs(number(face, 'descent') ?? 0.2 * unitsPerEm),
    xHeight: number(face, 'x-height') ?? 0,
    underlinePosition: number(face, 'underline-position') ?? 0,
    underlineThickness: number(face, 'underline-thickness') ?? 0,
    glyphs,
    kerning,
  };
}

/** A comma or a space on its own is a character, and no separator. */
const listOf = (text = ''): string[] =>
  text.length === 1 ? [text] : text.split(',').flatMap((item) => item.trim() || []);
