import { type DocumentChange, SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';

/**
 * Holds the content that is cloned for one element. It has ids of its own, takes its URL and style sheets from where
 * the content was written, and reports its edits as those of the document that it is drawn in.
 */
export class ShadowDocument extends SourceDocument {
  /** The element that the content is drawn for. */
  readonly owner: SourceElement;
  /** The document in which the content was written. */
  readonly home: SourceDocument;
  /** The document in which the content is drawn. */
  readonly outermost: SourceDocument;
  /** How many shadow trees deep it lies, from 1. */
  readonly depth: number;
  /** Whether its edits are passed on. */
  isLive = false;

  constructor(owner: SourceElement, template: SourceElement) {
    super(template.document.url);
    const outer = owner.document instanceof ShadowDocument ? owner.document : undefined;
    this.owner = owner;
    this.home = homeOf(template.document);
    this.outermost = outer?.outermost ?? owner.document;
    this.depth = (outer?.depth ?? 0) + 1;
    this.host = owner.document.host;
  }

  override get root(): SourceElement {
    return this.home.root;
  }

  override getElementById(id: string): SourceElement | undefined {
    return super.getElementById(id) ?? this.home.getElementById(id) ?? this.outermost.getElementById(id);
  }

  /** The nodes that are drawn as the children of one of its elements. */
  distribute(parent: SourceElement): SourceNode[] {
    return parent.childNodes;
  }

  /** @internal */
  override notify(change: DocumentChange): void {
    if (this.isLive) this.outermost.notify(change);
  }
}

/** The document whose context serves an element's: for cloned content, the one in which it was written. */
export function homeOf(document: SourceDocument): SourceDocument {
  return document instanceof ShadowDocument ? document.home : document;
}
