import { quote } from '../../core/diagnostics.js';
import { sameValue } from '../../core/values.js';
import { Change } from '../../css/style-changes.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { isGraphicsNodeBridge } from '../bridge.js';
import type { BridgeContext } from '../bridge-context.js';
import { bridgeFailure } from '../extending/bridge-failure.js';
import { ElementInstance } from './element-instance.js';
import type { LateReads } from './late-reads.js';

/** Builds instances, and builds them again in place. A first build is a rebuild that finds nothing there. */
export class InstanceBuilder {
  readonly #context: BridgeContext;
  readonly #lateReads: LateReads;
  readonly #moved = new WeakSet<ElementInstance>();
  #watchesRemovals = false;

  constructor(context: BridgeContext, lateReads: LateReads) {
    this.#context = context;
    this.#lateReads = lateReads;
  }

  /** Builds a new instance. The caller places its node. */
  create(instance: ElementInstance): void {
    this.#context.userAgent.budget.check('depth', instance.depth, instance.element);
    if (this.#isBound(instance)) this.#context.bindings.addInstance(instance);
    this.#build(instance, Change.node, false);
  }

  /** Brings an instance up to date. Unless it is `stale` or `deep`, it follows only what is known to have changed. */
  refresh(instance: ElementInstance, stale: boolean, deep: boolean): void {
    const { parent, element, node } = instance;
    const { styles } = instance.context;
    const style = parent ? styles.styleUnder(parent.style, element) : styles.styleOf(element);
    const viewport = parent ? (parent.innerViewport ?? parent.viewport) : instance.viewport;
    const restyled = style.changesFrom(instance.style);
    let changes = restyled | instance.outdated | (stale || deep ? Change.node : Change.none);
    if (!sameValue(viewport, instance.viewport)) changes |= Change.node | Change.children;
    instance.style = style;
    instance.viewport = viewport;
    instance.outdated = Change.none;
    instance.isQueued = false;
    if (changes === Change.none) return;
    if (restyled & Change.paint) this.#context.dependencies.notify(instance);
    this.#context.userAgent.budget.tick();
    if (deep || !this.#patch(instance, changes)) this.#build(instance, changes, deep);
    if (instance.node && instance.node !== node) this.#place(instance);
  }

  /** Runs the one step of a bridge that a change needs, if one is enough. What the instance has read stays on record. */
  #patch(instance: ElementInstance, changes: number): boolean {
    const { bridge, node } = instance;
    if (!node || !bridge.tellsChangesApart || this.#lateReads.has(instance)) return false;
    const kinds = changes & ~Change.other;
    if (kinds === Change.placement) this.finish(instance);
    if (kinds === Change.placement || kinds === Change.none) return true;
    // With nothing looked up or measured, a leaf's transform and effects do not depend on what it draws.
    if (kinds & Change.placement || instance.container || instance.sources || instance.readsBounds) return false;
    const { dependencies } = this.#context;
    const outer = dependencies.swapCurrent(instance);
    instance.changes = changes;
    try {
      bridge.buildGraphicsNode(instance, node);
    } catch (error) {
      throw bridgeFailure(error, instance.element);
    } finally {
      dependencies.swapCurrent(outer);
    }
    return true;
  }

  /** Builds a part of a resource again, with the style that it has. */
  rebuildLeaf(instance: ElementInstance): void {
    this.#build(instance, Change.node, false);
  }

  /** Runs a bridge's last step again, after the instance's descendants have changed. */
  finish(instance: ElementInstance): void {
    const { node, bridge } = instance;
    if (!node) return;
    const { dependencies } = this.#context;
    const outer = dependencies.swapCurrent(instance);
    try {
      bridge.finishGraphicsNode(instance, node);
    } catch (error) {
      throw bridgeFailure(error, instance.element);
    } finally {
      dependencies.swapCurrent(outer);
    }
  }

  /** Follows the arrival, departure or move of some children of an element. */
  updateChildren(parent: ElementInstance, touched: ReadonlySet<SourceElement>): void {
    if (!parent.container || parent.selection) return;
    for (const element of touched) {
      const old = parent.children?.get(element);
      parent.children?.delete(element);
      if (old) this.dispose(old);
    }
    this.#inViewport(parent, () => {
      for (const element of touched) {
        if (element.parent !== parent.element || parent.children?.has(element)) continue;
        // A run of new siblings is built in one go, or each would search past all the others for its place.
        const run: SourceElement[] = [];
        for (let node = element as SourceElement['nextSibling']; node; node = node.nextSibling) {
          if (node.kind !== 'element') continue;
          if (parent.children?.has(node)) break;
          run.push(node);
        }
        const before = this.#nodeAfter(parent, run[run.length - 1]);
        for (const next of run) this.#createChild(parent, next, before);
      }
    });
  }

  dispose(instance: ElementInstance): void {
    this.#dropNode(instance);
    this.#context.dependencies.release(instance);
    this.#context.bindings.removeInstance(instance);
    this.#lateReads.forget(instance);
    instance.disposed = true;
  }

