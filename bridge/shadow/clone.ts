import type { Budget } from '../../core/budget.js';
import { SourceElement } from '../../dom/source-element.js';
import { SourceRemark, SourceText } from '../../dom/source-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { ShadowDocument } from './shadow-document.js';

/** Changes an attribute's value, or with no name a text, on its way into a clone. */
export type Rewrite = (text: string, attribute: string | undefined, element: SourceElement) => string;

/** So many attributes cost about as much memory as an element. */
const ATTRIBUTES_AN_ELEMENT = 4;

/**
 * Clones an element for a bridge to select as generated content. The clone inherits style from `owner`, and its ids are
 * its own. It does not follow edits of the template.
 *
 * @example selectChildren = ({ context, element }) => cloneContent(context, template, element).children;
 */
export function cloneContent(
  context: BridgeContext,
  template: SourceElement,
  owner: SourceElement,
  rewrite?: Rewrite,
): SourceElement {
  const root = new SourceElement(new ShadowDocument(owner, template), template.namespaceURI, template.localName);
  return cloneInto(root, template, context.userAgent.budget, 1, rewrite);
}

/** Fills the root of a shadow document from a template, and hangs it from its owner. Each node is charged `weight`. */
export function cloneInto(
  root: SourceElement,
  template: SourceElement,
  budget: Budget,
  weight: number,
  rewrite: Rewrite = (text) => text,
): SourceElement {
  const document = root.document as ShadowDocument;
  const open = [[template, root]];
  for (let pair = open.pop(); pair; pair = open.pop()) {
    const [original, copy] = pair;
    budget.spend('elements', (weight * original.attributes.size) / ATTRIBUTES_AN_ELEMENT, original);
    Object.assign(copy, { prefix: original.prefix, line: original.line, column: original.column });
    for (const [name, value] of original.attributes) copy.attributes.set(name, rewrite(value, name, original));
    for (let node = original.firstChild; node; node = node.nextSibling) {
      budget.spend('elements', weight, original);
      if (node.kind === 'element') {
        const child = new SourceElement(document, node.namespaceURI, node.localName);
        copy.insertBefore(child);
        open.push([node, child]);
      } else if (node.kind === 'text') {
        copy.insertBefore(new SourceText(document, rewrite(node.data, undefined, original)));
      } else {
        copy.insertBefore(new SourceRemark(document, node.data, node.target));
      }
    }
  }
  // The link runs one way: the owner does not list the root among its children.
  root.parent = document.owner;
  document.connect(root, true);
  return root;
}
