import { dataViewOf } from '../bytes.js';
import { textAt } from './image-file.js';

type Curve = (encoded: number) => number;
/** Three rows of three. */
type Matrix3 = readonly number[];

/** A colour space as a curve for each channel, and a matrix from there to linear sRGB. */
export interface Profile {
  readonly curves: readonly Curve[];
  readonly toSrgb: Matrix3;
}

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** From XYZ with the white of D50, which ICC profiles lead to. */
const XYZ_TO_SRGB = [3.134136, -1.617386, -0.490662, -0.978795, 1.916254, 0.033443, 0.071955, -0.228977, 1.405386];
const D50 = [0.9642, 1, 0.8249];
const BRADFORD = [0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296];

const apply = (m: Matrix3, [x, y, z]: readonly number[]): number[] =>
  [0, 3, 6].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z);
const times = (a: Matrix3, b: Matrix3): Matrix3 =>
  a.map((_, at) => apply(a, [b[at % 3], b[3 + (at % 3)], b[6 + (at % 3)]])[Math.floor(at / 3)]);
const fromColumns = (columns: number[][]): Matrix3 => IDENTITY.map((_, at) => columns[at % 3][Math.floor(at / 3)]);
const scaleColumns = (m: Matrix3, factors: number[]): Matrix3 => m.map((value, at) => value * factors[at % 3]);

function inverse(m: Matrix3): Matrix3 {
  const cell = (row: number, column: number): number => m[(row % 3) * 3 + (column % 3)];
  const adjugate = m.map((_, at) => {
    const [row, column] = [at % 3, Math.floor(at / 3)];
    return (
      cell(row + 1, column + 1) * cell(row + 2, column + 2) - cell(row + 1, column + 2) * cell(row + 2, column + 1)
    );
  });
  const determinant = m[0] * adjugate[0] + m[1] * adjugate[3] + m[2] * adjugate[6];
  return adjugate.map((value) => value / determinant);
}

/** A power curve, and perhaps the x and y of white, red, green and blue. */
export function gammaProfile(gamma: number, points?: number[]): Profile | undefined {
  // Encoders write 2.2 to mean sRGB.
  if (!Number.isFinite(gamma) || (!points && Math.abs(gamma / 2.2 - 1) < 0.05)) return undefined;
  const curves = Array<Curve>(3).fill((value) => value ** gamma);
  if (!points) return { curves, toSrgb: IDENTITY };
  const xyz = (at: number): number[] => [points[at], points[at + 1], 1 - points[at] - points[at + 1]];
  const white = xyz(0).map((value) => value / points[1]);
  const primaries = fromColumns([xyz(2), xyz(4), xyz(6)]);
  const toXyz = scaleColumns(primaries, apply(inverse(primaries), white));
  const gains = apply(BRADFORD, D50).map((value, at) => value / apply(BRADFORD, white)[at]);
  const toSrgb = [XYZ_TO_SRGB, scaleColumns(inverse(BRADFORD), gains), BRADFORD, toXyz].reduce(times);
  return toSrgb.every(Number.isFinite) ? { curves, toSrgb } : undefined;
}

/** Reads the profiles of screens and cameras, which have a matrix and curves: https://www.color.org/icc_specs2.xalter */
export function readIccProfile(bytes: Uint8Array): Profile | undefined {
  const view = dataViewOf(bytes);
  const tags = new Map<string, number>();
  for (let index = 0, at = 132; index < view.getUint32(128); index++, at += 12) {
    tags.set(textAt(bytes, at, 4), view.getUint32(at + 4));
  }
  const fixed = (at: number): number => view.getInt32(at) / 65536;
  const curveAt = (at: number): Curve => {
    if (textAt(bytes, at, 4) === 'curv') return sampledCurve(view, at + 12, view.getUint32(at + 8));
    const type = view.getUint16(at + 8);
    const parameters = Array.from({ length: [1, 3, 4, 5, 7][type] }, (_, index) => fixed(at + 12 + index * 4));
    const [gamma, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = parameters;
    const power = (value: number): number => Math.max(0, a * value + b) ** gamma;
    return (value) => (type < 3 ? power(value) + c : value >= d ? power(value) + e : c * value + f);
  };
  const grey = tags.get('kTRC');
  if (grey) return { curves: Array<Curve>(3).fill(curveAt(grey)), toSrgb: IDENTITY };
  const [curves, columns] = ['TRC', 'XYZ'].map((kind) => [...'rgb'].flatMap((name) => tags.get(name + kind) ?? []));
  if (curves.length + columns.length < 6) return undefined;
  const toXyz = fromColumns(columns.map((at) => [fixed(at + 8), fixed(at + 12), fixed(at + 16)]));
  return { curves: curves.map(curveAt), toSrgb: times(XYZ_TO_SRGB, toXyz) };
}

function sampledCurve(view: DataView, start: number, count: number): Curve {
  if (start + count * 2 > view.byteLength) throw new RangeError('the curve is cut off');
  const sample = (index: number): number => view.getUint16(start + 2 * Math.min(index, count - 1));
  if (count < 2) return (value) => value ** (count === 0 ? 1 : sample(0) / 256);
  return (value) => {
    const index = Math.floor(value * (count - 1));
    return (sample(index) + (sample(index + 1) - sample(index)) * (value * (count - 1) - index)) / 65535;
  };
}

const LINEAR_LEVELS = 2 ** 13;
let srgbLevels: Uint8ClampedArray | undefined;

export function convertToSrgb(pixels: Uint8ClampedArray, { curves, toSrgb: m }: Profile): void {
  srgbLevels ??= Uint8ClampedArray.from({ length: LINEAR_LEVELS + 1 }, (_, level) => {
    const linear = level / LINEAR_LEVELS;
    return 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
  });
  const levels = srgbLevels;
  const encode = (linear: number): number => levels[Math.min(LINEAR_LEVELS, Math.max(0, (linear + 0.5) | 0))];
  const tables = curves.map((curve) =>
    Float64Array.from({ length: 256 }, (_, level) => curve(level / 255) * LINEAR_LEVELS),
  );
  const isSrgb =
    m.every((value, at) => Math.abs(value - IDENTITY[at]) < 0.002) &&
    tables.every((table) => table.every((linear, level) => encode(linear) === level));
  if (isSrgb) return;
  const [reds, greens, blues] = tables;
  for (let at = 0; at < pixels.length; at += 4) {
    const red = reds[pixels[at]];
    const green = greens[pixels[at + 1]];
    const blue = blues[pixels[at + 2]];
    pixels[at] = encode(m[0] * red + m[1] * green + m[2] * blue);
    pixels[at + 1] = encode(m[3] * red + m[4] * green + m[5] * blue);
    pixels[at + 2] = encode(m[6] * red + m[7] * green + m[8] * blue);
  }
}
