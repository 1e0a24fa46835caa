import { TulisError } from '../core/errors.js';

const DEFAULT_FPS = 60;
/** A timer that fires up to this late is made up for by the next frame, so that the average holds. */
const SLACK_MILLISECONDS = 10;

/** Decides how soon the next frame may start. All times are a clock's milliseconds. */
export class FrameLimiter {
  /** Hears of a new limit. */
  onChange: (() => void) | undefined;
  /** From the start of a frame of some cost to the start of the next. */
  #spacing: (cost: number) => number = () => 1000 / DEFAULT_FPS;
  #last: { due: number; cost: number } | undefined;

  get nextFrameTime(): number {
    return this.#last ? this.#last.due + this.#spacing(this.#last.cost) : -Infinity;
  }

  limitFps(fps: number): void {
    if (!(Number.isFinite(fps) && fps > 0))
      throw new TulisError('bad-option', `The frame rate must be a number above 0, not ${fps}`);
    this.#use(() => 1000 / fps);
  }

  limitCpu(share: number): void {
    if (!(typeof share === 'number' && share > 0 && share <= 1))
      throw new TulisError('bad-option', `The share of the CPU must be above 0 and at most 1, not ${share}`);
    this.#use((cost) => cost / share);
  }

  removeLimit(): void {
    this.#use(() => 0);
  }

  recordFrame(start: number, end: number): void {
    const due = this.nextFrameTime;
    // Frames that were missed are dropped, not caught up on.
    this.#last = { due: start >= due - 1 && start - due <= SLACK_MILLISECONDS ? due : start, cost: end - start };
  }

  #use(spacing: (cost: number) => number): void {
    this.#spacing = spacing;
    this.onChange?.();
  }
}
