import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import { quote, type Warn } from '../../core/diagnostics.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Declaration } from '../declaration.js';
import { isPseudoElement } from '../pseudo-elements.js';
import { parseUrl, splitTopLevel, unquote, words } from '../values/syntax.js';
import { isSupported, type Media, matchesMedia } from './conditions.js';
import { parseSheet, type Rule } from './parse-sheet.js';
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

/** An at-rule that another part of the engine gives meaning to: `@font-face` or `@keyframes`. */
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
/** A character of a selector takes about this many times the memory of one of a value, once it is compiled. */
const SELECTOR_WEIGHT = 20;
const DEEPEST_IMPORT = 64;
const WITHOUT_EFFECT = new Set(['charset', 'namespace', 'page']);

/** All rules that apply to a document under given media, indexed by what their subject must have. */
export class RuleSet {
  readonly features: SelectorFeatures;
  readonly atRules: AtRule[] = [];
  readonly #host: SheetHost;
  readonly #selectors: SelectorCompiler;
  readonly #rulesByKey = new Map<string, StyleRule[]>();
  readonly #layers = new Map<string, number>();
  readonly #importing = new Set<string>();
  #count = 0;

  constructor(host: SheetHost) {
    this.#host = host;
    this.#selectors = new SelectorCompiler(host.budget);
    this.features = this.#selectors.features;
  }

  addSheet(text: string, source: SheetSource, layer: number = UNLAYERED): void {
    const { owner } = source;
    const rules = parseSheet(text, (message, line) => {
      const place = owner.localName === 'style' && owner.line ? { line: owner.line + line - 1, column: 1 } : owner;
      this.#host.warn('bad-css', `A part of the style sheet is skipped: ${message}`, place);
    });
    this.#addRules(rules, source, layer, undefined);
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
    const pseudo = isPseudoElement(styled) ? styled.localName : '';
    const element = pseudo ? (styled.parent as SourceElement) : styled;
    const matched: StyleRule[] = [];
    const test = (key: string): void => {
      for (const rule of this.#rulesByKey.get(pseudo + key) ?? NO_RULES)
        if (rule.selector.matches(element)) matched.push(rule);
    };
    test('*');
    test(element.localName);
    if (element.attributes.has('id')) test(`#${element.attributes.get('id')}`);
    for (const name of new Set(element.get('class')?.split(/\s+/))) test(`.${name}`);
    return matched.sort(
      (a, b) => a.layer - b.layer || a.selector.specificity - b.selector.specificity || a.order - b.order,
    );
  }

  /** `parent` is the selector of the style rule that these are nested in. */
  #addRules(rules: readonly Rule[], source: SheetSource, layer: number, parent: string | undefined): void {
    for (const rule of rules) {
      const { name, prelude } = rule;
      const enter = (selector: string | undefined, inLayer: number = layer): void => {
        if (selector !== undefined) this.#addStyleRule(selector, rule.declarations, source, inLayer);
        this.#addRules(rule.rules, source, inLayer, selector);
      };
      if (name === undefined) enter(parent === undefined ? prelude : nest(prelude, parent, this.#host.budget));
      else if (name === 'media' || name === 'supports') {
        if (name === 'media' ? matchesMedia(prelude, this.#host.media) : isSupported(prelude)) enter(parent);
      } else if (name === 'layer')
        enter(parent, splitTopLevel(prelude, ',').map((named) => this.#layerNamed(named))[0]);
      else if (name === 'import') this.#import(words(prelude), source, layer);
      else if (name === 'font-face' || name === 'keyframes') this.atRules.push({ ...rule, source });
      else if (!WITHOUT_EFFECT.has(name))
        this.#host.warn('unsupported-css', `${quote(`@${name}`)} is not supported`, source.owner);
    }
  }

  #import([target = '', ...rest]: string[], source: SheetSource, layer: number): void {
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

  #addStyleRule(
    text: string,
    declarations: readonly Declaration[],
    { origin, owner }: SheetSource,
    layer: number,
  ): void {
    if (declarations.length === 0) return;
    try {
      for (const selector of this.#selectors.compile(text)) {
        const rule = { selector, declarations, origin, layer, order: this.#count++ };
        getOrCreate(this.#rulesByKey, selector.key, () => []).push(rule);
      }
    } catch {
      this.#host.warn('bad-css', `The selector ${quote(text)} is not supported, so its rule is skipped`, owner);
    }
  }
}

function nest(selectors: string, parent: string, budget: Budget): string {
  budget.spend('variableExpansion', parent.length * selectors.split(/[,&]/).length * SELECTOR_WEIGHT);
  return splitTopLevel(selectors, ',')
    .map((selector) => (selector.includes('&') ? selector : `& ${selector}`).replaceAll('&', () => `:is(${parent})`))
    .join(',');
}
