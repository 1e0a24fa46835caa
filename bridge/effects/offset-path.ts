import { getOrCreate, RecentCache } from '../../core/collections.js';
import type { Ray } from '../../css/properties/animation-offset.js';
import { basicShapePath } from '../../css/values/basic-shape.js';
import { resolveLength } from '../../css/values/numeric.js';
import { CENTER, type Position } from '../../css/values/position.js';
import { compose, IDENTITY, type Matrix, type Point, radians, rotation, translation } from '../../geometry/matrix.js';
import { type Path, Verb } from '../../geometry/path.js';
import { PathMeasure, type PathPosition } from '../../geometry/path-measure.js';
import { parsePath } from '../../geometry/path-parser.js';
import { type Rect, rect } from '../../geometry/rect.js';
import { ElementReader } from '../build/element-reader.js';

/** A path that is followed is measured once, not for each frame. */
const parsedPaths = new RecentCache<string, Path>(32);

const pointIn = ({ x, y }: Position, box: Rect): Point => ({
  x: box.x + resolveLength(x, box.width),
  y: box.y + resolveLength(y, box.height),
});

/** The transform that `offset-path` adds, about the transform origin. `box` is the element's reference box. */
export function offsetTransform(reader: ElementReader, box: Rect, origin: Point): Matrix {
  const { offsetRotate, offsetAnchor } = reader.style;
  const place = placeOnPath(reader);
  if (!place) return IDENTITY;
  const anchor = offsetAnchor ? pointIn(offsetAnchor, box) : origin;
  return compose(
    translation(place.x - origin.x, place.y - origin.y),
    rotation(offsetRotate.angle + (offsetRotate.follows ? place.angle : 0)),
    translation(origin.x - anchor.x, origin.y - anchor.y),
  );
}

function placeOnPath(reader: ElementReader): PathPosition | undefined {
  const { offsetPath, offsetDistance } = reader.style;
  const area = rect(0, 0, reader.viewport.width, reader.viewport.height);
  if (!offsetPath) return undefined;
  if ('ray' in offsetPath) return placeOnRay(reader, offsetPath.ray, area);
  let path: Path | null;
  if ('url' in offsetPath) path = referencedOutline(reader, offsetPath.url);
  else if (offsetPath.shape.kind !== 'path') path = basicShapePath(offsetPath.shape, area);
  else {
    const { data } = offsetPath.shape;
    path = getOrCreate(parsedPaths, data, () => parsePath(data).path);
  }
  if (!path) return { x: 0, y: 0, angle: 0 };
  const measure = PathMeasure.of(path);
  const { length } = measure;
  const distance = resolveLength(offsetDistance, length);
  const wraps = path.verbs.at(-1) === Verb.close && length > 0 && (distance < 0 || distance > length);
  return measure.positionAt(wraps ? distance - Math.floor(distance / length) * length : distance);
}

function referencedOutline({ context, element, viewport }: ElementReader, url: string): Path | null {
  const shape = context.references.find(element, url);
  const bridge = shape && context.getBridge(shape);
  if (!shape || !bridge || !('createPath' in bridge) || typeof bridge.createPath !== 'function') return null;
  return bridge.createPath(new ElementReader(context, shape, context.references.watch(shape), viewport));
}

function placeOnRay({ style }: ElementReader, { angle, size, from }: Ray, area: Rect): PathPosition {
  const { offsetPosition } = style;
  const given = from ?? (offsetPosition === 'normal' ? CENTER : offsetPosition);
  const { x, y } = given === 'auto' ? area : pointIn(given, area);
  const [dx, dy] = [Math.sin(radians(angle)), -Math.cos(radians(angle))];
  const choose = size.startsWith('closest') ? Math.min : Math.max;
  const across = choose(Math.abs(x), Math.abs(area.width - x));
  const down = choose(Math.abs(y), Math.abs(area.height - y));
  const toEdge =
    Math.min(Math.abs((dx > 0 ? area.width - x : x) / dx), Math.abs((dy > 0 ? area.height - y : y) / dy)) || 0;
  const length = size === 'sides' ? toEdge : size.endsWith('corner') ? Math.hypot(across, down) : choose(across, down);
  const distance = resolveLength(style.offsetDistance, length);
  return { x: x + dx * distance, y: y + dy * distance, angle: angle - 90 };
}
