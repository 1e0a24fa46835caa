import { SourceElement } from '../../dom/source-element.js';
import { LinkedNode, type SourceNode } from '../../dom/source-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { ShadowDocument } from '../shadow/shadow-document.js';
import { Binder } from './binder.js';
import { type Binding, bindings } from './binding.js';
import { installAccessors, nodeList, type XblNodeList } from './dom/node-accessors.js';
import { flatChildNodes, flatPlaceOf, flatSiblings } from './flattened-tree.js';
import { containsXbl } from './names.js';

/** A node of the W3C document of a view, or where there is none the engine's own. Answers come in the same form. */
export type AnyNode = Node | SourceNode;
type NodeLike<Given> = Given extends SourceNode ? SourceNode : Node;
type ElementLike<Given> = Given extends SourceNode ? SourceElement : Element;

type BindingChanged = (element: Element, shadowTree: Element | null) => void;
type ContentSelectionChanged = (event: { readonly contentElement: Element }) => void;
export type BindingListener = BindingChanged | { bindingChanged: BindingChanged };
export type ContentSelectionChangedListener =
  ContentSelectionChanged | { contentSelectionChanged: ContentSelectionChanged };

const isElement = (node: SourceNode): node is SourceElement => node.kind === 'element';

/**
 * Binds the sXBL components of a document, and answers for its flattened tree. Every answer sees all edits so far.
 *
 * @example const shadowTree = view.context.getXBLManager().getXblShadowTree(element);
 */
export class XBLManager {
  readonly #context: BridgeContext;
  readonly #bindingListeners = new Set<BindingListener>();
  readonly #selectionListeners = new Set<ContentSelectionChangedListener>();
  #binder: Binder | undefined;
  #isProcessing = true;
  #isPrepared = false;
  #hasXbl = false;

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** Binds every element that has a definition. A document starts out so. */
  startProcessing(): void {
    this.#setProcessing(true);
  }

  /** Unbinds every element, and binds none until `startProcessing`. */
  stopProcessing(): void {
    this.#setProcessing(false);
  }

  isProcessing(): boolean {
    return this.#isProcessing;
  }

  addBindingListener(listener: BindingListener): void {
    this.#bindingListeners.add(listener);
  }

  removeBindingListener(listener: BindingListener): void {
    this.#bindingListeners.delete(listener);
  }

  addContentSelectionChangedListener(listener: ContentSelectionChangedListener): void {
    this.#selectionListeners.add(listener);
  }

  removeContentSelectionChangedListener(listener: ContentSelectionChangedListener): void {
    this.#selectionListeners.delete(listener);
  }

  /** `null` for a child of a bound element that no `content` has claimed. */
  getXblParentNode<Given extends AnyNode>(node: Given): NodeLike<Given> | null {
    const parent: Node | null = node instanceof LinkedNode ? null : node.parentNode;
    if (isDocument(parent)) return parent as NodeLike<Given>;
    return this.#one(node, (source) => flatPlaceOf(source)?.parent);
  }

  getXblChildNodes<Given extends AnyNode>(node: Given): XblNodeList<NodeLike<Given>> {
    return this.#all(node, flatChildNodes);
  }

  /** Those of `getXblChildNodes` that lie in the same shadow tree as the node, or like it in none. */
  getXblScopedChildNodes<Given extends AnyNode>(node: Given): XblNodeList<NodeLike<Given>> {
    return this.#all(node, (source) => flatChildNodes(source).filter(({ document }) => document === source.document));
  }

  getXblFirstChild<Given extends AnyNode>(node: Given): NodeLike<Given> | null {
    return this.#one(node, (source) => flatChildNodes(source)[0]);
  }

  getXblLastChild<Given extends AnyNode>(node: Given): NodeLike<Given> | null {
    return this.#one(node, (source) => flatChildNodes(source).at(-1));
  }

  getXblPreviousSibling<Given extends AnyNode>(node: Given): NodeLike<Given> | null {
    return this.#one(node, (source) => flatSiblings(source, 'previous')[0]);
  }

  getXblNextSibling<Given extends AnyNode>(node: Given): NodeLike<Given> | null {
    return this.#one(node, (source) => flatSiblings(source, 'next')[0]);
  }

