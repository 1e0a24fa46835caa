import { dataViewOf } from '../../formats/bytes.js';
import type { Matrix } from '../../geometry/matrix.js';
import { rect } from '../../geometry/rect.js';
import { ImageNode, type RasterImage } from '../../gvt/image-node.js';
import type { TextRuntime } from '../runtime.js';
import { tagAt } from './sfnt.js';

const MOST_PIXELS = 2 ** 22;
const PNG_HEADER_BYTES = 24;
/** As far as the record that places a bitmap can start before it. */
const RECORD_BYTES = 12;
const CBLC_STRIKE_BYTES = 48;

/**
 * The picture of an `sbix` or `CBDT` glyph, in font units with y up. This build of HarfBuzz finds the PNG of the
 * largest strike but not its place, which both formats keep just before it.
 */
export function readBitmapGlyph(
  runtime: TextRuntime,
  font: number,
  glyph: number,
  unitsPerEm: number,
): ImageNode | null {
  const harfBuzz = runtime.harfBuzz();
  const { c } = harfBuzz;
  const blob = c.hb_ot_color_glyph_reference_png(font, glyph);
  const length = c.hb_blob_get_length(blob);
  const bytes =
    length < PNG_HEADER_BYTES
      ? null
      : harfBuzz.bytesAt(c.hb_blob_get_data(blob, 0) - RECORD_BYTES, RECORD_BYTES + length).slice();
  c.hb_blob_destroy(blob);
  if (!bytes) return null;
  const view = dataViewOf(bytes);
  const [width, height] = [view.getUint32(RECORD_BYTES + 16), view.getUint32(RECORD_BYTES + 20)];
  const isSbix = tagAt(bytes, 8) === 'png ';
  const strike = largestStrike(dataViewOf(harfBuzz.tableOf(font, isSbix ? 'sbix' : 'CBLC')), isSbix);
  const source = width * height <= MOST_PIXELS && strike > 0 ? decode(runtime, bytes.subarray(RECORD_BYTES)) : null;
  if (!source) return null;
  // CBDT's small and big metrics both start with the height, the width and the bearings.
  const metrics = [3, 0].find((at) => bytes[at] === height && bytes[at + 1] === width);
  const [left, top] = isSbix
    ? [view.getInt16(4), view.getInt16(6) + height]
    : metrics === undefined
      ? [0, height * 0.8]
      : [view.getInt8(metrics + 2), view.getInt8(metrics + 3)];
  const scale = unitsPerEm / strike;
  const sourceTransform: Matrix = [scale, 0, 0, -scale, left * scale, top * scale];
  return new ImageNode({
    source,
    sourceTransform,
    viewport: rect(left * scale, (top - height) * scale, width * scale, height * scale),
    smooth: true,
  });
}

/** In pixels an em. Both tables have their count of strikes at the same place. */
function largestStrike(table: DataView, isSbix: boolean): number {
  let largest = 0;
  const recordBytes = isSbix ? 4 : CBLC_STRIKE_BYTES;
  const end =
    table.byteLength < 8 ? 0 : Math.min(table.byteLength, 8 + recordBytes * Math.min(table.getUint32(4), 256));
  for (let at = 8; at + recordBytes <= end; at += recordBytes) {
    if (!isSbix) largest = Math.max(largest, table.getUint8(at + 45));
    else if (table.getUint32(at) + 2 <= table.byteLength)
      largest = Math.max(largest, table.getUint16(table.getUint32(at)));
  }
  return largest;
}

/** A damaged picture leaves the glyph to its outline. */
function decode(runtime: TextRuntime, png: Uint8Array): RasterImage | null {
  try {
    return runtime.openImage(png) ?? null;
  } catch {
    return null;
  }
}
