import { intersection, type Rect, rect } from '../../geometry/rect.js';
import type { PixelBlock } from '../../gvt/filter/operations.js';

/** Rows of premultiplied RGBA over a rectangle of whole pixels, which may lie anywhere. */
export class Raster implements PixelBlock {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
  /** The same memory, one number a pixel, with red in the lowest byte. */
  readonly words: Int32Array;

  /** Without `data` it is transparent. */
  constructor({ x, y, width, height }: Rect, data: Uint8ClampedArray = new Uint8ClampedArray(width * height * 4)) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    this.data = data;
    this.words = new Int32Array(data.buffer, data.byteOffset, width * height);
  }

  /** Where a pixel is in `words`. */
  indexOf(x: number, y: number): number {
    return (y - this.y) * this.width + (x - this.x);
  }

  /** The same memory at another place. */
  movedBy(dx: number, dy: number): Raster {
    return new Raster(rect(this.x + dx, this.y + dy, this.width, this.height), this.data);
  }

  /** Takes the pixels of `source` where the two overlap. */
  copyFrom(source: Raster): this {
    const common = intersection(this, source);
    if (!common) return this;
    let from = source.indexOf(common.x, common.y);
    let to = this.indexOf(common.x, common.y);
    for (let row = 0; row < common.height; row++, from += source.width, to += this.width) {
      this.words.set(source.words.subarray(from, from + common.width), to);
    }
    return this;
  }
}
