// SVG 2 makes these three aliases of the DOM's types, while browsers keep their stricter SVG 1.1 behaviour. As
// subclasses they satisfy code that was written for either.
import { degrees, type Matrix, type Point, rotation, scaling, skewing, translation } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { type Rect, rect } from '../../geometry/rect.js';
import { toDictionary, toDouble, toFloat } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { type Codec, formatFloat, ownCell } from './cell.js';
import { DomMatrix, defineEntries } from './dom-matrix.js';
import { DomPoint, defineFields, type PointValue, transformed } from './dom-point.js';
import { DomRect, RECT_FIELDS } from './dom-rect.js';
import { fromInit, fromPlane, inverseOf, type MatrixValue, product } from './matrix-value.js';

const { fround } = Math;

/** Any matrix will do, even one from another library. */
function toMatrixValue(value: unknown): MatrixValue {
  if (typeof toDictionary(value).a !== 'number') throw new Fault('TypeError', "The value is not of type 'SVGMatrix'");
  return fromInit(value);
}

export class SvgMatrix extends DomMatrix {
  multiply(other: unknown = {}): SvgMatrix {
    return new SvgMatrix(ownCell(product(this.cell.get(), fromInit(other))));
  }

  override inverse(): SvgMatrix {
    const inverse = inverseOf(this.cell.get());
    if (!inverse) throw new Fault('InvalidStateError', 'The matrix is not invertible');
    return new SvgMatrix(ownCell(inverse));
  }

  translate(x: unknown, y: unknown): SvgMatrix {
    return this.#times(translation(toFloat(x), toFloat(y)));
  }

  scale(x: unknown, y: unknown = x): SvgMatrix {
    return this.scaleNonUniform(x, y);
  }

  override scaleNonUniform(x: unknown, y: unknown): SvgMatrix {
    return this.#times(scaling(toFloat(x), toFloat(y)));
  }

  rotate(angle: unknown): SvgMatrix {
    return this.#times(rotation(toFloat(angle)));
  }

  rotateFromVector(x: unknown, y: unknown): SvgMatrix {
    const [across, down] = [toFloat(x), toFloat(y)];
    if (across === 0 || down === 0) throw new Fault('InvalidAccessError', 'Neither part of the vector may be 0');
    return this.#times(rotation(degrees(Math.atan2(down, across))));
  }

  override flipX(): SvgMatrix {
    return this.scaleNonUniform(-1, 1);
  }

  override flipY(): SvgMatrix {
    return this.scaleNonUniform(1, -1);
  }

  skewX(angle: unknown): SvgMatrix {
    return this.#times(skewing(toFloat(angle), 0));
  }

  skewY(angle: unknown): SvgMatrix {
    return this.#times(skewing(0, toFloat(angle)));
  }

  #times(factor: Matrix): SvgMatrix {
    return new SvgMatrix(ownCell(product(this.cell.get(), fromPlane(factor))));
  }
}

export class SvgPoint extends DomPoint {
  override matrixTransform(matrix: unknown): SvgPoint {
    return svgPoint(transformed(this.cell.get(), toMatrixValue(matrix)));
  }
}

export class SvgRect extends DomRect {}

defineEntries(SvgMatrix.prototype, toDouble);
defineFields(SvgPoint.prototype, ['x', 'y'], toFloat);
defineFields(SvgRect.prototype, RECT_FIELDS, toFloat);

export const pointValue = (x: number, y: number): PointValue => ({ x: fround(x), y: fround(y), z: 0, w: 1 });
export const svgPoint = ({ x, y }: Point): SvgPoint => new SvgPoint(ownCell(pointValue(x, y)));
export const svgMatrix = (matrix: Matrix): SvgMatrix => new SvgMatrix(ownCell(fromPlane(matrix)));

/** Browsers keep geometry in 32 bits, which also hides the rounding error of transforms. */
export function floatRect({ x, y, width, height }: Rect): Rect {
  return rect(fround(x) + 0, fround(y) + 0, fround(width), fround(height));
}

export const svgRect = (area: Rect): SvgRect => new SvgRect(ownCell(floatRect(area)));

export const rectCodec: Codec<Rect> = {
  parse(text) {
    const values = parseNumberList(text);
    return values?.length === 4 && !/,\s*$/.test(text)
      ? floatRect(rect(values[0], values[1], values[2], values[3]))
      : undefined;
  },
  format: (area) => RECT_FIELDS.map((name) => formatFloat(area[name])).join(' '),
};
