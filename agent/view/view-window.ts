import type { Stage } from './stage.js';

export interface WindowHost {
  /** A callback waits for a frame. */
  requestFrame(): void;
  onError(error: unknown): void;
}

/** Has the window that was made for a view tell of that view: its size, its pixel ratio and its frames. */
export class ViewWindow {
  readonly #window: Window & typeof globalThis;
  readonly #stage: Stage;
  readonly #host: WindowHost;
  readonly #callbacks = new Map<number, FrameRequestCallback>();
  #lastId = 0;
  /** The size that listeners know of. */
  #told: string;

  constructor(window: Window & typeof globalThis, stage: Stage, host: WindowHost) {
    this.#window = window;
    this.#stage = stage;
    this.#host = host;
    this.#told = this.#summary();
    const width = (): number => Math.round(stage.windowMetrics.width);
    const height = (): number => Math.round(stage.windowMetrics.height);
    const devicePixelRatio = (): number => stage.windowMetrics.pixelRatio;
    const metrics = {
      innerWidth: width,
      innerHeight: height,
      outerWidth: width,
      outerHeight: height,
      devicePixelRatio,
    };
    for (const [name, get] of Object.entries(metrics)) {
      // As in a browser, a script may put a value of its own in the place of one.
      const set = (value: unknown): unknown => Object.defineProperty(window, name, { value, writable: true });
      Object.defineProperty(window, name, { get, set, configurable: true });
    }
    // Trusted scripts have frames of their own, which follow the document's time.
    if (typeof window.requestAnimationFrame === 'function') return;
    window.requestAnimationFrame = (callback) => this.#request(callback);
    window.cancelAnimationFrame = (id) => void this.#callbacks.delete(Number(id));
  }

  get awaitsFrame(): boolean {
    return this.#callbacks.size > 0;
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#update-the-rendering */
  beginFrame(): void {
    const summary = this.#summary();
    const isResized = summary !== this.#told;
    this.#told = summary;
    if (isResized) this.#window.dispatchEvent(new this.#window.Event('resize'));
    if (!this.awaitsFrame) return;
    const now = this.#window.performance.now();
    for (const [id, callback] of [...this.#callbacks]) {
      try {
        if (this.#callbacks.delete(id)) callback(now);
      } catch (error) {
        this.#host.onError(error);
      }
    }
  }

  #request(callback: FrameRequestCallback): number {
    if (typeof callback !== 'function') throw new this.#window.TypeError('requestAnimationFrame needs a function');
    this.#callbacks.set(++this.#lastId, callback);
    this.#host.requestFrame();
    return this.#lastId;
  }

  #summary(): string {
    const { width, height, pixelRatio } = this.#stage.windowMetrics;
    return `${width} ${height} ${pixelRatio}`;
  }
}
