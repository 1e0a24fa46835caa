import type { ReferenceBox } from '../../css/properties/compositing.js';
import { resolveLength, ZERO_LENGTH } from '../../css/values/numeric.js';
import { parseTransformAttribute, transformMatrix } from '../../css/values/transform.js';
import { IDENTITY, type Matrix, multiply, translation } from '../../geometry/matrix.js';
import { EMPTY_RECT, type Rect, rect } from '../../geometry/rect.js';
import { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { offsetTransform } from './offset-path.js';

/** The box that `transform-box` or a basic shape refers to. */
export function referenceBoxOf(reader: ElementReader, box: ReferenceBox): Rect {
  if (box === 'view-box' || !(reader instanceof ElementInstance))
    return rect(0, 0, reader.viewport.width, reader.viewport.height);
  const isFill = box === 'fill-box' || box === 'content-box' || box === 'padding-box';
  return reader.boundingBox(!isFill) ?? EMPTY_RECT;
}

/**
 * An element's whole transform: its motion, then the CSS properties, its offset path, and `transform` or else the
 * attribute, about their origin.
 */
export function resolveTransform(reader: ElementReader, attribute = 'transform'): Matrix {
  const { transform, translate, rotate, scale, transformOrigin: origin, transformBox, offsetPath } = reader.style;
  const motion = reader.element.motion ?? IDENTITY;
  const written = (transform === null && reader.parsed(attribute, parseTransformAttribute)) || IDENTITY;
  const isAboutOrigin = transformBox === 'view-box' && origin.x === ZERO_LENGTH && origin.y === ZERO_LENGTH;
  if ((written === IDENTITY || isAboutOrigin) && !transform && !translate && !rotate && !scale && !offsetPath) {
    return multiply(motion, written);
  }
  const box = referenceBoxOf(reader, transformBox);
  const steps = translate || rotate || scale ? [translate, rotate, scale].filter((step) => step !== null) : undefined;
  const outer = steps ? transformMatrix(steps, box) : IDENTITY;
  const x = box.x + resolveLength(origin.x, box.width);
  const y = box.y + resolveLength(origin.y, box.height);
  const offset = offsetPath ? offsetTransform(reader, box, { x, y }) : IDENTITY;
  const own = transform ? transformMatrix(transform, box) : written;
  const placed = multiply(multiply(multiply(translation(x, y), outer), offset), own);
  return multiply(motion, multiply(placed, translation(-x, -y)));
}
