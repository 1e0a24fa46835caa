import type { BridgeExtension } from '../bridge.js';

export const textExtension: BridgeExtension = { priority: 0, registerTags() {} };
