import type { BridgeContext } from '../bridge-context.js';

export class CursorManager {
  readonly context: BridgeContext;

  constructor(context: BridgeContext) {
    this.context = context;
  }
}
