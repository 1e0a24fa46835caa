import type { BridgeExtension } from './bridge.js';
import { svgExtension } from './elements/svg-extension.js';

/** Built-in elements register as any extension's do. */
export const BUILT_IN_EXTENSIONS: readonly BridgeExtension[] = [svgExtension];
