import { parse, type Selector as Token } from 'css-what';
import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import { isFatal } from '../../core/errors.js';
import type { SourceElement } from '../../dom/source-element.js';
import { PSEUDO_ELEMENTS, type PseudoName } from '../pseudo-elements.js';
import { anyTest, type Combinator, Compound, Steps, type Test } from './compound.js';
import { FORM_PSEUDO_CLASSES, languageTest, nthTest, PSEUDO_CLASSES, parseNth } from './pseudo-classes.js';
import { attributeTest, Field, type Key } from './selector-keys.js';

/** One complex selector, compiled. */
export interface Selector {
  readonly specificity: number;
  /** Such as `::before`, where it styles that rather than the element. */
  readonly pseudoElement: string | undefined;
  /** Its last compound, which leads to the others. */
  readonly subject: Compound;
  /** What it looks at, as `SelectorFeatures` names that. */
  readonly inputs: readonly string[];
}

/** Where a change to one element can make other rules match. */
export const Reach = { element: 0, descendants: 1, siblings: 2, document: 3 } as const;

/** What the selectors of a document look at, and so which edits can change what they match. */
export class SelectorFeatures {
  /** Attribute names, and pseudo-class names after a colon, each with its `Reach`. */
  readonly inputs = new Map<string, number>();
  /** An element's inputs matter to its descendants. */
  ancestors = false;
  /** An element's inputs or presence matter to its siblings or its parent. */
  siblings = false;
  /** Anything can matter to anything. */
  relational = false;
  /** The pseudo-elements that some rule styles. */
  readonly pseudoElements = new Set<PseudoName>();
}

/** The parser does not know `&`, so that is handed to it as this pseudo-class. */
const NESTING = '-nesting-';
const NESTING_TOKEN = { type: 'pseudo', name: NESTING, data: null } as Token;
const COMBINATORS: ReadonlySet<string> = new Set<Combinator>(['descendant', 'child', 'adjacent', 'sibling']);
const [ID, CLASS, TYPE] = [1e6, 1e3, 1];
/** About what a character of a selector costs in memory, once that is compiled. */
const CHARACTER_BYTES = 150;
const DEEPEST_SELECTOR = 256;

type Parents = readonly Selector[] | undefined;

