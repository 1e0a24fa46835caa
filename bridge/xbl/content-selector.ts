import { sameValue } from '../../core/values.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { distributedChildNodes } from '../shadow/rendered-children.js';
import { type Binding, bindings, isContent } from './binding.js';
import { looksOutside, PatternMatcher } from './patterns/pattern-matcher.js';
import type { XblShadowDocument } from './xbl-shadow-document.js';

/** Shares out the children of bound elements among the `content` elements of their shadow trees. */
export class ContentSelector {
  readonly patterns: PatternMatcher;
  /** The bindings whose patterns any edit of the document can matter to. */
  readonly farSighted = new Set<Binding>();
  readonly #context: BridgeContext;
  readonly #onChange: (binding: Binding, contents: readonly SourceElement[]) => void;

  constructor(context: BridgeContext, onChange: (binding: Binding, contents: readonly SourceElement[]) => void) {
    this.#context = context;
    this.#onChange = onChange;
    this.patterns = new PatternMatcher(context);
  }

  select(binding: Binding): void {
    const { root, element } = binding;
    if (!root || bindings.get(element) !== binding) return;
    const document = root.document as XblShadowDocument;
    const claims = new Map<SourceElement, SourceNode[]>();
    const claimedBy = new Map<SourceNode, SourceElement>();
    let left = distributedChildNodes(element);
    this.farSighted.delete(binding);
    root.walk((content) => {
      if (!isContent(content)) return;
      // Nested shadow trees hand the same children on, so even this work can multiply.
      this.#context.userAgent.budget.spend('elements', left.length / 16, content);
      const pattern = content.attributes.get('includes')?.trim();
      const matches = pattern && left.length > 0 ? this.patterns.match(pattern, content, binding) : undefined;
      if (pattern && looksOutside(pattern)) this.farSighted.add(binding);
      const claimed = matches ? left.filter((node) => matches.has(node)) : left;
      left = matches ? left.filter((node) => !matches.has(node)) : [];
      claims.set(content, claimed);
      for (const node of claimed) claimedBy.set(node, content);
    });
    const changed = [...claims.keys()].filter(
      (content) => !sameValue(claims.get(content), document.claims.get(content) ?? []),
    );
    document.claims = claims;
    binding.claimedBy = claimedBy;
    if (changed.length > 0) {
      this.#context.dependencies.notify(document);
      this.#onChange(binding, changed);
    }
    for (const inner of bindingsAround(claims.keys(), root)) this.select(inner);
  }
}

/** A bound element that has a `content` inside it selects among what that has claimed. */
function bindingsAround(contents: Iterable<SourceElement>, root: SourceElement): Set<Binding> {
  const around = new Set<Binding>();
  for (const content of contents) {
    for (let at = content.parent; at && at !== root; at = at.parent) {
      const binding = bindings.get(at);
      if (binding) around.add(binding);
    }
  }
  return around;
}
