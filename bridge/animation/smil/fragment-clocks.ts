import type { TimedDocumentRoot } from '../../../anim/timing/timed-document-root.js';
import { getOrCreate } from '../../../core/collections.js';
import { TulisError } from '../../../core/errors.js';
import { isOutermost } from '../../../dom/element-roles.js';
import type { SourceElement } from '../../../dom/source-element.js';

/** The time that the SMIL elements of one outermost `svg` follow, in seconds. */
export interface SvgClock {
  readonly currentTime: number;
  readonly paused: boolean;
  setCurrentTime(seconds: number): void;
  pause(): void;
  unpause(): void;
}

/** What the clocks need of their document's engine. */
export interface ClockHost {
  createRoot(): TimedDocumentRoot;
  /** The document's time, without moving anything. */
  present(): number;
  /** Takes in all edits, and gives the document's time once that has reached the present. */
  catchUp(): number;
  changed(): void;
}

/** Runs with the document's time, at a distance that pausing and seeking change. */
class FragmentClock implements SvgClock {
  readonly root: TimedDocumentRoot;
  paused = false;
  readonly #host: ClockHost;
  /** The document's time at this clock's 0, while it runs. */
  #origin: number | undefined;
  #isConnected = false;

  constructor(host: ClockHost) {
    this.#host = host;
    this.root = host.createRoot();
  }

  get currentTime(): number {
    this.#host.catchUp();
    return this.root.currentTime;
  }

  /** In the document's time. */
  nextEventTime(withRepeats: boolean): number {
    return this.#origin === undefined ? Infinity : this.root.nextEventTime(withRepeats) + this.#origin;
  }

  setCurrentTime(seconds: number): void {
    if (!Number.isFinite(seconds)) throw new TulisError('bad-option', `The time must be a number, not ${seconds}`);
    this.#change(() => this.root.seekTo(Math.max(0, seconds)));
  }

  pause(): void {
    this.#change(() => {
      this.paused = true;
    });
  }

  unpause(): void {
    this.#change(() => {
      this.paused = false;
    });
  }

  setConnected(isConnected: boolean): void {
    this.#isConnected = isConnected;
    this.#anchor(this.#host.present());
  }

  follow(time: number, plays: boolean): void {
    if (this.#origin !== undefined) this.root[plays ? 'advanceTo' : 'seekTo'](Math.max(0, time - this.#origin));
  }

  #change(apply: () => void): void {
    const now = this.#host.catchUp();
    apply();
    this.#anchor(now);
    this.#host.changed();
  }

  #anchor(now: number): void {
    this.#origin = this.paused || !this.#isConnected ? undefined : now - this.root.currentTime;
  }
}

/** In a page, each outermost `svg` has a SMIL timeline of its own, which starts when it enters the document. */
export class FragmentClocks {
  readonly connected = new Set<FragmentClock>();
  readonly #host: ClockHost;
  readonly #clocks = new WeakMap<SourceElement, FragmentClock>();

  constructor(host: ClockHost) {
    this.#host = host;
  }

  /** Nothing in an SVG document, which has only its own timeline. */
  around(element: SourceElement): FragmentClock | undefined {
    if (element.document.root.is('svg')) return undefined;
    let svg: SourceElement | null = element;
    while (svg && !isOutermostSvg(svg)) svg = svg.parent;
    return svg ? getOrCreate(this.#clocks, svg, () => new FragmentClock(this.#host)) : undefined;
  }

  /** Notes an element that has entered or left the document. */
  noteMove(element: SourceElement): void {
    if (!element.is('svg')) return;
    const belongs = element.isConnected && isOutermostSvg(element);
    const clock = belongs ? this.around(element) : this.#clocks.get(element);
    if (!clock || belongs === this.connected.has(clock)) return;
    this.connected[belongs ? 'add' : 'delete'](clock);
    clock.setConnected(belongs);
  }
}

function isOutermostSvg(element: SourceElement): boolean {
  return element.is('svg') && isOutermost(element);
}
