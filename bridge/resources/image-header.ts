import type { Size } from '../../geometry/rect.js';

/**
 * The size that a PNG, JPEG, GIF or WebP declares, read before any memory is spent on it; or `undefined` for other
 * data. Throws when the file is cut off, which the native decoder does not always survive.
 */
export function rasterImageSize(bytes: Uint8Array): Size | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text = (start: number, length: number): string => String.fromCharCode(...bytes.subarray(start, start + length));
  try {
    if (text(0, 4) === '\x89PNG') {
      for (let at = 8; view.getUint32(at + 4) !== IEND; ) at += view.getUint32(at) + 12;
      return { width: view.getUint32(16), height: view.getUint32(20) };
    }
    if (text(0, 4) === 'GIF8') return { width: view.getUint16(6, true), height: view.getUint16(8, true) };
    if (text(0, 4) === 'RIFF' && text(8, 4) === 'WEBP') return webpSize(view, text(12, 4));
    return text(0, 2) === '\xff\xd8' ? jpegSize(view) : undefined;
  } catch (cause) {
    throw new Error('the image is cut off or damaged', { cause });
  }
}

const IEND = 0x49454e44;

function webpSize(view: DataView, format: string): Size {
  const field = (at: number, shift: number, bits: number): number =>
    (view.getUint32(at, true) >>> shift) & (2 ** bits - 1);
  if (format === 'VP8X') return { width: field(24, 0, 24) + 1, height: field(26, 8, 24) + 1 };
  if (format === 'VP8L') return { width: field(21, 0, 14) + 1, height: field(21, 14, 14) + 1 };
  return { width: field(26, 0, 14), height: field(26, 16, 14) };
}

function jpegSize(view: DataView): Size {
  for (let at = 2; ; ) {
    const marker = view.getUint8(at + 1);
    const isFrame = marker >= 0xc0 && marker <= 0xcf && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    if (view.getUint8(at) !== 0xff || marker === 0xff) at++;
    else if (isFrame) return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    else at += 2 + view.getUint16(at + 2);
  }
}
