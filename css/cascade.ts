import type { Budget } from '../core/budget.js';
import { RecentCache } from '../core/collections.js';
import type { Warn } from '../core/diagnostics.js';
import { MATHML_NAMESPACE, SVG_NAMESPACE, XHTML_NAMESPACE } from '../dom/namespaces.js';
import type { OverlayLevel, SourceElement } from '../dom/source-element.js';
import { placeOfAttribute } from '../dom/xml/places.js';
import type { ComputedStyle } from './computed-style.js';
import type { Declaration } from './declaration.js';
import { defaultDeclarations } from './element-defaults.js';
import { canVary, mayVary } from './paint-variants.js';
import { isPresentationAttribute } from './properties/table.js';
import { parseDeclarations } from './sheets/parse-sheet.js';
import type { Origin, RuleSet, StyleRule } from './sheets/rule-set.js';

/** Which of a list of attribute names are presentation attributes. */
interface Hints {
  readonly names: readonly string[];
  readonly indices: readonly number[];
  /** Whether each is one in which marks often differ. */
  readonly varies: readonly boolean[];
  readonly hash: number;
}

/** Animated values that are text, from weakest to strongest. */
type Overlays = Readonly<Record<'attributes' | OverlayLevel, readonly Declaration[]>>;

/** All that decides which declarations apply to an element. */
interface Inputs {
  readonly defaults: string;
  readonly hints: Hints;
  /** The value of each of `hints`. */
  readonly values: readonly string[];
  readonly matched: readonly StyleRule[];
  readonly inline: string;
  readonly overlays: Overlays | undefined;
}

const NONE: readonly Declaration[] = [];

/** The declarations that apply to an element. Like elements share one. */
export class Cascaded {
  readonly inputs: Inputs;
  /** The cascade that made it. */
  readonly cascade: Cascade;
  /** Another that it differs from in `changes` alone, all of which `canVary`. */
  readonly basis: Cascaded | undefined;
  readonly changes: readonly Declaration[];
  /** The parent style under which a variant of this one was last computed. */
  lastVariedUnder: ComputedStyle | undefined;
  readonly isEmpty: boolean;
  #declarations: readonly Declaration[] | undefined;
  // Most are computed under one parent only, which then needs no map.
  #parent: ComputedStyle | undefined;
  #style: ComputedStyle | undefined;
  #others: WeakMap<ComputedStyle, ComputedStyle> | undefined;

  /** `own` are the declarations of the `style` attribute or, with a `basis`, the changes to that. */
  constructor(inputs: Inputs, cascade: Cascade, own: readonly Declaration[], basis?: Cascaded) {
    this.inputs = inputs;
    this.cascade = cascade;
    this.basis = basis;
    this.changes = basis ? own : NONE;
    if (!basis) this.#declarations = ordered(inputs, cascade.parse(inputs.defaults), own);
    this.isEmpty = this.#declarations?.length === 0;
  }

  /** From weakest to strongest. */
  get declarations(): readonly Declaration[] {
    const { inputs, cascade } = this;
    this.#declarations ??= ordered(inputs, cascade.parse(inputs.defaults), cascade.parse(inputs.inline));
    return this.#declarations;
  }

