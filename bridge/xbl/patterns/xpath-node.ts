import { getOrCreate } from '../../../core/collections.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SourceNode } from '../../../dom/source-node.js';
import { distributedChildNodes } from '../../shadow/rendered-children.js';
import { isShadowRoot } from '../binding.js';
import { resolvePrefix } from '../names.js';

const NODE_TYPES = { element: 1, attribute: 2, text: 3, instruction: 7, comment: 8, document: 9 };

/** The tree around a bound element as the XPath library reads one. It lasts for one selection. */
export class XPathTree {
  /** Called at each step of an evaluation, to bound its work. */
  readonly step: () => void;
  readonly document: XPathNode;
  readonly bound: XPathNode;

  constructor(bound: SourceElement, step: () => void) {
    this.step = step;
    const line = [bound];
    for (let at = bound; at.parent && !isShadowRoot(at); at = at.parent) line.push(at.parent);
    this.document = new XPathNode(this, undefined, null, line[line.length - 1]);
    this.bound = line.reduceRight((parent, source) => parent.childFor(source), this.document);
  }
}

export class XPathNode {
  readonly source: SourceNode | undefined;
  readonly parentNode: XPathNode | null;
  /** Kept empty, so that a name with no prefix matches in any namespace. */
  readonly prefix = null;
  readonly #tree: XPathTree;
  readonly #top: SourceElement | undefined;
  readonly #known = new Map<SourceNode, XPathNode>();
  #index = 0;
  #childNodes: XPathNode[] | undefined;
  #attributes: object[] | undefined;

  constructor(tree: XPathTree, source: SourceNode | undefined, parent: XPathNode | null, top?: SourceElement) {
    this.#tree = tree;
    this.source = source;
    this.parentNode = parent;
    this.#top = top;
  }

  childFor(source: SourceNode): XPathNode {
    return getOrCreate(this.#known, source, () => new XPathNode(this.#tree, source, this));
  }

  get nodeType(): number {
    const { source } = this;
    this.#tree.step();
    if (source?.kind === 'remark') return source.target ? NODE_TYPES.instruction : NODE_TYPES.comment;
    return NODE_TYPES[source?.kind ?? 'document'];
  }

  get localName(): string {
    const { source } = this;
    return source?.kind === 'element' ? source.localName : (source?.kind === 'remark' && source.target) || '';
  }

  get nodeName(): string {
    return this.localName;
  }

  /** The name as it was written. */
  get qualifiedName(): string {
    const { source, localName } = this;
    const prefix = source?.kind === 'element' && (source.prefix || (source.host as Element | null)?.prefix);
    return prefix ? `${prefix}:${localName}` : localName;
  }

  get namespaceURI(): string {
    return this.source?.kind === 'element' ? this.source.namespaceURI : '';
  }

  get nodeValue(): string | null {
    return this.source && this.source.kind !== 'element' ? this.source.data : null;
  }

  get ownerDocument(): XPathNode {
    return this.#tree.document;
  }

  get childNodes(): XPathNode[] {
    if (!this.#childNodes) {
      const { source } = this;
      const sources = this.#top ? [this.#top] : source?.kind === 'element' ? distributedChildNodes(source) : [];
      this.#childNodes = sources.map((child) => this.childFor(child));
      for (const [index, child] of this.#childNodes.entries()) child.#index = index;
    }
    return this.#childNodes;
  }

  get firstChild(): XPathNode | null {
    return this.childNodes[0] ?? null;
  }

  get nextSibling(): XPathNode | null {
    this.#tree.step();
    return this.parentNode?.childNodes[this.#index + 1] ?? null;
  }

  get previousSibling(): XPathNode | null {
    this.#tree.step();
    return this.parentNode?.childNodes[this.#index - 1] ?? null;
  }

  get attributes(): object[] | null {
    const { source } = this;
    if (source?.kind !== 'element') return null;
    this.#attributes ??= Array.from(source.attributes, ([name, value]) => {
      const [localName, prefix = null] = name.split(':').reverse();
      const namespaceURI = prefix && resolvePrefix(source, prefix);
      const names = { name, nodeName: name, qualifiedName: name, localName, prefix, namespaceURI };
      return { ...names, nodeType: NODE_TYPES.attribute, value, nodeValue: value, ownerElement: this };
    });
    const all = this.#attributes;
    const item = (index: number): object => {
      this.#tree.step();
      return all[index];
    };
    return Object.assign(all, { item });
  }

  getAttribute(name: string): string | null {
    return (this.source?.kind === 'element' ? this.source.attributes.get(name) : undefined) ?? null;
  }

  getAttributeNS(_namespace: string | null, localName: string): string | null {
    return this.getAttribute(`xml:${localName}`);
  }
}
