import { clamp } from '../../core/values.js';

/** Whole microseconds. The timing graph counts in them, so that sums such as 0.1s + 0.2s meet exactly. */
export type Ticks = number;

const TICKS_A_SECOND = 1e6;
const SECONDS_OF_UNIT: Record<string, number> = { h: 3600, min: 60, s: 1, ms: 0.001 };

/** About 140 years. Beyond twice this, adding one tick would change nothing. */
export const FARTHEST: Ticks = 2 ** 52;

export const toTicks = (seconds: number): Ticks => clamp(Math.round(seconds * TICKS_A_SECOND), -FARTHEST, FARTHEST);
export const toSeconds = (ticks: Ticks): number => ticks / TICKS_A_SECOND;

/** Seconds from a SMIL clock value with an optional sign, such as `1.5s`, `-200ms` or `01:30`. */
export function parseClockValue(source: string): number | undefined {
  const [, sign, text] = /^([+-]?)\s*(.*)$/s.exec(source.trim()) as RegExpExecArray;
  const count = /^((?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)(h|min|s|ms)?$/.exec(text);
  const clock = count ? null : /^(?:(\d+):)?([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text);
  let seconds = Number.NaN;
  if (count) seconds = Number(count[1]) * SECONDS_OF_UNIT[count[2] ?? 's'];
  if (clock) seconds = Number(clock[1] ?? 0) * 3600 + Number(clock[2]) * 60 + Number(clock[3]);
  if (!Number.isFinite(seconds)) return undefined;
  return sign === '-' ? 0 - seconds : seconds;
}
