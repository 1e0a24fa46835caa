import type { Path2D } from '@napi-rs/canvas';
import { COORDINATE_COUNT, type Path } from '../../../geometry/path.js';
import { skia } from '../../../platform/node/packages.js';

export function nativePath({ verbs, coordinates }: Path): Path2D {
  let at = 0;
  const steps = verbs.map((verb) => {
    at += COORDINATE_COUNT[verb];
    return 'MLQCZ'[verb] + coordinates.slice(at - COORDINATE_COUNT[verb], at).join(' ');
  });
  return new (skia().Path2D)(steps.join(''));
}
