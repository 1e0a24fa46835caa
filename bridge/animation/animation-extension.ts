import type { BridgeExtension } from '../bridge.js';

export const animationExtension: BridgeExtension = { priority: 0, registerTags() {} };