/** Compiles selectors, and notes what they look at. https://drafts.csswg.org/selectors-4/ */
export class SelectorCompiler {
  readonly features = new SelectorFeatures();
  readonly #budget: Budget;
  readonly #steps: Steps;
  readonly #compiled = new Map<string, readonly Selector[]>();
  /** The inputs so far of the complex selector that is being compiled. */
  #inputs = new Set<string>();
  #depth = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
    this.#steps = new Steps(budget);
  }

  /** Throws when the list is invalid. `parents` are the selectors of the rule that it is nested in. */
  compile(list: string, parents?: readonly Selector[]): readonly Selector[] {
    const compile = (): Selector[] => {
      this.#budget.allocate(list.length * CHARACTER_BYTES);
      const marked = list.includes('&')
        ? list.replace(/\\.|\[(?:"[^"]*"|'[^']*'|[^\]"'[])*\]|&/g, (part) => (part === '&' ? `:${NESTING}` : part))
        : list;
      const all = parse(marked);
      if (all.length === 0) throw new SyntaxError('There is no selector');
      return all.map((tokens) => this.#complex(parents ? nested(tokens) : tokens, parents));
    };
    return parents ? compile() : getOrCreate(this.#compiled, list, compile);
  }

  matches({ subject }: Selector, element: SourceElement): boolean {
    this.#steps.restart();
    return subject.matches(element);
  }

  /** `anchor` stands before a selector that starts with a combinator. */
  #complex(tokens: readonly Token[], parents: Parents, anchor?: Test): Selector {
    const outer = this.#inputs;
    this.#inputs = new Set();
    try {
      return this.#compounds(tokens, parents, anchor);
    } finally {
      this.#inputs = outer;
    }
  }

  #read(inputs: Iterable<string>, reach: number = Reach.element): void {
    const known = this.features.inputs;
    for (const input of inputs) {
      this.#inputs.add(input);
      known.set(input, Math.max(reach, known.get(input) ?? reach));
    }
  }

  /** Notes that other selectors are a part of this one. */
  #include(selectors: readonly Selector[], reach?: number): readonly Selector[] {
    for (const { inputs } of selectors) this.#read(inputs, reach);
    return selectors;
  }

  #compounds(tokens: readonly Token[], parents: Parents, anchor?: Test): Selector {
    let subject = new Compound(this.#steps);
    let specificity = 0;
    let pseudoElement: string | undefined;
    let isEmpty = !anchor;
    if (anchor) subject.add(anchor);
    for (const token of tokens) {
      this.#budget.tick();
      const isCombinator = COMBINATORS.has(token.type);
      if (isCombinator) {
        if (isEmpty || subject.length > DEEPEST_SELECTOR) throw new SyntaxError('A combinator is out of place');
        subject = new Compound(this.#steps, subject, token.type as Combinator, !anchor);
        const isSideways = token.type === 'adjacent' || token.type === 'sibling';
        this.features[isSideways ? 'siblings' : 'ancestors'] = true;
        this.#read(this.#inputs, isSideways ? Reach.siblings : Reach.descendants);
      }
      isEmpty = isCombinator;
      // What follows a pseudo-element is a state or a part of it, which nothing here has.
      if (pseudoElement) subject.add(() => false);
      else if (token.type === 'pseudo-element') {
        pseudoElement = `::${token.name}`;
        for (const name of PSEUDO_ELEMENTS) if (name === pseudoElement) this.features.pseudoElements.add(name);
        specificity += TYPE;
      } else if (!isCombinator) specificity += this.#simple(token, subject, parents);
    }
    if (isEmpty) throw new SyntaxError('A combinator is out of place');
    return { specificity, pseudoElement, subject, inputs: [...this.#inputs] };
  }

  /** Adds a simple selector to a compound, and gives its specificity. */
  #simple(token: Token, compound: Compound, parents: Parents): number {
    if (token.type === 'universal') return 0;
    if (token.type === 'tag') {
      compound.localName = token.name;
      compound.keys.push({ field: Field.localName, value: token.name });
      return TYPE;
    }
    if (token.type === 'pseudo') return this.#pseudoClass(token.name, token.data, compound, parents);
    if (token.type !== 'attribute') throw new SyntaxError('The combinator is not supported');
    const name = token.namespace && token.namespace !== '*' ? `${token.namespace}:${token.name}` : token.name;
    const { test, key } = attributeTest(name, token.action, token.value, token.ignoreCase === true);
    this.#read([name]);
    compound.add(test, key);
    // The parser marks `#a`, as against `[id=a]`, by how it treats its case.
    return name === 'id' && token.ignoreCase === 'quirks' ? ID : CLASS;
  }

  #pseudoClass(name: string, data: string | Token[][] | null, compound: Compound, parents: Parents): number {
    const { features } = this;
    // Outside any rule, `&` is the root. https://drafts.csswg.org/css-nesting/#nest-selector
    if (name === NESTING) {
      if (parents) return addAny(compound, this.#include(parents));
      compound.add(({ parent }) => !parent);
      return 0;
    }
    this.#read([name === 'focus-visible' ? ':focus' : `:${name}`]);
    features.siblings ||= /-child|-of-type|^empty/.test(name);
    if (name === 'host' || name === 'host-context') compound.add(() => false);
    else if (Array.isArray(data)) return this.#logical(name, data, compound, parents);
    else if (data !== null) return this.#functional(name, data, compound, parents);
    else if (FORM_PSEUDO_CLASSES.has(name))
      addAny(compound, this.#include(this.compile(FORM_PSEUDO_CLASSES.get(name) ?? '')));
    else {
      const test = PSEUDO_CLASSES.get(name);
      if (!test) throw new SyntaxError('The pseudo-class is not known');
      if (name.endsWith('link')) this.#read(['href', 'xlink:href']);
      compound.add(test);
    }
    return CLASS;
  }

  /** `:is()`, `:where()`, `:not()` and `:has()`. */
  #logical(name: string, lists: Token[][], compound: Compound, parents: Parents): number {
    if (name === 'has') return this.#has(lists, compound, parents);
    const selectors = this.#inner(lists, name !== 'not', (tokens) => this.#complex(tokens, parents));
    this.#include(selectors);
    if (name !== 'not') return addAny(compound, selectors) * (name === 'where' ? 0 : 1);
    const any = anyTest(subjectsOf(selectors));
    compound.add((element) => !any(element));
    return mostSpecific(selectors);
  }

  #has(lists: Token[][], compound: Compound, parents: Parents): number {
    this.features.relational = true;
    let anchor: SourceElement | undefined;
    const selectors = this.#inner(lists, false, (tokens) =>
      this.#complex(startsWithCombinator(tokens) ? tokens : [DESCENDANT, ...tokens], parents, (at) => at === anchor),
    );
    this.#include(selectors, Reach.document);
    compound.add(
      this.#steps.remembering((element) => {
        anchor = element;
        return selectors.some(({ subject }) => subject.matchesFrom(element));
      }),
    );
    return mostSpecific(selectors);
  }

  #functional(name: string, argument: string, compound: Compound, parents: Parents): number {
    if (name === 'lang') {
      this.#read(['lang', 'xml:lang'], Reach.descendants);
      this.features.ancestors = true;
      compound.add(languageTest(argument));
      return CLASS;
    }
    const [, last, kind] = /^nth-(last-)?(child|of-type)$/.exec(name) ?? [];
    const split = kind === 'child' ? argument.search(/\sof\b/i) : -1;
    const formula = parseNth(split < 0 ? argument : argument.slice(0, split));
    if (!kind || !formula) throw new SyntaxError('The pseudo-class is not known');
    const lists = split < 0 ? [] : parse(argument.slice(split + 3));
    const among = this.#inner(lists, false, (tokens) => this.#complex(tokens, parents));
    this.#include(among, Reach.siblings);
    const counted = kind === 'of-type' ? 'type' : split < 0 ? 'all' : anyTest(subjectsOf(among));
    const isExact = counted === 'all' && !last && formula.step === 0;
    const key: Key | undefined = isExact ? { field: Field.position, value: formula.first } : undefined;
    compound.add(nthTest(formula, counted, last !== undefined, this.#steps), key);
    return CLASS + mostSpecific(among);
  }

  /** A forgiving list leaves out its invalid selectors. https://drafts.csswg.org/selectors-4/#forgiving-selector */
  #inner(lists: Token[][], isForgiving: boolean, compile: (tokens: Token[]) => Selector): Selector[] {
    if (this.#depth > DEEPEST_SELECTOR) throw new SyntaxError('It is nested too deeply');
    return lists.flatMap((tokens) => {
      this.#depth++;
      try {
        return compile(tokens);
      } catch (error) {
        if (!isForgiving || isFatal(error)) throw error;
        return [];
      } finally {
        this.#depth--;
      }
    });
  }
}

