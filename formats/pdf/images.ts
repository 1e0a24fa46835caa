import type { Bitmap } from '../../core/bitmap.js';
import { ascii, concatBytes } from '../bytes.js';
import type { PdfFile } from './pdf-file.js';

const deviceSpace = (channels: number): string => (channels === 1 ? '/DeviceGray' : '/DeviceRGB');
const describe = (width: number, height: number, colorSpace: string, smooth: boolean): string =>
  `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8/Interpolate ${smooth}/ColorSpace${colorSpace}`;

/**
 * Adds pixels without loss. Each is stored as its difference from the one to its left, which packs far better.
 * A grey image is read from the red channel.
 */
export function addBitmap(file: PdfFile, { width, height, pixels }: Bitmap, isGrey: boolean, smooth: boolean): string {
  const addPlane = (channels: number, first: number, entries = ''): string => {
    const rows = new Uint8Array((width * channels + 1) * height);
    for (let y = 0, read = first, write = 0; y < height; y++) {
      rows[write++] = 1;
      for (let x = 0; x < width; x++, read += 4) {
        for (let at = read; at < read + channels; at++)
          rows[write++] = x > 0 ? pixels[at] - pixels[at - 4] : pixels[at];
      }
    }
    const predictor = `/DecodeParms<</Predictor 11/Colors ${channels}/Columns ${width}>>`;
    return file.addStream(describe(width, height, deviceSpace(channels), smooth) + predictor + entries, rows);
  };
  let isOpaque = true;
  for (let at = 3; isOpaque && at < pixels.length; at += 4) isOpaque = pixels[at] === 255;
  return addPlane(isGrey ? 1 : 3, 0, isOpaque ? '' : `/SMask ${addPlane(1, 3)}`);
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
