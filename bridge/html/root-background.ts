import type { Rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { hasBackgroundImage, tileBackground, uniformAreas } from '../../html/paint/backgrounds.js';
import { paintTiling } from '../../html/paint/image-layers.js';
import { NodeCache } from '../../html/paint/node-cache.js';
import { NO_RADII } from '../../html/paint/rounded-box.js';
import type { ElementInstance } from '../build/element-instance.js';
import { loadPicture } from './pictures.js';

/** The background images of a root `svg`, from back to front. Its colour fills the whole output, and is the scene's. */
export function rootBackgroundOf(instance: ElementInstance, box: Rect): readonly GraphicsNode[] {
  const { style } = instance;
  if (!hasBackgroundImage(style)) return [];
  const area = { rect: box, radii: NO_RADII };
  const tilings = tileBackground(style, uniformAreas(area), (url) => loadPicture(instance, url));
  instance.data ??= new NodeCache();
  const cache = instance.data as NodeCache;
  const nodes = cache.keep(instance, 'background', [tilings, box, style.color], () =>
    tilings.toReversed().flatMap((tiling) => (tiling && paintTiling(tiling, area, style.color)) ?? []),
  );
  cache.sweep();
  return nodes;
}
