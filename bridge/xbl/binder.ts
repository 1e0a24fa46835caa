import type { DocumentChange, SourceDocument } from '../../dom/source-document.js';
import { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import type { DependencySource, Dependent } from '../context/dependency-index.js';
import { cloneInto } from '../shadow/clone.js';
import { type Binding, bindings } from './binding.js';
import { BoundNames } from './bound-names.js';
import { ContentSelector } from './content-selector.js';
import { Definitions } from './definitions.js';
import { ShadowDom } from './dom/shadow-dom.js';
import { isXbl, search, XBL_NAMESPACE } from './names.js';
import { PendingEdits } from './pending-edits.js';
import { ShadowStyles } from './shadow-styles.js';
import { XblShadowDocument } from './xbl-shadow-document.js';

export interface BinderListener {
  bindingChanged(element: SourceElement, root: SourceElement | undefined): void;
  contentSelectionChanged(content: SourceElement): void;
}

/** A node with a W3C twin takes about this many times the time and memory. */
const DOM_NODE_WEIGHT = 8;

/** Keeps the elements of one document bound to the definitions that are in force. Only a document with sXBL has one. */
export class Binder implements Dependent {
  sources: Set<DependencySource> | undefined;
  readonly dom: ShadowDom | undefined;
  readonly #context: BridgeContext;
  readonly #listener: BinderListener;
  readonly #selector: ContentSelector;
  readonly #styles: ShadowStyles;
  readonly #all = new Set<Binding>();
  readonly #observed = new Map<SourceDocument, () => void>();
  #definitions: Definitions | undefined;
  #edits = new PendingEdits();
  #enabled = true;
  #hasStarted = false;
  #isWaiting = false;
  #isBusy = false;

  constructor(context: BridgeContext, listener: BinderListener) {
    this.#context = context;
    this.#listener = listener;
    this.dom = context.mirror && new ShadowDom(context, context.mirror);
    this.#styles = new ShadowStyles(context);
    this.#selector = new ContentSelector(context, (binding, contents) => {
      this.dom?.routeClaimed(binding);
      for (const content of contents) listener.contentSelectionChanged(content);
    });
    this.#edits.definitionsChanged = true;
    this.#observe(context.document);
    context.onDispose(() => this.#dispose());
  }

  set enabled(enabled: boolean) {
    this.#enabled = enabled;
    this.invalidate();
    this.update();
  }

  /** Has the definitions read again. */
  invalidate(): void {
    this.#edits.definitionsChanged = true;
    this.#wake();
  }

  restyled(elements: readonly SourceElement[] | 'all'): void {
    this.#styles.follow(elements, this.#definitions?.documents ?? []);
  }

  /** Brings all bindings up to date. Listeners can edit the document, so that may take several rounds. */
  update(): void {
    if (this.#isBusy) return;
    const { dependencies, userAgent, mirror } = this.#context;
    this.#isBusy = true;
    // Outside the DYNAMIC state nothing tells of a resource's arrival.
    this.#edits.definitionsChanged ||= !this.#hasStarted || (this.#isWaiting && !dependencies.recording);
    if (this.#hasStarted && !this.#edits.isEmpty) userAgent.budget.resetTotals();
    try {
      for (let round = 0; !this.#edits.isEmpty; round++) {
        userAgent.budget.check('bindingDepth', round - 1);
        const edits = this.#edits;
        this.#edits = new PendingEdits();
        this.#apply(edits);
        mirror?.flush();
      }
    } finally {
      this.#isBusy = false;
    }
  }

  #apply(edits: PendingEdits): void {
    const { dependencies, document, loader } = this.#context;
    try {
      dependencies.track(this, () => {
        if (edits.definitionsChanged) this.#readDefinitions();
        // Binding first to a definition that an import then outranks would fire events for nothing.
        if (!this.#hasStarted && loader.hasPending && (this.sources || !dependencies.recording)) return;
        this.#hasStarted = true;
        for (const binding of edits.removed) this.#replace(binding.element, undefined);
        if (edits.definitionsChanged) {
          for (const { element } of [...this.#all]) if (!element.isConnected) this.#replace(element, undefined);
        }
        const tops = edits.definitionsChanged ? [document.root] : edits.inserted;
        for (const top of tops) if (!isInTemplate(top)) this.#bindBelow(top, edits.templates);
        const doubtful = edits.definitionsChanged ? this.#all : [...edits.reselect, ...this.#selector.farSighted];
        for (const binding of new Set(doubtful)) this.#selector.select(binding);
      });
      this.#isWaiting = loader.hasPending;
    } catch (error) {
      // The work is half done, so the next update goes over everything.
      this.#edits.definitionsChanged = true;
      for (const template of edits.templates) this.#edits.templates.add(template);
      throw error;
    }
  }

  #readDefinitions(): void {
    const context = this.#context;
    context.dependencies.release(this);
    const old = this.#definitions?.names ?? new Set<string>();
    this.#definitions = this.#enabled ? new Definitions(context) : undefined;
    context.primary.part(BoundNames).replace(old, this.#definitions?.names ?? new Set());
    if (this.#definitions?.usesPatterns) this.#selector.patterns.load();
    for (const document of this.#definitions?.documents ?? []) this.#observe(document);
  }

  #observe(document: SourceDocument): void {
    if (this.#observed.has(document) || !this.#context.updates) return;
    const note = (change: DocumentChange): void => {
      this.#edits.note(change, this.#selector.patterns.isInUse);
      if (document === this.#context.document) this.#styles.note(change);
      else this.#wake();
    };
    this.#observed.set(document, document.observe(note));
  }

  /** Asks for an update where no edit of the document does. */
  #wake(): void {
    const { bindings: nodes, dependencies, document } = this.#context;
    for (const instance of nodes.instancesOf(document.root)) instance.invalidate();
    dependencies.notify(this);
  }

  #bindBelow(top: SourceElement, editedTemplates: ReadonlySet<SourceElement>): void {
    const elements: SourceElement[] = [];
    search(top, (element) => {
      if (bindings.has(element) || this.#definitions?.of(element)) elements.push(element);
      return !isXbl(element, 'template');
    });
    for (const element of elements) {
      const definition = element.isConnected ? this.#definitions?.of(element) : undefined;
      const old = bindings.get(element);
      const template = templateOf(definition);
      const isCurrent = old?.definition === definition && old?.template === template;
      if (!isCurrent || (template && editedTemplates.has(template))) this.#replace(element, definition);
      else if (old?.root) this.#bindBelow(old.root, editedTemplates);
    }
  }

  #replace(element: SourceElement, definition: SourceElement | undefined): void {
    const old = bindings.get(element);
    if (old) this.#unbind(old);
    const binding = definition && this.#bind(element, definition);
    if (old?.root || binding?.root) this.#listener.bindingChanged(element, binding?.root);
    if (binding) this.dom?.fire(binding, 'bound');
  }

  #bind(element: SourceElement, definition: SourceElement): Binding {
    const template = templateOf(definition);
    const root = template && this.#cloneTemplate(template, element);
    const binding: Binding = { element, definition, template, root, claimedBy: new Map() };
    bindings.set(element, binding);
    this.#all.add(binding);
    this.dom?.attach(binding);
    if (!root) return binding;
    (root.document as XblShadowDocument).isLive = true;
    element.document.notify({ kind: 'inserted', element, child: root });
    this.dom?.fire(binding, 'prebind');
    this.#selector.select(binding);
    this.#bindBelow(root, new Set());
    return binding;
  }

  #cloneTemplate(template: SourceElement, element: SourceElement): SourceElement {
    const { budget } = this.#context.userAgent;
    const document = new XblShadowDocument(element, template);
    budget.check('bindingDepth', document.depth, element);
    budget.check('depth', document.depth * 2, element);
    const weight = this.dom ? DOM_NODE_WEIGHT : 1;
    budget.spend('elements', 4 * weight, element);
    return cloneInto(new SourceElement(document, XBL_NAMESPACE, 'shadowTree'), template, budget, weight);
  }

  #unbind(binding: Binding): void {
    const { element, root } = binding;
    this.dom?.fire(binding, 'unbinding');
    root?.walk((inner) => bindings.has(inner) && this.#replace(inner, undefined));
    bindings.delete(element);
    this.#all.delete(binding);
    this.#selector.farSighted.delete(binding);
    this.dom?.detach(binding);
    if (!root) return;
    const document = root.document as XblShadowDocument;
    document.isLive = false;
    document.connect(root, false);
    document.outermost.notify({ kind: 'removed', element, child: root });
  }

  #dispose(): void {
    for (const stop of this.#observed.values()) stop();
    for (const binding of this.#all) {
      this.dom?.detach(binding);
      bindings.delete(binding.element);
    }
    this.#all.clear();
  }
}

function templateOf(definition: SourceElement | undefined): SourceElement | undefined {
  return definition?.children.find((child) => isXbl(child, 'template'));
}

function isInTemplate(element: SourceElement): boolean {
  for (let at = element.parent; at; at = at.parent) if (isXbl(at, 'template')) return true;
  return false;
}
