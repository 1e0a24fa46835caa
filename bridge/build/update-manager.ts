import { getOrCreate } from '../../core/collections.js';
import { isPresentationAttribute } from '../../css/properties/table.js';
import { Change } from '../../css/style-changes.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from './element-instance.js';
import { StaleInstances } from './stale-instances.js';
import { StyleInvalidation } from './style-invalidation.js';

/** A part of the engine that has work of its own in each update, such as sampling animations. */
export interface UpdateParticipant {
  /** Runs before edits are applied, and may make more. */
  beforeUpdate?(): void;
  /**
   * Learns whose styles have changed, before their nodes are built. It may make more edits. Those that are `contained`
   * pass nothing new on to their children.
   */
  restyled?(elements: readonly SourceElement[] | 'all', contained: ReadonlySet<SourceElement>): void;
}

/** Follows the edits of a DYNAMIC document, and brings its scene up to date by building only what depends on them. */
export class UpdateManager {
  /** @internal Rises with each update that had something to do. */
  revision = 0;
  readonly #context: BridgeContext;
  readonly #styles: StyleInvalidation;
  readonly #participants = new Set<UpdateParticipant>();
  readonly #wakers = new Set<() => void>();
  readonly #stopObserving: () => void;
  /** Elements whose attributes, text, style or list of children have changed, each with its kinds of `Change`. */
  #edited = new Map<SourceElement, number>();
  /** Of those, the parents whose computed values an animation has changed. */
  readonly #overlaid = new Set<SourceElement>();
  readonly #movedChildren = new Map<SourceElement, Set<SourceElement>>();
  readonly #stale = new StaleInstances();
  #whole: 'none' | 'refresh' | 'rebuild' = 'none';
  #rootFontSize: number | undefined;
  #pending = false;
  #updating = false;

  constructor(context: BridgeContext) {
    this.#context = context;
    this.#styles = new StyleInvalidation(context.styles);
    this.#stopObserving = context.document.observe((change) => this.#note(change));
  }

  addParticipant(participant: UpdateParticipant): () => void {
    this.#participants.add(participant);
    return () => this.#participants.delete(participant);
  }

  /** Calls the listener when the scene falls out of date, outside an update. Gives a function that stops that. */
  onOutdated(listener: () => void): () => void {
    this.#wakers.add(listener);
    return () => this.#wakers.delete(listener);
  }

  invalidate(instance: ElementInstance): void {
    this.#stale.add(instance, Change.node);
    this.#outdate();
  }

