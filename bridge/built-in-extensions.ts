import { animationExtension } from './animation/animation-extension.js';
import type { BridgeExtension } from './bridge.js';
import { svgExtension } from './elements/svg-extension.js';
import { filterExtension } from './filters/filter-extension.js';
import { interactionExtension } from './interaction/interaction-extension.js';
import { textExtension } from './text/text-extension.js';
import { xblExtension } from './xbl/xbl-extension.js';

/** Built-in elements register as any extension's do. */
export const BUILT_IN_EXTENSIONS: readonly BridgeExtension[] = [
  svgExtension,
  textExtension,
  filterExtension,
  animationExtension,
  interactionExtension,
  xblExtension,
];
