import { isPresentationAttribute } from '../../css/properties/table.js';
import { isSheetElement } from '../../css/sheets/document-sheets.js';
import { Reach } from '../../css/sheets/selector.js';
import type { StyleEngine } from '../../css/style-engine.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';

/** Works out whose declarations a batch of edits has changed, looking no further than the selectors in use require. */
export class StyleInvalidation {
  readonly #styles: StyleEngine;
  readonly #elements = new Set<SourceElement>();
  readonly #subtrees = new Set<SourceElement>();
  readonly #parents = new Set<SourceElement>();
  #sheetsChanged = false;

  constructor(styles: StyleEngine) {
    this.#styles = styles;
  }

  note(change: DocumentChange): void {
    const { element, kind } = change;
    if (kind === 'overlay') {
      if (change.part === 'declarations') this.#elements.add(element);
      return;
    }
    this.#sheetsChanged ||= kind !== 'state' && isSheetElement(element);
    if (kind === 'attribute') {
      if (change.name === 'style' || isPresentationAttribute(change.name)) this.#elements.add(element);
      this.#rematch(element, change.name);
    } else if (kind === 'state') {
      this.#rematch(element, `:${change.state}`);
    } else if (kind === 'inserted' || kind === 'removed') {
      this.#parents.add(element);
      change.child.walk((moved) => {
        moved.cascade = undefined;
        this.#sheetsChanged ||= isSheetElement(moved);
      });
    } else if (kind === 'text' && this.#reachOf(':empty') !== undefined) {
      this.#parents.add(element);
    }
  }

  /** The elements whose declarations differ now, or `'all'` when the sheets themselves have changed. */
  take(): SourceElement[] | 'all' {
    const result = this.#sheetsChanged ? 'all' : this.#recascade();
    this.#sheetsChanged = false;
    for (const pending of [this.#elements, this.#subtrees, this.#parents]) if (pending.size > 0) pending.clear();
    return result;
  }

  #reachOf(input: string): number | undefined {
    return this.#sheetsChanged ? undefined : this.#styles.rules.features.inputs.get(input);
  }

  #rematch(element: SourceElement, input: string): void {
    const reach = this.#reachOf(input);
    if (reach === Reach.element) this.#elements.add(element);
    else if (reach === Reach.descendants) this.#subtrees.add(element);
    else if (reach === Reach.siblings) this.#subtrees.add(element.parent ?? element);
    else if (reach === Reach.document) this.#subtrees.add(element.document.root);
  }

  #recascade(): SourceElement[] {
    const { inputs, siblings, relational } = this.#styles.rules.features;
    for (const parent of this.#parents) {
      if (relational) this.#subtrees.add(parent.document.root);
      else if (siblings) this.#subtrees.add((inputs.has(':empty') && parent.parent) || parent);
    }
    for (const subtree of this.#subtrees) subtree.walk((element) => this.#elements.add(element));
    return [...this.#elements].filter((element) => element.isConnected && this.#styles.recascade(element));
  }
}
