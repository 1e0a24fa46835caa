import type { Budget } from '../core/budget.js';
import { quote } from '../core/diagnostics.js';
import { XHTML_NAMESPACE } from '../dom/namespaces.js';
import type { SourceDocument } from '../dom/source-document.js';
import type { SourceElement } from '../dom/source-element.js';
import { Cascade, type Cascaded } from './cascade.js';
import { computeStyle, type MeasureFont } from './compute-style.js';
import { overlayOf } from './computed-overlay.js';
import { type ComputedStyle, initialStyle } from './computed-style.js';
import { type Declaration, placeOfDeclaration } from './declaration.js';
import { varied } from './paint-variants.js';
import { pseudoElementsOf } from './pseudo-elements.js';
import { type Registry, registryOf } from './registered-properties.js';
import { collectRules } from './sheets/document-sheets.js';
import type { AtRule, RuleSet, SheetHost } from './sheets/rule-set.js';
import type { UnitContext } from './values/numeric.js';

export interface StyleHost extends SheetHost {
  readonly userSheet: string | undefined;
  readonly budget: Budget;
  readonly measureFont?: MeasureFont;
  /** Whether the document is drawn once, so that no style is compared with a later one. */
  isStatic?(): boolean;
}

/** About what a computed style costs in memory, and each custom property that it does not share. */
const STYLE_BYTES = 500;
const VARIABLE_BYTES = 50;
/** What a declaration takes only while a style is computed, which matters when they are very many. */
const SETTING_BYTES = 200;
const MANY_DECLARATIONS = 10_000;

/** Gives the computed styles of one document's elements. */
export class StyleEngine {
  readonly #document: SourceDocument;
  readonly #host: StyleHost;
  readonly #initial = initialStyle();
  /** Elements whose cascade was dropped, which `recascade` has yet to report. */
  readonly #unreported = new WeakSet<SourceElement>();
  #cascade: Cascade | undefined;

  constructor(document: SourceDocument, host: StyleHost) {
    this.#document = document;
    this.#host = host;
  }

  get rules(): RuleSet {
    return this.#currentCascade().rules;
  }

  /** The custom properties that `@property` rules give a type. */
  get registry(): Registry {
    return registryOf(this.rules.atRules, this.#host.media, this.#warnOfRegistration);
  }

  readonly #warnOfRegistration = ({ prelude, source }: AtRule): void => {
    const message = `@property ${quote(prelude)} needs a syntax, inherits and a fitting initial-value, so it is skipped`;
    this.#host.warn('bad-css', message, source.owner);
  };

  /** Forgets every style, after a change to the sheets or to what units are measured against. */
  reset(): void {
    this.#cascade = undefined;
  }

  /** The style of an element where it stands in its document. */
  styleOf(element: SourceElement): ComputedStyle {
    const line = lineTo(element);
    let style = this.#initial;
    for (let at = line.length - 1; at >= 0; at--) style = this.styleUnder(style, line[at]);
    return style;
  }

  /** The style of an element as a child of anything, such as a `use`. */
  styleUnder(parent: ComputedStyle, element: SourceElement): ComputedStyle {
    const style = this.#computeShared(this.#cascadedOf(element), parent, element);
    return overlayOf(element)?.over(style) ?? style;
  }

  /** The declarations that apply to an element, from weakest to strongest. */
  declarationsOf(element: SourceElement): readonly Declaration[] {
    return this.#cascadedOf(element).declarations;
  }

  /** The style of an element without its own animated values, and with `overrides` on top. */
  baseStyleOf(element: SourceElement, overrides: readonly Declaration[] = []): ComputedStyle {
    const parent = this.styleAround(element);
    const cascaded = this.#currentCascade().of(element, 'none');
    if (overrides.length === 0) return this.#computeShared(cascaded, parent, element);
    return this.#compute([...cascaded.declarations, ...overrides], parent, element);
  }

  /** The style that an element's CSS animations and transitions build on: SMIL counts, and they do not. */
  styleUnderEffects(element: SourceElement, parent: ComputedStyle = this.styleAround(element)): ComputedStyle {
    const hasText = element.animatedProperties('animation')?.size || element.animatedProperties('transition')?.size;
    const cascaded = hasText ? this.#currentCascade().of(element, 'smil') : this.#cascadedOf(element);
    const style = this.#computeShared(cascaded, parent, element);
    return overlayOf(element)?.smil.over(style) ?? style;
  }

  /** The style that an element inherits from where it stands. */
  styleAround({ parent }: SourceElement): ComputedStyle {
    return parent ? this.styleOf(parent) : this.#initial;
  }

