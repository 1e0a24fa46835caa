import { getOrCreate } from '../core/collections.js';
import { attributeKey, SVG_NAMESPACE, XLINK_NAMESPACE, XML_NAMESPACE, XMLNS_NAMESPACE } from './namespaces.js';
import { SourceDocument } from './source-document.js';
import { SourceElement } from './source-element.js';
import { type SourceNode, SourceRemark, SourceText } from './source-node.js';

const ELEMENT_NODE = 1;
const TEXT_NODE = 3;
const CDATA_SECTION_NODE = 4;
const PROCESSING_INSTRUCTION_NODE = 7;

const WATCHED = { subtree: true, childList: true, attributes: true, characterData: true };

/** Keeps a compact tree equal to a W3C document, so that the engine never pays for reading the DOM twice. */
export class DomMirror {
  readonly document: SourceDocument;
  readonly #host: Document;
  readonly #sources = new WeakMap<Node, SourceNode>();
  /** What is mirrored: the document, one of its shadow roots, or a tree outside it. */
  readonly #scope: Node;
  readonly #adopted = new Set<Node>();
  /** Edits that came with no record: three entries for each attribute, and two for each text. */
  #notedAttributes: (Node | string)[] = [];
  #notedTexts: (Node | string)[] = [];
  #moved = new Set<Node>();
  #released = 0;
  #observer: MutationObserver | null = null;

  private constructor(document: SourceDocument, host: Document, scope: Node = host) {
    this.document = document;
    this.#scope = scope;
    this.#host = host;
    document.host = host;
  }

  /** Mirrors a W3C document as it stands. A shadow root has ids and styles of its own, and so counts as one. */
  static of(host: Document | ShadowRoot, url: URL | null): DomMirror {
    const mirror = new DomMirror(new SourceDocument(url), host.ownerDocument ?? (host as Document), host);
    mirror.#copyRoot();
    return mirror;
  }

  /** Mirrors the whole tree that an `svg` is in, of which only that is drawn. */
  static around(svg: Element, url: URL | null): DomMirror {
    const mirror = new DomMirror(new SourceDocument(url), svg.ownerDocument, svg.getRootNode());
    mirror.#copyRoot();
    mirror.document.showOnly(mirror.find(svg) as SourceElement);
    return mirror;
  }

