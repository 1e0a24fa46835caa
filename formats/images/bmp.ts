import { dataViewOf } from '../bytes.js';
import { type ImageFile, textAt } from './image-file.js';
import { readPng } from './png.js';
import { reduceRows } from './reduce.js';

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
const [RLE8, RLE4, BITFIELDS, ALPHA_BITFIELDS] = [1, 2, 3, 6];
/** In the indices that run lengths give, a pixel that was skipped. */
const SKIPPED = 256;

export function readBmp(bytes: Uint8Array): ImageFile {
  return readBitmap(bytes.subarray(FILE_HEADER_BYTES), dataViewOf(bytes).getUint32(10, true) - FILE_HEADER_BYTES);
}

/** The largest and deepest picture of an icon or a cursor. */
export function readIco(bytes: Uint8Array): ImageFile {
  const view = dataViewOf(bytes);
  const rank = (at: number): number => (bytes[at] || 256) * (bytes[at + 1] || 256) * 64 + view.getUint8(at + 6);
  let best = 6;
  for (let index = 1; index < view.getUint16(4, true); index++) {
    if (rank(6 + index * 16) > rank(best)) best = 6 + index * 16;
  }
  const picture = bytes.subarray(view.getUint32(best + 12, true));
  return textAt(picture, 1, 3) === 'PNG' ? readPng(picture) : readBitmap(picture);
}

/**
 * https://learn.microsoft.com/windows/win32/gdi/bitmap-storage. An icon's has no `pixelOffset`: its rows follow the
 * palette, and a mask of one bit a pixel follows them.
 */
function readBitmap(bytes: Uint8Array, pixelOffset?: number): ImageFile {
  const view = dataViewOf(bytes);
  const isIcon = pixelOffset === undefined;
  const headerBytes = view.getUint32(0, true);
  const isCore = headerBytes === CORE_HEADER_BYTES;
  const width = isCore ? view.getUint16(4, true) : view.getInt32(4, true);
  const signedHeight = isCore ? view.getUint16(6, true) : view.getInt32(8, true);
  const height = Math.abs(signedHeight) >>> (isIcon ? 1 : 0);
  const depth = view.getUint16(isCore ? 10 : 14, true);
  const compression = isCore ? 0 : view.getUint32(16, true);
  const hasMasks = compression === BITFIELDS || compression === ALPHA_BITFIELDS;
  const hasRuns = (compression === RLE8 && depth === 8) || (compression === RLE4 && depth === 4);
  if (![1, 2, 4, 8, 16, 24, 32].includes(depth) || !(compression === 0 || hasMasks || hasRuns)) {
    throw new Error('its kind of BMP is not supported');
  }
  const maskAt = (index: number): number => view.getUint32(INFO_HEADER_BYTES + index * 4, true);
  const hasAlphaMask = headerBytes >= INFO_HEADER_BYTES + 16 || compression === ALPHA_BITFIELDS;
  const masks = hasMasks ? [0, 1, 2].map(maskAt) : depth === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  const alphaMask = hasAlphaMask && (hasMasks || depth === 32) ? maskAt(3) : isIcon && depth === 32 ? 0xff000000 : 0;
  const entryBytes = isCore ? 3 : 4;
  const colorCount = depth > 8 ? 0 : (!isCore && view.getUint32(32, true)) || 2 ** depth;
  const data = bytes.subarray(pixelOffset ?? headerBytes + colorCount * entryBytes);
  const strideOf = (bits: number): number => Math.ceil((width * bits) / 32) * 4;
  const stride = strideOf(depth);
  const valueAt = (start: number, x: number, bits: number): number => {
    const at = start + ((x * bits) >>> 3);
    if (bits <= 8) return (data[at] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
    return (
      data[at] | (data[at + 1] << 8) | (bits > 16 ? (data[at + 2] << 16) | (bits > 24 ? data[at + 3] << 24 : 0) : 0)
    );
  };
  return {
    width,
    height,
    isCutOff: !hasRuns && data.length < stride * (height - 1) + (width * depth) / 8,
    decode(reduction) {
      const runs = hasRuns ? decodeRuns(data, width, height, depth) : undefined;
      // Many programs declare an alpha channel and leave it empty.
      let usesAlpha = false;
      for (let at = 0; alphaMask && !usesAlpha && at < data.length && at < stride * height; at += depth / 8) {
        usesAlpha = (valueAt(at, 0, depth) & alphaMask) !== 0;
      }
      const [red, green, blue, alpha] = [...masks, alphaMask].map(channelReader);
      return reduceRows({ width, height }, reduction, (y, row) => {
        const line = signedHeight < 0 ? y : height - 1 - y;
        if (!runs && line * stride + (width * depth) / 8 > data.length) return;
        for (let x = 0, write = 0; x < width; x++, write += 4) {
          const value = runs ? runs[line * width + x] : valueAt(line * stride, x, depth);
          const isMasked = isIcon && !usesAlpha && valueAt(stride * height + line * strideOf(1), x, 1) === 1;
          if (isMasked || (runs && value === SKIPPED)) continue;
          const entry = headerBytes + value * entryBytes;
          row[write] = depth > 8 ? red(value) : bytes[entry + 2];
          row[write + 1] = depth > 8 ? green(value) : bytes[entry + 1];
          row[write + 2] = depth > 8 ? blue(value) : bytes[entry];
          row[write + 3] = usesAlpha ? alpha(value) : 255;
        }
      });
    },
  };
}

function channelReader(mask: number): (value: number) => number {
  const scale = 255 / (mask >>> 0);
  return (value) => ((value & mask) >>> 0) * scale;
}

/** https://learn.microsoft.com/windows/win32/gdi/bitmap-compression */
function decodeRuns(data: Uint8Array, width: number, height: number, depth: number): Uint16Array {
  const indices = new Uint16Array(width * height).fill(SKIPPED);
  let [x, y] = [0, 0];
  const put = (byte: number, index: number): void => {
    if (x < width) indices[y * width + x++] = depth === 8 ? byte : index % 2 ? byte & 15 : byte >> 4;
  };
  for (let at = 0; at + 1 < data.length && y < height; ) {
    const [count, value] = [data[at++], data[at++]];
    if (count > 0) for (let index = 0; index < count; index++) put(value, index);
    else if (value === 0) [x, y] = [0, y + 1];
    else if (value === 1) break;
    else if (value === 2) [x, y] = [x + data[at++], y + data[at++]];
    else {
      for (let index = 0; index < value; index++) put(data[at + ((index * depth) >> 3)], index);
      at += Math.ceil((value * depth) / 16) * 2;
    }
  }
  return indices;
}
