import type { SourceDocument } from './source-document.js';
import type { SourceElement } from './source-element.js';

export type SourceNode = SourceElement | SourceText | SourceRemark;

export abstract class LinkedNode {
  readonly document: SourceDocument;
  parent: SourceElement | null = null;
  previousSibling: SourceNode | null = null;
  nextSibling: SourceNode | null = null;
  /** The W3C node that this one mirrors, if any. */
  host: Node | null = null;

  constructor(document: SourceDocument) {
    this.document = document;
  }
}

export class SourceText extends LinkedNode {
  readonly kind = 'text';
  #data: string;

  constructor(document: SourceDocument, data: string) {
    super(document);
    this.#data = data;
  }

  get data(): string {
    return this.#data;
  }

  set data(data: string) {
    if (data === this.#data) return;
    this.#data = data;
    if (this.parent?.isConnected) this.document.notify({ kind: 'text', element: this.parent });
  }
}

/** A comment or, when it has a target, a processing instruction. */
export class SourceRemark extends LinkedNode {
  readonly kind = 'remark';
  readonly data: string;
  readonly target?: string;

  constructor(document: SourceDocument, data: string, target?: string) {
    super(document);
    this.data = data;
    this.target = target;
  }
}
