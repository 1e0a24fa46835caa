import type { Bitmap } from '../../core/bitmap.js';
import { ascii, concatBytes } from '../bytes.js';
import type { PdfFile } from './pdf-file.js';

const deviceSpace = (channels: number): string => (channels === 1 ? '/DeviceGray' : '/DeviceRGB');
const describe = (width: number, height: number, colorSpace: string, smooth: boolean): string =>
  `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8/Interpolate ${smooth}/ColorSpace${colorSpace}`;

/**
 * Adds pixels without loss. Each is stored as its difference from the one to its left, which packs far better.
 * A grey image is read from the red channel. The pixels are overwritten, so that a large image is not held twice.
 */
export function addBitmap(file: PdfFile, bitmap: Bitmap, isGrey: boolean, smooth: boolean): string {
  const { width, height, pixels } = bitmap;
  const addPlane = (rows: Uint8Array, channels: number, entries = ''): string => {
    const predictor = `/DecodeParms<</Predictor 11/Colors ${channels}/Columns ${width}>>`;
    return file.addStream(describe(width, height, deviceSpace(channels), smooth) + predictor + entries, rows);
  };
  let isOpaque = true;
  for (let at = 3; isOpaque && at < pixels.length; at += 4) isOpaque = pixels[at] === 255;
  const mask = isOpaque ? '' : `/SMask ${addPlane(packChannel(bitmap, 3, new Uint8Array((width + 1) * height)), 1)}`;
  const inPlace = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  return isGrey ? addPlane(packChannel(bitmap, 0, inPlace), 1, mask) : addPlane(packColors(bitmap, inPlace), 3, mask);
}

/** PNG's filter that subtracts the pixel to the left. A row's first pixel is read before this is written over it. */
const SUB = 1;

function packChannel({ width, height, pixels }: Bitmap, channel: number, rows: Uint8Array): Uint8Array {
  for (let y = 0, read = channel, write = 0; y < height; y++) {
    for (let x = 0, left = 0; x < width; x++, read += 4) {
      const value = pixels[read];
      if (x === 0) rows[write++] = SUB;
      rows[write++] = value - left;
      left = value;
    }
  }
  return rows.subarray(0, (width + 1) * height);
}

function packColors({ width, height, pixels }: Bitmap, rows: Uint8Array): Uint8Array {
  for (let y = 0, read = 0, write = 0; y < height; y++) {
    for (let x = 0, leftRed = 0, leftGreen = 0, leftBlue = 0; x < width; x++, read += 4) {
      const red = pixels[read];
      const green = pixels[read + 1];
      const blue = pixels[read + 2];
      if (x === 0) rows[write++] = SUB;
      rows[write++] = red - leftRed;
      rows[write++] = green - leftGreen;
      rows[write++] = blue - leftBlue;
      leftRed = red;
      leftGreen = green;
      leftBlue = blue;
    }
  }
  return rows.subarray(0, (3 * width + 1) * height);
}

const EXIF = 0xe1;
const COLOR_PROFILE = 0xe2;
const PROFILE_NAME = ascii('ICC_PROFILE\0');
/** Baseline, extended and progressive. */
const FRAMES = [0xc0, 0xc1, 0xc2];

/** Adds a JPEG file as it is, unless a reader would show it otherwise: turned, or in CMYK. */
export function addJpeg(file: PdfFile, bytes: Uint8Array, smooth: boolean): string | undefined {
  const wordAt = (at: number): number => (bytes[at] << 8) | bytes[at + 1];
  const profile: Uint8Array[] = [];
  for (let at = 2; at + 10 < bytes.length && bytes[at] === 0xff; at += 2 + wordAt(at + 2)) {
    const marker = bytes[at + 1];
    const segment = bytes.subarray(at + 4, at + 2 + wordAt(at + 2));
    if (marker === EXIF && isTurned(segment)) return undefined;
    // After the name come the number of this part and the count of parts.
    if (marker === COLOR_PROFILE && holdsAt(segment, 0, PROFILE_NAME))
      profile.push(segment.subarray(PROFILE_NAME.length + 2));
    if (!FRAMES.includes(marker)) continue;
    const [depth, channels] = [bytes[at + 4], bytes[at + 9]];
    if (depth !== 8 || (channels !== 1 && channels !== 3)) return undefined;
    const colorSpace =
      profile.length > 0
        ? `[/ICCBased ${file.addStream(`/N ${channels}`, concatBytes(profile))}]`
        : deviceSpace(channels);
    return file.addStream(describe(wordAt(at + 7), wordAt(at + 5), colorSpace, smooth), bytes, 'DCTDecode');
  }
  return undefined;
}

const holdsAt = (bytes: Uint8Array, at: number, part: Uint8Array): boolean =>
  part.every((byte, index) => bytes[at + index] === byte);

/** Looks for the orientation tag, in either byte order, with any value but 1. */
function isTurned(exif: Uint8Array): boolean {
  return [Uint8Array.of(1, 0x12, 0, 3, 0, 0, 0, 1, 0), Uint8Array.of(0x12, 1, 3, 0, 1, 0, 0, 0)].some((tag) => {
    const at = exif.findIndex((_, start) => holdsAt(exif, start, tag));
    return at >= 0 && exif[at + tag.length] !== 1;
  });
}
