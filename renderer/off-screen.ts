import type { Bitmap } from '../core/bitmap.js';
import { copyPixels, createBitmap } from '../formats/bitmap.js';
import { containsRect, type Rect, rect } from '../geometry/rect.js';
import type { Scroll } from './scroll.js';

/** The front and back buffers of a renderer. They are plain memory with straight alpha, as callers get it. */
export class OffScreen {
  width = 0;
  height = 0;
  doubleBuffered = false;
  /** The last finished frame. */
  #front: Bitmap | null = null;
  #back: Bitmap | null = null;
  /** Where the back buffer differs from the front. */
  #behind: readonly Rect[] = [];
  #mustClear = false;

  get visible(): Bitmap | null {
    return this.#front;
  }

  /** Whether the next frame has no pixels to build on. */
  get startsBlank(): boolean {
    return this.#mustClear || !this.#fits(this.#front);
  }

  clear(): void {
    this.#mustClear = this.doubleBuffered;
    if (!this.doubleBuffered) this.#front = createBitmap(this.width, this.height);
  }

  /**
   * Makes a frame in which `regions` are new: `scroll` moves a part of the last one into them, and `paint` fills the
   * rest. With two buffers, nothing shows unless that succeeds.
   */
  draw(regions: readonly Rect[], paint: (frame: Bitmap) => void, scroll?: Scroll): void {
    const blank = this.startsBlank;
    const last = this.#front;
    const frame = this.#nextBuffer(regions);
    if (!this.doubleBuffered) this.#front = frame;
    // Should painting fail, these regions of the back buffer are spoilt.
    this.#behind = blank ? [rect(0, 0, this.width, this.height)] : regions;
    if (scroll && last) movePixels(last, frame, scroll);
    paint(frame);
    this.#back = this.doubleBuffered ? last : null;
    this.#front = frame;
    this.#mustClear = false;
  }

  dispose(): void {
    this.#front = this.#back = null;
  }

  /** A buffer that shows the last frame, except perhaps in the regions that are about to be replaced. */
  #nextBuffer(replaced: readonly Rect[]): Bitmap {
    const front = this.#front;
    if (!front || this.startsBlank) return createBitmap(this.width, this.height);
    if (!this.doubleBuffered) return front;
    if (!this.#fits(this.#back)) {
      this.#back = createBitmap(this.width, this.height);
      this.#behind = [rect(0, 0, this.width, this.height)];
    }
    for (const region of this.#behind) {
      if (!containsRect(replaced[0], region)) copyPixels(front, region, this.#back, region.x, region.y);
    }
    return this.#back;
  }

  #fits(bitmap: Bitmap | null): bitmap is Bitmap {
    return bitmap?.width === this.width && bitmap.height === this.height;
  }
}

function movePixels(from: Bitmap, to: Bitmap, { reused, dx, dy }: Scroll): void {
  const rowBytes = reused.width * 4;
  for (let index = 0; index < reused.height; index++) {
    // Within one buffer, no row may be overwritten before it is read.
    const y = reused.y + (dy > 0 ? reused.height - 1 - index : index);
    const source = ((y - dy) * from.width + reused.x - dx) * 4;
    const target = (y * to.width + reused.x) * 4;
    if (from === to) to.pixels.copyWithin(target, source, source + rowBytes);
    else to.pixels.set(from.pixels.subarray(source, source + rowBytes), target);
  }
}
