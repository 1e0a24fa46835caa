import type { Path2D } from '@napi-rs/canvas';
import { getOrCreate } from '../../core/collections.js';
import { COORDINATE_COUNT, type Path, Verb } from '../../geometry/path.js';
import { skia } from './skia.js';

const nativePaths = new WeakMap<Path, Path2D>();

export function nativePath(path: Path): Path2D {
  return getOrCreate(nativePaths, path, () => convert(path));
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
