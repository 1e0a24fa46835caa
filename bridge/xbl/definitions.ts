import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import type { SourceDocument } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import { homeOf } from '../shadow/shadow-document.js';
import { BoundNames } from './bound-names.js';
import { isXbl, nameKey, resolvePrefix, search } from './names.js';

/** Following an import takes about as much stack as this many levels of nesting. */
const IMPORT_DEPTH = 8;

/** The definitions in force at one moment: for each document, the first of each element name, imports included. */
export class Definitions {
  /** Every document that has given a definition. */
  readonly documents = new Set<SourceDocument>();
  /** The keys of all names that are defined. */
  readonly names = new Set<string>();
  /** Whether some template selects with `includes`. */
  usesPatterns = false;
  readonly #context: BridgeContext;
  readonly #tables = new Map<SourceDocument, Map<string, SourceElement>>();

  constructor(context: BridgeContext) {
    this.#context = context;
    this.documents.add(context.document);
    // The set grows while it is read.
    for (const document of this.documents) {
      const table = new Map<string, SourceElement>();
      this.#tables.set(document, table);
      this.#collect(document.root, table, new Set(), 1);
    }
  }

  /** The document's own definitions come first. An imported template can also use those of its own document. */
  of(element: SourceElement): SourceElement | undefined {
    if (this.names.size === 0) return undefined;
    const key = nameKey(element);
    return this.#tables.get(this.#context.document)?.get(key) ?? this.#tables.get(homeOf(element.document))?.get(key);
  }

  #collect(top: SourceElement, table: Map<string, SourceElement>, seen: Set<SourceElement>, depth: number): void {
    const { budget } = this.#context.userAgent;
    budget.check('depth', depth * IMPORT_DEPTH, top);
    search(top, (element) => {
      if (seen.has(element)) return false;
      const isImport = isXbl(element, 'import');
      if (element === top || isImport) seen.add(element);
      if (isXbl(element, 'definition')) {
        this.#define(element, table);
        return false;
      }
      const imported = isImport ? this.#follow(element, 'bindings') : undefined;
      if (imported) this.#collect(imported, table, seen, depth + 1);
      budget.tick();
      return !isXbl(element, 'template');
    });
  }

  #define(element: SourceElement, table: Map<string, SourceElement>): void {
    const chain = this.#chainOf(element);
    if (!chain) return;
    const definition = chain[chain.length - 1];
    const namer = chain.find(({ attributes }) => attributes.has('element')) ?? element;
    const name = this.#nameOf(namer);
    if (!name) return;
    if (!this.#context.primary.part(BoundNames).canBind(name)) {
      const shown = quote(namer.attributes.get('element') ?? '');
      this.#context.warn('bad-binding', `${shown} cannot be bound, since it has a meaning of its own`, namer);
      return;
    }
    this.names.add(nameKey(name));
    this.documents.add(definition.document);
    if (getOrCreate(table, nameKey(name), () => definition) !== definition) return;
    definition.walk((inner) => {
      this.usesPatterns ||= isXbl(inner, 'content') && inner.attributes.has('includes');
    });
  }

  /** A definition and those that its `ref` leads through. */
  #chainOf(first: SourceElement): SourceElement[] | undefined {
    const chain = [first];
    for (let last = first; last.attributes.has('ref'); last = chain[chain.length - 1]) {
      const target = this.#follow(last, 'ref');
      if (!target) return undefined;
      if (!isXbl(target, 'definition') || chain.includes(target)) {
        const [code, fault] = chain.includes(target)
          ? ['reference-cycle', 'leads back to itself']
          : ['wrong-reference', 'is not a definition'];
        this.#context.warn(code, `${quote(last.attributes.get('ref') ?? '')} ${fault}`, last);
        return undefined;
      }
      this.#context.userAgent.budget.check('bindingDepth', chain.push(target) - 1, last);
    }
    return chain;
  }

  #follow(from: SourceElement, attribute: string): SourceElement | undefined {
    const href = from.attributes.get(attribute)?.trim();
    if (href) return this.#context.references.find(from, href);
    this.#context.warn('bad-value', `This ${from.localName} needs a URL in ${attribute}`, from);
    return undefined;
  }

  #nameOf(definition: SourceElement): { namespaceURI: string; localName: string } | undefined {
    const written = definition.attributes.get('element')?.trim() ?? '';
    const [, prefix = '', localName] = /^(?:([^\s:]+):)?([^\s:]+)$/.exec(written) ?? [];
    const namespaceURI = localName ? resolvePrefix(definition, prefix) : null;
    if (namespaceURI !== null) return { namespaceURI, localName };
    const fault = localName ? 'has a prefix that is not declared' : 'is not the name of an element';
    this.#context.warn('bad-binding', `${quote(written)} ${fault}`, definition);
    return undefined;
  }
}
