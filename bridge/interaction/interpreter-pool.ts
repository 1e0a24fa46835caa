import type { BridgeContext } from '../bridge-context.js';

export class InterpreterPool {
  readonly context: BridgeContext;

  constructor(context: BridgeContext) {
    this.context = context;
  }
}