  /** This and `#createChild` recurse once for each level of the document, so they use no closure. */
  #build(instance: ElementInstance, changes: number, deep: boolean): void {
    const { bridge, innerViewport, selection, element } = instance;
    const { dependencies, viewports } = this.#context;
    instance.changes = instance.node && bridge.tellsChangesApart ? changes : Change.node;
    dependencies.release(instance);
    this.#lateReads.forget(instance);
    instance.readsBounds = false;
    // What a resource reads counts for its user, which is the one being tracked.
    const outer = instance.scope.detached ? undefined : dependencies.swapCurrent(instance);
    let opened = false;
    try {
      if (!bridge.isRendered(instance)) {
        this.#dropNode(instance);
        return;
      }
      const isNew = instance.node === null;
      const node = instance.node ?? this.#createNode(instance);
      bridge.buildGraphicsNode(instance, node);
      if (instance.container) {
        instance.selection = bridge.selectChildren?.(instance) ?? null;
        if (instance.selection && !this.#watchesRemovals && this.#context.isDynamic()) this.#watchRemovals();
        viewports.open(element, instance.innerViewport ?? instance.viewport);
        opened = true;
        if (isNew || !this.#followSelection(instance, selection)) {
          this.#dropChildren(instance);
          if (this.#isBound(instance)) instance.children = new Map();
          for (const child of instance.selection ?? element.children) this.#createChild(instance, child, null);
        } else if (changes & Change.children || deep || !sameValue(innerViewport, instance.innerViewport)) {
          for (const child of instance.children?.values() ?? []) this.refresh(child, false, deep);
        }
      }
      bridge.finishGraphicsNode(instance, node);
    } catch (error) {
      throw bridgeFailure(error, instance.element);
    } finally {
      if (opened) viewports.close();
      if (outer !== undefined) dependencies.swapCurrent(outer);
    }
  }

  /** Builds only the newly selected children. Tells whether that was enough: it is not when their order has changed. */
  #followSelection(parent: ElementInstance, old: readonly SourceElement[] | null): boolean {
    const { selection, children } = parent;
    if (!selection || !old || !children) return sameValue(old, selection);
    const selected = new Set(selection);
    for (const [element, child] of children) {
      if (selected.has(element) && !this.#moved.has(child)) continue;
      children.delete(element);
      this.dispose(child);
    }
    const isKept = (element: SourceElement): boolean => children.has(element);
    if (!sameValue(old.filter(isKept), selection.filter(isKept))) return false;
    let before: GraphicsNode | null = null;
    for (const element of selection.toReversed()) {
      if (!isKept(element)) this.#createChild(parent, element, before);
      before = children.get(element)?.node ?? before;
    }
    return true;
  }

  /** Edits to an element outside the document go unreported, so one that comes back is not the one that was selected. */
  #watchRemovals(): void {
    const context = this.#context;
    this.#watchesRemovals = true;
    const distrust = (element: SourceElement): void => {
      for (const instance of context.bindings.instancesOf(element)) {
        if (!instance.parent?.selection) continue;
        this.#moved.add(instance);
        instance.parent.invalidate();
      }
    };
    context.onDispose(context.document.observe((change) => change.kind === 'removed' && change.child.walk(distrust)));
  }

  #createNode(instance: ElementInstance): GraphicsNode {
    const node = instance.bridge.createGraphicsNode(instance);
    instance.node = node;
    if (this.#isBound(instance)) this.#context.bindings.nodeCreated(instance, node);
    return node;
  }

  #createChild(parent: ElementInstance, element: SourceElement, before: GraphicsNode | null): void {
    const context = parent.context.contextOf(element);
    context.userAgent.budget.spend('elements', 1, element);
    const scope = parent.innerScope ?? parent.scope;
    const bridge = context.getBridge(element);
    if (scope.detached && element.parent !== parent.element) context.references.watch(element);
    if (!bridge && element.namespaceURI === SVG_NAMESPACE) {
      context.warn('unsupported-element', `The element ${quote(element.localName)} is not supported`, element);
    }
    if (!isGraphicsNodeBridge(bridge)) return;
    if (scope.clipping && !bridge.canClip) {
      context.warn('bad-clip', `A ${element.localName} cannot be part of a clipPath`, element);
      return;
    }
    const style = context.styles.styleUnder(parent.style, element);
    const child = new ElementInstance(context, element, bridge, style, context.getViewport(element), parent, scope);
    parent.children?.set(element, child);
    this.create(child);
    if (child.node) parent.container?.add(child.node, before);
  }

  #place({ parent, element, node }: ElementInstance): void {
    if (parent && node) parent.container?.add(node, this.#nodeAfter(parent, element));
  }

  /** The node of the next rendered sibling. */
  #nodeAfter({ children, selection }: ElementInstance, element: SourceElement): GraphicsNode | null {
    if (selection) {
      const later = selection.slice(selection.indexOf(element) + 1);
      return later.map((sibling) => children?.get(sibling)?.node).find(Boolean) ?? null;
    }
    for (let sibling = element.nextSibling; sibling; sibling = sibling.nextSibling) {
      const node = sibling.kind === 'element' ? children?.get(sibling)?.node : null;
      if (node) return node;
    }
    return null;
  }

  #dropNode(instance: ElementInstance): void {
    const { node } = instance;
    if (!node) return;
    node.parent?.remove(node);
    this.#dropChildren(instance);
    if (this.#isBound(instance)) instance.bridge.disposeGraphicsNode?.(instance, node);
    if (instance.innerViewport) this.#context.removeViewport(instance.element);
    instance.node = instance.container = instance.selection = instance.innerViewport = null;
  }

  #dropChildren(instance: ElementInstance): void {
    if (!instance.children) return;
    // From the front, since taking the last node of a group is the cheapest.
    for (const child of [...instance.children.values()].reverse()) this.dispose(child);
    instance.children = null;
  }

  #inViewport(parent: ElementInstance, build: () => void): void {
    this.#context.openViewport(parent.element, parent.innerViewport ?? parent.viewport);
    try {
      build();
    } finally {
      this.#context.closeViewport(parent.element);
    }
  }

  #isBound(instance: ElementInstance): boolean {
    return !instance.scope.detached && this.#context.isInteractive();
  }
}
