import type { Canvas } from '@napi-rs/canvas';
import { skia } from '../../formats/skia.js';

/** Idle canvases may hold this many pixels, 64 MB. */
const IDLE_PIXELS = 16 * 2 ** 20;
const MOST_IDLE = 64;

/** Reuses canvases, since their native memory is freed only when the event loop turns. */
export class CanvasPool {
  readonly #idle: { canvas: Canvas; width: number; height: number }[] = [];
  #idlePixels = 0;

  /** A transparent canvas of exactly this size, in its initial state. */
  acquire(width: number, height: number): Canvas {
    const index = this.#idle.findLastIndex((entry) => entry.width === width && entry.height === height);
    if (index < 0) return skia().createCanvas(width, height);
    this.#idlePixels -= width * height;
    return this.#idle.splice(index, 1)[0].canvas;
  }

  release(canvas: Canvas): void {
    const { width, height } = canvas;
    canvas.getContext('2d').reset();
    this.#idle.push({ canvas, width, height });
    this.#idlePixels += width * height;
    while (this.#idlePixels > IDLE_PIXELS || this.#idle.length > MOST_IDLE) {
      const [oldest] = this.#idle.splice(0, 1);
      this.#idlePixels -= oldest.width * oldest.height;
    }
  }
}
