// ISO 32000-1, 9.7 (composite fonts) and 9.10 (extraction of text).
import { getOrCreate } from '../../core/collections.js';
import { Path } from '../../geometry/path.js';
import { type Rect, rect, union } from '../../geometry/rect.js';
import type { GlyphFont } from '../../gvt/glyph-run-node.js';
import { bigEndian, concatBytes } from '../bytes.js';
import { writeCff } from '../cff.js';
import { fingerprintOf } from './fingerprint.js';
import type { PdfFile } from './pdf-file.js';
import type { Subsetter } from './subsetter.js';
import { bytesOf, hex, hexUnits, pdfBox } from './syntax.js';

/** The units to the em of glyph space. */
export const EM = 1000;
/** In vertical writing, the pen is this far above a glyph's baseline, and over its middle. It is PDF's default. */
export const VERTICAL_ORIGIN = 880;

/** What one code of a font draws, and what it reads as. Lengths are in glyph space. */
export interface Character {
  readonly text: string;
  /** A whole number, since some readers drop the fraction. */
  readonly width: number;
  readonly outline: Path;
  /** The glyph of the source font that has this outline, if one has. */
  readonly glyph?: number;
}

const MOST_CODES = 0xffff;
const CODES_A_BLOCK = 100;
const TRUETYPE_TABLES = [
  'head',
  'hhea',
  'maxp',
  'hmtx',
  'loca',
  'glyf',
  'cvt ',
  'fpgm',
  'prep',
  'name',
  'OS/2',
  'post',
];
/** A finer outline would compress far worse, and look no different. */
const OUTLINE_GRAIN = 1 / 4;
const [SYMBOLIC, ITALIC] = [4, 64];

/** An embedded font. Codes are given out as they are needed, so a glyph that stands for two texts has two. */
export class PdfFont {
  readonly #file: PdfFile;
  readonly #source: GlyphFont | null;
  readonly #codes = new Map<string, number>();
  readonly #characters: Character[] = [{ text: '', width: 0, outline: Path.EMPTY, glyph: 0 }];
  readonly #references = new Map<'H' | 'V', string>();

  constructor(file: PdfFile, source: GlyphFont | null) {
    this.#file = file;
    this.#source = source;
  }

  get isFull(): boolean {
    return this.#characters.length >= MOST_CODES;
  }

  /** `key` stands for all of the character. */
  codeOf(key: string, create: () => Character): number {
    return this.#codes.get(key) ?? getOrCreate(this.#codes, key, () => this.#characters.push(create()) - 1);
  }

  reference(isVertical: boolean): string {
    return getOrCreate(this.#references, isVertical ? 'V' : 'H', () => this.#file.reserve());
  }

  /** Writes the font, once all its codes are known. */
  finish(subsetter: Subsetter): void {
    const file = this.#file;
    const characters = this.#characters;
    const widths = characters.map(({ width }) => width).join(' ');
    const toUnicode = unicodeMapOf(characters);
    const trueType = this.#trueType(subsetter);
    const ownName = this.#source ? this.#source.name.replace(/[^\w-]/g, '').slice(0, 100) || 'Font' : 'HiddenText';
    const name = `${subsetTag(`${[...this.#references.values()]} ${widths} ${toUnicode}`)}+${ownName}`;
    const glyphs = characters.map(({ outline, width }) => ({ outline, advance: width }));
    const program = trueType
      ? `/FontFile2 ${file.addStream(`/Length1 ${trueType.length}`, trueType)}`
      : `/FontFile3 ${file.addStream('/Subtype/CIDFontType0C', writeCff(name, glyphs, OUTLINE_GRAIN))}`;
    const kind = trueType
      ? `2/CIDToGIDMap ${file.addStream('', concatBytes(characters.map(({ glyph = 0 }) => bigEndian(2, glyph))))}`
      : '0';
    const descriptor = file.add(`<</Type/FontDescriptor/FontName/${name}${this.#measures()}${program}>>`);
    const system = '/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>';
    const descendant = file.add(
      `<</Type/Font/Subtype/CIDFontType${kind}/BaseFont/${name}${system}/FontDescriptor ${descriptor}/W[0[${widths}]]>>`,
    );
    const shared = `/BaseFont/${name}/DescendantFonts[${descendant}]/ToUnicode ${file.addStream('', toUnicode)}`;
    for (const [mode, reference] of this.#references)
      file.set(reference, `<</Type/Font/Subtype/Type0/Encoding/Identity-${mode}${shared}>>`);
  }

  /** The source's own glyphs with their hints, where they are just what was drawn. */
  #trueType(subsetter: Subsetter): Uint8Array | undefined {
    const source = this.#source;
    const glyphs = this.#characters.flatMap(({ glyph }) => glyph ?? []);
    if (!source || glyphs.length < this.#characters.length) return undefined;
    if (source.table('loca').length === 0 || source.table('fvar').length > 0) return undefined;
    return subsetter.subset(source.fileWith(TRUETYPE_TABLES), glyphs);
  }

  /** Readers take the height of a selection from these. */
  #measures(): string {
    const { ascent, descent } = this.#source?.metrics ?? { ascent: 0.8, descent: 0.2 };
    const [top, bottom] = [Math.round(ascent * EM), -Math.round(descent * EM)];
    const box = this.#characters.reduce<Rect | null>((all, { outline }) => union(all, outline.bounds), null);
    const post = this.#source?.table('post') ?? [];
    const angle = post.length > 8 ? ((post[4] << 24) >> 16) | post[5] : 0;
    const look = `/Flags ${SYMBOLIC | (angle ? ITALIC : 0)}/ItalicAngle ${angle}/StemV 80`;
    return `${look}/FontBBox${pdfBox(box ?? rect(0, 0, 0, 0))}/Ascent ${top}/Descent ${bottom}/CapHeight ${top}`;
  }
}

/** Six capitals, which keep apart the subsets of one font when files are merged. */
function subsetTag(contents: string): string {
  const hash = fingerprintOf(bytesOf(contents));
  return String.fromCharCode(...Array.from({ length: 6 }, (_, at) => 65 + (Math.floor(hash / 26 ** at) % 26)));
}

function unicodeMapOf(characters: readonly Character[]): string {
  const pairs = characters.flatMap(({ text }, code) => (text ? `<${hex(code, 4)}> <${hexUnits(text)}>` : []));
  const blocks: string[] = [];
  for (let at = 0; at < pairs.length; at += CODES_A_BLOCK) {
    const block = pairs.slice(at, at + CODES_A_BLOCK);
    blocks.push(`${block.length} beginbfchar\n${block.join('\n')}\nendbfchar`);
  }
  return [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ...blocks,
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ].join('\n');
}
