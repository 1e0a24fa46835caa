import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { ShadowDocument } from '../shadow/shadow-document.js';
import { type Binding, bindings, isShadowRoot } from './binding.js';
import { containsXbl, isXbl, XBL_NAMESPACE } from './names.js';

/** What a batch of edits means for bindings. */
export class PendingEdits {
  definitionsChanged = false;
  /** Whether anything at all was edited. */
  touched = false;
  readonly templates = new Set<SourceElement>();
  readonly inserted = new Set<SourceElement>();
  readonly removed = new Set<Binding>();
  /** The bindings whose `content` elements may claim other nodes now. */
  readonly reselect = new Set<Binding>();

  get isEmpty(): boolean {
    return !this.definitionsChanged && !this.touched;
  }

  note(change: DocumentChange, usesPatterns: boolean): void {
    const { kind, element } = change;
    const isMove = kind === 'inserted' || kind === 'removed';
    if (kind === 'id' || kind === 'state' || kind === 'overlay') return;
    if ((kind === 'attribute' && change.animated) || (isMove && isShadowRoot(change.child))) return;
    this.touched = true;
    const isWritten = !(element.document instanceof ShadowDocument);
    if (kind === 'root' || (kind === 'attribute' && change.name.startsWith('xmlns'))) this.#noteSubtree(element, true);
    if (isMove) this.#noteSubtree(change.child, isWritten);
    if (kind === 'inserted') this.inserted.add(change.child);
    if (kind === 'removed') change.child.walk((gone) => this.#add(this.removed, gone));
    const mayReselect = kind !== 'attribute' || usesPatterns || change.name === 'includes';
    for (let at: SourceElement | null = element; at; at = at.parent) {
      if (mayReselect) this.#add(this.reselect, at);
      if (!isWritten || at.namespaceURI !== XBL_NAMESPACE) continue;
      this.definitionsChanged = true;
      if (isXbl(at, 'template')) this.templates.add(at);
    }
  }

  #noteSubtree(top: SourceElement, isWritten: boolean): void {
    this.definitionsChanged ||= top === top.document.root;
    if (!isWritten || !containsXbl(top)) return;
    this.definitionsChanged = true;
    top.walk((element) => isXbl(element, 'template') && this.templates.add(element));
  }

  #add(set: Set<Binding>, element: SourceElement): void {
    const binding = bindings.get(element);
    if (binding) set.add(binding);
  }
}
