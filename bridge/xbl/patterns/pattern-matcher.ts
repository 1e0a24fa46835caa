import { getOrCreate, RecentCache } from '../../../core/collections.js';
import { quote } from '../../../core/diagnostics.js';
import { isFatal, messageOf } from '../../../core/errors.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SourceNode } from '../../../dom/source-node.js';
import type { BridgeContext } from '../../bridge-context.js';
import type { ResourceKind } from '../../resources/document-loader.js';
import type { Binding } from '../binding.js';
import { resolvePrefix } from '../names.js';
import { type XPathNode, XPathTree } from './xpath-node.js';

interface NodeSet<Node> {
  toUnsortedArray(): Node[];
}

interface CallContext {
  readonly contextNode: XPathNode;
}

/** The part of the library that its own types leave out. */
interface XPathLibrary {
  parse(expression: string): { evaluateNodeSet(options: object): NodeSet<XPathNode> };
}

let library: XPathLibrary | undefined;

/** Going through the loader makes a build wait for the library, as for anything else that it needs. */
const LIBRARY: ResourceKind<XPathLibrary> = {
  name: 'XPath library',
  async decode() {
    library = (await import('xpath')).default as unknown as XPathLibrary;
    return library;
  },
};

/** The library recurses over a pattern's text. */
const LONGEST_PATTERN = 2000;
/** So many steps of a pattern are charged as one element. */
const STEPS_AN_ELEMENT = 16;

const FUNCTIONS = {
  name: ({ contextNode }: CallContext, nodes?: NodeSet<XPathNode>): string =>
    (nodes ? nodes.toUnsortedArray()[0] : contextNode)?.qualifiedName ?? '',
};

/** Whether a pattern can look at more than the bound element and what is inside it. */
export function looksOutside(pattern: string): boolean {
  return /\/|\.\.|::|\b(id|lang)\s*\(/.test(pattern);
}

/** Matches the children of bound elements against the XPath patterns of `includes`. */
export class PatternMatcher {
  /** Whether any pattern has been asked for. */
  isInUse = false;
  readonly #context: BridgeContext;
  readonly #parsed = new RecentCache<string, ReturnType<XPathLibrary['parse']>>(256);
  #steps = 0;

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** Asks for the library, and tells whether it is there. */
  load(): boolean {
    this.isInUse = true;
    if (!library) this.#context.references.load(this.#context.document.root, 'data:,', LIBRARY);
    return library !== undefined;
  }

  /** A node matches when the pattern selects it from its parent or from an ancestor. A bad pattern matches none. */
  match(pattern: string, content: SourceElement, binding: Binding): Set<SourceNode | undefined> {
    const matches = new Set<SourceNode | undefined>();
    if (!this.load()) return matches;
    try {
      if (pattern.length > LONGEST_PATTERN) throw new Error('it is too long');
      const expression = getOrCreate(this.#parsed, pattern, () => (library as XPathLibrary).parse(pattern));
      const namespaces = (prefix: string): string => namespaceAt(content, binding, prefix);
      const { bound } = new XPathTree(binding.element, () => this.#step(content));
      for (let node: XPathNode | null = bound; node; node = pattern.includes('/') ? node.parentNode : null) {
        const options = { node, namespaces, functions: FUNCTIONS, allowAnyNamespaceForNoPrefix: true };
        for (const { source } of expression.evaluateNodeSet(options).toUnsortedArray()) matches.add(source);
      }
    } catch (error) {
      if (isFatal(error)) throw error;
      this.#context.warn('bad-value', `${quote(pattern)} is not a valid pattern: ${quote(messageOf(error))}`, content);
    }
    return matches;
  }

  #step(content: SourceElement): void {
    if (++this.#steps % STEPS_AN_ELEMENT === 0) this.#context.userAgent.budget.spend('elements', 1, content);
  }
}

/** Prefixes mean what they did where the template was written, not what they do around the bound element. */
function namespaceAt(content: SourceElement, { root, template }: Binding, prefix: string): string {
  for (let at: SourceElement | null = content; at && at !== root; at = at.parent) {
    const declared = at.attributes.get(`xmlns:${prefix}`);
    if (declared) return declared;
  }
  const namespace = resolvePrefix(template ?? content, prefix);
  if (namespace === null) throw new Error(`the prefix ${prefix} is not declared`);
  return namespace;
}
