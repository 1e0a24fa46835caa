import type { Bitmap } from '../../core/bitmap.js';
import { dataViewOf } from '../bytes.js';
import { wordsOf } from './reduce.js';

const ORIENTATION_TAG = 0x112;
const ENTRY_BYTES = 12;

/** Where the one byte that matters of the orientation lies in EXIF data, which start with a TIFF header. */
export function orientationOffset(exif: Uint8Array): number | undefined {
  if (exif.length < 8) return undefined;
  const view = dataViewOf(exif);
  const isLittleEndian = exif[0] === 0x49;
  const directory = view.getUint32(4, isLittleEndian);
  if (directory + 2 > exif.length) return undefined;
  const end = Math.min(exif.length, directory + 2 + view.getUint16(directory, isLittleEndian) * ENTRY_BYTES);
  for (let at = directory + 2; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (view.getUint16(at, isLittleEndian) !== ORIENTATION_TAG) continue;
    const value = view.getUint16(at + 8, isLittleEndian);
    return value >= 1 && value <= 8 ? at + (isLittleEndian ? 8 : 9) : undefined;
  }
  return undefined;
}

export const swapsAxes = (orientation: number): boolean => orientation >= 5;

/** Turns and mirrors stored pixels into the picture that they are meant as. */
export function orient(image: Bitmap, orientation: number): Bitmap {
  if (orientation === 1) return image;
  const stored = wordsOf(image.pixels);
  const pixels = new Uint8ClampedArray(image.pixels.length);
  const shown = wordsOf(pixels);
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const first = (fromRight ? image.width - 1 : 0) + (fromBottom ? stored.length - image.width : 0);
  const steps = [fromRight ? -1 : 1, fromBottom ? -image.width : image.width];
  const [width, height] = swapsAxes(orientation) ? [image.height, image.width] : [image.width, image.height];
  const [stepX, stepY] = swapsAxes(orientation) ? steps.reverse() : steps;
  for (let y = 0, write = 0; y < height; y++) {
    for (let x = 0, read = first + y * stepY; x < width; x++, read += stepX) shown[write++] = stored[read];
  }
  return { width, height, pixels };
}
