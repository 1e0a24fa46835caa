import type { ElementReader, Matrix } from '../../index.js';

export const WIDGETS_NAMESPACE = 'urn:tulis:widgets';

/** The numbers that make up a slider. */
export interface Track {
  readonly x: number;
  readonly y: number;
  readonly length: number;
  /** Degrees, clockwise from the x axis. */
  readonly direction: number;
  readonly min: number;
  readonly max: number;
  /** 0 for any value. */
  readonly step: number;
}

export const DEFAULT_TRACK: Track = { x: 0, y: 0, length: 100, direction: 0, min: 0, max: 100, step: 0 };

/** Values keep this many digits of the range, which hides the error of binary fractions. */
const DIGITS = 11;

export function readTrack(reader: ElementReader): Track {
  const notNegative = (name: string, value: number | undefined): number | undefined => {
    if (value === undefined || value >= 0) return value;
    reader.warn('bad-value', `${name} must not be negative`);
    return undefined;
  };
  const step = reader.get('step')?.trim() === 'any' ? undefined : reader.number('step');
  return {
    x: reader.length('x', 'x') ?? DEFAULT_TRACK.x,
    y: reader.length('y', 'y') ?? DEFAULT_TRACK.y,
    length: notNegative('length', reader.length('length', 'x')) ?? DEFAULT_TRACK.length,
    direction: reader.number('direction') ?? DEFAULT_TRACK.direction,
    min: reader.number('min') ?? DEFAULT_TRACK.min,
    max: reader.number('max') ?? DEFAULT_TRACK.max,
    step: notNegative('step', step) ?? DEFAULT_TRACK.step,
  };
}

/** The value that the thumb shows. */
export function readValue(reader: ElementReader, track: Track): number {
  return nearestValue(track, reader.number('value') ?? track.min);
}

/** The nearest value that lies in the range, a whole number of steps from `min`. */
export function nearestValue({ min, max, step }: Track, value: number): number {
  const range = Math.abs(max - min);
  const sign = Math.sign(max - min);
  const distance = Math.min(range, Math.max(0, (value - min) * sign));
  const steps = Math.min(Math.round(distance / step), Math.floor(range / step + 1e-9));
  const snapped = step > 0 && Number.isFinite(steps) ? steps * step : distance;
  if (snapped === 0 || snapped === range) return snapped === 0 ? min : max;
  const decimals = Math.min(100, Math.max(0, DIGITS - Math.floor(Math.log10(range))));
  return Number((min + sign * snapped).toFixed(decimals)) + 0;
}

/** The value at a distance along the track. */
export function valueAt(track: Track, position: number): number {
  const share = track.length > 0 ? position / track.length : 0;
  return nearestValue(track, track.min + share * (track.max - track.min));
}

export function positionOf({ min, max, length }: Track, value: number): number {
  return min === max ? 0 : ((value - min) / (max - min)) * length;
}

/** From a space whose x axis is the track, and whose origin is its start, to the slider's user space. */
export function trackMatrix({ x, y, direction }: Track): Matrix {
  const angle = ((direction % 360) * Math.PI) / 180;
  // Right angles come out exact, so that edges stay on pixels.
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((part) => (Math.abs(part) < 1e-12 ? 0 : part));
  return [cos, sin, -sin, cos, x, y];
}
