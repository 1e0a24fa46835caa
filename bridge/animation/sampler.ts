import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { CssAnimations } from './css/css-animations.js';
import type { FragmentClocks } from './smil/fragment-clocks.js';
import { SmilAnimations } from './smil/smil-animations.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';

/** Follows the edits of a document, and overlays its elements with what all animations give at the engine's time. */
export class Sampler {
  readonly smil: SmilAnimations;
  /** Whether the overlays are out of date. */
  isStale = true;
  /** Whether the document has changed other than by animation. */
  wasEdited = false;
  readonly #engine: SVGAnimationEngine;
  readonly #fragments: FragmentClocks;
  readonly #css: CssAnimations;
  #inserted = new Set<SourceElement>();
  /** Subtrees that a walk from the root does not reach. */
  readonly #shadowRoots = new Set<SourceElement>();
  #scannedRoot: SourceElement | undefined;
  #hasFollowedStyles = false;
  #stopObserving: (() => void) | undefined;
  #order = { version: '', targets: [] as SourceElement[] };

  constructor(engine: SVGAnimationEngine, fragments: FragmentClocks) {
    this.#engine = engine;
    this.#fragments = fragments;
    this.smil = new SmilAnimations(engine.context, engine.documentRoot, fragments);
    this.#css = new CssAnimations(engine);
  }

  observe(): void {
    this.#stopObserving ??= this.#engine.context.document.observe((change) => this.#note(change));
  }

  stopObserving(): void {
    this.#stopObserving?.();
    this.#stopObserving = undefined;
  }

  /** Brings the timing graph up to date with the document. */
  refreshTiming(): void {
    const { root } = this.#engine.context.document;
    if (root !== this.#scannedRoot) {
      this.#scannedRoot?.walk((element) => this.#noteMove(element));
      root.walk((element) => this.smil.noteMove(element));
      this.#scannedRoot = root;
      this.#hasFollowedStyles = false;
    }
    this.smil.refresh();
    this.#engine.documentRoot.settle();
    for (const clock of this.#fragments.connected) clock.root.settle();
  }

  /** `restyled` are the elements whose declarations an edit has changed. `'loaded'` says that the sheets may be new. */
  sample(restyled: readonly SourceElement[] | 'all' | 'loaded' = [], contained?: ReadonlySet<SourceElement>): void {
    const { effects, context } = this.#engine;
    this.wasEdited = false;
    this.refreshTiming();
    const isNew = restyled === 'loaded' || !this.#hasFollowedStyles;
    const changed = typeof restyled === 'string' || isNew ? [context.document.root, ...this.#shadowRoots] : restyled;
    const subtrees = [...changed, ...this.#inserted];
    const isWhole = changed !== restyled;
    const inserted = this.#inserted;
    const standsAlone = (element: SourceElement): boolean =>
      !isWhole && !!contained?.has(element) && !inserted.has(element);
    this.#inserted = new Set();
    this.#hasFollowedStyles = true;
    if (subtrees.length > 0)
      this.#css.follow(subtrees, isNew || !context.isDynamic() ? 'document' : 'edit', standsAlone);
    const reclassed = this.smil.classes.filter((sandwich) => sandwich.sample());
    if (reclassed.length > 0) this.#followClasses(reclassed.map(({ target }) => target));
    for (const target of this.#targets()) {
      context.userAgent.budget.tick();
      for (const sandwich of this.smil.byTarget.get(target) ?? []) sandwich.sample();
      effects.sample(target);
    }
    for (const sandwich of this.smil.motions) sandwich.sample();
    if (subtrees.length > 0) effects.reportProgress();
    this.isStale = false;
  }

  #followClasses(elements: readonly SourceElement[]): void {
    const { styles, document } = this.#engine.context;
    const { relational, siblings } = styles.rules.features;
    const scopes = new Set(
      elements.map((element) => (relational ? document.root : (siblings && element.parent) || element)),
    );
    for (const scope of scopes) scope.walk((element) => styles.markStale(element));
    this.#css.follow(scopes, 'document');
  }

  /** Ancestors come first, since values can be inherited from them. */
  #targets(): readonly SourceElement[] {
    const { effects } = this.#engine;
    const version = `${this.smil.version} ${effects.version}`;
    if (version !== this.#order.version) {
      const depths = new Map(
        [...this.smil.byTarget.keys(), ...effects.targets].map((target) => [target, depthOf(target)]),
      );
      this.#order = { version, targets: [...depths].sort((a, b) => a[1] - b[1]).map(([target]) => target) };
    }
    return this.#order.targets;
  }

  #note(change: DocumentChange): void {
    if (change.kind === 'overlay' || (change.kind === 'attribute' && change.animated)) return;
    this.wasEdited = this.isStale = true;
    this.smil.noteEdit(change);
    if (change.kind !== 'inserted' && change.kind !== 'removed') return;
    const { child, kind } = change;
    child.walk((element) => this.#noteMove(element));
    if (kind === 'inserted') this.#inserted.add(child);
    if (kind === 'removed') this.#shadowRoots.delete(child);
    else if (child.document !== change.element.document) this.#shadowRoots.add(child);
  }

  #noteMove(element: SourceElement): void {
    this.smil.noteMove(element);
    if (!element.isConnected) this.#css.forget(element);
  }
}

function depthOf(element: SourceElement): number {
  let depth = 0;
  for (let at = element.parent; at; at = at.parent) depth++;
  return depth;
}
