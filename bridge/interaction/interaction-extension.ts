import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeExtension, GraphicsNodeBridge } from '../bridge.js';

/** Draws nothing. It is asked about each `script`, which is the moment to say that one is not run. */
const scriptBridge: GraphicsNodeBridge = {
  namespaceURI: SVG_NAMESPACE,
  localName: 'script',
  isRendered({ context, element }) {
    const pool = context.primary.getInterpreterPool();
    if (!pool.isEnabled && !context.isImage && !isDataBlock(element)) pool.interpreterFor(element, undefined);
    return false;
  },
  createGraphicsNode() {
    throw new RangeError('A script has no graphics node');
  },
  buildGraphicsNode() {},
  finishGraphicsNode() {},
};

export function isDataBlock(script: SourceElement): boolean {
  return /json|xml|text\/plain|importmap/i.test(script.get('type') ?? '');
}

export const interactionExtension: BridgeExtension = {
  priority: 0,
  registerTags(context) {
    context.putBridge(scriptBridge);
    context.putBridge({ namespaceURI: SVG_NAMESPACE, localName: 'cursor' });
  },
};
