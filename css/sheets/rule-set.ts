import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import { quote, type Warn } from '../../core/diagnostics.js';
import { isFatal } from '../../core/errors.js';
import { cssBytes } from '../../core/list-cost.js';
import type { SourceElement } from '../../dom/source-element.js';
import { type Locator, locatorOfContent } from '../../dom/xml/places.js';
import type { Declaration } from '../declaration.js';
import { isPseudoElement } from '../pseudo-elements.js';
import { parseUrl, splitTopLevel, unquote, words } from '../values/syntax.js';
import { isSupported, type Media, matchesMedia } from './conditions.js';
import { withoutOverridden } from './overridden.js';
import { NESTED_DECLARATIONS, parseSheet, type Rule } from './parse-sheet.js';
import { RuleIndex } from './rule-index.js';
import { type Selector, SelectorCompiler, type SelectorFeatures } from './selector.js';

export type Origin = 'user' | 'author';

/** Where a style sheet comes from. */
export interface SheetSource {
  readonly origin: Origin;
  /** What its relative URLs are resolved against. */
  readonly url: URL | null;
  /** The element to which warnings point. */
  readonly owner: SourceElement;
}

export interface StyleRule {
  readonly selector: Selector;
  readonly declarations: readonly Declaration[];
  readonly origin: Origin;
  readonly layer: number;
  /** Unique, and rising in order of appearance. */
  readonly order: number;
}

/** An at-rule that another part of the engine gives meaning to: `@font-face`, `@keyframes` or `@property`. */
export interface AtRule extends Rule {
  readonly source: SheetSource;
}

export interface SheetHost {
  readonly media: Media;
  readonly budget: Budget;
  readonly warn: Warn;
  /** The text of an external sheet, or `undefined` when it is on its way or has failed. */
  loadSheet(href: string, from: SheetSource): { text: string; url: URL } | undefined;
}

const UNLAYERED = Number.MAX_SAFE_INTEGER;
const NO_RULES: readonly StyleRule[] = [];
const DEEPEST_IMPORT = 64;
const WITHOUT_EFFECT = new Set(['charset', 'namespace', 'page']);
const DATA_URL = /^(?:url\([^)]*\)|"[^"]*"|'[^']*')/;
const KEPT = new Set(['font-face', 'keyframes', 'property']);
/** About what a selector's entry costs in memory, and a character of a condition while that is read. */
const RULE_BYTES = 200;
export const CONDITION_BYTES = 400;

/** What holds for all the rules in a block. */
interface Block {
  readonly source: SheetSource;
  readonly locate: Locator;
  readonly layer: number;
  /** Those of the style rule that it is, or is nested in. */
  readonly selectors?: readonly Selector[];
}

/** All rules that apply to a document under given media. */
export class RuleSet {
  readonly features: SelectorFeatures;
  readonly atRules: AtRule[] = [];
  readonly #host: SheetHost;
  readonly #selectors: SelectorCompiler;
  /** By the pseudo-element that they style, or `''`. */
  readonly #rules = new Map<string, StyleRule[]>();
  readonly #indices = new Map<string, RuleIndex<StyleRule>>();
  readonly #layers = new Map<string, number>();
  readonly #importing = new Set<string>();
  #count = 0;

  constructor(host: SheetHost) {
    this.#host = host;
    this.#selectors = new SelectorCompiler(host.budget);
    this.features = this.#selectors.features;
  }

  /** Adds the content of a `style` element. */
  addSheetOf(source: SheetSource): void {
    const text = source.owner.textContent;
    this.#addSheet(text, { source, locate: locatorOfContent(source.owner, text), layer: UNLAYERED });
  }

  /** Adds a sheet that is not written in the document. Its warnings point to its owner. */
  addSheet(text: string, source: SheetSource, layer: number = UNLAYERED): void {
    this.#addSheet(text, { source, locate: () => source.owner, layer });
  }

  addExternalSheet(href: string, from: SheetSource, layer: number = UNLAYERED): void {
    const sheet = this.#host.loadSheet(href, from);
    if (!sheet) return;
    this.#host.budget.spend('variableExpansion', sheet.text.length);
    if (this.#importing.has(sheet.url.href) || this.#importing.size > DEEPEST_IMPORT) {
      this.#host.warn('reference-cycle', `The style sheet ${quote(href)} imports itself`, from.owner);
      return;
    }
    this.#importing.add(sheet.url.href);
    this.addSheet(sheet.text, { ...from, url: sheet.url }, layer);
    this.#importing.delete(sheet.url.href);
  }