  /** Has every node built again in place. */
  invalidateAll(): void {
    if (this.#whole === 'none') this.#whole = 'refresh';
    this.#outdate();
  }

  /** Has every node replaced, as a change of bridges needs. */
  rebuildAll(): void {
    this.#whole = 'rebuild';
    this.#context.restyle();
  }

  /** Forgets pending work, after a build from nothing has made it needless. */
  markCurrent(): void {
    if (this.#edited.size > 0) return;
    this.#whole = 'none';
    this.#stale.clear();
  }

  /** Applies all edits so far to the scene. It paints nothing, and waits for no resource. */
  flush(): void {
    if (this.#updating) return;
    this.#updating = true;
    try {
      this.#context.userAgent.budget.step(() => {
        this.#context.mirror?.flush();
        for (const participant of this.#participants) participant.beforeUpdate?.();
        while (this.#pending) this.#update();
      });
    } catch (error) {
      // The scene is half built, so the next update starts from nothing.
      this.rebuildAll();
      throw error;
    } finally {
      this.#updating = false;
    }
  }

  dispose(): void {
    this.#stopObserving();
    for (const held of [
      this.#participants,
      this.#wakers,
      this.#edited,
      this.#overlaid,
      this.#movedChildren,
      this.#stale,
    ])
      held.clear();
  }

  #note(change: DocumentChange): void {
    const { element, kind } = change;
    this.#rootFontSize ??= this.#context.styles.rootFontSize;
    this.#styles.note(change);
    if (kind === 'attribute') {
      this.#edit(element, changeOfAttribute(change.name));
    } else if (kind === 'overlay') {
      this.#edit(element, change.part === 'motion' ? Change.other | Change.placement : Change.none);
      if (change.part === 'computed' && element.firstChild) this.#overlaid.add(element);
    } else if (kind === 'text') {
      this.#edit(element, Change.other | Change.geometry);
    } else if (kind === 'inserted' || kind === 'removed') {
      this.#edit(element, Change.node);
      getOrCreate(this.#movedChildren, element, () => new Set()).add(change.child);
      // Edits outside the document go unreported, so nothing that was read from there can be trusted when it returns.
      if (kind === 'removed') change.child.walk((gone) => this.#context.dependencies.notify(gone));
    } else if (kind === 'id') {
      this.#context.dependencies.notify(`#${change.id}`);
    } else if (kind === 'root') {
      this.rebuildAll();
    }
    this.#outdate();
  }

  #edit(element: SourceElement, changes: number): void {
    const known = this.#edited.get(element);
    if (known === undefined || (known | changes) !== known) this.#edited.set(element, (known ?? 0) | changes);
  }

  #outdate(): void {
    if (this.#pending) return;
    this.#pending = true;
    if (!this.#updating) for (const wake of this.#wakers) wake();
  }

  #update(): void {
    this.revision++;
    const builder = this.#context.getGVTBuilder();
    this.#context.userAgent.budget.resetTotals();
    const contained = new Set<SourceElement>();
    const restyled = this.#restyle(contained);
    this.#pending = false;
    for (const participant of this.#participants) participant.restyled?.(restyled, contained);
    this.#spreadEdits();
    const whole = this.#whole;
    this.#whole = 'none';
    const changed = new Set<ElementInstance>();
    if (whole === 'rebuild') builder.rebuildScenes();
    else this.#moveChildren(changed);
    this.#movedChildren.clear();
    if (whole === 'refresh') for (const { instance } of builder.scenes) builder.instances.refresh(instance, true, true);
    let lastParent: ElementInstance | null = null;
    while (!this.#stale.isEmpty) {
      this.#stale.drain((instance) => {
        builder.instances.refresh(instance, false, false);
        if (instance.parent && instance.parent !== lastParent) changed.add(instance.parent);
        lastParent = instance.parent;
      });
    }
    this.#finishAncestors(changed);
    builder.settle();
    this.#context.dependencies.sweep();
  }

  #restyle(contained: Set<SourceElement>): readonly SourceElement[] | 'all' {
    const { styles, dependencies, references } = this.#context;
    const restyled = this.#styles.take();
    const overlaid = [...this.#overlaid];
    this.#overlaid.clear();
    const rootFontSize = this.#rootFontSize;
    this.#rootFontSize = undefined;
    if (restyled === 'all' || (rootFontSize !== undefined && rootFontSize !== styles.rootFontSize))
      this.#context.restyle();
    if (restyled === 'all' || this.#whole !== 'none') return 'all';
    for (const element of restyled) {
      this.#edit(element, Change.none);
      if (!this.#passesOn(element)) contained.add(element);
    }
    for (const element of overlaid) if (element.isConnected && this.#passesOn(element)) restyled.push(element);
    for (const element of restyled) {
      if (contained.has(element)) continue;
      // A resource inherits from where it stands, which no instance does for it.
      element.walk((inner) => {
        if (dependencies.hasDependents(inner) && references.hasWatchedStyleChanged(inner)) dependencies.notify(inner);
      });
    }
    return restyled;
  }

  /** Whether the new style of an element may matter below it. Its instance still has the old one. */
  #passesOn(element: SourceElement): boolean {
    const instance = this.#context.bindings.instanceOf(element);
    const parent = instance?.parent;
    if (!instance || (parent && parent.element !== element.parent)) return true;
    const { styles } = instance.context;
    const style = parent ? styles.styleUnder(parent.style, element) : styles.styleOf(element);
    return (style.changesFrom(instance.style) & Change.children) !== 0;
  }

  /** An edit outdates the element's own instances, and whoever watches it or an ancestor. */
  #spreadEdits(): void {
    const { bindings, dependencies } = this.#context;
    const edited = this.#edited;
    const told = new Set<SourceElement>();
    this.#edited = new Map();
    edited.forEach((changes, element) => {
      for (const instance of bindings.instancesOf(element)) this.#stale.add(instance, changes);
      dependencies.notify(element);
      for (let at = element.parent; at && !told.has(at); at = at.parent) {
        told.add(at);
        dependencies.notify(at);
      }
    });
  }

  #moveChildren(changed: Set<ElementInstance>): void {
    const { instances } = this.#context.getGVTBuilder();
    for (const [element, children] of this.#movedChildren) {
      for (const instance of [...this.#context.bindings.instancesOf(element)]) {
        instances.updateChildren(instance, children);
        changed.add(instance);
      }
    }
  }

  /** Effects that are measured against a group's bounding box follow its descendants, innermost first. */
  #finishAncestors(changed: Set<ElementInstance>): void {
    for (const instance of changed) if (instance.parent) changed.add(instance.parent);
    const affected = [...changed].filter((instance) => instance.readsBounds && !instance.disposed);
    for (const instance of affected.sort((a, b) => b.depth - a.depth))
      this.#context.getGVTBuilder().instances.finish(instance);
  }
}

/** What a new value of an attribute outdates, apart from what it does through the style. */
function changeOfAttribute(name: string): number {
  if (name === 'transform') return Change.other | Change.placement;
  // These decide whether there is a node at all.
  if (name === 'systemLanguage' || name === 'requiredExtensions') return Change.node;
  const isStyling = name === 'class' || name === 'style' || name.startsWith('data-') || isPresentationAttribute(name);
  return isStyling ? Change.other : Change.other | Change.geometry;
}
