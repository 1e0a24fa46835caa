import type { Budget } from '../../core/budget.js';
import { XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceNode } from '../../dom/source-node.js';

/** About what jsdom takes for each of these, with the mirror and the bindings of a view. */
const ELEMENT_BYTES = 2800;
const ATTRIBUTE_BYTES = 800;
const LEAF_BYTES = 900;
const CSS_CHARACTER_BYTES = 200;
/** A frame is a whole window. All are made in one call that no deadline can stop, so each counts for several. */
const FRAME_BYTES = 16 * 2 ** 20;

/** Charges for a node's W3C form, just before that is made. */
export function chargeForDom(node: SourceNode, budget: Budget): void {
  if (node.kind !== 'element') {
    budget.hold(LEAF_BYTES, node.parent ?? undefined);
    return;
  }
  const { attributes, localName } = node;
  // Each new attribute is compared with all before it.
  let bytes = ELEMENT_BYTES + attributes.size * (ATTRIBUTE_BYTES + attributes.size);
  if (node.namespaceURI === XHTML_NAMESPACE) {
    const css = (localName === 'style' ? node.textContent : '') + (attributes.get('style') ?? '');
    bytes += css.replace(/url\([^)]*\)?/g, '').length * CSS_CHARACTER_BYTES;
    if (localName === 'iframe' || localName === 'frame') bytes += FRAME_BYTES;
  }
  budget.hold(bytes, node);
}
