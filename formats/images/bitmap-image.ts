import type { Bitmap } from '../../core/bitmap.js';
import { RasterImage } from '../../gvt/image-node.js';
import { reduce } from './reduce.js';

class BitmapImage extends RasterImage {
  readonly width: number;
  readonly height: number;
  readonly #bitmap: Bitmap;

  constructor(bitmap: Bitmap) {
    super();
    this.width = bitmap.width;
    this.height = bitmap.height;
    this.#bitmap = reduce(bitmap, 1);
  }

  pixels(reduction: number): Bitmap {
    return reduce(this.#bitmap, reduction);
  }
}

/** An image for an `ImageNode`, from a copy of pixels in memory. */
export function imageFromBitmap(bitmap: Bitmap): RasterImage {
  return new BitmapImage(bitmap);
}
