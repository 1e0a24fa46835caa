import type { Bitmap } from '../../core/bitmap.js';
import type { PdfFile } from './pdf-file.js';
import { AS_COLOR, type Tone } from './pdf-gradients.js';

const deviceSpace = (channels: number): string => (channels === 1 ? '/DeviceGray' : '/DeviceRGB');
const describe = (width: number, height: number, colorSpace: string, smooth: boolean): string =>
  `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8/Interpolate ${smooth}/ColorSpace${colorSpace}`;

/** Adds pixels without loss. Each is stored as its difference from the one to its left, which packs far better. */
export function addBitmap(file: PdfFile, { width, height, pixels }: Bitmap, tone: Tone, smooth: boolean): string {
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
  for (let at = 0; at < pixels.length; at += 4) {
    isOpaque &&= pixels[at + 3] === 255;
    if (tone !== AS_COLOR) pixels[at] = 255 * tone({ r: pixels[at], g: pixels[at + 1], b: pixels[at + 2], a: 1 })[0];
  }
  return addPlane(tone === AS_COLOR ? 3 : 1, 0, isOpaque ? '' : `/SMask ${addPlane(1, 3)}`);
}

const EXIF = 0xe1;
const COLOR_PROFILE = 0xe2;
const PROFILE_NAME = 'ICC_PROFILE\0';
/** Baseline, extended and progressive. */
const FRAMES = [0xc0, 0xc1, 0xc2];

/** Adds a JPEG file as it is, unless a reader would show it otherwise: turned, or in CMYK. */
export function addJpeg(file: PdfFile, jpeg: Uint8Array, smooth: boolean): string | undefined {
  const bytes = Buffer.from(jpeg.buffer, jpeg.byteOffset, jpeg.length);
  const profile: Buffer[] = [];
  for (let at = 2; at + 10 < bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2)) {
    const marker = bytes[at + 1];
    const segment = bytes.subarray(at + 4, at + 2 + bytes.readUInt16BE(at + 2));
    if (marker === EXIF && isTurned(segment)) return undefined;
    // After the name come the number of this part and the count of parts.
    if (marker === COLOR_PROFILE && segment.indexOf(PROFILE_NAME) === 0)
      profile.push(segment.subarray(PROFILE_NAME.length + 2));
    if (!FRAMES.includes(marker)) continue;
    const [depth, channels] = [bytes[at + 4], bytes[at + 9]];
    if (depth !== 8 || (channels !== 1 && channels !== 3)) return undefined;
    const colorSpace =
      profile.length > 0
        ? `[/ICCBased ${file.addStream(`/N ${channels}`, Buffer.concat(profile))}]`
        : deviceSpace(channels);
    return file.addStream(
      describe(bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5), colorSpace, smooth),
      jpeg,
      'DCTDecode',
    );
  }
  return undefined;
}

/** Looks for the orientation tag, in either byte order, with any value but 1. */
function isTurned(exif: Buffer): boolean {
  return ['011200030000000100', '1201030001000000'].some((tag) => {
    const at = exif.indexOf(tag, 0, 'hex');
    return at >= 0 && exif[at + tag.length / 2] !== 1;
  });
}
