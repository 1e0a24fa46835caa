import { dataViewOf } from '../bytes.js';
import { type ImageFile, joined } from './image-file.js';
import { reduceRows, wordsOf } from './reduce.js';

const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const IMAGE_DESCRIPTOR = 0x2c;
const MOST_CODES = 4096;

/** The first frame of a GIF: https://www.w3.org/Graphics/GIF/spec-gif89a.txt */
export function readGif(bytes: Uint8Array): ImageFile {
  const view = dataViewOf(bytes);
  let at = 13;
  const readPalette = (flags: number): Uint8Array | undefined => {
    const start = at;
    if (flags & 0x80) at += 3 * (2 << (flags & 7));
    return at > start ? bytes.subarray(start, at) : undefined;
  };
  const readBlocks = (): Uint8Array[] => {
    const blocks: Uint8Array[] = [];
    for (; bytes[at] > 0; at += bytes[at] + 1) blocks.push(bytes.subarray(at + 1, at + 1 + bytes[at]));
    at++;
    return blocks;
  };
  const globalPalette = readPalette(view.getUint8(10));
  let transparent = -1;
  while (view.getUint8(at) === EXTENSION) {
    if (bytes[at + 1] === GRAPHIC_CONTROL) transparent = bytes[at + 3] & 1 ? bytes[at + 6] : -1;
    at += 2;
    readBlocks();
  }
  const [left, top, columns, rows] = [1, 3, 5, 7].map((offset) => view.getUint16(at + offset, true));
  const [kind, flags] = [bytes[at], bytes[at + 9]];
  at += 10;
  const palette = readPalette(flags) ?? globalPalette;
  const codeSize = view.getUint8(at++);
  if (kind !== IMAGE_DESCRIPTOR || !palette || codeSize > 11) throw new Error('the image is damaged');
  const blocks = readBlocks();
  // As in browsers, a first frame that overhangs the screen enlarges it.
  const width = Math.max(view.getUint16(6, true), left + columns);
  const height = Math.max(view.getUint16(8, true), top + rows);
  return {
    width,
    height,
    isCutOff: at > bytes.length,
    decode(reduction) {
      const table = new Uint8ClampedArray(256 * 4);
      for (let index = 0; index * 3 < palette.length; index++) {
        if (index !== transparent) table.set([...palette.subarray(index * 3, index * 3 + 3), 255], index * 4);
      }
      const colors = wordsOf(table);
      const indices = decodeLzw(joined(blocks), codeSize, columns * rows);
      return reduceRows({ width, height }, reduction, (y, row) => {
        if (y < top || y >= top + rows) return;
        const start = (flags & 0x40 ? interlacedRow(y - top, rows) : y - top) * columns;
        const words = wordsOf(row);
        const count = Math.min(columns, indices.length - start);
        for (let x = 0; x < count; x++) words[left + x] = colors[indices[start + x]];
      });
    },
  };
}

/** Every eighth row comes first, then those halfway between the ones that came, and so on. */
function interlacedRow(y: number, rows: number): number {
  if (y % 8 === 0) return y / 8;
  const step = y % 4 === 0 ? 8 : y % 2 === 0 ? 4 : 2;
  return Math.ceil(rows / step) + Math.floor(y / step);
}

/** A code stands for a run of what was already written, so the table holds only where each starts and its length. */
function decodeLzw(data: Uint8Array, codeSize: number, length: number): Uint8Array {
  const output = new Uint8Array(length);
  const [starts, lengths] = [new Uint32Array(MOST_CODES), new Uint16Array(MOST_CODES)];
  const clear = 1 << codeSize;
  let [written, next, size, previous] = [0, clear + 2, codeSize + 1, 0];
  for (let bit = 0; written < length && bit + size <= data.length * 8; ) {
    const at = bit >>> 3;
    const code = ((data[at] | (data[at + 1] << 8) | (data[at + 2] << 16)) >> (bit & 7)) & ((1 << size) - 1);
    bit += size;
    if (code === clear + 1) break;
    if (code === clear) {
      [next, size, previous] = [clear + 2, codeSize + 1, 0];
      continue;
    }
    if (previous > 0 && next < MOST_CODES) {
      starts[next] = written - previous;
      lengths[next++] = previous + 1;
      if (next >= 1 << size && size < 12) size++;
    }
    if (code >= next) throw new Error('the image is damaged');
    previous = code < clear ? 1 : lengths[code];
    if (code < clear) output[written] = code;
    else for (let index = 0; index < previous; index++) output[written + index] = output[starts[code] + index];
    written += previous;
  }
  return output.subarray(0, written);
}
