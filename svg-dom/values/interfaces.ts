import type { Rect } from '../../geometry/rect.js';
import { toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { enumerate, type PlatformObject, type ValueInterface } from '../idl/realm.js';
import * as animated from './animated.js';
import { ALIGNMENTS, FITS, SvgPreserveAspectRatio } from './aspect-ratio.js';
import { type Cell, ownCell } from './cell.js';
import { DomMatrix, DomMatrixReadOnly } from './dom-matrix.js';
import { DomPoint, DomPointReadOnly, type PointValue, pointFromInit } from './dom-point.js';
import { DomQuad, QUAD_STATICS } from './dom-quad.js';
import { DomRect, DomRectList, DomRectReadOnly, rectFromInit } from './dom-rect.js';
import { SvgLengthList, SvgNumberList, SvgPointList, SvgStringList, SvgTransformList } from './lists.js';
import { fromText } from './matrix-steps.js';
import { fromInit, fromSequence, type MatrixValue } from './matrix-value.js';
import { SvgAngle, SvgLength, SvgNumber } from './quantities.js';
import { SvgMatrix, SvgPoint, SvgRect } from './svg-geometry.js';
import { SvgTransform, TRANSFORM_NAMES } from './transform.js';

type Class<T> = new (cell: Cell<T>) => PlatformObject;

/** The constants of an enumeration of keywords, in which 0 is `UNKNOWN`. */
export function keywordConstants(prefix: string, keywords: readonly string[]): Record<string, number> {
  return enumerate(
    `${prefix}_`,
    ['unknown', ...keywords].map((keyword) => keyword.toUpperCase().replaceAll('-', '_')),
  );
}

function point(type: Class<PointValue>): ValueInterface {
  const fromPoint = (init: unknown = {}): PlatformObject => new type(ownCell(pointFromInit(init)));
  return { type, construct: (x, y, z, w) => fromPoint({ x, y, z, w }), statics: { fromPoint } };
}

function rectangle(type: Class<Rect>): ValueInterface {
  const fromRect = (init: unknown = {}): PlatformObject => new type(ownCell(rectFromInit(init)));
  return { type, construct: (x, y, width, height) => fromRect({ x, y, width, height }), statics: { fromRect } };
}

function matrix(type: Class<MatrixValue>): ValueInterface {
  const fromArray = (values: Iterable<unknown>): PlatformObject => new type(ownCell(fromSequence(values)));
  const fromTyped =
    (kind: string) =>
    (values: Float32Array | Float64Array): PlatformObject => {
      if (ArrayBuffer.isView(values) && values[Symbol.toStringTag] === kind) return fromArray(values);
      throw new Fault('TypeError', `The value is not of type '${kind}'`);
    };
  return {
    type,
    construct: (init = '') =>
      typeof init === 'object' && init && Reflect.get(init, Symbol.iterator)
        ? fromArray(init as Iterable<unknown>)
        : new type(ownCell(fromText(toText(init)))),
    statics: {
      fromMatrix: (init: unknown = {}) => new type(ownCell(fromInit(init))),
      fromFloat32Array: fromTyped('Float32Array'),
      fromFloat64Array: fromTyped('Float64Array'),
    },
  };
}

const LENGTH_TYPES = ['number', 'percentage', 'ems', 'exs', 'px', 'cm', 'mm', 'in', 'pt', 'pc'];

export const VALUE_INTERFACES: Readonly<Record<string, ValueInterface>> = {
  DOMPointReadOnly: point(DomPointReadOnly),
  DOMPoint: point(DomPoint),
  DOMRectReadOnly: rectangle(DomRectReadOnly),
  DOMRect: rectangle(DomRect),
  DOMRectList: { type: DomRectList, isIndexed: true },
  DOMQuad: { type: DomQuad, construct: (...points) => new DomQuad(points), statics: QUAD_STATICS },
  DOMMatrixReadOnly: matrix(DomMatrixReadOnly),
  DOMMatrix: matrix(DomMatrix),
  SVGPoint: { type: SvgPoint },
  SVGRect: { type: SvgRect },
  SVGMatrix: { type: SvgMatrix },
  SVGNumber: { type: SvgNumber },
  SVGLength: { type: SvgLength, constants: keywordConstants('SVG_LENGTHTYPE', LENGTH_TYPES) },
  SVGAngle: { type: SvgAngle, constants: keywordConstants('SVG_ANGLETYPE', ['unspecified', 'deg', 'rad', 'grad']) },
  SVGTransform: { type: SvgTransform, constants: keywordConstants('SVG_TRANSFORM', TRANSFORM_NAMES) },
  SVGPreserveAspectRatio: {
    type: SvgPreserveAspectRatio,
    constants: {
      ...keywordConstants('SVG_PRESERVEASPECTRATIO', ALIGNMENTS),
      ...keywordConstants('SVG_MEETORSLICE', FITS),
    },
  },
  SVGLengthList: { type: SvgLengthList, isIndexed: true },
  SVGNumberList: { type: SvgNumberList, isIndexed: true },
  SVGPointList: { type: SvgPointList, isIndexed: true },
  SVGStringList: { type: SvgStringList, isIndexed: true },
  SVGTransformList: { type: SvgTransformList, isIndexed: true },
  SVGAnimatedAngle: { type: animated.AnimatedAngle },
  SVGAnimatedBoolean: { type: animated.AnimatedBoolean },
  SVGAnimatedEnumeration: { type: animated.AnimatedEnumeration },
  SVGAnimatedInteger: { type: animated.AnimatedInteger },
  SVGAnimatedLength: { type: animated.AnimatedLength },
  SVGAnimatedLengthList: { type: animated.AnimatedLengthList },
  SVGAnimatedNumber: { type: animated.AnimatedNumber },
  SVGAnimatedNumberList: { type: animated.AnimatedNumberList },
  SVGAnimatedPreserveAspectRatio: { type: animated.AnimatedAspectRatio },
  SVGAnimatedRect: { type: animated.AnimatedRect },
  SVGAnimatedString: { type: animated.AnimatedString },
  SVGAnimatedTransformList: { type: animated.AnimatedTransformList },
};
