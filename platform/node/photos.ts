import type { Canvas } from '@napi-rs/canvas';
import type { Bitmap } from '../../core/bitmap.js';
import type { Size } from '../../geometry/rect.js';
import type { Photos } from '../platform.js';
import { skia } from './packages.js';

const ONE_PIXEL = 'R0lGODlhAQABAIAAAAAAAAAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==';

export const photos: Photos = {
  decode,
  encode(bitmap, format, quality) {
    const canvas = canvasFromBitmap(bitmap);
    return format === 'avif' ? canvas.encode(format, { quality }) : canvas.encode(format, quality);
  },
};

export function canvasFromBitmap({ width, height, pixels }: Bitmap): Canvas {
  const canvas = skia().createCanvas(width, height);
  canvas.getContext('2d').putImageData(new (skia().ImageData)(pixels, width, height), 0, 0);
  return canvas;
}

function decode(bytes: Uint8Array, size: Size, reduction: number): Bitmap {
  const image = new (skia().Image)();
  image.onerror = () => {};
  image.src = bytes;
  if (!(image.width > 0 && image.height > 0)) throw new Error('the image is damaged');
  const [width, height] = [Math.ceil(size.width / reduction), Math.ceil(size.height / reduction)];
  const canvas = skia().createCanvas(width, height);
  const context = canvas.getContext('2d');
  // Mipmaps, which are averages.
  context.imageSmoothingQuality = 'medium';
  context.imageSmoothingEnabled = reduction > 1;
  context.drawImage(image, 0, 0, width, height);
  const pixels = context.getImageData(0, 0, width, height).data;
  // The collector would free these only once the event loop turns, which is after the last photo of a document.
  canvas.width = canvas.height = 1;
  image.src = Buffer.from(ONE_PIXEL, 'base64');
  return { width, height, pixels };
}
