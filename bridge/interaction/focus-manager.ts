import type { BridgeContext } from '../bridge-context.js';

export class FocusManager {
  readonly context: BridgeContext;

  constructor(context: BridgeContext) {
    this.context = context;
  }
}
