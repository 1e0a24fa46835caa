import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Realm } from '../../bridge/interaction/event-dispatcher.js';
import type { Pointer } from '../../bridge/interaction/pointer.js';
import { POINTER_ID } from '../../bridge/interaction/pointer-events.js';

interface Controls {
  readonly realm: Realm;
  readonly context: BridgeContext;
  readonly pointer: Pointer;
}

type Member = (element: Element, controls: Controls, pointerId: unknown) => unknown;

/** A window can hold other documents than a view's, so each call looks up whose element it is. */
const controlsOf = new WeakMap<Document, Controls>();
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
  setPointerCapture(element, { realm, context, pointer }, id) {
    requireKnown(realm, id);
    pointer.setCapture(context.sourceOf(element));
  },
  releasePointerCapture(element, { realm, context, pointer }, id) {
    requireKnown(realm, id);
    pointer.releaseCapture(context.sourceOf(element));
  },
  hasPointerCapture: (element, { context, pointer }, id) =>
    Number(id) === POINTER_ID && pointer.hasCapture(context.sourceOf(element)),
};

/** Ties `focus()`, `activeElement` and pointer capture to a view. Gives a function that unties them. */
export function installInputMembers(
  realm: Realm,
  document: Document,
  context: BridgeContext,
  pointer: Pointer,
): () => void {
  if (!realm.SVGElement) return () => {};
  const controls = { realm, context, pointer };
  controlsOf.set(document, controls);
  patch(realm.SVGElement.prototype, FOCUS_MEMBERS);
  // An extension's element, in a namespace of its own, is no `SVGElement`.
  patch(realm.Element.prototype, { ...FOCUS_MEMBERS, ...CAPTURE_MEMBERS });
  Object.defineProperty(document, 'activeElement', {
    configurable: true,
    get: () => context.getFocusManager().focused,
  });
  return () => {
    if (controlsOf.get(document) !== controls) return;
    controlsOf.delete(document);
    Reflect.deleteProperty(document, 'activeElement');
  };
}

function patch(prototype: object, members: Record<string, Member>): void {
  if (patched.has(prototype)) return;
  patched.add(prototype);
  for (const [name, member] of Object.entries(members)) {
    const original: ((argument: unknown) => unknown) | undefined = Reflect.get(prototype, name);
    function value(this: Element, argument: unknown): unknown {
      const controls = controlsOf.get(this.ownerDocument);
      return controls ? member(this, controls, argument) : original?.call(this, argument);
    }
    Object.defineProperty(prototype, name, { value, configurable: true, writable: true });
  }
}

function requireKnown(realm: Realm, pointerId: unknown): void {
  if (Number(pointerId) !== POINTER_ID) throw new realm.DOMException('There is no such pointer', 'NotFoundError');
}
