import type { BridgeExtension } from '../bridge.js';

export const interactionExtension: BridgeExtension = { priority: 0, registerTags() {} };
