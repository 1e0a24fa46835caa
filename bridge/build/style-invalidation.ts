import { isPresentationAttribute } from '../../css/properties/table.js';
import { isSheetElement } from '../../css/sheets/document-sheets.js';
import type { StyleEngine } from '../../css/style-engine.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';

/** Works out whose declarations a batch of edits has changed, looking no further than the selectors in use require. */
export class StyleInvalidation {
  readonly #styles: StyleEngine;
  readonly #elements = new Set<SourceElement>();
  readonly #subtrees = new Set<SourceElement>();
  readonly #inputs = new Map<SourceElement, Set<string>>();
  readonly #parents = new Set<SourceElement>();
  #sheetsChanged = false;

  constructor(styles: StyleEngine) {
    this.#styles = styles;
  }

  note(change: DocumentChange): void {
    const { element, kind } = change;
    this.#sheetsChanged ||= kind !== 'state' && isSheetElement(element);
    if (kind === 'attribute' || kind === 'state') {
      const input = kind === 'state' ? `:${change.state}` : change.name;
      if (input === 'style' || isPresentationAttribute(input)) this.#elements.add(element);
      this.#inputs.set(element, (this.#inputs.get(element) ?? new Set<string>()).add(input));
    } else if (kind === 'overlay') {
      this.#elements.add(element);
    } else if (kind === 'inserted' || kind === 'removed') {
      this.#parents.add(element);
      change.child.walk((moved) => {
        moved.cascade = undefined;
        this.#sheetsChanged ||= isSheetElement(moved);
      });
    } else if (kind === 'text' && !this.#sheetsChanged && this.#styles.rules.features.inputs.has(':empty')) {
      this.#parents.add(element);
    }
  }

  /** The elements whose declarations differ now, or `'all'` when the sheets themselves have changed. */
  take(): SourceElement[] | 'all' {
    const result = this.#sheetsChanged ? 'all' : this.#recascade();
    this.#sheetsChanged = false;
    for (const pending of [this.#elements, this.#subtrees, this.#inputs, this.#parents]) pending.clear();
    return result;
  }

  #recascade(): SourceElement[] {
    const { inputs, ancestors, siblings, relational } = this.#styles.rules.features;
    for (const [element, names] of this.#inputs) {
      if (![...names].some((name) => inputs.has(name))) continue;
      if (relational) this.#subtrees.add(element.document.root);
      else if (siblings) this.#subtrees.add(element.parent ?? element);
      else (ancestors ? this.#subtrees : this.#elements).add(element);
    }
    for (const parent of this.#parents) {
      if (relational) this.#subtrees.add(parent.document.root);
      else if (siblings) this.#subtrees.add((inputs.has(':empty') && parent.parent) || parent);
    }
    for (const subtree of this.#subtrees) subtree.walk((element) => this.#elements.add(element));
    return [...this.#elements].filter((element) => element.isConnected && this.#styles.recascade(element));
  }
}
