import { mat4 } from 'gl-matrix';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { numberOr, toDictionary, toUnrestricted } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';

/** Sixteen entries in column-major order. */
export interface MatrixValue {
  readonly entries: readonly number[];
  readonly is2D: boolean;
}

export const ENTRY_NAMES = [1, 2, 3, 4].flatMap((column) => [1, 2, 3, 4].map((row) => `m${column}${row}`));
/** Where the six entries of a 2D matrix are among the sixteen. */
export const PLANE_ENTRIES: Readonly<Record<string, number>> = { a: 0, b: 1, c: 4, d: 5, e: 12, f: 13 };
const PLANE_INDICES = Object.values(PLANE_ENTRIES);

export function fromPlane([a, b, c, d, e, f]: readonly number[]): MatrixValue {
  return { entries: [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1], is2D: true };
}

export const UNIT_MATRIX = fromPlane(IDENTITY);

export function toPlane({ entries: m }: MatrixValue): Matrix {
  return [m[0], m[1], m[4], m[5], m[12], m[13]];
}

export function isFlat(entries: readonly number[]): boolean {
  return entries.every((entry, index) => PLANE_INDICES.includes(index) || entry === UNIT_MATRIX.entries[index]);
}

export function product(left: MatrixValue, right: MatrixValue): MatrixValue {
  // In the plane, an infinite entry must not spread into the third dimension.
  if (left.is2D && right.is2D) return fromPlane(multiply(toPlane(left), toPlane(right)).map((entry) => entry + 0));
  const entries = mat4.multiply([...left.entries] as mat4, left.entries as mat4, right.entries as mat4) as number[];
  return { entries: entries.map((entry) => entry + 0), is2D: false };
}

export function inverseOf({ entries, is2D }: MatrixValue): MatrixValue | undefined {
  const inverse = mat4.invert([...entries] as mat4, entries as mat4) as number[] | null;
  return inverse?.every(Number.isFinite) ? { entries: inverse.map((entry) => entry + 0), is2D } : undefined;
}

const optional = (value: unknown): number | undefined => (value === undefined ? undefined : toUnrestricted(value));

/** https://drafts.fxtf.org/geometry/#matrix-validate-and-fixup-2d */
export function planeFromInit(value: unknown): Matrix {
  const init = toDictionary(value);
  const aliases = Object.keys(PLANE_ENTRIES).map((alias) => optional(init[alias]));
  const [a, b, c, d, e, f] = Object.entries(PLANE_ENTRIES).map(([alias, index], at) => {
    const entry = optional(init[ENTRY_NAMES[index]]);
    if (entry !== undefined && aliases[at] !== undefined && ![entry].includes(aliases[at])) {
      throw new Fault('TypeError', `${alias} and ${ENTRY_NAMES[index]} differ`);
    }
    return entry ?? aliases[at] ?? UNIT_MATRIX.entries[index];
  });
  return [a, b, c, d, e, f];
}

/** Reads a `DOMMatrixInit`, which any matrix also is. https://drafts.fxtf.org/geometry/#matrix-validate-and-fixup */
export function fromInit(value: unknown): MatrixValue {
  const plane = fromPlane(planeFromInit(value));
  const init = toDictionary(value);
  const { is2D: claim } = init;
  const entries = plane.entries.map((entry, index) =>
    PLANE_INDICES.includes(index) ? entry : numberOr(init[ENTRY_NAMES[index]], entry),
  );
  if (claim && !isFlat(entries)) throw new Fault('TypeError', 'is2D is set on a 3D matrix');
  return (claim === undefined ? isFlat(entries) : claim) ? plane : { entries, is2D: false };
}

export function fromSequence(values: Iterable<unknown>): MatrixValue {
  const entries = Array.from(values, toUnrestricted);
  if (entries.length === 6) return fromPlane(entries);
  if (entries.length === 16) return { entries, is2D: false };
  throw new Fault('TypeError', 'A matrix needs 6 or 16 numbers');
}
