import type { Path2D } from '@napi-rs/canvas';
import { getOrCreate, RecentCache } from '../../core/collections.js';
import { skia } from '../../formats/skia.js';
import { CompoundPath } from '../../geometry/compound-path.js';
import { COORDINATE_COUNT, type Path, Verb } from '../../geometry/path.js';

const LONG_PATH = 8;
const nativePaths = new WeakMap<Path, Path2D>();

export function nativePath(path: Path): Path2D {
  return getOrCreate(nativePaths, path, () =>
    path instanceof CompoundPath ? assemble(path) : (parse(path) ?? convert(path)),
  );
}

const circles = new RecentCache<number, Path2D>(256);

/** A circle around the origin. Making a path takes longer than drawing a small one, so marks of one size share it. */
export function nativeCircle(radius: number): Path2D {
  return getOrCreate(circles, radius, () => {
    const native = new (skia().Path2D)();
    native.arc(0, 0, radius, 0, 2 * Math.PI);
    native.closePath();
    return native;
  });
}

/** Skia parses data in an eighth of the time that a call for each segment takes. */
function parse({ data, verbs, bounds }: Path): Path2D | undefined {
  // It stops at a number that ends in its point.
  if (data === undefined || verbs.length < LONG_PATH || !bounds || /\.(?!\d)/.test(data)) return undefined;
  const native = new (skia().Path2D)(data);
  // It adds up relative steps in single precision, which can drift.
  const edges = [bounds.x, bounds.y, bounds.x + bounds.width, bounds.y + bounds.height];
  const slack = (bounds.width + bounds.height) * 1e-5;
  return native.computeTightBounds().every((edge, side) => Math.abs(edge - edges[side]) <= slack) ? native : undefined;
}

function assemble({ parts }: CompoundPath): Path2D {
  const native = new (skia().Path2D)();
  for (const { path, transform: m } of parts) {
    native.addPath(nativePath(path), { a: m[0], b: m[1], c: m[2], d: m[3], e: m[4], f: m[5] });
  }
  return native;
}

function convert({ verbs, coordinates: c, primitive }: Path): Path2D {
  const native = new (skia().Path2D)();
  if (primitive?.kind === 'rect') {
    const { x, y, width, height } = primitive.box;
    native.rect(x, y, width, height);
    return native;
  }
  for (let i = 0, at = 0; i < verbs.length; at += COORDINATE_COUNT[verbs[i++]]) {
    switch (verbs[i]) {
      case Verb.move:
        native.moveTo(c[at], c[at + 1]);
        break;
      case Verb.line:
        native.lineTo(c[at], c[at + 1]);
        break;
      case Verb.quad:
        native.quadraticCurveTo(c[at], c[at + 1], c[at + 2], c[at + 3]);
        break;
      case Verb.cubic:
        native.bezierCurveTo(c[at], c[at + 1], c[at + 2], c[at + 3], c[at + 4], c[at + 5]);
        break;
      default:
        native.closePath();
    }
  }
  return native;
}
