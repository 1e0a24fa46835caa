// https://drafts.fxtf.org/geometry/#DOMMatrix
import { degrees } from '../../geometry/matrix.js';
import { numberOr, toText, toUnrestricted } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { Dictionary } from '../idl/realm.js';
import { LiveValue, ownCell, writerOf } from './cell.js';
import { DomPoint, pointFromInit, transformed } from './dom-point.js';
import { fromText, moved, scaled, skewed, turned } from './matrix-steps.js';
import {
  ENTRY_NAMES,
  fromInit,
  inverseOf,
  isFlat,
  type MatrixValue,
  PLANE_ENTRIES,
  product,
  toPlane,
  UNIT_MATRIX,
} from './matrix-value.js';

const ENTRIES = [...Object.entries(PLANE_ENTRIES), ...ENTRY_NAMES.map((name, index) => [name, index] as const)];

function scaledAbout(factors: [number, number, number], origin: unknown[]): MatrixValue {
  const [x, y, z] = [0, 1, 2].map((axis) => numberOr(origin[axis], 0));
  return [moved(x, y, z), scaled(...factors), moved(-x, -y, -z)].reduce(product);
}

/** What each operation multiplies a matrix by. Each gives a method for a new matrix, and one ending in `Self`. */
const OPERATIONS: Record<string, (...args: unknown[]) => MatrixValue> = {
  multiply: fromInit,
  translate: (x, y, z) => moved(numberOr(x, 0), numberOr(y, 0), numberOr(z, 0)),
  scale: (x, y, z, ...origin) => scaledAbout([numberOr(x, 1), numberOr(y, numberOr(x, 1)), numberOr(z, 1)], origin),
  scale3d: (factor, ...origin) => scaledAbout([numberOr(factor, 1), numberOr(factor, 1), numberOr(factor, 1)], origin),
  rotate(x, y, z) {
    if (y === undefined && z === undefined) return turned(0, 0, 1, numberOr(x, 0));
    const [aboutX, aboutY, aboutZ] = [x, y, z].map((angle) => numberOr(angle, 0));
    if (aboutX === 0 && aboutY === 0) return turned(0, 0, 1, aboutZ);
    return [turned(0, 0, 1, aboutZ), turned(0, 1, 0, aboutY), turned(1, 0, 0, aboutX)].reduce(product);
  },
  rotateFromVector: (x, y) => turned(0, 0, 1, degrees(Math.atan2(numberOr(y, 0) + 0, numberOr(x, 0) + 0))),
  rotateAxisAngle: (x, y, z, angle) => turned(numberOr(x, 0), numberOr(y, 0), numberOr(z, 0), numberOr(angle, 0)),
  skewX: (angle) => skewed(numberOr(angle, 0), 0),
  skewY: (angle) => skewed(0, numberOr(angle, 0)),
};

const inverseOrNaN = (value: MatrixValue): MatrixValue =>
  inverseOf(value) ?? { entries: value.entries.map(() => Number.NaN), is2D: false };

const times = (matrix: DomMatrixReadOnly, factor: MatrixValue): DomMatrix =>
  new DomMatrix(ownCell(product(matrix.cell.get(), factor)));

export class DomMatrixReadOnly extends LiveValue<MatrixValue> {
  get is2D(): boolean {
    return this.cell.get().is2D;
  }

  get isIdentity(): boolean {
    return this.cell.get().entries.every((entry, index) => entry === UNIT_MATRIX.entries[index]);
  }

  scaleNonUniform(x: unknown = 1, y: unknown = 1): DomMatrix {
    return times(this, OPERATIONS.scale(x, y));
  }

  flipX(): DomMatrix {
    return times(this, OPERATIONS.scale(-1, 1));
  }

  flipY(): DomMatrix {
    return times(this, OPERATIONS.scale(1, -1));
  }

  inverse(): DomMatrix {
    return new DomMatrix(ownCell(inverseOrNaN(this.cell.get())));
  }

  transformPoint(point: unknown = {}): DomPoint {
    return new DomPoint(ownCell(transformed(pointFromInit(point), this.cell.get())));
  }

  toFloat32Array(): Float32Array {
    return new Float32Array(this.cell.get().entries);
  }

  toFloat64Array(): Float64Array {
    return new Float64Array(this.cell.get().entries);
  }

  toJSON(): Dictionary {
    const { entries, is2D } = this.cell.get();
    const named = Object.fromEntries(ENTRIES.map(([name, index]) => [name, entries[index]]));
    return new Dictionary({ ...named, is2D, isIdentity: this.isIdentity });
  }

  override toString(): string {
    const value = this.cell.get();
    if (!value.entries.every(Number.isFinite)) throw new Fault('InvalidStateError', 'The matrix is not finite');
    return value.is2D ? `matrix(${toPlane(value).join(', ')})` : `matrix3d(${value.entries.join(', ')})`;
  }
}

export class DomMatrix extends DomMatrixReadOnly {
  preMultiplySelf(other: unknown = {}): this {
    return become(this, product(fromInit(other), this.cell.get()));
  }

  invertSelf(): this {
    return become(this, inverseOrNaN(this.cell.get()));
  }

  setMatrixValue(text: unknown): this {
    return become(this, fromText(toText(text)));
  }
}

function become<Self extends DomMatrix>(matrix: Self, value: MatrixValue): Self {
  writerOf(matrix.cell)(value);
  return matrix;
}

/** Defines `a` to `f` and `m11` to `m44`. Without `convert` they are read-only. */
export function defineEntries(prototype: DomMatrixReadOnly, convert?: (value: unknown) => number): void {
  for (const [name, index] of ENTRIES) {
    Object.defineProperty(prototype, name, {
      get(this: DomMatrixReadOnly): number {
        return this.cell.get().entries[index];
      },
      set:
        convert &&
        function (this: DomMatrix, value: unknown): void {
          const { entries, is2D } = this.cell.get();
          const changed = entries.with(index, convert(value));
          become(this, { entries: changed, is2D: is2D && isFlat(changed) });
        },
    });
  }
}

defineEntries(DomMatrixReadOnly.prototype);
defineEntries(DomMatrix.prototype, toUnrestricted);
for (const [name, factorOf] of Object.entries(OPERATIONS)) {
  Object.assign(DomMatrixReadOnly.prototype, {
    [name](this: DomMatrixReadOnly, ...args: unknown[]): DomMatrix {
      return times(this, factorOf(...args));
    },
  });
  Object.assign(DomMatrix.prototype, {
    [`${name}Self`](this: DomMatrix, ...args: unknown[]): DomMatrix {
      return become(this, product(this.cell.get(), factorOf(...args)));
    },
  });
}