  getXblFirstElementChild<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => flatChildNodes(source).find(isElement));
  }

  getXblLastElementChild<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => flatChildNodes(source).findLast(isElement));
  }

  getXblPreviousElementSibling<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => flatSiblings(source, 'previous').find(isElement));
  }

  getXblNextElementSibling<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => flatSiblings(source, 'next').find(isElement));
  }

  /** The element in whose shadow tree a node lies. */
  getXblBoundElement<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, ({ document }) => (document instanceof ShadowDocument ? document.owner : undefined));
  }

  getXblShadowTree<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => bindingOf(source)?.root);
  }

  /** The definition that binds an element, as a list of one or none. */
  getXblDefinitions<Given extends AnyNode>(node: Given): XblNodeList<ElementLike<Given>> {
    return this.#all(node, (source) => {
      const definition = bindingOf(source)?.definition;
      if (definition) this.#binder?.dom?.expose(definition);
      return definition ? [definition] : [];
    });
  }

  /** The `content` element that has brought a node into the flattened tree. */
  getXblContentElement<Given extends AnyNode>(node: Given): ElementLike<Given> | null {
    return this.#one(node, (source) => flatPlaceOf(source)?.content);
  }

  /** @internal Runs before each build. */
  prepare(): void {
    if (!this.#isPrepared) this.#watch();
    this.#update();
    if (this.#binder) this.#context.dependencies.dependOn(this.#binder);
  }

  #watch(): void {
    const context = this.#context;
    const { document } = context;
    const updates = context === context.primary ? context.updates : undefined;
    this.#isPrepared = true;
    this.#hasXbl = containsXbl(document.root);
    if (document.host) context.onDispose(installAccessors(document.host, this));
    if (!updates) return;
    updates.addParticipant({
      beforeUpdate: () => this.#update(),
      restyled: (elements) => this.#binder?.restyled(elements),
    });
    context.onDispose(
      document.observe((change) => {
        if (change.kind === 'inserted') this.#hasXbl ||= containsXbl(change.child);
        if (change.kind === 'root') this.#hasXbl ||= containsXbl(change.element);
      }),
    );
  }

  #update(): void {
    if (this.#hasXbl && this.#isProcessing) this.#binder ??= this.#createBinder();
    this.#binder?.update();
  }

  #createBinder(): Binder {
    const shown = (source: SourceElement): Element => (source.host ?? source) as Element;
    return new Binder(this.#context, {
      bindingChanged: (element, root) => {
        for (const listener of [...this.#bindingListeners]) {
          const call = typeof listener === 'function' ? listener : listener.bindingChanged;
          call.call(listener, shown(element), root ? shown(root) : null);
        }
      },
      contentSelectionChanged: (content) => {
        for (const listener of [...this.#selectionListeners]) {
          const call = typeof listener === 'function' ? listener : listener.contentSelectionChanged;
          call.call(listener, { contentElement: shown(content) });
        }
      },
    });
  }

  #setProcessing(on: boolean): void {
    if (on === this.#isProcessing) return;
    this.#isProcessing = on;
    this.#context.mirror?.flush();
    if (this.#binder) this.#binder.enabled = on;
    else this.#update();
  }

  #one<Answer>(node: AnyNode, find: (source: SourceNode) => SourceNode | undefined): Answer | null {
    return this.#all<Answer>(node, (source) => [find(source) ?? []].flat()).item(0);
  }

  #all<Answer>(node: AnyNode, find: (source: SourceNode) => SourceNode[]): XblNodeList<Answer> {
    this.#context.mirror?.flush();
    this.prepare();
    if (node instanceof LinkedNode) return nodeList(find(node) as Answer[]);
    const source = this.#sourceOf(node);
    return nodeList((source ? find(source).map(({ host }) => host) : []) as Answer[]);
  }

  #sourceOf(node: Node): SourceNode | undefined {
    if (node.nodeType === node.ELEMENT_NODE) return this.#context.sourceOf(node as Element);
    if (isDocument(node)) {
      // A stand-in, whose one child does not know of it.
      const { document } = this.#context;
      return Object.assign(new SourceElement(document, '', ''), { firstChild: document.root });
    }
    const parent = node.parentElement && this.#context.sourceOf(node.parentElement);
    return parent?.childNodes.find(({ host }) => host === node);
  }
}

function isDocument(node: Node | null): boolean {
  return node !== null && node.nodeType === node.DOCUMENT_NODE;
}

function bindingOf(node: SourceNode): Binding | undefined {
  return isElement(node) ? bindings.get(node) : undefined;
}
