import { GLYPH_BYTES, WIDEST_GLYPH, Word } from '../protocol';
import { word } from './command';
import { spend } from './host';
import { glyphSheet } from './scratch';
import { paintCoveredRows } from './spans';

/** Adds up the coverage of a run's glyphs before painting, so that those that touch or overlap act as one shape. */
export function paintGlyphs(left: i32, top: i32, width: i32, height: i32): void {
  // With margins, no glyph has to be cut at the sides.
  const stride = width + 2 * WIDEST_GLYPH;
  const sheet = glyphSheet + WIDEST_GLYPH;
  for (let row = 0; row < height; row++) {
    for (let at = 0; at < width; at += 16) v128.store(sheet + row * stride + at, i32x4.splat(0));
  }
  for (let glyph: usize = word(Word.source), count = word(Word.count); count > 0; count--, glyph += GLYPH_BYTES) {
    const x = load<i32>(glyph, 4) - left;
    const y = load<i32>(glyph, 8) - top;
    const rowBytes = load<i32>(glyph, 12);
    spend(16);
    if (x >= width || x + rowBytes <= 0) continue;
    for (let row = max(y, 0), end = min(y + load<i32>(glyph, 16), height); row < end; row++) {
      const from = load<usize>(glyph) + (row - y) * rowBytes;
      const to = sheet + row * stride + x;
      for (let at = 0; at < rowBytes; at += 16) {
        v128.store(to + at, i8x16.add_sat_u(v128.load(to + at), v128.load(from + at)));
      }
    }
  }
  paintCoveredRows(left, top, width, height, sheet, stride);
}
