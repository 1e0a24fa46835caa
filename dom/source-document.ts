import { getOrCreate } from '../core/collections.js';
import type { ScriptedStyles } from './scripted-styles.js';
import type { ElementState, SourceElement } from './source-element.js';
import type { SourceNode, SourceRemark } from './source-node.js';
import type { FileText } from './xml/places.js';

/** One edit. For `inserted`, `removed` and `text`, `element` is the parent. */
export type DocumentChange = { readonly element: SourceElement } & (
  | { readonly kind: 'attribute'; readonly name: string; readonly animated: boolean }
  | { readonly kind: 'inserted' | 'removed'; readonly child: SourceElement }
  | { readonly kind: 'id'; readonly id: string }
  | { readonly kind: 'state'; readonly state: ElementState }
  | { readonly kind: 'overlay'; readonly part: 'declarations' | 'computed' | 'motion' }
  | { readonly kind: 'text' | 'root' }
);

export type ChangeListener = (change: DocumentChange) => void;

/** The compact tree through which the engine reads every document, whether parsed here or mirrored from a W3C DOM. */
export class SourceDocument {
  readonly url: URL | null;
  /** Comments and processing instructions before the root. */
  readonly prolog: SourceRemark[] = [];
  /** The W3C document that this one mirrors, if any. */
  host: Document | null = null;
  /** @internal The text that it was parsed from. */
  markup: FileText | undefined;
  /** @internal */
  scriptedStyles: ScriptedStyles | undefined;
  #root: SourceElement | undefined;
  #shown: SourceElement | undefined;
  readonly #elementsById = new Map<string, SourceElement[]>();
  readonly #unsortedIds = new Set<string>();
  readonly #listeners = new Set<ChangeListener>();

  constructor(url: URL | null) {
    this.url = url;
  }

  /** The element that is drawn. */
  get root(): SourceElement {
    return this.#shown ?? this.top;
  }

  set root(root: SourceElement) {
    const old = this.#root;
    if (old) this.connect(old, false);
    this.#root = root;
    this.connect(root, true);
    if (old) this.notify({ kind: 'root', element: root });
  }

  /** The same, unless only one `svg` of a page is drawn: then it is the root of that page. */
  get top(): SourceElement {
    if (!this.#root) throw new RangeError('The document has no root element');
    return this.#root;
  }

  /** @internal */
  showOnly(svg: SourceElement): void {
    this.#shown = svg;
  }

  /** The first element in document order with that id. */
  getElementById(id: string): SourceElement | undefined {
    const elements = this.#elementsById.get(id);
    if (this.#unsortedIds.delete(id)) elements?.sort(compareDocumentOrder);
    return elements?.[0];
  }

  /** Calls the listener just after each edit. Gives a function that stops that. */
  observe(listener: ChangeListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  get listenerCount(): number {
    return this.#listeners.size;
  }

  /** @internal */
  notify(change: DocumentChange): void {
    for (const listener of this.#listeners) listener(change);
  }

  /** @internal */
  connect(subtree: SourceElement, connected: boolean): void {
    subtree.walk((element) => {
      element.isConnected = connected;
      const id = element.attributes.get('id');
      if (id) this.idChanged(element, connected ? undefined : id, connected ? id : undefined, subtree === this.#root);
    });
  }

  /** @internal */
  idChanged(element: SourceElement, from: string | undefined, to: string | undefined, inOrder = false): void {
    if (from) {
      const others = this.#elementsById.get(from) ?? [];
      if (others.length > 1) others.splice(others.indexOf(element), 1);
      else this.#elementsById.delete(from);
      this.notify({ kind: 'id', element, id: from });
    }
    if (to) {
      if (getOrCreate(this.#elementsById, to, () => []).push(element) > 1 && !inOrder) this.#unsortedIds.add(to);
      this.notify({ kind: 'id', element, id: to });
    }
  }
}

/** Negative when `a` comes before `b` in their tree. */
function compareDocumentOrder(a: SourceElement, b: SourceElement): number {
  const pathTo = (element: SourceElement): SourceElement[] => {
    const path: SourceElement[] = [];
    for (let at: SourceElement | null = element; at; at = at.parent) path.push(at);
    return path.reverse();
  };
  const [left, right] = [pathTo(a), pathTo(b)];
  const fork = left.findIndex((element, depth) => element !== right[depth]);
  if (fork < 0 || fork === right.length) return left.length - right.length;
  for (let node: SourceNode | null = left[fork]; node; node = node.nextSibling) if (node === right[fork]) return -1;
  return 1;
}
