import { numberOr, toDictionary, toUnrestricted } from '../idl/convert.js';
import { Dictionary } from '../idl/realm.js';
import { amend, LiveValue, ownCell } from './cell.js';
import { fromInit, type MatrixValue } from './matrix-value.js';

export interface PointValue {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly w: number;
}

export function pointFromInit(value: unknown): PointValue {
  const { x, y, z, w } = toDictionary(value);
  return { x: numberOr(x, 0), y: numberOr(y, 0), z: numberOr(z, 0), w: numberOr(w, 1) };
}

export function transformed({ x, y, z, w }: PointValue, { entries: m }: MatrixValue): PointValue {
  const row = (at: number): number => m[at] * x + m[at + 4] * y + m[at + 8] * z + m[at + 12] * w;
  return { x: row(0), y: row(1), z: row(2), w: row(3) };
}

/** Defines an accessor for each named number of a live value. Without `convert` they are read-only. */
export function defineFields<T extends object>(
  prototype: LiveValue<T>,
  names: readonly (keyof T)[],
  convert?: (value: unknown) => number,
): void {
  for (const name of names) {
    Object.defineProperty(prototype, name, {
      get(this: LiveValue<T>): unknown {
        return this.cell.get()[name];
      },
      set:
        convert &&
        function (this: LiveValue<T>, value: unknown): void {
          amend(this.cell, { [name]: convert(value) } as Partial<T>);
        },
    });
  }
}

export class DomPointReadOnly extends LiveValue<PointValue> {
  matrixTransform(matrix: unknown = {}): DomPoint {
    return new DomPoint(ownCell(transformed(this.cell.get(), fromInit(matrix))));
  }

  toJSON(): Dictionary {
    return new Dictionary({ ...this.cell.get() });
  }
}

export class DomPoint extends DomPointReadOnly {}

defineFields(DomPointReadOnly.prototype, ['x', 'y', 'z', 'w']);
defineFields(DomPoint.prototype, ['x', 'y', 'z', 'w'], toUnrestricted);