const DESCENDANT = { type: 'descendant' } as Token;

const startsWithCombinator = ([first]: readonly Token[]): boolean => COMBINATORS.has(first.type);

/** Gives a nested selector the `&` that it implies. https://drafts.csswg.org/css-nesting/#syntax */
function nested(tokens: Token[]): Token[] {
  if (startsWithCombinator(tokens)) return [NESTING_TOKEN, ...tokens];
  return hasNesting(tokens) ? tokens : [NESTING_TOKEN, DESCENDANT, ...tokens];
}

function hasNesting(tokens: readonly Token[]): boolean {
  return tokens.some((token) => {
    if (token.type !== 'pseudo') return false;
    return Array.isArray(token.data) ? token.data.some(hasNesting) : (token.data ?? token.name).includes(NESTING);
  });
}

/** Makes a compound need one of some selectors, and gives the specificity of that. */
function addAny(compound: Compound, selectors: readonly Selector[]): number {
  const subjects = subjectsOf(selectors);
  if (subjects.length === 1) compound.include(subjects[0]);
  else compound.add(anyTest(subjects));
  return mostSpecific(selectors);
}

function subjectsOf(selectors: readonly Selector[]): Compound[] {
  return selectors.flatMap(({ subject, pseudoElement }) => (pseudoElement ? [] : subject));
}

function mostSpecific(selectors: readonly Selector[]): number {
  return selectors.reduce((most, { specificity }) => Math.max(most, specificity), 0);
}
