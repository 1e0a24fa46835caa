import type { Bitmap } from '../../core/bitmap.js';
import type { Size } from '../../geometry/rect.js';
import { reduceRows, wordsOf } from './reduce.js';

export interface PngHeader extends Size {
  readonly depth: number;
  readonly colorType: number;
  readonly isInterlaced: boolean;
  readonly palette?: Uint8Array;
  readonly transparency?: Uint8Array;
}

/** The pixels that start at `(x, y)` and lie `stepX` and `stepY` apart. Their scanlines start at `offset`. */
interface Pass {
  x: number;
  y: number;
  stepX: number;
  stepY: number;
  columns: number;
  rows: number;
  offset: number;
  /** With the byte that names the filter. */
  stride: number;
}

const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** https://www.w3.org/TR/png-3/#8Interlace */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

export const bitsPerPixel = ({ colorType, depth }: PngHeader): number => CHANNELS[colorType] * depth;

function passesOf(header: PngHeader): Pass[] {
  let end = 0;
  return (header.isInterlaced ? ADAM7 : [[0, 0, 1, 1]]).flatMap(([x, y, stepX, stepY]) => {
    const [columns, rows] = [Math.ceil((header.width - x) / stepX), Math.ceil((header.height - y) / stepY)];
    if (columns <= 0 || rows <= 0) return [];
    const [offset, stride] = [end, Math.ceil((columns * bitsPerPixel(header)) / 8) + 1];
    end += stride * rows;
    return { x, y, stepX, stepY, columns, rows, offset, stride };
  });
}

export const scanlineBytes = (header: PngHeader): number =>
  passesOf(header).reduce((sum, { stride, rows }) => sum + stride * rows, 0);

/** Works in place on `data`. Rows that it lacks stay transparent. */
export function decodeScanlines(header: PngHeader, data: Uint8Array, reduction: number): Bitmap {
  const passes = passesOf(header);
  const step = Math.ceil(bitsPerPixel(header) / 8);
  const expand = expanderFor(header);
  const blank = new Uint8Array(Math.max(...passes.map(({ stride }) => stride)));
  const spare = new Uint8ClampedArray(header.isInterlaced ? header.width * 4 : 0);
  return reduceRows(header, reduction, (y, row) => {
    for (const pass of passes) {
      const start = pass.offset + ((y - pass.y) / pass.stepY) * pass.stride;
      if (y % pass.stepY !== pass.y || start + pass.stride > data.length) continue;
      const line = data.subarray(start + 1, start + pass.stride);
      unfilter(data[start], line, y === pass.y ? blank : data.subarray(start + 1 - pass.stride, start), step);
      expand(line, pass.stepX === 1 ? row : spare, pass.columns);
      if (pass.stepX === 1) continue;
      const [from, to] = [wordsOf(spare), wordsOf(row)];
      for (let x = 0; x < pass.columns; x++) to[pass.x + x * pass.stepX] = from[x];
    }
  });
}

/** https://www.w3.org/TR/png-3/#9Filter-types */
function unfilter(filter: number, line: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = line;
  if (filter === 1) for (let at = step; at < length; at++) line[at] += line[at - step];
  else if (filter === 2) for (let at = 0; at < length; at++) line[at] += above[at];
  else if (filter === 3) {
    for (let at = 0; at < step; at++) line[at] += above[at] >> 1;
    for (let at = step; at < length; at++) line[at] += (line[at - step] + above[at]) >> 1;
  } else if (filter === 4) unfilterPaeth(line, above, step);
  else if (filter !== 0) throw new Error('the image is damaged');
}

function unfilterPaeth(line: Uint8Array, above: Uint8Array, step: number): void {
  for (let channel = 0; channel < step; channel++) {
    for (let at = channel, left = 0, corner = 0; at < line.length; at += step) {
      const up = above[at];
      const fromLeft = Math.abs(up - corner);
      const fromUp = Math.abs(left - corner);
      const fromCorner = Math.abs(left + up - 2 * corner);
      // Masks in place of branches, which the noise of a photo makes unpredictable.
      const notUp = (fromCorner - fromUp) >> 31;
      const notLeft = ((fromUp - fromLeft) | (fromCorner - fromLeft)) >> 31;
      const other = up ^ ((up ^ corner) & notUp);
      left = (line[at] + (left ^ ((left ^ other) & notLeft))) & 255;
      line[at] = left;
      corner = up;
    }
  }
}

type Expander = (line: Uint8Array, row: Uint8ClampedArray, columns: number) => void;

/** Makes the function that turns a scanline into RGBA. */
function expanderFor(header: PngHeader): Expander {
  const { colorType, depth, transparency } = header;
  if (colorType === 6 && depth === 8) return (line, row) => row.set(line);
  const channels = CHANNELS[colorType];
  if (channels === 1 && depth <= 8) return indexExpander(header);
  const size = depth / 8;
  const [green, blue] = channels < 3 ? [0, 0] : [size, 2 * size];
  const alpha = channels % 2 === 0 ? (channels - 1) * size : 0;
  // The transparent colour has two bytes a sample at any depth.
  const key = !alpha && transparency?.filter((_, at) => size === 2 || at % 2 === 1);
  const step = channels * size;
  return (line, row) => {
    for (let read = 0, write = 0; read < line.length; read += step, write += 4) {
      row[write] = line[read];
      row[write + 1] = line[read + green];
      row[write + 2] = line[read + blue];
      row[write + 3] = alpha ? line[read + alpha] : key && startsWith(line, read, key, step) ? 0 : 255;
    }
  };
}

function startsWith(line: Uint8Array, start: number, key: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (line[start + at] !== key[at]) return false;
  return true;
}

/** Greys are looked up as a palette's colours are. */
function indexExpander({ colorType, depth, palette, transparency }: PngHeader): Expander {
  const last = 2 ** depth - 1;
  const table = new Uint8ClampedArray((last + 1) * 4);
  for (let index = 0; index <= last; index++) {
    if (colorType === 3) table.set(palette?.subarray(index * 3, index * 3 + 3) ?? [], index * 4);
    else table.fill((index * 255) / last, index * 4, index * 4 + 3);
    table[index * 4 + 3] = colorType === 3 ? (transparency?.[index] ?? 255) : transparency?.[1] === index ? 0 : 255;
  }
  const colors = wordsOf(table);
  return (line, row, columns) => {
    const words = wordsOf(row);
    for (let x = 0, bit = 0; x < columns; x++, bit += depth) {
      words[x] = colors[(line[bit >>> 3] >> (8 - depth - (bit & 7))) & last];
    }
  };
}