  /** The style of an element with no animated value, of its own or inherited. */
  restingStyleOf(element: SourceElement): ComputedStyle {
    const cascade = this.#currentCascade();
    return lineTo(element).reduceRight(
      (parent, next) => this.#computeShared(cascade.of(next, 'none'), parent, next),
      this.#initial,
    );
  }

  /** Has the next style of an element show its present overlays, without waiting for an update. */
  markStale(element: SourceElement): void {
    if (element.cascade) this.#unreported.add(element);
    element.cascade = undefined;
  }

  /** Runs the cascade again for an element, and tells whether other declarations apply than were last used. */
  recascade(element: SourceElement): boolean {
    let changed = this.#recascade(element);
    for (const pseudo of pseudoElementsOf(element)) changed = this.#recascade(pseudo) || changed;
    return changed;
  }

  #recascade(element: SourceElement): boolean {
    const old = element.cascade as Cascaded | undefined;
    if (this.#unreported.delete(element)) {
      element.cascade = undefined;
      return true;
    }
    if (!old) return false;
    const cascaded = this.#currentCascade().of(element);
    if (cascaded.equals(old)) return false;
    element.cascade = cascaded;
    return true;
  }

  /** What the relative units in an element's attributes are measured against. */
  unitsOf(style: ComputedStyle): UnitContext {
    const { media, measureFont } = this.#host;
    const emsOf: UnitContext['emsOf'] = measureFont && ((unit) => measureFont(style, unit));
    return { fontSize: style.fontSize, rootFontSize: this.rootFontSize, viewport: media.viewport, emsOf };
  }

  get rootFontSize(): number {
    return this.styleUnder(this.#initial, this.#document.top).fontSize;
  }

  #currentCascade(): Cascade {
    this.#cascade ??= new Cascade(
      collectRules(this.#document, this.#host.userSheet, this.#host),
      this.#host.warn,
      this.#host.budget,
    );
    return this.#cascade;
  }

  /** Makes a style from that of the cascade's basis, unless that would have to be computed for this one alone. */
  #derive({ basis, changes }: Cascaded, parent: ComputedStyle, element: SourceElement): ComputedStyle | undefined {
    if (!basis) return undefined;
    const isWorthIt = basis.lastVariedUnder === parent || basis.under(parent);
    basis.lastVariedUnder = parent;
    return isWorthIt ? varied(this.#computeShared(basis, parent, element), changes) : undefined;
  }

  #cascadedOf(element: SourceElement): Cascaded {
    const cascaded = element.cascade as Cascaded | undefined;
    if (cascaded && cascaded.cascade === this.#cascade) return cascaded;
    const fresh = this.#currentCascade().of(element);
    // A mark's own style is a third of its memory, and is not asked for again once it is built.
    element.cascade = fresh.basis && !element.firstChild && this.#host.isStatic?.() ? undefined : fresh;
    return fresh;
  }

  #computeShared(cascaded: Cascaded, parent: ComputedStyle, element: SourceElement): ComputedStyle {
    const { heritage } = parent;
    if (cascaded.isEmpty && heritage !== this.#initial && heritage.passesOnAll) return heritage;
    let style = cascaded.under(heritage);
    if (!style) {
      style = this.#derive(cascaded, heritage, element) ?? this.#compute(cascaded.declarations, heritage, element);
      const ownVariables = style.custom === heritage.custom ? 0 : style.custom.size;
      this.#host.budget.allocate(STYLE_BYTES + ownVariables * VARIABLE_BYTES, element);
      cascaded.remember(heritage, style);
      // The element has turned out to say `inherit` of an animated value.
      if (parent.heritage !== heritage) return this.#computeShared(cascaded, parent, element);
    }
    return style;
  }

  #compute(declarations: readonly Declaration[], parent: ComputedStyle, element: SourceElement): ComputedStyle {
    const { media, budget, warn, measureFont } = this.#host;
    if (declarations.length > MANY_DECLARATIONS) budget.allocate(declarations.length * SETTING_BYTES, element);
    return computeStyle(declarations, parent, {
      isHtml: element.namespaceURI === XHTML_NAMESPACE,
      rootFontSize: parent === this.#initial ? parent.fontSize : this.rootFontSize,
      viewport: media.viewport,
      colorScheme: media.colorScheme,
      budget,
      registry: this.registry,
      measureFont,
      warn: (code, message, source) => warn(code, message, source ? placeOfDeclaration(source, element) : element),
    });
  }
}

/** An element and its ancestors. */
function lineTo(element: SourceElement): SourceElement[] {
  const line: SourceElement[] = [];
  for (let at: SourceElement | null = element; at; at = at.parent) line.push(at);
  return line;
}
