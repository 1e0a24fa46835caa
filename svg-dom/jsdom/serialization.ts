import { XLINK_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../dom/namespaces.js';
import type { Realm } from '../idl/realm.js';

const NAMESPACES = new Map([
  ['xmlns', XMLNS_NAMESPACE],
  ['xlink', XLINK_NAMESPACE],
  ['xml', XML_NAMESPACE],
]);

const namespaceOf = (name: string): string | undefined =>
  name === 'xmlns' || name.includes(':') ? NAMESPACES.get(name.split(':')[0]) : undefined;

/** `setAttribute` puts `xmlns` and `xlink:href` in no namespace. */
function straysOf(element: Element): string[] {
  return element.getAttributeNames().filter((name) => namespaceOf(name) && element.hasAttributeNS(null, name));
}

function elementsIn(node: Node): Element[] {
  const inside = 'querySelectorAll' in node ? [...(node as Element).querySelectorAll('*')] : [];
  return node.nodeType === 1 ? [node as Element, ...inside] : inside;
}

/** The node itself, or a copy in which such attributes are in the namespaces that their names stand for. */
function wellFormed<Copied extends Node>(node: Copied): Copied {
  if (!elementsIn(node).some((element) => straysOf(element).length > 0)) return node;
  const copy = node.cloneNode(true) as Copied;
  for (const element of elementsIn(copy)) {
    for (const name of straysOf(element)) {
      const value = element.getAttributeNS(null, name) ?? '';
      element.removeAttributeNS(null, name);
      // The serialiser declares an element's namespace itself.
      if (name !== 'xmlns') element.setAttributeNS(namespaceOf(name) ?? null, name, value);
    }
  }
  return copy;
}

/** Browsers write XML for an element after `setAttribute('xmlns', …)`. jsdom throws, or writes the attribute twice. */
export function mendSerialization(realm: Realm): void {
  const { Element, Node, XMLSerializer } = realm.window;
  for (const name of ['outerHTML', 'innerHTML']) {
    const usual = Object.getOwnPropertyDescriptor(Element.prototype, name);
    Object.defineProperty(Element.prototype, name, {
      ...usual,
      get(this: Element): string {
        return usual?.get?.call(this.ownerDocument.contentType === 'text/html' ? this : wellFormed(this));
      },
    });
  }
  const usual = XMLSerializer.prototype.serializeToString;
  const members: ThisType<XMLSerializer> & object = {
    serializeToString(root: Node): string {
      return usual.call(this, root instanceof Node ? wellFormed(root) : root);
    },
  };
  realm.addMembers(XMLSerializer.prototype, members, (self) => self instanceof XMLSerializer);
}
