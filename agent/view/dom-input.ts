import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Pointer } from '../../bridge/interaction/pointer.js';
import { getOrCreate } from '../../core/collections.js';
import type { DomWindow } from '../../dom/dom-window.js';

interface Controls {
  readonly window: DomWindow;
  readonly context: BridgeContext;
  /** The pointer with an id, if the view has one. */
  pointerWith(id: number): Pointer | undefined;
}

type Member = (element: Element, controls: Controls, pointerId: unknown) => unknown;

/** A window can hold other documents than a view's, so each call looks up whose element it is. */
const allControls = new WeakMap<Document, Controls[]>();
const controlsOf = (document: Document): Controls | undefined => allControls.get(document)?.[0];
const patched = new WeakSet<object>();

const FOCUS_MEMBERS: Record<string, Member> = {
  focus(element, { context }) {
    context.getFocusManager().focus(element);
  },
  blur(element, { context }) {
    if (context.sourceOf(element).hasState('focus')) context.getFocusManager().focus(null);
  },
};

const CAPTURE_MEMBERS: Record<string, Member> = {
  setPointerCapture: (element, controls, id) =>
    requireKnown(controls, id).setCapture(controls.context.sourceOf(element)),
  releasePointerCapture: (element, controls, id) =>
    requireKnown(controls, id).releaseCapture(controls.context.sourceOf(element)),
  hasPointerCapture: (element, controls, id) =>
    controls.pointerWith(Number(id))?.hasCapture(controls.context.sourceOf(element)) ?? false,
};

/**
 * Ties `focus()`, `activeElement` and pointer capture to a view, until that is disposed. Of several views of one
 * document, they belong to the one that last had input: the function that this gives says so.
 */
export function installInputMembers(document: Document, controls: Controls): () => void {
  const { window, context } = controls;
  if (!window.SVGElement) return () => {};
  const views = getOrCreate(allControls, document, () => []);
  views.push(controls);
  patch(window.SVGElement.prototype, FOCUS_MEMBERS);
  // An extension's element, in a namespace of its own, is no `SVGElement`.
  patch(window.Element.prototype, { ...FOCUS_MEMBERS, ...CAPTURE_MEMBERS });
  Object.defineProperty(document, 'activeElement', {
    configurable: true,
    get: () => views[0].context.getFocusManager().focused,
  });
  context.onDispose(() => {
    views.splice(views.indexOf(controls), 1);
    if (views.length === 0) Reflect.deleteProperty(document, 'activeElement');
  });
  return () => {
    if (views.indexOf(controls) > 0) views.unshift(...views.splice(views.indexOf(controls), 1));
  };
}

function patch(prototype: object, members: Record<string, Member>): void {
  if (patched.has(prototype)) return;
  patched.add(prototype);
  for (const [name, member] of Object.entries(members)) {
    const original: ((argument: unknown) => unknown) | undefined = Reflect.get(prototype, name);
    function value(this: Element, argument: unknown): unknown {
      const controls = controlsOf(this.ownerDocument);
      return controls ? member(this, controls, argument) : original?.call(this, argument);
    }
    Object.defineProperty(prototype, name, { value, configurable: true, writable: true });
  }
}

function requireKnown(controls: Controls, pointerId: unknown): Pointer {
  const pointer = controls.pointerWith(Number(pointerId));
  if (!pointer) throw new controls.window.DOMException('There is no such pointer', 'NotFoundError');
  return pointer;
}
