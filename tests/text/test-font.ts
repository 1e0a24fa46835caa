// Builds small fonts whose glyphs are boxes, so that a test can say where every edge must be.
import { writeSfnt } from '../../text/fonts/sfnt.js';

export interface TestFont {
  family?: string;
  weight?: number;
  italic?: boolean;
  /** Glyph 1 is the first of these. The space is glyph `characters.length + 1`. */
  characters?: string;
  /** Of every glyph, in thousandths of an em. A glyph fills its advance from the baseline up to the ascent, 800. */
  advance?: number;
  tables?: Record<string, number[]>;
}

export const u16 = (...values: number[]) => values.flatMap((value) => [(value >> 8) & 255, value & 255]);
export const u32 = (...values: number[]) => values.flatMap((value) => u16(value >>> 16, value));
export const tag = (text: string) => [...text].map((character) => character.charCodeAt(0));
const zeros = (count: number) => new Array(count).fill(0);

export function testFont(options: TestFont = {}): Uint8Array {
  const { family = 'Box', weight = 400, italic = false, characters = 'abcdefgx0-אב日', advance = 1000 } = options;
  const codes = [...characters, ' '].map((character) => character.codePointAt(0)!);
  const count = codes.length + 1;
  const box = [...u16(1, 0, 0, advance, 800, 3, 0), 1, 1, 1, 1, ...u16(0, 0, advance, 0, 0, 800, 0, -800)];
  const groups = codes.map((code, index) => [code, code, index + 1]).sort((a, b) => a[0] - b[0]);
  const names = [family, `${family} ${weight}`].map((name) => u16(...tag(name)));
  const tables = {
    head: [...u32(0x10000, 0, 0, 0x5f0f3cf5), ...u16(0, 1000), ...zeros(30), ...u16(1, 0)],
    hhea: [...u32(0x10000), ...u16(800, -200, 0), ...zeros(24), ...u16(1)],
    maxp: [...u32(0x5000), ...u16(count)],
    hmtx: u16(advance, ...zeros(count)),
    cmap: [
      ...u16(0, 1, 3, 10),
      ...u32(12),
      ...u16(12, 0),
      ...u32(16 + 12 * groups.length, 0, groups.length, ...groups.flat()),
    ],
    loca: u32(...Array.from({ length: count + 1 }, (_, glyph) => Math.min(glyph, count - 1) * box.length)),
    glyf: codes.flatMap(() => box),
    name: [
      ...u16(0, 2, 30, 3, 1, 0x409, 1, names[0].length, 0, 3, 1, 0x409, 4, names[1].length, names[0].length),
      ...names.flat(),
    ],
    'OS/2': [...u16(2, 0, weight, 5), ...zeros(54), ...u16(italic ? 1 : 0), ...zeros(22), ...u16(400), ...zeros(8)],
    ...options.tables,
  };
  return writeSfnt(new Map(Object.entries(tables).map(([name, bytes]) => [name, Uint8Array.from(bytes)])));
}

export function collectionOf(...fonts: Uint8Array[]): Uint8Array {
  const starts = fonts.map((_, index) =>
    fonts.slice(0, index).reduce((at, font) => at + font.length, 12 + 4 * fonts.length),
  );
  const moved = fonts.map((font, index) => {
    const copy = Buffer.from(font);
    for (let record = 20; record < 12 + 16 * copy.readUint16BE(4); record += 16) {
      copy.writeUint32BE(copy.readUint32BE(record) + starts[index], record);
    }
    return copy;
  });
  return Buffer.concat([Uint8Array.from([...tag('ttcf'), ...u32(0x10000, fonts.length, ...starts)]), ...moved]);
}

export const dataUrl = (font: Uint8Array) => `url(data:font/ttf;base64,${Buffer.from(font).toString('base64')})`;

/** Options under which every family is the box font, 10 pixels wide at a size of 10. */
export const BOX = { fonts: { system: false, data: [testFont()] } };
