import type { BridgeExtension } from '../bridge.js';

export const xblExtension: BridgeExtension = { priority: 0, registerTags() {} };
