import type { Bitmap } from '../../core/bitmap.js';
import type { Warn } from '../../core/diagnostics.js';
import type { Rect, Size } from '../../geometry/rect.js';

/** A file in the making. APNG and WebP begin with a count that is known only at their end. */
export interface ByteSink {
  append(...parts: Uint8Array[]): Promise<void>;
  overwriteStart(bytes: Uint8Array): Promise<void>;
}

export interface AnimationSettings extends Size {
  readonly fps: number;
  /** How often the animation plays, or 0 for ever. */
  readonly plays: number;
  readonly quality?: number;
  readonly colors?: number;
  readonly dither?: boolean;
  readonly lossy?: number;
  readonly warn: Warn;
}

/** A picture that stays unchanged from frame `start` until just before frame `end`. */
export interface Still {
  /** The whole picture. Its memory is used again for the next still. */
  readonly bitmap: Bitmap;
  /** Where it differs from the still before: all of it for the first, and never less than a pixel. */
  readonly changed: Rect;
  readonly start: number;
  end: number;
}

export type AnimationEncoder = (
  stills: AsyncIterable<Still>,
  sink: ByteSink,
  settings: AnimationSettings,
) => Promise<void>;

/** A still's length in a format's ticks. Rounding its ends, rather than the length, keeps errors from adding up. */
export function delayOf({ start, end }: Pick<Still, 'start' | 'end'>, fps: number, ticksPerSecond: number): number {
  return Math.round((end * ticksPerSecond) / fps) - Math.round((start * ticksPerSecond) / fps);
}
