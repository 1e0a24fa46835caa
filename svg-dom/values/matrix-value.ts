import { mat4 } from 'gl-matrix';
import { DEFAULT_UNITS } from '../../css/values/numeric.js';
import { parseTransformList, transformMatrix } from '../../css/values/transform.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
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

/** Runs a gl-matrix operation in double precision. */
export function computed(is2D: boolean, operation: (out: mat4) => unknown): MatrixValue {
  const entries = [...UNIT_MATRIX.entries];
  operation(entries as mat4);
  return { entries, is2D };
}

export function product(left: MatrixValue, right: MatrixValue): MatrixValue {
  return computed(left.is2D && right.is2D, (out) => mat4.multiply(out, left.entries as mat4, right.entries as mat4));
}

export function inverseOf({ entries, is2D }: MatrixValue): MatrixValue | undefined {
  const inverse = mat4.invert([...entries] as mat4, entries as mat4) as number[] | null;
  return inverse?.every(Number.isFinite) ? { entries: inverse.map((entry) => entry + 0), is2D } : undefined;
}

/** Reads a `DOMMatrixInit`, which any matrix also is. */
export function fromInit(value: unknown): MatrixValue {
  const init = toDictionary(value);
  const entries = ENTRY_NAMES.map((name, index) => numberOr(init[name], UNIT_MATRIX.entries[index]));
  for (const [alias, index] of Object.entries(PLANE_ENTRIES)) {
    if (init[alias] === undefined) continue;
    const entry = toUnrestricted(init[alias]);
    if (init[ENTRY_NAMES[index]] !== undefined && ![entries[index]].includes(entry)) {
      throw new Fault('TypeError', `${alias} and ${ENTRY_NAMES[index]} differ`);
    }
    entries[index] = entry;
  }
  if (init.is2D && !isFlat(entries)) throw new Fault('TypeError', 'is2D is set on a 3D matrix');
  return { entries, is2D: init.is2D === undefined ? isFlat(entries) : Boolean(init.is2D) };
}

export function fromSequence(values: Iterable<unknown>): MatrixValue {
  const entries = Array.from(values, toUnrestricted);
  if (entries.length === 6) return fromPlane(entries);
  if (entries.length === 16) return { entries, is2D: false };
  throw new Fault('TypeError', 'A matrix needs 6 or 16 numbers');
}

/** Reads a CSS transform list. Depth is kept only from a lone `matrix3d()`. */
export function fromText(text: string): MatrixValue {
  const steps = parseTransformList(text.trim() || 'none', DEFAULT_UNITS);
  if (!steps || /\d(%|r?em|ex|ch|v[a-z]+)/i.test(text))
    throw new Fault('SyntaxError', `"${text}" is not a transform list`);
  const whole = /^\s*matrix3d\(([^()]*)\)\s*$/i.exec(text);
  return whole ? fromSequence(whole[1].split(',')) : fromPlane(transformMatrix(steps, DEFAULT_UNITS.viewport));
}