  /** The rules that match, from weakest to strongest. */
  match(styled: SourceElement): readonly StyleRule[] {
    if (this.#count === 0) return NO_RULES;
    const pseudoElement = isPseudoElement(styled) ? styled.localName : '';
    const element = (pseudoElement && styled.parent) || styled;
    const index = this.#indices.get(pseudoElement) ?? this.#index(pseudoElement);
    if (!index) return NO_RULES;
    const matched: StyleRule[] = [];
    const lists = index.candidates(element);
    for (const rules of lists.length > 1 ? new Set(lists) : lists) {
      for (const rule of rules) if (this.#selectors.matches(rule.selector, element)) matched.push(rule);
    }
    return matched.length > 1 ? matched.sort(byStrength) : matched;
  }

  #index(pseudoElement: string): RuleIndex<StyleRule> | undefined {
    const rules = this.#rules.get(pseudoElement);
    const { budget } = this.#host;
    return rules && getOrCreate(this.#indices, pseudoElement, () => new RuleIndex(withoutOverridden(rules, budget)));
  }

  #addSheet(text: string, block: Block): void {
    const { budget, warn } = this.#host;
    const rules = parseSheet(text, {
      budget,
      sheet: block.locate,
      warn: (message, at) => warn('bad-css', `A part of the style sheet is skipped: ${message}`, block.locate(at)),
    });
    this.#indices.clear();
    for (const rule of rules) this.#add(rule, block);
  }

  #add(rule: Rule, outer: Block): void {
    const { name, prelude } = rule;
    const { budget, media, warn } = this.#host;
    if (name !== undefined) budget.allocate(prelude.replace(DATA_URL, '').length * CONDITION_BYTES);
    if (KEPT.has(name ?? '')) budget.allocate(listBytesOf(rule));
    if (name === undefined) {
      const selectors = this.#compile(rule, outer);
      if (selectors) this.#enter(rule, { source: outer.source, locate: outer.locate, layer: outer.layer, selectors });
    } else if (name === NESTED_DECLARATIONS) this.#enter(rule, outer);
    else if (name === 'media' || name === 'supports') {
      if (name === 'media' ? matchesMedia(prelude, media) : isSupported(prelude)) this.#enter(rule, outer);
    } else if (name === 'layer') {
      const [layer] = splitTopLevel(prelude, ',').map((named) => this.#layerNamed(named));
      this.#enter(rule, { ...outer, layer });
    } else if (name === 'import') this.#import(words(prelude), outer);
    else if (KEPT.has(name)) this.atRules.push({ ...rule, source: outer.source });
    else if (!WITHOUT_EFFECT.has(name)) {
      warn('unsupported-css', `${quote(`@${name}`)} is not supported`, outer.locate(rule.offset));
    }
  }

  #enter({ declarations, rules, offset }: Rule, block: Block): void {
    const { selectors, source, layer } = block;
    if (declarations.length > 0 && !selectors) {
      this.#host.warn('bad-css', 'A declaration outside any style rule is skipped', block.locate(offset));
    }
    for (const selector of (declarations.length > 0 && selectors) || []) {
      this.#host.budget.allocate(RULE_BYTES, source.owner);
      const rule = { selector, declarations, origin: source.origin, layer, order: this.#count++ };
      getOrCreate(this.#rules, selector.pseudoElement ?? '', () => []).push(rule);
    }
    for (const rule of rules) this.#add(rule, block);
  }

  #compile({ prelude, offset, declarations, rules }: Rule, block: Block): readonly Selector[] | undefined {
    if (declarations.length + rules.length === 0) return undefined;
    try {
      return this.#selectors.compile(prelude, block.selectors);
    } catch (error) {
      if (isFatal(error)) throw error;
      const message = `The selector ${quote(prelude)} is not supported, so its rule is skipped`;
      this.#host.warn('bad-css', message, block.locate(offset));
      return undefined;
    }
  }

  #import([target = '', ...rest]: string[], { source, layer }: Block): void {
    const named = /^layer(?:\((.*)\))?$/.exec(rest[0] ?? '');
    if (!matchesMedia(rest.slice(named ? 1 : 0).join(' '), this.#host.media)) return;
    this.addExternalSheet(
      parseUrl(target) ?? unquote(target),
      source,
      named ? this.#layerNamed(named[1] ?? '') : layer,
    );
  }

  #layerNamed(name: string): number {
    return getOrCreate(this.#layers, name || ` ${this.#layers.size}`, () => this.#layers.size);
  }
}

function listBytesOf({ prelude, declarations, rules }: Rule): number {
  const own = declarations.reduce((sum, { value }) => sum + cssBytes(value), cssBytes(prelude));
  return rules.reduce((sum, rule) => sum + listBytesOf(rule), own);
}

function byStrength(a: StyleRule, b: StyleRule): number {
  return a.layer - b.layer || a.selector.specificity - b.selector.specificity || a.order - b.order;
}
