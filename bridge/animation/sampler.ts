import type { ComputedStyle } from '../../css/computed-style.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import { CssAnimations } from './css/css-animations.js';
import type { FragmentClocks } from './smil/fragment-clocks.js';
import type { Sandwich } from './smil/sandwich.js';
import { SmilAnimations } from './smil/smil-animations.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';
import type { EffectStack } from './web/effect-stack.js';

interface Target {
  readonly element: SourceElement;
  readonly sandwiches: readonly Sandwich[];
  readonly stack: EffectStack | undefined;
}

/** Follows the edits of a document, and overlays its elements with what all animations give at the engine's time. */
export class Sampler {
  readonly smil: SmilAnimations;
  /** Whether the document has changed other than by animation. */
  wasEdited = false;
  readonly #engine: SVGAnimationEngine;
  readonly #fragments: FragmentClocks;
  readonly #css: CssAnimations;
  #inserted = new Set<SourceElement>();
  /** Subtrees that a walk from the root does not reach. */
  readonly #shadowRoots = new Set<SourceElement>();
  /** Whose overlays are out of date. */
  #outdated: Set<EffectStack> | 'all' = 'all';
  #scannedRoot: SourceElement | undefined;
  #hasFollowedStyles = false;
  #stopObserving: (() => void) | undefined;
  #order = { version: -1, targets: [] as Target[] };

  constructor(engine: SVGAnimationEngine, fragments: FragmentClocks) {
    this.#engine = engine;
    this.#fragments = fragments;
    this.smil = new SmilAnimations(engine.context, engine.documentRoot, fragments);
    this.#css = new CssAnimations(engine);
  }

  /** Whether any overlay is out of date. */
  get isStale(): boolean {
    return this.#outdated === 'all' || this.#outdated.size > 0;
  }

  /** Notes a change to the animations of one element, or else to anything. What is below an element may inherit it. */
  outdate(stack?: EffectStack): void {
    if (!stack || stack.element.children.length > 0) this.#outdated = 'all';
    else if (this.#outdated !== 'all') this.#outdated.add(stack);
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
    if (this.#outdated !== 'all' && restyled.length === 0 && this.smil.motions.length === 0) {
      for (const stack of this.#outdated) {
        stack.sample(context.styles.styleAround(stack.element));
        effects.release(stack);
      }
      this.#outdated.clear();
      return;
    }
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
    this.#sampleTargets();
    for (const sandwich of this.smil.motions) sandwich.sample();
    if (subtrees.length > 0) effects.reportProgress();
    this.#outdated = new Set();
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

  #sampleTargets(): void {
    const { effects, context } = this.#engine;
    const { budget } = context.userAgent;
    // Siblings follow each other, and all that they inherit has been sampled by then.
    let parent: SourceElement | null | undefined;
    let around: ComputedStyle | undefined;
    for (const { element, sandwiches, stack } of this.#targets()) {
      budget.tick();
      for (const sandwich of sandwiches) sandwich.sample();
      if (!stack) continue;
      if (!around || element.parent !== parent) around = context.styles.styleAround(element);
      parent = element.parent;
      stack.sample(around);
      effects.release(stack);
    }
  }

  /** Ancestors come first, since values can be inherited from them. */
  #targets(): readonly Target[] {
    const { stacks, version: effectsVersion } = this.#engine.effects;
    const { byTarget, version: smilVersion } = this.smil;
    const version = smilVersion + effectsVersion;
    if (version !== this.#order.version) {
      const targets = Array.from(new Set([...byTarget.keys(), ...stacks.keys()]), (element) => ({
        element,
        depth: depthOf(element),
        sandwiches: byTarget.get(element) ?? [],
        stack: stacks.get(element),
      }));
      this.#order = { version, targets: targets.sort((a, b) => a.depth - b.depth) };
    }
    return this.#order.targets;
  }

  #note(change: DocumentChange): void {
    if (change.kind === 'overlay' || (change.kind === 'attribute' && change.animated)) return;
    this.wasEdited = true;
    this.#outdated = 'all';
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
    if (element.isConnected) return;
    this.#css.forget(element);
    this.#engine.effects.forgetSpent(element);
  }
}

function depthOf(element: SourceElement): number {
  let depth = 0;
  for (let at = element.parent; at; at = at.parent) depth++;
  return depth;
}
