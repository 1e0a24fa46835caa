import type { Budget } from '../core/budget.js';
import { getOrCreate, RecentCache } from '../core/collections.js';
import type { Warn } from '../core/diagnostics.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';
import { placeOfAttribute } from '../dom/xml/places.js';
import type { ComputedStyle } from './computed-style.js';
import type { Declaration } from './declaration.js';
import { defaultDeclarations } from './element-defaults.js';
import { isPresentationAttribute } from './properties/table.js';
import { parseDeclarations } from './sheets/parse-sheet.js';
import type { Origin, RuleSet, StyleRule } from './sheets/rule-set.js';

/** The declarations that apply to an element, from weakest to strongest. Like elements share one. */
export class Cascaded {
  readonly key: string;
  readonly declarations: readonly Declaration[];
  /** The cascade that made it. */
  readonly cascade: Cascade;
  // Most are computed under one parent only, which then needs no map.
  #parent: ComputedStyle | undefined;
  #style: ComputedStyle | undefined;
  #others: WeakMap<ComputedStyle, ComputedStyle> | undefined;

  constructor(key: string, declarations: readonly Declaration[], cascade: Cascade) {
    this.key = key;
    this.declarations = declarations;
    this.cascade = cascade;
  }

  /** What it has been computed to under a parent style. */
  under(parent: ComputedStyle): ComputedStyle | undefined {
    return parent === this.#parent ? this.#style : this.#others?.get(parent);
  }

  remember(parent: ComputedStyle, style: ComputedStyle): void {
    if (this.#parent) {
      this.#others ??= new WeakMap();
      this.#others.set(parent, style);
    } else {
      this.#parent = parent;
      this.#style = style;
    }
  }
}

const NO_OVERLAY: ReadonlyMap<string, string> = new Map();

/** Orders the declarations of elements under one set of rules. */
export class Cascade {
  readonly rules: RuleSet;
  readonly #warn: Warn;
  readonly #budget: Budget;
  readonly #shared = new RecentCache<string, Cascaded>(4096);

  constructor(rules: RuleSet, warn: Warn, budget: Budget) {
    this.#budget = budget;
    this.rules = rules;
    this.#warn = warn;
  }

  /** `overlays` says which animated values count. */
  of(element: SourceElement, overlays: 'all' | 'smil' | 'none' = 'all'): Cascaded {
    const animated = overlays === 'all';
    const defaults = defaultDeclarations(element);
    const hints = presentationHints(element, overlays !== 'none');
    const matched = this.rules.match(element);
    const inline = element.attributes.get('style') ?? '';
    const smil = (overlays !== 'none' && element.animatedProperties('smil')) || NO_OVERLAY;
    const animation = (animated && element.animatedProperties('animation')) || NO_OVERLAY;
    const transition = (animated && element.animatedProperties('transition')) || NO_OVERLAY;

    let key = `${defaults}\0${inline}\0`;
    for (const { name, value } of hints) key += `${name}\x01${value}\x01`;
    for (const { order } of matched) key += `${order},`;
    for (const [name, value] of smil) key += `\x04${name}\x01${value}`;
    for (const [name, value] of animation) key += `\x02${name}\x01${value}`;
    for (const [name, value] of transition) key += `\x03${name}\x01${value}`;

    return getOrCreate(this.#shared, key, () => {
      const warn = (message: string, offset: number): void =>
        this.#warn('bad-css', `A part of the style is skipped: ${message}`, placeOfAttribute(element, 'style', offset));
      const parse = (text: string): readonly Declaration[] =>
        text ? parseDeclarations(text, { budget: this.#budget, warn }) : [];
      const user = declarationsOf(matched, 'user');
      const author = declarationsOf(matched, 'author').concat(parse(inline));
      // A user's rule beats a presentation attribute, or it could restyle almost no SVG.
      const declarations = parse(defaults)
        .map(({ name, value }): Declaration => ({ name, value }))
        .concat(hints);
      for (const one of user.concat(author)) if (!one.important) declarations.push(one);
      for (const [name, value] of smil) declarations.push({ name, value, fromAttribute: true });
      for (const [name, value] of animation) declarations.push({ name, value });
      for (const one of author.concat(user)) if (one.important) declarations.push(one);
      for (const [name, value] of transition) declarations.push({ name, value });
      return new Cascaded(key, declarations, this);
    });
  }
}

function declarationsOf(rules: readonly StyleRule[], origin: Origin): Declaration[] {
  return rules.length === 0 ? [] : rules.flatMap((rule) => (rule.origin === origin ? rule.declarations : []));
}

/** `fill` is timing on an animation element. Outside SVG, `direction` is left to the element: it may be an angle. */
export function isPresentationAttributeOf({ namespaceURI, localName }: SourceElement, name: string): boolean {
  if (name === 'fill') return localName !== 'set' && !localName.startsWith('animate');
  return isPresentationAttribute(name) && (name !== 'direction' || namespaceURI === SVG_NAMESPACE);
}

function presentationHints(element: SourceElement, animated: boolean): Declaration[] {
  const hints: Declaration[] = [];
  if (element.namespaceURI === XHTML_NAMESPACE) return hints;
  const add = (value: string, name: string): void => {
    if (isPresentationAttributeOf(element, name)) hints.push({ name, value: value.trim(), fromAttribute: true });
  };
  element.attributes.forEach(add);
  if (animated) element.animatedAttributes?.forEach(add);
  return hints;
}
