import { getOrCreate } from '../../core/collections.js';
import type { DocumentChange, SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import { ShadowDocument } from '../shadow/shadow-document.js';
import { isShadowRoot, walkDeep } from './binding.js';

/** Carries changes of style into shadow trees, which a walk down the document does not reach. */
export class ShadowStyles {
  readonly #context: BridgeContext;
  /** What selectors could see change at each element: attribute names, states, or `''` for its children. */
  readonly #inputs = new Map<SourceElement, Set<string>>();

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  note(change: DocumentChange): void {
    const { kind, element } = change;
    if (kind === 'overlay' || kind === 'id' || ('child' in change && isShadowRoot(change.child))) return;
    const input = kind === 'attribute' ? change.name : kind === 'state' ? `:${change.state}` : '';
    getOrCreate(this.#inputs, element, () => new Set()).add(input);
  }

  /** `documents` are those whose style sheets apply to some shadow tree. */
  follow(restyled: readonly SourceElement[] | 'all', documents: Iterable<SourceDocument>): void {
    const { dependencies, references } = this.#context;
    const scopes = restyled === 'all' ? [] : this.#scopes(documents);
    this.#inputs.clear();
    for (const scope of scopes) {
      eachInShadow(scope, (element) => element.document.notify({ kind: 'overlay', element, part: 'declarations' }));
    }
    // A resource inherits from where it stands, which no instance does for it.
    for (const top of restyled === 'all' ? [] : restyled) {
      eachInShadow(top, (element) => {
        if (dependencies.hasDependents(element) && references.hasWatchedStyleChanged(element))
          dependencies.notify(element);
      });
    }
  }

  /** The subtrees in which other rules may match now. */
  #scopes(documents: Iterable<SourceDocument>): Set<SourceElement> {
    const scopes = new Set<SourceElement>();
    for (const document of documents) {
      const { inputs, ancestors, siblings, relational } = this.#context.contextOf(document.root).styles.rules.features;
      for (const [element, names] of this.#inputs) {
        if (![...names].some((name) => (name ? inputs.has(name) : siblings || relational))) continue;
        if (relational) scopes.add(this.#context.document.root);
        else if (siblings) scopes.add(element.parent ?? element);
        else if (ancestors || element.document instanceof ShadowDocument) scopes.add(element);
      }
    }
    return scopes;
  }
}

function eachInShadow(top: SourceElement, visit: (element: SourceElement) => void): void {
  walkDeep(top, (element) => element.document instanceof ShadowDocument && visit(element));
}
