import type { BridgeExtension } from '../bridge.js';

export const filterExtension: BridgeExtension = { priority: 0, registerTags() {} };
