import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { BridgeExtension } from '../bridge.js';
import { putUndrawnElements } from '../elements/svg-extension.js';
import { feBlend, feColorMatrix, feComponentTransfer, feComposite, feFlood, feMerge } from './color-primitives.js';
import type { FilterPrimitiveBridge } from './primitive-reader.js';
import { feDiffuseLighting, feImage, feSpecularLighting, feTurbulence } from './source-primitives.js';
import {
  feConvolveMatrix,
  feDisplacementMap,
  feDropShadow,
  feGaussianBlur,
  feMorphology,
  feOffset,
  feTile,
} from './spatial-primitives.js';

const PRIMITIVES = {
  feBlend,
  feColorMatrix,
  feComponentTransfer,
  feComposite,
  feConvolveMatrix,
  feDiffuseLighting,
  feDisplacementMap,
  feDropShadow,
  feFlood,
  feGaussianBlur,
  feImage,
  feMerge,
  feMorphology,
  feOffset,
  feSpecularLighting,
  feTile,
  feTurbulence,
};

/** The `filter` element and its primitives. */
export const filterExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    for (const [localName, createOperation] of Object.entries(PRIMITIVES)) {
      const bridge: FilterPrimitiveBridge = { namespaceURI: SVG_NAMESPACE, localName, createOperation };
      context.putBridge(bridge);
    }
    putUndrawnElements(context, 'filter', 'feMergeNode', 'feFuncR', 'feFuncG', 'feFuncB', 'feFuncA');
    putUndrawnElements(context, 'feDistantLight', 'fePointLight', 'feSpotLight');
  },
};
