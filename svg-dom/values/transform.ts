import { attributeStep } from '../../css/values/transform.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { toFloat } from '../idl/convert.js';
import { type Cell, type Codec, formatFloat, LiveValue, ownCell, partOf, writerOf } from './cell.js';
import { fromPlane, type MatrixValue, planeFromInit, toPlane } from './matrix-value.js';
import { SvgMatrix } from './svg-geometry.js';

/** One function of a `transform` attribute. */
export interface TransformStep {
  readonly name: string;
  readonly values: readonly number[];
}

export const TRANSFORM_NAMES = ['matrix', 'translate', 'scale', 'rotate', 'skewX', 'skewY'];

export const matrixOf = ({ name, values }: TransformStep): Matrix => attributeStep(name, values) ?? IDENTITY;
export const matrixStep = (matrix: Matrix): TransformStep => ({ name: 'matrix', values: matrix });
export const transformFrom = (matrix: unknown): SvgTransform =>
  new SvgTransform(ownCell(matrixStep(planeFromInit(matrix))));

function formatStep({ name, values }: TransformStep): string {
  const [first, second, third] = values;
  let shown = values;
  if (name === 'translate') shown = [first, second ?? 0];
  if (name === 'scale') shown = [first, second ?? first];
  if (name === 'rotate' && !second && !third) shown = [first];
  return `${name}(${shown.map(formatFloat).join(' ')})`;
}

export const transformListCodec: Codec<readonly TransformStep[]> = {
  parse(text) {
    const pattern = /\s*,?\s*(\w+)\s*\(([^)]*)\)\s*/y;
    const steps: TransformStep[] = [];
    while (pattern.lastIndex < text.length) {
      const match = pattern.exec(text);
      const values = match && parseNumberList(match[2]);
      if (!values || !attributeStep(match[1], values)) return undefined;
      steps.push({ name: match[1], values: values.map(Math.fround) });
    }
    return steps;
  },
  format: (steps) => steps.map(formatStep).join(' '),
};

export class SvgTransform extends LiveValue<TransformStep> {
  #matrix: SvgMatrix | undefined;

  get type(): number {
    return TRANSFORM_NAMES.indexOf(this.cell.get().name) + 1;
  }

  get matrix(): SvgMatrix {
    // The transform's cell changes when a list takes or drops it.
    const current = (): Cell<MatrixValue> =>
      partOf(
        this.cell,
        (step) => fromPlane(matrixOf(step)),
        (matrix) => matrixStep(toPlane(matrix)),
      );
    this.#matrix ??= new SvgMatrix({ get: () => current().get(), set: (matrix) => writerOf(current())(matrix) });
    return this.#matrix;
  }

  get angle(): number {
    const { name, values } = this.cell.get();
    return name === 'rotate' || name.startsWith('skew') ? values[0] : 0;
  }

  setMatrix(matrix: unknown = {}): void {
    const step = transformFrom(matrix).cell.get();
    writerOf(this.cell)(step);
  }

  setTranslate(x: unknown, y: unknown): void {
    this.#set('translate', x, y);
  }

  setScale(x: unknown, y: unknown): void {
    this.#set('scale', x, y);
  }

  setRotate(angle: unknown, x: unknown, y: unknown): void {
    this.#set('rotate', angle, x, y);
  }

  setSkewX(angle: unknown): void {
    this.#set('skewX', angle);
  }

  setSkewY(angle: unknown): void {
    this.#set('skewY', angle);
  }

  #set(name: string, ...given: unknown[]): void {
    const values = given.map(toFloat);
    writerOf(this.cell)({ name, values });
  }
}
