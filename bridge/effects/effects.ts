import { type Effects, NO_EFFECTS } from '../../gvt/effects.js';
import type { ElementInstance } from '../build/element-instance.js';
import { resolveFilter } from '../filters/resolve-filter.js';
import { resolveClip } from './clip-path.js';
import { resolveMasks } from './mask.js';

/** The effects that an element's style asks for. Inside a `clipPath` only clipping counts. */
export function resolveEffects(instance: ElementInstance): Effects {
  const { opacity, clipPath, maskImage, mixBlendMode: blendMode, isolation, filter, enableBackground } = instance.style;
  const isolate = isolation === 'isolate';
  const newBackground =
    instance.container !== null &&
    enableBackground !== 'accumulate' &&
    (enableBackground === 'new' || enableBackground);
  if (!clipPath && !maskImage && blendMode === 'normal' && !isolate && !filter && !newBackground) {
    return opacity === 1 || instance.scope.clipping ? NO_EFFECTS : { ...NO_EFFECTS, opacity };
  }
  const clip = resolveClip(instance, instance);
  if (instance.scope.clipping) return { ...NO_EFFECTS, clip };
  return {
    filter: resolveFilter(instance, instance, () => instance.boundingBox()),
    clip,
    masks: resolveMasks(instance),
    opacity,
    blendMode,
    isolate,
    newBackground,
  };
}
