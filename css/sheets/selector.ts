import { compile, type Options } from 'css-select';
import { parse, type Selector as Token } from 'css-what';
import type { Budget } from '../../core/budget.js';
import { isLink } from '../../dom/element-roles.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import { PSEUDO_ELEMENTS, type PseudoName } from '../pseudo-elements.js';

/** One complex selector, compiled. */
export interface Selector {
  readonly specificity: number;
  /** `#id`, `.class` or a tag name that the subject must have, or `*`; after the name of its pseudo-element, if any. */
  readonly key: string;
  readonly matches: (element: SourceElement) => boolean;
}

/** What the selectors of a document look at, and so which edits can change what they match. */
export class SelectorFeatures {
  /** Attribute names, and pseudo-class names after a colon. */
  readonly inputs = new Set<string>();
  /** An element's inputs matter to its descendants. */
  ancestors = false;
  /** An element's inputs or presence matter to its siblings or its parent. */
  siblings = false;
  /** Anything can matter to anything. */
  relational = false;
  /** The pseudo-elements that some rule styles. */
  readonly pseudoElements = new Set<PseudoName>();
}

const isElement = (node: SourceNode): node is SourceElement => node.kind === 'element';
const attributeOf = (element: SourceElement, name: string): string | undefined =>
  name === 'class' ? element.get(name) : element.attributes.get(name);

/** `step` is called for each move through the tree. */
const optionsWith = (step: () => true): Options<SourceNode, SourceElement> => ({
  xmlMode: true,
  cacheResults: false,
  relativeSelector: false,
  adapter: {
    isTag: (node): node is SourceElement => step() && isElement(node),
    getAttributeValue: attributeOf,
    hasAttrib: (element, name) => attributeOf(element, name) !== undefined,
    getName: (element) => element.localName,
    getParent: (element) => step() && element.parent,
    getChildren: (node) => (isElement(node) ? node.childNodes : []),
    getSiblings: (node) => (node.parent?.children as SourceNode[] | undefined) ?? [node],
    prevElementSibling(node) {
      let sibling = node.previousSibling;
      while (sibling && !isElement(sibling)) sibling = sibling.previousSibling;
      return sibling;
    },
    getText: (node) => (isElement(node) ? node.textContent : node.kind === 'text' ? node.data : ''),
    removeSubsets: (nodes) => nodes,
    isHovered: (element) => element.hasState('hover'),
    isActive: (element) => element.hasState('active'),
  },
  pseudos: {
    focus: (element) => element.hasState('focus'),
    'focus-visible': ':focus',
    'focus-within': (element) => element.hasState('focus-within'),
    'svg-link': isLink,
    target: (_element) => false,
    host: (_element) => false,
  },
});

/** Compiles selectors, and notes what they look at. */
export class SelectorCompiler {
  readonly features = new SelectorFeatures();
  readonly #options: Options<SourceNode, SourceElement>;
  #steps = 0;

  constructor(budget: Budget) {
    this.#options = optionsWith(() => {
      if (++this.#steps > budget.limits.selectorSteps) budget.exceed('selectorSteps');
      budget.tick();
      return true;
    });
  }

  /** Throws when the list is invalid. */
  compile(selectorList: string): Selector[] {
    return parse(selectorList).flatMap((all) => {
      const last = all.at(-1);
      const pseudo = PSEUDO_ELEMENTS.find((name) => last?.type === 'pseudo-element' && name === `::${last.name}`);
      const tokens = pseudo ? [...all.slice(0, -1), ...parse('*')[0]] : all;
      if (tokens.some((token) => token.type === 'pseudo-element')) return [];
      if (pseudo) this.features.pseudoElements.add(pseudo);
      prepare(tokens, this.features);
      const [specificity, key] = [specificityOf(tokens), (pseudo ?? '') + keyOf(tokens)];
      const test = compile([tokens], this.#options);
      const matches = (element: SourceElement): boolean => {
        this.#steps = 0;
        return test(element);
      };
      return { specificity, key, matches };
    });
  }
}

/** Notes what the tokens look at, and rewrites what the library lacks: namespaces, and SVG's links. */
function prepare(tokens: Token[], features: SelectorFeatures): void {
  for (const token of tokens) {
    if (token.type === 'tag' || token.type === 'universal') {
      token.namespace = null;
    } else if (token.type === 'attribute') {
      if (token.namespace && token.namespace !== '*') token.name = `${token.namespace}:${token.name}`;
      token.namespace = null;
      features.inputs.add(token.name);
    } else if (token.type === 'pseudo') {
      if (token.name === 'link' || token.name === 'any-link') {
        token.name = 'svg-link';
        features.inputs.add('href').add('xlink:href');
      }
      if (token.name === 'lang') features.inputs.add('lang').add('xml:lang');
      features.inputs.add(token.name === 'focus-visible' ? ':focus' : `:${token.name}`);
      features.ancestors ||= token.name === 'lang';
      features.siblings ||= /-child|-of-type|^empty/.test(token.name);
      features.relational ||= token.name === 'has';
      const nested = typeof token.data === 'string' ? /\sof\s(.*)/.exec(token.data)?.[1] : undefined;
      for (const inner of nested ? parse(nested) : Array.isArray(token.data) ? token.data : [])
        prepare(inner, features);
    } else if (token.type === 'adjacent' || token.type === 'sibling') {
      features.siblings = true;
    } else {
      features.ancestors = true;
    }
  }
}

/** The parser marks `#a` and `.a`, as against `[id=a]`, by how it treats their case. */
const isShortForm = (token: Token, name: string): boolean =>
  token.type === 'attribute' && token.name === name && token.ignoreCase === 'quirks';

function specificityOf(tokens: Token[]): number {
  return tokens.reduce((sum, token) => {
    if (token.type === 'pseudo' && Array.isArray(token.data)) {
      return sum + (token.name === 'where' ? 0 : Math.max(0, ...token.data.map(specificityOf)));
    }
    if (isShortForm(token, 'id')) return sum + 1e6;
    return sum + (token.type === 'attribute' || token.type === 'pseudo' ? 1e3 : token.type === 'tag' ? 1 : 0);
  }, 0);
}

function keyOf(tokens: Token[]): string {
  const simple = ['attribute', 'pseudo', 'tag', 'universal'];
  let key = '*';
  for (const token of tokens.slice(tokens.findLastIndex(({ type }) => !simple.includes(type)) + 1)) {
    if (token.type === 'tag') key = token.name;
    if (token.type !== 'attribute') continue;
    if (isShortForm(token, 'id')) return `#${token.value}`;
    if (isShortForm(token, 'class')) key = `.${token.value}`;
  }
  return key;
}
