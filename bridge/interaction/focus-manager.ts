import { isLink } from '../../dom/element-roles.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { AnyElement, BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from '../build/element-instance.js';
import { EventDispatcher } from './event-dispatcher.js';
import { type Hit, hostOn, moveState, placeOf, styleAt } from './hit.js';
import { type InputBridge, inputBridgeOf } from './input.js';

/**
 * Keeps the focus of a view: which element has it, its events, `:focus`, and the Tab order.
 *
 * @example view.context.getFocusManager().focus(view.document.getElementById('volume'));
 */
export class FocusManager {
  readonly context: BridgeContext;
  #focus: Hit | null = null;

  constructor(context: BridgeContext) {
    this.context = context;
  }

  /** The element that has focus; for sXBL shadow content, its bound element. */
  get focused(): Element | null {
    return hostOn(this.current()?.path ?? []);
  }

  /** Gives an element the focus, or with `null` takes it away. Gives false for one that cannot take it. */
  focus(element: AnyElement | null): boolean {
    this.context.updates?.flush();
    const place = element && this.#focusable(this.context.sourceOf(element));
    if (element && !place) return false;
    this.#moveTo(place);
    return true;
  }

  /** Moves along the Tab order. Past either end nothing has focus, and this gives false. */
  focusNext(backwards = false): boolean {
    const current = this.current()?.target;
    const { root } = this.context.document;
    const top = this.context.getGVTBuilder().sceneOf(root)?.instance;
    // The present element is a starting point even when it is no stop itself.
    const rank = (element: SourceElement): number => Math.max(0, this.#tabIndexOf(element) ?? 0) || 2 ** 31;
    const stops = (top ? [...drawnElements(top)] : [])
      .filter((element) => element === current || ((this.#tabIndexOf(element) ?? -1) >= 0 && this.#focusable(element)))
      .sort((a, b) => rank(a) - rank(b));
    if (backwards) stops.reverse();
    const next = stops.at(current ? stops.indexOf(current) + 1 : 0) ?? null;
    this.focus(next);
    return next !== null;
  }

  /** @internal A press focuses the nearest element that can take it, or else nothing. */
  focusAround({ path }: Hit): void {
    this.focus(path.find((element) => this.#focusable(element)) ?? null);
  }

  /** @internal Where the focus is now. An element that is no longer drawn loses it, without events. */
  current(): Hit | null {
    if (!this.#focus) return null;
    this.context.updates?.flush();
    this.#set(this.#focusable(this.#focus.target));
    return this.#focus;
  }

  #moveTo(next: Hit | null): void {
    const old = this.current();
    if (old?.target === next?.target) return;
    if (old) {
      this.#set(null);
      this.#announce(old, 'blur', next);
      this.#announce(old, 'focusout', next);
    }
    // A listener may have put the focus somewhere else.
    if (!next || this.#focus) return;
    this.#set(next);
    this.#announce(next, 'focus', old);
    if (next.target.hasState('focus')) this.#announce(next, 'focusin', old);
  }

  #set(next: Hit | null): void {
    const old = this.#focus;
    this.#focus = next;
    moveState('focus', old ? [old.target] : [], next ? [next.target] : []);
    moveState('focus-within', old?.path ?? [], next?.path ?? []);
    if (old?.target === next?.target) return;
    for (const place of [old, next]) {
      const instance = place?.instances[0];
      if (instance?.node && instance.element === place?.target) {
        inputBridgeOf(instance).focusChanged?.(instance, place === next);
      }
    }
  }

  #announce({ target }: Hit, type: string, other: Hit | null): void {
    const init = { bubbles: type === 'focusin' || type === 'focusout', composed: true };
    this.context.part(EventDispatcher).send('FocusEvent', type, target, init, other?.target);
  }

  #focusable(element: SourceElement): Hit | null {
    const place = this.#tabIndexOf(element) === undefined ? null : placeOf(this.context, element);
    const style = place && styleAt(place);
    return style?.visibility === 'visible' && style.display !== 'none' ? place : null;
  }

  #tabIndexOf(element: SourceElement): number | undefined {
    const written = Number.parseInt(element.get('tabindex') ?? '', 10);
    if (!Number.isNaN(written)) return written;
    return isLink(element) || (this.context.getBridge(element) as InputBridge | undefined)?.focusable ? 0 : undefined;
  }
}

/** The flattened tree in order, without what `use` copies. */
function drawnElements(instance: ElementInstance, found = new Set<SourceElement>()): Set<SourceElement> {
  const { element, container, selection, children, node } = instance;
  if (node && !container) element.walk((part) => found.add(part));
  else if (node) found.add(element);
  if (element.is('use')) return found;
  for (const next of selection ?? element.children) {
    const child = children?.get(next);
    if (child) drawnElements(child, found);
  }
  return found;
}
