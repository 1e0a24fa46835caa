import type { Size } from '../../geometry/rect.js';
import type { PhotoFormat } from '../../platform/platform.js';
import { dataViewOf } from '../bytes.js';
import { orientationOffset } from './exif.js';
import { type ImageFile, textAt } from './image-file.js';

// The headers of the formats that the host decodes.

const hostDecoded = (format: PhotoFormat, bytes: () => Uint8Array, size: Size): ImageFile => ({
  ...size,
  photo: { format, bytes },
  decode: (reduction, codecs) => codecs.decodePhoto(bytes(), size, reduction),
});

const APP1 = 0xe1;
const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
const EXIF_NAME = 'Exif\0\0';

/** https://www.w3.org/Graphics/JPEG/itu-t81.pdf, annex B */
export function readJpeg(bytes: Uint8Array): ImageFile {
  const view = dataViewOf(bytes);
  let size: Size | undefined;
  let orientationAt: number | undefined;
  let at = 2;
  for (let marker = 0; marker !== START_OF_SCAN; ) {
    if (view.getUint8(at) !== 0xff || bytes[at + 1] === 0xff) {
      at++;
      continue;
    }
    marker = view.getUint8(at + 1);
    const end = at + 2 + view.getUint16(at + 2);
    if (marker >= 0xc0 && marker <= 0xcf && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc) {
      size ??= { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    } else if (marker === APP1 && textAt(bytes, at + 4, EXIF_NAME.length) === EXIF_NAME) {
      const start = at + 4 + EXIF_NAME.length;
      const offset = orientationOffset(bytes.subarray(start, end));
      if (offset !== undefined) orientationAt ??= start + offset;
    }
    at = end;
  }
  if (!size) throw new Error('the image is damaged');
  const turnAt = orientationAt;
  // Decoders differ in what they make of the orientation, so they are shown none.
  const upright = (): Uint8Array => (turnAt === undefined || bytes[turnAt] === 1 ? bytes : bytes.with(turnAt, 1));
  return {
    ...hostDecoded('jpeg', upright, size),
    orientation: turnAt === undefined ? 1 : bytes[turnAt],
    isCutOff: !hasEndMarker(bytes, at),
  };
}

/** Cameras put other data after it. */
function hasEndMarker(bytes: Uint8Array, scan: number): boolean {
  for (let at = bytes.length - 1; at > scan; at--)
    if (bytes[at] === END_OF_IMAGE && bytes[at - 1] === 0xff) return true;
  return false;
}

/** https://www.rfc-editor.org/rfc/rfc9649#section-2 */
export function readWebp(bytes: Uint8Array): ImageFile {
  const view = dataViewOf(bytes);
  if (view.getUint32(4, true) + 8 > bytes.length + 1) throw new Error('the image is cut off');
  const field = (at: number, shift: number, bits: number): number =>
    (view.getUint32(at, true) >>> shift) & (2 ** bits - 1);
  const sized = (size: Size): ImageFile => hostDecoded('webp', () => bytes, size);
  const format = textAt(bytes, 12, 4);
  if (format === 'VP8X') return sized({ width: field(24, 0, 24) + 1, height: field(26, 8, 24) + 1 });
  if (format === 'VP8L') return sized({ width: field(21, 0, 14) + 1, height: field(21, 14, 14) + 1 });
  return sized({ width: field(26, 0, 14), height: field(26, 16, 14) });
}

export function isAvif(bytes: Uint8Array): boolean {
  return textAt(bytes, 4, 4) === 'ftyp' && /^(....)*?avi[fs]/s.test(textAt(bytes, 8, Math.min(bytes[3], 64) - 8));
}

/** The boxes inside a box, by type. */
function* boxesIn(bytes: Uint8Array): Generator<[string, Uint8Array]> {
  const view = dataViewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length; ) {
    const length = view.getUint32(at) < 8 ? bytes.length - at : view.getUint32(at);
    yield [textAt(bytes, at + 4, 4), bytes.subarray(at + 8, at + length)];
    at += length;
  }
}

function boxIn(bytes: Uint8Array, type: string): Uint8Array {
  for (const [found, content] of boxesIn(bytes)) if (found === type) return content;
  throw new Error('the image is damaged');
}

/** https://aomediacodec.github.io/av1-avif/. The decoder applies the rotation, so the size is the one shown. */
export function readAvif(bytes: Uint8Array): ImageFile {
  let size = { width: 0, height: 0 };
  let isTurned = false;
  for (const [type, content] of boxesIn(boxIn(boxIn(boxIn(bytes, 'meta').subarray(4), 'iprp'), 'ipco'))) {
    if (type === 'irot') isTurned = content[0] % 2 === 1;
    if (type !== 'ispe') continue;
    // Tiles and thumbnails have sizes too, all smaller than the picture's.
    const [width, height] = [dataViewOf(content).getUint32(4), dataViewOf(content).getUint32(8)];
    if (width * height > size.width * size.height) size = { width, height };
  }
  return hostDecoded('avif', () => bytes, isTurned ? { width: size.height, height: size.width } : size);
}
