import type { XBLManager } from '../xbl-manager.js';

/** The properties that a view's DOM nodes have for the flattened tree. */
export interface NodeXBL {
  readonly xblParentNode: Node | null;
  readonly xblChildNodes: XblNodeList<Node>;
  readonly xblScopedChildNodes: XblNodeList<Node>;
  readonly xblFirstChild: Node | null;
  readonly xblLastChild: Node | null;
  readonly xblPreviousSibling: Node | null;
  readonly xblNextSibling: Node | null;
  readonly xblFirstElementChild: Element | null;
  readonly xblLastElementChild: Element | null;
  readonly xblPreviousElementSibling: Element | null;
  readonly xblNextElementSibling: Element | null;
  readonly xblBoundElement: Element | null;
  readonly xblShadowTree: Element | null;
  readonly xblDefinitions: XblNodeList<Element>;
}

/** An array that can also be read as a `NodeList`. It is not live. */
export type XblNodeList<Item> = Item[] & { item(index: number): Item | null };

export function nodeList<Item>(items: Item[]): XblNodeList<Item> {
  return Object.defineProperty(items, 'item', { value: (index: number) => items[index] ?? null }) as XblNodeList<Item>;
}

const ACCESSORS = [
  'ParentNode',
  'ChildNodes',
  'ScopedChildNodes',
  'FirstChild',
  'LastChild',
  'PreviousSibling',
  'NextSibling',
  'FirstElementChild',
  'LastElementChild',
  'PreviousElementSibling',
  'NextElementSibling',
  'BoundElement',
  'ShadowTree',
  'Definitions',
] as const;

const managers = new WeakMap<Node, XBLManager>();

/** Has the nodes of a document answer through a manager. Gives a function that ends that. */
export function installAccessors(document: Document, manager: XBLManager): () => void {
  let prototype: object | null = document;
  while (prototype && !Object.hasOwn(prototype, 'nodeType')) prototype = Object.getPrototypeOf(prototype);
  for (const name of ACCESSORS) {
    Object.defineProperty(prototype ?? document, `xbl${name}`, {
      configurable: true,
      get(this: Node) {
        return managers.get(this.ownerDocument ?? this)?.[`getXbl${name}`](this);
      },
    });
  }
  managers.set(document, manager);
  return () => managers.get(document) === manager && managers.delete(document);
}