  /** Fills a W3C document from a parsed one, replacing what it held. */
  static into(host: Document, document: SourceDocument, beforeNode?: (node: SourceNode) => void): DomMirror {
    const mirror = new DomMirror(document, host);
    host.replaceChildren();
    for (const node of [...document.prolog, document.root]) host.appendChild(mirror.#createHost(node, beforeNode));
    return mirror;
  }

  /** The mirror of a W3C element, if it has been seen. */
  find(element: Node): SourceElement | undefined {
    const source = this.#sources.get(element);
    return source?.kind === 'element' ? source : undefined;
  }

  /** The mirror of any element of the document. One outside the tree is copied afresh, with all that it hangs from. */
  sourceOf(element: Element): SourceElement {
    this.flush();
    const known = this.find(element);
    if (known?.isConnected) return known;
    let top = element;
    while (top.parentElement) top = top.parentElement;
    this.#copy(top);
    return this.find(element) as SourceElement;
  }

  /** Follows edits from now on. They arrive in a microtask, or earlier with `flush`. */
  watch(Observer: typeof MutationObserver): void {
    this.#observer ??= new Observer((records) => this.#apply(records));
    this.#observeAll();
  }

  /** Gives a tree outside the document, such as a shadow tree, W3C nodes of its own, and follows their edits. */
  adopt(source: SourceElement): Element {
    const host = this.#createHost(source) as Element;
    this.#adopted.add(host);
    this.#observer?.observe(host, WATCHED);
    return host;
  }

  /** Stops following an adopted tree. An observer can only let go of all its nodes at once, so that is done rarely. */
  release(host: Node): void {
    this.#adopted.delete(host);
    if (!this.#observer || ++this.#released <= this.#adopted.size) return;
    this.#released = 0;
    this.flush();
    this.#observer.disconnect();
    this.#observeAll();
  }

  /** @internal Tells of a change that no record will. It is applied with the records that are waiting. */
  noteAttribute(element: Element, name: string, value: string): void {
    this.#notedAttributes.push(element, name, value);
  }

  /** @internal */
  noteText(node: Node, data: string): void {
    this.#notedTexts.push(node, data);
  }

  /** @internal */
  noteMove(node: Node): void {
    this.#moved.add(node);
  }

  flush(): void {
    if (this.#observer) this.#apply(this.#observer.takeRecords());
  }

  dispose(): void {
    this.#observer?.disconnect();
    this.#observer = null;
  }

  #observeAll(): void {
    for (const node of [this.#scope, ...this.#adopted]) this.#observer?.observe(node, WATCHED);
  }

  /** Records are read only for what they touched. The values come from the DOM as it is now. */
  #apply(records: MutationRecord[]): void {
    if (records.length === 0) return;
    const moved = this.#moved;
    this.#moved = new Set();
    this.#applyNotes();
    for (const record of records) {
      if (record.type === 'childList') {
        for (const nodes of [record.removedNodes, record.addedNodes])
          for (let index = 0, count = nodes.length; index < count; index++) moved.add(nodes[index]);
        continue;
      }
      const { target, attributeName: name } = record;
      const source = this.#sources.get(target);
      if (source?.kind === 'text') source.data = target.nodeValue ?? '';
      if (source?.kind !== 'element' || name === null) continue;
      if (record.attributeNamespace) this.#copyAttributes(target as Element, source);
      else source.setAttribute(name, (target as Element).getAttributeNS(null, name) ?? undefined);
    }
    if (moved.size > 0) this.#replace(moved);
  }

  /** These go first: if a record names the same thing, it reads the last value. */
  #applyNotes(): void {
    const [attributes, texts] = [this.#notedAttributes, this.#notedTexts];
    this.#notedAttributes = [];
    this.#notedTexts = [];
    let element: SourceElement | undefined;
    for (let at = 0; at < attributes.length; at += 3) {
      if (at === 0 || attributes[at] !== attributes[at - 3]) element = this.find(attributes[at] as Node);
      element?.setAttribute(attributes[at + 1] as string, attributes[at + 2] as string);
    }
    for (let at = 0; at < texts.length; at += 2) {
      const source = this.#sources.get(texts[at] as Node);
      if (source?.kind === 'text') source.data = texts[at + 1] as string;
    }
  }

  /** Nodes that no record names have kept their order, so the moved ones are taken out and put back among them. */
  #replace(moved: Set<Node>): void {
    for (const node of moved) {
      const source = this.#sources.get(node);
      source?.parent?.removeChild(source);
    }
    if (moved.has(this.#host.documentElement)) this.#copyRoot();
    for (const node of moved) {
      const parent = node.parentNode && this.find(node.parentNode);
      if (!parent?.isConnected || (!node.isConnected && !this.#scope.contains(node))) continue;
      const run: Node[] = [];
      let next: Node | null = node;
      for (; next && this.#sources.get(next)?.parent !== parent; next = next.nextSibling) run.push(next);
      for (const host of run)
        parent.insertBefore(this.#copy(host, parent.document), next && (this.#sources.get(next) ?? null));
    }
  }

  /** A document that is still to be parsed gets an empty root, so that its readers need no special case. */
  #copyRoot(): void {
    const { document } = this;
    const root = this.#scope === this.#host ? this.#host.documentElement : this.#scope;
    document.prolog.length = 0;
    for (let node = this.#scope.firstChild; node; node = node.nextSibling) {
      if (node.nodeType !== PROCESSING_INSTRUCTION_NODE) continue;
      document.prolog.push(new SourceRemark(document, node.nodeValue ?? '', node.nodeName));
    }
    document.root = root ? (this.#copy(root) as SourceElement) : new SourceElement(document, '', 'empty');
  }

  /** Copies a subtree, reusing the mirrors that its nodes had before. */
  #copy(top: Node, document: SourceDocument = this.document): SourceNode {
    const copy = this.#copyNode(top, document);
    copy.parent?.removeChild(copy);
    const open = [copy];
    for (let source = open.pop(); source; source = open.pop()) {
      if (source.kind !== 'element') continue;
      while (source.lastChild) source.removeChild(source.lastChild);
      for (let node = source.host?.firstChild; node; node = node.nextSibling) {
        const child = this.#copyNode(node, document);
        source.insertBefore(child);
        open.push(child);
      }
    }
    return copy;
  }

  #copyNode(host: Node, document: SourceDocument): SourceNode {
    if (this.#sources.get(host)?.document !== document) this.#sources.delete(host);
    const source = getOrCreate(this.#sources, host, () => {
      const type = host.nodeType;
      if (type === TEXT_NODE || type === CDATA_SECTION_NODE) return new SourceText(document, '');
      if (host === this.#scope && type !== ELEMENT_NODE) return new SourceElement(document, '', 'shadow-root');
      if (type !== ELEMENT_NODE) return new SourceRemark(document, host.nodeValue ?? '');
      const { namespaceURI, localName } = host as Element;
      return new SourceElement(document, namespaceURI ?? '', localName);
    });
    source.host = host;
    if (source.kind === 'text') source.data = host.nodeValue ?? '';
    if (source.kind === 'element' && (host !== this.#scope || host.nodeType === ELEMENT_NODE))
      this.#copyAttributes(host as Element, source);
    return source;
  }

  #copyAttributes(host: Element, source: SourceElement): void {
    const gone = new Set(source.attributes.keys());
    for (const name of host.getAttributeNames()) {
      // Only a prefix, or an `href` that was set in a namespace without one, makes the slow lookup necessary.
      const namespace = name.includes(':') || name === 'href' ? host.getAttributeNode(name)?.namespaceURI : null;
      const key = attributeKey(namespace ?? null, name);
      source.setAttribute(key, host.getAttribute(name) ?? undefined);
      gone.delete(key);
    }
    for (const key of gone) source.setAttribute(key, undefined);
    source.cascade = source.isConnected ? source.cascade : undefined;
  }

  #createHost(source: SourceNode, beforeNode?: (node: SourceNode) => void): Node {
    beforeNode?.(source);
    const host = source.kind === 'element' ? this.#createHostElement(source, beforeNode) : this.#createHostLeaf(source);
    source.host = host;
    this.#sources.set(host, source);
    return host;
  }

  #createHostLeaf(source: SourceText | SourceRemark): Node {
    if (source.kind === 'text') return this.#host.createTextNode(source.data);
    if (source.target) return this.#host.createProcessingInstruction(source.target, source.data);
    return this.#host.createComment(source.data);
  }

  #createHostElement(source: SourceElement, beforeNode?: (node: SourceNode) => void): Element {
    const { namespaceURI, prefix, localName } = source;
    const name = prefix && namespaceURI ? `${prefix}:${localName}` : localName;
    const element = this.#host.createElementNS(namespaceURI || null, name);
    for (const [key, value] of source.attributes) {
      const namespace = namespaceOfAttribute(source, key);
      if (namespace || !key.includes(':')) element.setAttributeNS(namespace, key, value);
      else element.setAttribute(key, value);
    }
    for (let node = source.firstChild; node; node = node.nextSibling)
      element.appendChild(this.#createHost(node, beforeNode));
    return element;
  }
}

const FIXED_PREFIXES = new Map([
  ['xlink', XLINK_NAMESPACE],
  ['xml', XML_NAMESPACE],
  ['xmlns', XMLNS_NAMESPACE],
]);

function namespaceOfAttribute(element: SourceElement, key: string): string | null {
  if (key === 'xmlns') return XMLNS_NAMESPACE;
  return key.includes(':') ? namespaceOfPrefix(element, key.slice(0, key.indexOf(':'))) : null;
}

/** The namespace that a prefix stands for at an element. The empty prefix gives the default namespace. */
export function namespaceOfPrefix(element: SourceElement, prefix: string): string | null {
  const fixed = FIXED_PREFIXES.get(prefix);
  for (let at: SourceElement | null = element; at && !fixed; at = at.parent) {
    const declared = at.attributes.get(prefix ? `xmlns:${prefix}` : 'xmlns');
    if (declared !== undefined) return declared || null;
  }
  return fixed ?? (prefix ? null : SVG_NAMESPACE);
}
