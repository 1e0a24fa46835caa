import { crc32 } from 'node:zlib';
import type { Canvas, Image } from '@napi-rs/canvas';
import type { Bitmap } from '../core/bitmap.js';
import { RasterImage } from '../gvt/image-node.js';
import { skia } from './skia.js';

/** @internal */
export class SkiaImage extends RasterImage {
  readonly native: Image | Canvas;
  readonly width: number;
  readonly height: number;

  /** The file, where it is a JPEG, which a PDF can hold as it is. */
  readonly jpeg: Uint8Array | undefined;

  constructor(native: Image | Canvas, file?: Uint8Array) {
    super();
    this.jpeg = file?.[0] === 0xff && file[1] === 0xd8 ? file : undefined;
    this.native = native;
    this.width = native.width;
    this.height = native.height;
  }
}

/** Decodes a PNG, JPEG, GIF or WebP. */
export function decodeImage(bytes: Uint8Array): RasterImage {
  if (hasBadChecksum(bytes)) throw new Error('the image is damaged');
  const image = new (skia().Image)();
  image.onerror = () => {};
  image.src = bytes;
  if (!(image.width > 0 && image.height > 0)) throw new Error('the image is damaged');
  return new SkiaImage(image, bytes);
}

/** Skia reads a PNG's pixels only when it is drawn, and then draws nothing of a damaged one without saying so. */
function hasBadChecksum(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (let at = 8; bytes[0] === 0x89 && at + 12 <= bytes.length; at += view.getUint32(at) + 12) {
    const end = at + 8 + view.getUint32(at);
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === 'IEND') break;
    const isCritical = /^[A-Z]/.test(type);
    if (end + 4 > bytes.length || (isCritical && crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)))
      return true;
  }
  return false;
}

/** @internal */
export function canvasFromBitmap({ width, height, pixels }: Bitmap): Canvas {
  const canvas = skia().createCanvas(width, height);
  canvas.getContext('2d').putImageData(new (skia().ImageData)(pixels, width, height), 0, 0);
  return canvas;
}

/** An image for an `ImageNode`, from pixels in memory. */
export function imageFromBitmap(bitmap: Bitmap): RasterImage {
  return new SkiaImage(canvasFromBitmap(bitmap));
}
