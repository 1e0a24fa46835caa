import type { BridgeContext } from '../bridge-context.js';

export class XBLManager {
  readonly context: BridgeContext;

  constructor(context: BridgeContext) {
    this.context = context;
  }
}
