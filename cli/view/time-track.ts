import { type SvgView, type Timeline, TulisError } from '../../index.js';
import type { Progress } from './protocol.js';

/** Where nobody can tell the end, the track grows by this many seconds at a time. */
const OPEN_STEP = 10;

/** Relates a view's clock, which only runs on, to a scrubber of some length. */
export class TimeTrack {
  /** Whether scripts run. They cannot go back in time, and no timeline tells what they will do. */
  readonly isScripted: boolean;
  readonly #view: SvgView;
  /** `null` if working it out takes too long. */
  #timeline: Timeline | null | undefined;
  #furthest = 0;

  constructor(view: SvgView) {
    this.#view = view;
    this.isScripted = view.context.getInterpreterPool().isEnabled && hasScripts(view.document);
  }

  /** Input may begin animations that had no time before. */
  outdate(): void {
    if (this.#timeline) this.#timeline = undefined;
  }

  get progress(): Progress {
    const seconds = this.#view.currentTime;
    if (this.#timeline === undefined) this.#timeline = timelineOf(this.#view);
    const { duration = 0, start = 0, loops = true, seamless = false } = this.#timeline ?? {};
    if (this.isScripted || (loops && !seamless)) {
      this.#furthest = Math.max(this.#furthest, seconds);
      return { position: seconds, span: Math.max(duration, Math.ceil(this.#furthest / OPEN_STEP || 1) * OPEN_STEP) };
    }
    if (!loops || seconds <= duration) return { position: Math.min(seconds, duration), span: duration };
    return { position: start + ((seconds - start) % (duration - start) || 0), span: duration };
  }

  /** Whether there is an animation, and nothing of it is left to play. */
  get hasEnded(): boolean {
    const { position, span } = this.progress;
    return !this.isScripted && this.#timeline?.loops === false && span > 0 && position === span;
  }
}

function timelineOf({ context }: SvgView): Timeline | null {
  try {
    return context.getAnimationEngine().getTimeline();
  } catch (error) {
    if (error instanceof TulisError && error.code === 'limit-exceeded') return null;
    throw error;
  }
}

function hasScripts(document: Document): boolean {
  return [...document.querySelectorAll('*')].some(
    (element) =>
      ['script', 'handler'].includes(element.localName) ||
      element.getAttributeNames().some((name) => name.startsWith('on')),
  );
}
