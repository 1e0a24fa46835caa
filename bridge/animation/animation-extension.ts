import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { BridgeExtension } from '../bridge.js';
import { ANIMATION_ELEMENTS } from './smil/animation-element.js';

/** Samples the animations before a build, so that other extensions prepare with animated values. */
export const animationExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    for (const localName of [...ANIMATION_ELEMENTS, 'mpath'])
      context.putBridge({ namespaceURI: SVG_NAMESPACE, localName });
  },
  prepare(context) {
    context.getAnimationEngine().beginBuild();
    if (context.isImage) context.primary.getAnimationEngine().images.show(context);
  },
  dispose: (context) => context.getAnimationEngine().dispose(),
};

/** Comes after all others, whose shadow trees can hold animations too. */
export const lateAnimationExtension: BridgeExtension = {
  priority: Infinity,
  registerTags() {},
  prepare: (context) => context.getAnimationEngine().finishPreparing(),
};
