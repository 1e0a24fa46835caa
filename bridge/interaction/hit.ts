import type { ComputedStyle } from '../../css/computed-style.js';
import type { ElementState, SourceElement } from '../../dom/source-element.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ShadowDocument } from '../shadow/shadow-document.js';

/** A place in the scene, as input sees it. All lists run from the inside out. */
export interface Hit {
  /** The leaf under the pointer, if a pointer found this place. */
  readonly node: GraphicsNode | null;
  readonly instances: readonly ElementInstance[];
  /** Every element that is drawn around the place, those that `use` copies too. */
  readonly drawn: readonly SourceElement[];
  /** The elements that events reach: `drawn` without the copies. */
  readonly path: readonly SourceElement[];
  readonly target: SourceElement;
}

export function hitOf(context: BridgeContext, node: GraphicsNode): Hit | null {
  const instance = context.bindings.instanceAround(node);
  let part: SourceElement | undefined;
  for (let at: GraphicsNode | null = node; at && !part; at = at.parent) part = context.bindings.elementOf(at);
  return instance ? assemble(node, instance, part ?? instance.element) : null;
}

/** Where an element itself is drawn. `null` for one that is not drawn, or only as a copy. */
export function placeOf(context: BridgeContext, element: SourceElement): Hit | null {
  for (let at: SourceElement | null = element; at; at = at.parent) {
    for (const instance of context.bindings.instancesOf(at)) {
      if (!instance.node || isInUse(instance)) continue;
      // Only a leaf, such as `text`, draws descendants that have no instance.
      return at === element || !instance.container ? assemble(null, instance, element) : null;
    }
  }
  return null;
}

/** The style of the innermost element that is drawn at a place. An instance's own may lag in what paints nothing. */
export function styleAt({ drawn, instances }: Hit): ComputedStyle {
  const { style, context } = instances[instances.length - 1];
  const under = (inherited: ComputedStyle, element: SourceElement): ComputedStyle =>
    context.contextOf(element).styles.styleUnder(inherited, element);
  return drawn.slice(0, -1).reduceRight(under, style);
}

/** Of a path, the innermost element that is neither shadow content nor one that a bridge has made up. */
export function hostOn(path: readonly SourceElement[]): Element | null {
  return (
    (path.find(({ document, host }) => host && !(document instanceof ShadowDocument))?.host as Element | undefined) ??
    null
  );
}

/** Moves a state such as `:hover` from one set of elements to another. */
export function moveState(state: ElementState, from: readonly SourceElement[], to: readonly SourceElement[]): void {
  const kept = new Set(to);
  for (const element of from) if (!kept.has(element)) element.setState(state, false);
  for (const element of to) element.setState(state, true);
}

function isInUse(instance: ElementInstance): boolean {
  for (let at = instance; at.isCopy && at.parent; at = at.parent) if (at.parent.element.is('use')) return true;
  return false;
}

function assemble(node: GraphicsNode | null, innermost: ElementInstance, part: SourceElement): Hit {
  const instances: ElementInstance[] = [];
  for (let at: ElementInstance | null = innermost; at; at = at.parent) instances.push(at);
  const drawn: SourceElement[] = [];
  if (innermost.element.contains(part)) {
    for (let at: SourceElement | null = part; at && at !== innermost.element; at = at.parent) drawn.push(at);
  }
  drawn.push(...instances.map(({ element }) => element));
  const outermostUse = drawn.findLastIndex((element) => element.is('use'));
  const path = outermostUse > 0 ? drawn.slice(outermostUse) : drawn;
  return { node, instances, drawn, path, target: path[0] };
}
