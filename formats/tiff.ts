import type { Bitmap } from '../core/bitmap.js';
import { clamp } from '../core/values.js';
import { ascii, concatBytes, littleEndian } from './bytes.js';
import { zlibOf } from './zlib.js';

const [SHORT, LONG, RATIONAL] = [3, 4, 5];
const [UNCOMPRESSED, DEFLATE] = [1, 8];
const [RGB, INTERLEAVED, INCH, UNASSOCIATED_ALPHA] = [2, 1, 2, 2];
const [HEADER_BYTES, ENTRY_BYTES] = [8, 12];
const STRIP_BYTES = 1 << 18;

type Field = readonly [tag: number, type: number, values: readonly number[]];

/** The image file directory, followed by the values that do not fit into their entries. */
function directoryOf(fields: readonly Field[], offset: number): Uint8Array {
  const longValues: Uint8Array[] = [];
  let end = offset + 2 + ENTRY_BYTES * fields.length + 4;
  const entries = fields.flatMap(([tag, type, values]) => {
    const bytes = concatBytes(values.map((value) => littleEndian(type === SHORT ? 2 : 4, value)));
    const head = [littleEndian(2, tag, type), littleEndian(4, values.length / (type === RATIONAL ? 2 : 1))];
    if (bytes.length <= 4) return [...head, littleEndian(4, values[0])];
    longValues.push(bytes);
    end += bytes.length;
    return [...head, littleEndian(4, end - bytes.length)];
  });
  return concatBytes([littleEndian(2, fields.length), ...entries, littleEndian(4, 0), ...longValues]);
}

/** An RGBA TIFF in strips, deflated unless `level` is 0. https://www.itu.int/itudoc/itu-t/com16/tiff-fx/docs/tiff6.pdf */
export function encodeTiff({ width, height, pixels }: Bitmap, dpi = 96, level?: number): Uint8Array {
  const rowsPerStrip = clamp(Math.floor(STRIP_BYTES / (width * 4)), 1, height);
  const bytes = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  const [strips, offsets]: [Uint8Array[], number[]] = [[], []];
  let end = HEADER_BYTES;
  for (let y = 0; y < height; y += rowsPerStrip) {
    const rows = bytes.subarray(y * width * 4, (y + rowsPerStrip) * width * 4);
    const strip = level === 0 ? rows : zlibOf(rows, level);
    strips.push(strip);
    offsets.push(end);
    end += strip.length;
  }
  const resolution = [clamp(Math.round(dpi * 100), 1, 2 ** 32 - 1), 100];
  const fields: Field[] = [
    [256, LONG, [width]], // ImageWidth
    [257, LONG, [height]], // ImageLength
    [258, SHORT, [8, 8, 8, 8]], // BitsPerSample
    [259, SHORT, [level === 0 ? UNCOMPRESSED : DEFLATE]], // Compression
    [262, SHORT, [RGB]], // PhotometricInterpretation
    [273, LONG, offsets], // StripOffsets
    [277, SHORT, [4]], // SamplesPerPixel
    [278, LONG, [rowsPerStrip]], // RowsPerStrip
    [279, LONG, strips.map(({ length }) => length)], // StripByteCounts
    [282, RATIONAL, resolution], // XResolution
    [283, RATIONAL, resolution], // YResolution
    [284, SHORT, [INTERLEAVED]], // PlanarConfiguration
    [296, SHORT, [INCH]], // ResolutionUnit
    [338, SHORT, [UNASSOCIATED_ALPHA]], // ExtraSamples
  ];
  // A directory must begin at an even offset.
  const padding = new Uint8Array(end % 2);
  end += padding.length;
  return concatBytes([ascii('II*\0'), littleEndian(4, end), ...strips, padding, directoryOf(fields, end)]);
}
