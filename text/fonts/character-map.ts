// https://learn.microsoft.com/typography/opentype/spec/cmap

import { dataViewOf } from '../../formats/bytes.js';
import { u16, u32 } from './sfnt.js';

/** Symbol fonts keep their characters from here on. */
const SYMBOL_PAGE = 0xf000;

export function writeCharacterMap(glyphs: ReadonlyMap<number, number>): Uint8Array {
  const groups = [...glyphs].sort(([a], [b]) => a - b).flatMap(([code, glyph]) => [code, code, glyph]);
  const header = [u16([0, 1, 3, 10]), u32([12]), u16([12, 0]), u32([16 + 4 * groups.length, 0, glyphs.size])];
  return Uint8Array.from([...header, u32(groups)].flat());
}

/**
 * A Unicode table in place of one that has only a symbol or a Mac Roman map, which this build of HarfBuzz does not read.
 * With `asLatin`, the first 256 characters stand for the symbols, as when a document names the font.
 */
export function modernCharacterMap(cmap: Uint8Array, asLatin: boolean): Uint8Array | undefined {
  const view = dataViewOf(cmap);
  if (cmap.length < 12) return undefined;
  const subtables = new Map<string, number>();
  for (let index = 0, at = 4; at + 8 <= cmap.length && index < view.getUint16(2); index++, at += 8) {
    const [platform, encoding] = [view.getUint16(at), view.getUint16(at + 2)];
    if (platform === 0 || (platform === 3 && (encoding === 1 || encoding === 10))) return undefined;
    subtables.set(`${platform} ${encoding}`, view.getUint32(at + 4));
  }
  const [symbol, roman] = [subtables.get('3 0'), subtables.get('1 0')];
  const glyphs = new Map<number, number>();
  const add = (code: number, glyph: number): void => void (glyph > 0 && glyphs.set(code, glyph));
  for (let byte = 0; byte < 256; byte++) {
    if (symbol !== undefined) {
      const glyph = glyphIn(view, symbol, SYMBOL_PAGE + byte) || glyphIn(view, symbol, byte);
      add(SYMBOL_PAGE + byte, glyph);
      if (asLatin) add(byte, glyph);
    } else if (roman !== undefined) {
      add(new TextDecoder('macintosh').decode(Uint8Array.of(byte)).charCodeAt(0), glyphIn(view, roman, byte));
    }
  }
  return writeCharacterMap(glyphs);
}

function glyphIn(view: DataView, start: number, code: number): number {
  const word = (at: number): number => (at >= 0 && start + at + 2 <= view.byteLength ? view.getUint16(start + at) : 0);
  const format = word(0);
  if (format === 0) return code < 256 ? word(5 + code) & 255 : 0;
  if (format === 6) return code >= word(6) && code - word(6) < word(8) ? word(10 + 2 * (code - word(6))) : 0;
  const column = format === 4 ? word(6) : 0;
  for (let at = 0; at < column; at += 2) {
    if (word(14 + at) < code) continue;
    const [first, delta, offsetAt] = [word(16 + column + at), word(16 + 2 * column + at), 16 + 3 * column + at];
    const glyph = word(offsetAt) === 0 ? code : word(offsetAt + word(offsetAt) + 2 * (code - first));
    return code < first || (glyph === 0 && word(offsetAt) > 0) ? 0 : (glyph + delta) & 0xffff;
  }
  return 0;
}
