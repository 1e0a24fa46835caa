import type { Color } from '../../core/color.js';
import { radians } from '../../geometry/matrix.js';

/** Three rows of three, for red, green and blue. */
type Mixer = readonly number[];

const KEEP: Mixer = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const GREY: Mixer = [0.213, 0.715, 0.072, 0.213, 0.715, 0.072, 0.213, 0.715, 0.072];
const QUARTER_TURN: Mixer = [-0.213, -0.715, 0.928, 0.143, 0.14, -0.283, -0.787, 0.715, 0.072];
const SEPIA: Mixer = [0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131];

function matrixOf(mixer: Mixer, offset = 0, alpha = 1): number[] {
  const row = (at: number): number[] => [...mixer.slice(at, at + 3), 0, offset];
  return [...row(0), ...row(3), ...row(6), 0, 0, 0, alpha, 0];
}

const between = (from: Mixer, to: Mixer, t: number): Mixer => from.map((value, at) => value * (1 - t) + to[at] * t);

export const LUMINANCE_TO_ALPHA: readonly number[] = [...Array<number>(15).fill(0), 0.2125, 0.7154, 0.0721, 0, 0];

export const saturation = (amount: number): number[] => matrixOf(between(GREY, KEEP, amount));
export const sepia = (amount: number): number[] => matrixOf(between(KEEP, SEPIA, amount));
export const opacity = (amount: number): number[] => matrixOf(KEEP, 0, amount);

/** Maps each colour channel by a straight line. */
export function levels(slope: number, intercept: number): number[] {
  return matrixOf(
    KEEP.map((value) => value * slope),
    intercept,
  );
}

export function hueRotation(degrees: number): number[] {
  const sine = Math.sin(radians(degrees));
  return matrixOf(between(GREY, KEEP, Math.cos(radians(degrees))).map((value, at) => value + sine * QUARTER_TURN[at]));
}

/** Keeps the shape and replaces its colour. */
export function tint({ r, g, b, a }: Color): number[] {
  return [0, 0, 0, 0, r / 255, 0, 0, 0, 0, g / 255, 0, 0, 0, 0, b / 255, 0, 0, 0, a, 0];
}