  equals(other: Cascaded): boolean {
    return this === other || (this.cascade === other.cascade && sameInputs(this.inputs, other.inputs));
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

/** About what these cost in memory. */
const CASCADED_BYTES = 350;
const ENTRY_BYTES = 8;

const NO_HINTS: Hints = { names: [], indices: [], varies: [], hash: 0 };

/** Orders the declarations of elements under one set of rules. */
export class Cascade {
  readonly rules: RuleSet;
  readonly #warn: Warn;
  readonly #budget: Budget;
  /** By the hash of their inputs. */
  readonly #shared = new RecentCache<number, Cascaded>(1024);
  /** By the hash of those inputs that do not vary, with the declarations of their `style` attribute. */
  readonly #bases = new RecentCache<number, { cascaded: Cascaded; inline: readonly Declaration[] }>(256);
  readonly #hints = new RecentCache<readonly string[], { of: SourceElement['localName']; hints: Hints }>(256);

  constructor(rules: RuleSet, warn: Warn, budget: Budget) {
    this.#budget = budget;
    this.rules = rules;
    this.#warn = warn;
  }

  /** `overlays` says which animated values count. */
  of(element: SourceElement, overlays: 'all' | 'smil' | 'none' = 'all'): Cascaded {
    const hints = this.#hintsOf(element);
    const { texts } = element.attributes;
    const inputs: Inputs = {
      defaults: defaultDeclarations(element),
      hints,
      values: hints.indices.map((at) => texts[at]),
      matched: this.rules.match(element),
      inline: element.attributes.get('style') ?? '',
      overlays: overlays !== 'none' && element.hasOverlay ? overlaysOf(element, overlays === 'all') : undefined,
    };
    let fixed = hashOf(inputs.defaults, hints.hash);
    let varying = hashOf(inputs.inline, 0);
    for (let at = 0; at < inputs.values.length; at++) {
      if (hints.varies[at]) varying = hashOf(inputs.values[at], varying);
      else fixed = hashOf(inputs.values[at], fixed);
    }
    for (const { order } of inputs.matched) fixed = mix(fixed, order);
    if (inputs.overlays) fixed = hashOf(JSON.stringify(inputs.overlays), fixed);
    const hash = mix(fixed, varying);
    const known = this.#shared.get(hash);
    if (known && sameInputs(known.inputs, inputs)) return known;
    const cascaded = this.#create(inputs, fixed, element);
    this.#shared.set(hash, cascaded);
    return cascaded;
  }

  /** Parses declarations, and reports their faults as those of an element's `style` attribute. */
  parse(text: string, element?: SourceElement): readonly Declaration[] {
    if (text === '') return NONE;
    return parseDeclarations(text, {
      budget: this.#budget,
      warn: (message, offset) =>
        element &&
        this.#warn('bad-css', `A part of the style is skipped: ${message}`, placeOfAttribute(element, 'style', offset)),
    });
  }

  #create(inputs: Inputs, fixedHash: number, element: SourceElement): Cascaded {
    this.#budget.allocate(CASCADED_BYTES + inputs.matched.length * ENTRY_BYTES, element);
    const inline = this.parse(inputs.inline, element);
    const key = mix(fixedHash, inline.length);
    const basis = this.#bases.get(key);
    const changes = basis && changesFrom(basis.cascaded, basis.inline, inputs, inline);
    if (changes) return new Cascaded(inputs, this, changes, basis.cascaded);
    const cascaded = new Cascaded(inputs, this, inline);
    this.#budget.allocate(cascaded.declarations.length * ENTRY_BYTES, element);
    this.#bases.set(key, { cascaded, inline });
    return cascaded;
  }

  #hintsOf(element: SourceElement): Hints {
    const all = element.attributes.names;
    if (all.length === 0 || isMarkup(element)) return NO_HINTS;
    const isShared = element.namespaceURI === SVG_NAMESPACE;
    const known = isShared ? this.#hints.get(all) : undefined;
    if (known?.of === element.localName) return known.hints;
    const names = all.filter((name) => isPresentationAttributeOf(element, name));
    const hints = {
      names,
      indices: names.map((name) => all.indexOf(name)),
      varies: names.map(mayVary),
      hash: names.reduce((hash, name) => hashOf(name, hash), 0),
    };
    if (isShared) this.#hints.set(all, { of: element.localName, hints });
    return hints;
  }
}

/** Stays within the small integers, which a map holds with no allocation. */
const mix = (hash: number, value: number): number => (Math.imul(hash ^ value, 0x01000193) + (hash >> 15)) & 0x3fffffff;

