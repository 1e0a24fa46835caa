import { getOrCreate } from '../../../core/collections.js';
import { clamp } from '../../../core/values.js';
import { writeCff } from '../../../formats/cff.js';
import { scaling } from '../../../geometry/matrix.js';
import type { Path } from '../../../geometry/path.js';
import { writeCharacterMap } from '../character-map.js';
import { u16, u32, writeSfnt } from '../sfnt.js';
import { type Substitution, writeGsub } from './gsub.js';

export interface GlyphSource {
  /** Several characters make a ligature. */
  readonly characters: string;
  readonly outline: Path;
  readonly advance: number;
  /** The OpenType feature of the one Arabic form that it is for. */
  readonly form?: 'init' | 'medi' | 'fina' | 'isol';
}

/** A font as an SVG document describes it, in its own units with y up. */
export interface FontSource {
  readonly unitsPerEm: number;
  readonly ascent: number;
  readonly descent: number;
  readonly xHeight: number;
  readonly underlinePosition: number;
  readonly underlineThickness: number;
  /** The first is the one for missing characters. Of those that match a text, the earliest is used. */
  readonly glyphs: readonly GlyphSource[];
  /** What is added between two glyphs, by the left one's index times 65,536 plus the right one's. */
  readonly kerning: ReadonlyMap<number, number>;
}

const UNITS_PER_EM = 1000;
const MOST_IN_16_BITS = 0xffff;
const zeros = (count: number): number[] => Array<number>(count).fill(0);

/** Makes an OpenType font, so that an SVG font is shaped, measured and embedded as any other is. */
export function compileFont(source: FontSource): Uint8Array {
  const scale = UNITS_PER_EM / source.unitsPerEm;
  const units = (value: number, least = -0x7fff): number => clamp(Math.round(value * scale), least, 0x7fff);
  const glyphs = [...source.glyphs];
  const { characters, features } = mapGlyphs(glyphs);
  if (glyphs.length > MOST_IN_16_BITS) throw new Error('it has too many glyphs');
  const pairs = [...source.kerning].sort(([a], [b]) => a - b);
  const lists = Array.from({ length: Math.ceil(pairs.length / MOST_IN_16_BITS) }, (_, index) => {
    const part = pairs.slice(index * MOST_IN_16_BITS, (index + 1) * MOST_IN_16_BITS);
    const records = part.flatMap(([pair, amount]) => [pair >>> 16, pair, units(amount)]);
    return u16([0, 14 + 6 * part.length, 1, part.length, 0, 0, 0].concat(records));
  });
  const tables: Record<string, ArrayLike<number>> = {
    head: [...u32([0x10000, 0, 0, 0x5f0f3cf5]), ...u16([0, UNITS_PER_EM]), ...zeros(34)],
    hhea: u16([1, 0, units(source.ascent), -units(source.descent), ...zeros(13), glyphs.length]),
    maxp: u16([0, 0x5000, glyphs.length]),
    'OS/2': u16([2, 0, 400, 5, ...zeros(39), units(source.xHeight), ...zeros(4)]),
    post: u16([3, 0, 0, 0, units(source.underlinePosition), units(source.underlineThickness), ...zeros(10)]),
    hmtx: u16(glyphs.flatMap(({ advance }) => [units(advance, 0), 0])),
    cmap: writeCharacterMap(characters),
    'CFF ': writeCff(
      'SVG',
      glyphs.map(({ outline, advance }) => ({
        outline: outline.transformed(scaling(scale)),
        advance: units(advance, 0),
      })),
    ),
    GSUB: writeGsub(features),
    kern: [u16([0, lists.length]), ...lists].flat(),
  };
  return writeSfnt(new Map(Object.entries(tables).map(([tag, bytes]) => [tag, Uint8Array.from(bytes)])));
}

/** https://www.w3.org/TR/SVG11/fonts.html#GlyphSelectionRules. Adds glyphs for the parts of ligatures that have none. */
function mapGlyphs(glyphs: GlyphSource[]): { characters: Map<number, number>; features: Map<string, Substitution[]> } {
  const codes = glyphs.map(({ characters }) => Array.from(characters, (one) => one.codePointAt(0) as number));
  const characters = new Map<number, number>();
  for (const onlyPlain of [true, false]) {
    for (const [glyph, [code, more]] of codes.entries()) {
      if (code === undefined || more !== undefined || (onlyPlain && glyphs[glyph].form)) continue;
      getOrCreate(characters, code, () => glyph);
    }
  }
  const features = new Map<string, Substitution[]>();
  for (const [glyph, sequence] of codes.entries()) {
    const { form } = glyphs[glyph];
    const isLigature = sequence.length > 1 && glyph < (characters.get(sequence[0]) ?? Infinity);
    if (!isLigature && !(form && sequence.length > 0)) continue;
    const from = sequence.map((code) => getOrCreate(characters, code, () => glyphs.push(glyphs[0]) - 1));
    getOrCreate(features, form ?? 'liga', () => []).push({ from, to: glyph });
  }
  return { characters, features };
}
