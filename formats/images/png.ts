import { dataViewOf } from '../bytes.js';
import { convertToSrgb, gammaProfile, type Profile, readIccProfile } from './color-profile.js';
import { orientationOffset } from './exif.js';
import { type ImageCodecs, type ImageFile, joined, textAt } from './image-file.js';
import { bitsPerPixel, decodeScanlines, type PngHeader, scanlineBytes } from './png-scanlines.js';

const DEPTHS: Record<number, number[]> = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
const LARGEST_PROFILE = 2 ** 22;

/** https://www.w3.org/TR/png-3/#5DataRep. An animated PNG gives its still picture. */
export function readPng(bytes: Uint8Array): ImageFile {
  const view = dataViewOf(bytes);
  const chunks = new Map<string, Uint8Array>();
  const data: Uint8Array[] = [];
  let isCutOff = false;
  for (let at = 8; at + 8 <= bytes.length; at += view.getUint32(at) + 12) {
    const type = textAt(bytes, at + 4, 4);
    if (type === 'IEND') break;
    const end = at + 8 + view.getUint32(at);
    if (type === 'IDAT') {
      // The zlib stream has a checksum of its own.
      data.push(bytes.subarray(at + 8, end));
      isCutOff = end > bytes.length;
    } else if (data.length === 0) chunks.set(type, bytes.subarray(at + 8, end));
  }
  const [width, height, depth, colorType] = [view.getUint32(16), view.getUint32(20), bytes[24], bytes[25]];
  if (data.length === 0) throw new Error('the image is cut off');
  if (!chunks.has('IHDR') || !DEPTHS[colorType]?.includes(depth) || (colorType === 3 && !chunks.has('PLTE'))) {
    throw new Error('the image is damaged');
  }
  const header: PngHeader = {
    width,
    height,
    depth,
    colorType,
    isInterlaced: bytes[28] === 1,
    palette: chunks.get('PLTE'),
    transparency: chunks.get('tRNS'),
  };
  const exif = chunks.get('eXIf');
  const orientationAt = exif && orientationOffset(exif);
  return {
    width,
    height,
    isCutOff,
    orientation: exif && orientationAt ? exif[orientationAt] : 1,
    workingPixels: width * height * Math.max(1, bitsPerPixel(header) / 32),
    decode(reduction, codecs) {
      const image = decodeScanlines(header, codecs.inflate(joined(data), scanlineBytes(header)), reduction);
      const profile = profileOf(chunks, codecs);
      if (profile) convertToSrgb(image.pixels, profile);
      return image;
    },
  };
}

/** https://www.w3.org/TR/png-3/#color-chunk-precendence */
function profileOf(chunks: Map<string, Uint8Array>, codecs: ImageCodecs): Profile | undefined {
  const [icc, gamma, chromaticities] = ['iCCP', 'gAMA', 'cHRM'].map((type) => chunks.get(type));
  try {
    if (icc) return readIccProfile(codecs.inflate(icc.subarray(icc.indexOf(0) + 2), LARGEST_PROFILE));
    if (!gamma || chunks.has('sRGB')) return undefined;
    const fraction = (chunk: Uint8Array, index: number): number => dataViewOf(chunk).getUint32(index * 4) / 100_000;
    const points = chromaticities && Array.from({ length: 8 }, (_, index) => fraction(chromaticities, index));
    return gammaProfile(1 / fraction(gamma, 0), points);
  } catch {
    // As in browsers, a damaged profile leaves the colours as they are.
    return undefined;
  }
}
