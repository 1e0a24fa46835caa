import type { BridgeExtension } from '../bridge.js';
import { ContentBridge, ShadowTreeBridge } from './bridges.js';
import { XBL_NAMESPACE } from './names.js';

export const xblExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    context.putReservedNamespaceURI(XBL_NAMESPACE);
    context.putBridge(new ShadowTreeBridge());
    context.putBridge(new ContentBridge());
  },
  prepare(context) {
    context.getXBLManager().prepare();
  },
};
