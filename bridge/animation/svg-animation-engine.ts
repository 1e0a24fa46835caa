import type { BridgeContext } from '../bridge-context.js';

export class SVGAnimationEngine {
  readonly context: BridgeContext;

  constructor(context: BridgeContext) {
    this.context = context;
  }
}
