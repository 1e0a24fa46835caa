import { getOrCreate } from '../../core/collections.js';
import type { DocumentChange } from '../../dom/source-document.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from './element-instance.js';
import { StyleInvalidation } from './style-invalidation.js';

/** A part of the engine that has work of its own in each update, such as sampling animations. */
export interface UpdateParticipant {
  /** Runs before edits are applied, and may make more. */
  beforeUpdate?(): void;
  /** Learns whose declarations have changed, before their nodes are built. It may make more edits. */
  restyled?(elements: readonly SourceElement[] | 'all'): void;
}

/** Follows the edits of a DYNAMIC document, and brings its scene up to date by building only what depends on them. */
export class UpdateManager {
  readonly #context: BridgeContext;
  readonly #styles: StyleInvalidation;
  readonly #participants = new Set<UpdateParticipant>();
  readonly #wakers = new Set<() => void>();
  readonly #stopObserving: () => void;
  /** Elements whose attributes, text or list of children have changed. */
  readonly #edited = new Set<SourceElement>();
  readonly #movedChildren = new Map<SourceElement, Set<SourceElement>>();
  readonly #stale = new Set<ElementInstance>();
  #whole: 'none' | 'refresh' | 'rebuild' = 'none';
  #rootFontSize: number | undefined;
  #pending = false;
  #updating = false;

  constructor(context: BridgeContext) {
    this.#context = context;
    this.#styles = new StyleInvalidation(context.styles);
    this.#stopObserving = context.document.observe((change) => this.#note(change));
    context.getGVTBuilder().instances.onBuilt = (instance) => this.#stale.delete(instance);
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
    this.#stale.add(instance);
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
    for (const held of [this.#participants, this.#wakers, this.#edited, this.#movedChildren, this.#stale]) held.clear();
  }

  #note(change: DocumentChange): void {
    const { element, kind } = change;
    this.#rootFontSize ??= this.#context.styles.rootFontSize;
    this.#styles.note(change);
    if (kind === 'root') this.rebuildAll();
    else if (kind === 'id') this.#context.dependencies.notify(`#${change.id}`);
    else if (kind !== 'state') this.#edited.add(element);
    // Edits outside the document go unreported, so nothing that was read from there can be trusted when it returns.
    if (kind === 'removed') change.child.walk((gone) => this.#context.dependencies.notify(gone));
    if (kind === 'inserted' || kind === 'removed')
      getOrCreate(this.#movedChildren, element, () => new Set()).add(change.child);
    this.#outdate();
  }

  #outdate(): void {
    if (this.#pending) return;
    this.#pending = true;
    if (!this.#updating) for (const wake of this.#wakers) wake();
  }

  #update(): void {
    const builder = this.#context.getGVTBuilder();
    this.#context.userAgent.budget.resetTotals();
    const restyled = this.#restyle();
    this.#pending = false;
    for (const participant of this.#participants) participant.restyled?.(restyled);
    this.#spreadEdits();
    const whole = this.#whole;
    this.#whole = 'none';
    const changed = new Set<ElementInstance>();
    if (whole === 'rebuild') builder.rebuildScenes();
    else this.#moveChildren(changed);
    this.#movedChildren.clear();
    if (whole === 'refresh') for (const { instance } of builder.scenes) builder.instances.refresh(instance, true, true);
    while (this.#stale.size > 0) {
      for (const instance of [...this.#stale].sort((a, b) => a.depth - b.depth)) {
        if (!this.#stale.delete(instance) || instance.disposed) continue;
        builder.instances.refresh(instance, true, false);
        if (instance.parent) changed.add(instance.parent);
      }
    }
    this.#finishAncestors(changed);
    builder.settle();
    this.#context.dependencies.sweep();
  }

  #restyle(): readonly SourceElement[] | 'all' {
    const { styles, dependencies, references } = this.#context;
    const restyled = this.#styles.take();
    const rootFontSize = this.#rootFontSize;
    this.#rootFontSize = undefined;
    if (restyled === 'all' || (rootFontSize !== undefined && rootFontSize !== styles.rootFontSize))
      this.#context.restyle();
    if (restyled === 'all' || this.#whole !== 'none') return 'all';
    for (const element of restyled) {
      this.#edited.add(element);
      // A resource inherits from where it stands, which no instance does for it.
      element.walk((inner) => {
        if (dependencies.hasDependents(inner) && references.hasWatchedStyleChanged(inner)) dependencies.notify(inner);
      });
    }
    return restyled;
  }

  /** An edit outdates the element's own instances, and whoever watches it or an ancestor. */
  #spreadEdits(): void {
    const { bindings, dependencies } = this.#context;
    const told = new Set<SourceElement>();
    for (const element of this.#edited) {
      for (const instance of bindings.instancesOf(element)) this.#stale.add(instance);
      for (let at: SourceElement | null = element; at && !told.has(at); at = at.parent) {
        told.add(at);
        dependencies.notify(at);
      }
    }
    this.#edited.clear();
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
