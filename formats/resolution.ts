import { clamp } from '../core/values.js';
import { ascii, bigEndian, concatBytes } from './bytes.js';
import { pngChunk } from './png.js';

/** The signature and IHDR. */
const PNG_HEAD_BYTES = 33;
const METRES_AN_INCH = 0.0254;

/** Adds a pHYs chunk to a PNG, or to its first piece. https://www.w3.org/TR/png-3/#11pHYs */
export function pngWithResolution(png: Uint8Array, dpi: number | undefined): Uint8Array {
  if (dpi === undefined) return png;
  const perMetre = clamp(Math.round(dpi / METRES_AN_INCH), 1, 2 ** 31 - 1);
  const chunk = pngChunk('pHYs', bigEndian(4, perMetre, perMetre), Uint8Array.of(1));
  return concatBytes([png.subarray(0, PNG_HEAD_BYTES), chunk, png.subarray(PNG_HEAD_BYTES)]);
}

/** Gives a JPEG a JFIF segment with its density, in place of any that it has. https://www.w3.org/Graphics/JPEG/jfif3.pdf */
export function jpegWithResolution(jpeg: Uint8Array, dpi: number | undefined): Uint8Array {
  if (dpi === undefined) return jpeg;
  const density = clamp(Math.round(dpi), 1, 65_535);
  const rest = jpeg.subarray(jpeg[3] === 0xe0 ? 4 + jpeg[4] * 256 + jpeg[5] : 2);
  const [version, inInches, noThumbnail] = [bigEndian(2, 0x0101), Uint8Array.of(1), bigEndian(2, 0)];
  const segment = [ascii('JFIF\0'), version, inInches, bigEndian(2, density, density), noThumbnail];
  return concatBytes([bigEndian(2, 0xffd8, 0xffe0, 16), ...segment, rest]);
}
