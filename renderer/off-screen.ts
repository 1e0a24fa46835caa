import { copyPixels, createBitmap } from '../formats/bitmap.js';
import { containsRect, type Rect, rect } from '../geometry/rect.js';
import type { Bitmap } from './surface.js';

/** The front and back buffers of a renderer. They are plain memory, since Skia snapshots a canvas that is read. */
export class OffScreen {
  width = 0;
  height = 0;
  doubleBuffered = false;
  /** The last finished frame. */
  #front: Bitmap | null = null;
  #back: Bitmap | null = null;
  /** Where the back buffer differs from the front. */
  #behind: Rect[] = [];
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

  /** Replaces regions with what `paint` gives for them. With two buffers, nothing shows unless all succeed. */
  draw(regions: readonly Rect[], paint: (region: Rect) => Uint8ClampedArray): void {
    const { width, height } = this;
    const whole = rect(0, 0, width, height);
    if (regions.length === 1 && regions[0].width === width && regions[0].height === height) {
      this.#show({ width, height, pixels: paint(whole) }, [whole]);
      return;
    }
    const blank = this.startsBlank;
    const target = this.#nextBuffer(regions);
    if (!this.doubleBuffered) this.#front = target;
    // Should painting fail, these regions of the back buffer are spoilt.
    this.#behind = blank ? [whole] : [...regions];
    for (const region of regions) {
      const part = { width: region.width, height: region.height, pixels: paint(region) };
      copyPixels(part, rect(0, 0, region.width, region.height), target, region.x, region.y);
    }
    this.#show(target, this.#behind);
  }

  dispose(): void {
    this.#front = this.#back = null;
  }

  /** A buffer that shows the last frame, except in the regions that are about to be replaced. */
  #nextBuffer(replaced: readonly Rect[]): Bitmap {
    const front = this.#front;
    if (!front || this.startsBlank) return createBitmap(this.width, this.height);
    if (!this.doubleBuffered) return front;
    if (!this.#fits(this.#back)) {
      this.#back = { ...front, pixels: front.pixels.slice() };
    } else {
      const corners = new Map(replaced.map((region) => [region.y * this.width + region.x, region]));
      for (const region of this.#behind) {
        const next = corners.get(region.y * this.width + region.x);
        if (!next || !containsRect(next, region)) copyPixels(front, region, this.#back, region.x, region.y);
      }
    }
    return this.#back;
  }

  #show(frame: Bitmap, changed: Rect[]): void {
    this.#back = this.doubleBuffered ? this.#front : null;
    this.#front = frame;
    this.#behind = changed;
    this.#mustClear = false;
  }

  #fits(bitmap: Bitmap | null): bitmap is Bitmap {
    return bitmap?.width === this.width && bitmap.height === this.height;
  }
}