function hashOf(text: string, seed: number): number {
  let hash = mix(seed, text.length);
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function sameFrame(a: Inputs, b: Inputs): boolean {
  return a.defaults === b.defaults && sameItems(a.hints.names, b.hints.names) && sameItems(a.matched, b.matched);
}

function sameInputs(a: Inputs, b: Inputs): boolean {
  const sameOverlays = a.overlays === b.overlays || JSON.stringify(a.overlays) === JSON.stringify(b.overlays);
  return a.inline === b.inline && sameItems(a.values, b.values) && sameFrame(a, b) && sameOverlays;
}

/** The winning declarations in which `inputs` differ from `basis`, where that is all and they all `canVary`. */
function changesFrom(
  basis: Cascaded,
  basisInline: readonly Declaration[],
  inputs: Inputs,
  inline: readonly Declaration[],
): Declaration[] | undefined {
  const old = basis.inputs;
  if (inputs.overlays || old.overlays || inline.length !== basisInline.length || !sameFrame(old, inputs))
    return undefined;
  const winnerOf = (name: string): Declaration | undefined => basis.declarations.findLast((one) => one.name === name);
  let changes = NONE;
  for (let at = 0; at < inputs.values.length; at++) {
    if (inputs.values[at] === old.values[at]) continue;
    const hint = { name: inputs.hints.names[at], value: inputs.values[at], fromAttribute: true };
    if (!canVary(hint) || !winnerOf(hint.name)?.fromAttribute) return undefined;
    changes = changes.length === 0 ? [hint] : [...changes, hint];
  }
  for (let at = 0; at < inline.length; at++) {
    const own = inline[at];
    const other = basisInline[at];
    if (own.name !== other.name || own.important !== other.important) return undefined;
    if (own.value === other.value) continue;
    if (!canVary(own) || winnerOf(own.name) !== other) return undefined;
    changes = changes.length === 0 ? [own] : [...changes, own];
  }
  return changes as Declaration[];
}

/** https://drafts.csswg.org/css-cascade-5/#cascade-sort */
function ordered(inputs: Inputs, defaults: readonly Declaration[], inline: readonly Declaration[]): Declaration[] {
  const { hints, values, matched, overlays } = inputs;
  // They stand in no file, so they have no offset.
  const declarations = defaults.map(({ name, value }): Declaration => ({ name, value }));
  const add = (list: readonly Declaration[] = NONE, important = false): void => {
    for (const one of list) if ((one.important ?? false) === important) declarations.push(one);
  };
  const addRules = (origin: Origin, important: boolean): void => {
    for (const rule of matched) if (rule.origin === origin) add(rule.declarations, important);
  };
  for (let at = 0; at < values.length; at++) {
    declarations.push({ name: hints.names[at], value: values[at].trim(), fromAttribute: true });
  }
  add(overlays?.attributes);
  // A user's rule beats a presentation attribute, or it could restyle almost no SVG.
  addRules('user', false);
  addRules('author', false);
  add(inline);
  add(overlays?.smil);
  add(overlays?.animation);
  addRules('author', true);
  add(inline, true);
  addRules('user', true);
  add(overlays?.transition);
  return declarations;
}

function overlaysOf(element: SourceElement, withEffects: boolean): Overlays | undefined {
  const listOf = (values: ReadonlyMap<string, string> | undefined, fromAttribute = false): readonly Declaration[] =>
    values?.size ? Array.from(values, ([name, value]) => ({ name, value, fromAttribute })) : NONE;
  const attributes = listOf(isMarkup(element) ? undefined : element.animatedAttributes, true)
    .filter(({ name }) => isPresentationAttributeOf(element, name))
    .map((hint) => ({ ...hint, value: hint.value.trim() }));
  const smil = listOf(element.animatedProperties('smil'), true);
  const animation = withEffects ? listOf(element.animatedProperties('animation')) : NONE;
  const transition = withEffects ? listOf(element.animatedProperties('transition')) : NONE;
  const isEmpty = attributes.length + smil.length + animation.length + transition.length === 0;
  return isEmpty ? undefined : { attributes, smil, animation, transition };
}

/** `fill` is timing on an animation element. Outside SVG, `direction` is left to the element: it may be an angle. */
export function isPresentationAttributeOf({ namespaceURI, localName }: SourceElement, name: string): boolean {
  if (name === 'fill') return localName !== 'set' && !localName.startsWith('animate');
  return isPresentationAttribute(name) && (name !== 'direction' || namespaceURI === SVG_NAMESPACE);
}

/** HTML and MathML have no presentation attributes, though some of theirs have the same names. */
function isMarkup({ namespaceURI }: SourceElement): boolean {
  return namespaceURI === XHTML_NAMESPACE || namespaceURI === MATHML_NAMESPACE;
}
