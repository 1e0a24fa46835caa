import type { Rect, SvgView } from '../../index.js';
import { inPicture } from './aim.js';
import type { FrameHeader } from './protocol.js';

/** Beyond this many rectangles, the whole picture is sent. */
const MOST_RECTS = 500;

/** Sends dirty rectangles, one frame at a time. While the page is behind they merge, so that nothing piles up. */
export class FrameStream {
  readonly #send: (frame: Uint8Array) => void;
  readonly #dirty = new Map<string, Rect>();
  #milliseconds: number[] = [];
  #isWhole = true;
  #isWaiting = false;
  #size = '';

  constructor(send: (frame: Uint8Array) => void) {
    this.#send = send;
  }

  add(dirty: readonly Rect[], milliseconds: number): void {
    for (const area of dirty) this.#dirty.set(`${area.x} ${area.y} ${area.width} ${area.height}`, area);
    if (this.#dirty.size > MOST_RECTS) this.invalidate();
    this.#milliseconds = [...this.#milliseconds.slice(-100), milliseconds];
  }

  invalidate(): void {
    this.#isWhole = true;
    this.#dirty.clear();
  }

  /** The page has drawn the last frame. */
  acknowledge(): void {
    this.#isWaiting = false;
  }

  /** `shown` is the part of the document on show. Tells whether a frame was sent. */
  flush(view: SvgView, shown: Rect): boolean {
    if (this.#isWaiting || (!this.#isWhole && this.#dirty.size === 0)) return false;
    const bitmap = view.renderer.getOffScreen();
    if (!bitmap) return false;
    const { width, height, pixels } = bitmap;
    const isWhole = this.#isWhole || this.#size !== `${width} ${height}`;
    const rects = isWhole
      ? [{ x: 0, y: 0, width, height }]
      : [...this.#dirty.values()].filter((area) => area.x + area.width <= width && area.y + area.height <= height);
    const header: FrameHeader = {
      ...{ width, height, rects, milliseconds: this.#milliseconds },
      paper: inPicture(view, shown),
      size: { width: shown.width, height: shown.height },
    };
    const json = Buffer.from(JSON.stringify(header));
    const frame = Buffer.alloc(rects.reduce((sum, area) => sum + area.width * area.height * 4, 4 + json.length));
    let at = frame.writeUInt32BE(json.length) + json.copy(frame, 4);
    for (const area of rects) {
      for (let row = area.y; row < area.y + area.height; row++, at += area.width * 4) {
        const start = (row * width + area.x) * 4;
        frame.set(pixels.subarray(start, start + area.width * 4), at);
      }
    }
    this.#dirty.clear();
    this.#milliseconds = [];
    this.#size = `${width} ${height}`;
    this.#isWhole = false;
    this.#isWaiting = true;
    this.#send(frame);
    return true;
  }
}
