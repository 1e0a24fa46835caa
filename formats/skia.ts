import { createRequire } from 'node:module';
import type { Canvas } from '@napi-rs/canvas';
import type { Bitmap } from '../core/bitmap.js';

type Skia = typeof import('@napi-rs/canvas');

let loaded: Skia | undefined;

/** The native module, loaded at the first drawing: geometry questions and `--help` never need it. */
export function skia(): Skia {
  loaded ??= createRequire(import.meta.url)('@napi-rs/canvas') as Skia;
  return loaded;
}

/** @internal */
export function canvasFromBitmap({ width, height, pixels }: Bitmap): Canvas {
  const canvas = skia().createCanvas(width, height);
  canvas.getContext('2d').putImageData(new (skia().ImageData)(pixels, width, height), 0, 0);
  return canvas;
}
