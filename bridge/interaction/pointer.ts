import type { SourceElement } from '../../dom/source-element.js';
import { invert, type Point, transformPoint } from '../../geometry/matrix.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ClickCounter } from './click-counter.js';
import { type AnyEventInit, EventDispatcher } from './event-dispatcher.js';
import { type Hit, placeOf } from './hit.js';
import { type BridgePointerInput, inputBridgeOf, type Modifiers, type PointerType } from './input.js';
import { fireBoundaryEvents, firePointerEvent, type PointerFacts } from './pointer-events.js';
import type { SharedState } from './shared-state.js';
import type { Touches } from './touches.js';

/** Where the pointer is, with all edits applied. */
export interface PointerPosition {
  /** In the document's CSS pixels. */
  readonly point: Point;
  /** In the CSS pixels of the imagined screen. */
  readonly client: Point;
  /** What is drawn there, or else the root; `null` outside the picture. */
  readonly hit: Hit | null;
}

/** What the host says of an input, beside its place. With no `pressure`, that is 0.5 while a button is held. */
export interface PointerState extends Modifiers {
  readonly pressure?: number;
}

export interface PointerHost {
  readonly pointerId: number;
  readonly pointerType: PointerType;
  readonly isPrimary: boolean;
  /** What all pointers of a view have in common. */
  readonly hover: SharedState;
  readonly active: SharedState;
  readonly touches: Touches;
  readonly clicks: ClickCounter;
  locate(): PointerPosition;
  /** Follows the link at a place, if there is one. */
  activate(hit: Hit): void;
}

/** The bit of `buttons` for each value of `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];

/** How far a finger may slide, in client pixels, and still tap. */
const TAP_SLOP = 15;

/**
 * Turns what a mouse, a pen or a finger does into DOM events in a browser's order, into `:hover` and `:active`, and into
 * default actions. Each input gives false where a listener has prevented the default of one of its events.
 */
export class Pointer {
  readonly #context: BridgeContext;
  readonly #host: PointerHost;
  readonly #events: EventDispatcher;
  readonly #clicks: ClickCounter;
  readonly #isTouch: boolean;
  /** A finger has mouse events only once it turns out to have tapped. */
  readonly #hasMouseEvents: boolean;
  #isPrevented = false;
  #pressure: number | undefined;
  /** Where a finger came down, for as long as it may be tapping. */
  #tapStart: Point | undefined;
  #facts: PointerFacts;
  #position: PointerPosition | undefined;
  #over: Hit | null = null;
  #active: readonly SourceElement[] = [];
  /** Where the last press was, until a release has made a click of it. */
  #pressed: Hit | null = null;
  /** Cancelling `pointerdown` holds back the mouse events until the release. */
  #mouseIsSilent = false;
  #capture: SourceElement | null = null;
  /** A capture takes effect at the next event. */
  #wantedCapture: SourceElement | null = null;
  #capturingInstance: ElementInstance | null = null;

  constructor(context: BridgeContext, host: PointerHost) {
    this.#context = context;
    this.#host = host;
    this.#events = context.part(EventDispatcher);
    this.#clicks = host.clicks;
    const { pointerId, pointerType, isPrimary } = host;
    this.#isTouch = pointerType === 'touch';
    this.#hasMouseEvents = isPrimary && !this.#isTouch;
    const modifiers = { shiftKey: false, ctrlKey: false, altKey: false, metaKey: false };
    this.#facts = {
      clientX: 0,
      clientY: 0,
      button: -1,
      buttons: 0,
      pressure: 0,
      pointerId,
      pointerType,
      isPrimary,
      ...modifiers,
    };
  }

  /** What the pointer is over, or what has captured it. */
  get over(): Hit | null {
    return this.#over;
  }

  get isDown(): boolean {
    return this.#facts.buttons !== 0;
  }

  /** Does nothing while no button is held. */
  setCapture(element: SourceElement): void {
    if (this.#facts.buttons) this.#wantedCapture = element;
  }

  releaseCapture(element: SourceElement): void {
    if (this.hasCapture(element)) this.#wantedCapture = null;
  }

  hasCapture(element: SourceElement): boolean {
    return this.#wantedCapture === element;
  }

  move(state: PointerState): boolean {
    const before = this.#position?.client;
    const hit = this.#begin(state);
    if (!hit) return true;
    const { clientX, clientY } = this.#facts;
    const movement = { movementX: clientX - (before?.x ?? clientX), movementY: clientY - (before?.y ?? clientY) };
    const allowed = this.#fire('pointermove', hit, movement);
    this.#fireMouse('mousemove', hit, movement);
    if (this.#tapStart && Math.hypot(clientX - this.#tapStart.x, clientY - this.#tapStart.y) > TAP_SLOP)
      this.#tapStart = undefined;
    this.#fireTouch('move', hit);
    if (allowed) this.#tellBridge('move', hit);
    return !this.#isPrevented;
  }

  down(button: number, state: PointerState): boolean {
    const hit = this.#begin(state);
    if (!hit) return true;
    const { buttons, clientX, clientY } = this.#facts;
    const isFirst = (buttons & ~BUTTON_BITS[button]) === 0;
    this.#setButtons(button, buttons | BUTTON_BITS[button]);
    this.#clicks.press(button, clientX, clientY, this.#isTouch ? TAP_SLOP : undefined);
    this.#pressed = hit;
    if (isFirst) this.#activate(hit.path);
    if (this.#isTouch) {
      // https://w3c.github.io/pointerevents/#implicit-pointer-capture
      this.#wantedCapture = hit.target;
      this.#tapStart = { x: clientX, y: clientY };
    }
    const allowed = this.#fire(isFirst ? 'pointerdown' : 'pointermove', hit);
    if (isFirst) this.#mouseIsSilent = !allowed;
    if (this.#hasMouseEvents) this.#pressMouse(hit);
    this.#fireTouch('start', hit);
    if (allowed && isFirst) this.#tellBridge('down', hit);
    if (button === 2) this.#fire('contextmenu', hit);
    return !this.#isPrevented;
  }

  up(button: number, state: PointerState): boolean {
    const hit = this.#begin(state);
    const buttons = this.#facts.buttons & ~BUTTON_BITS[button];
    this.#setButtons(button, buttons);
    if (!hit) return true;
    const captured = this.#capture !== null;
    if (!buttons) this.#activate([]);
    const allowed = this.#fire(buttons ? 'pointermove' : 'pointerup', hit);
    this.#fireMouse('mouseup', hit, { detail: this.#pressed ? this.#clicks.count : 0 });
    // A bridge that is being dragged must learn of the end, whatever a listener says.
    if (!buttons && (allowed || this.#capturingInstance)) this.#tellBridge('up', hit);
    if (!buttons) {
      this.#wantedCapture = this.#capturingInstance = null;
      this.#settleCapture();
    }
    if (this.#isTouch) this.#lift(hit);
    if (!buttons) this.#mouseIsSilent = false;
    this.#click(hit, captured);
    if (!buttons && !this.#isTouch) this.#arrive({});
    return !this.#isPrevented;
  }

  /** Ends whatever the pointer was doing, with no click, as when the host takes a gesture over. */
  cancel(): void {
    const hit = this.#over;
    this.#setButtons(-1, 0);
    this.#activate([]);
    this.#pressed = this.#wantedCapture = null;
    this.#mouseIsSilent = false;
    if (hit) this.#fire('pointercancel', hit);
    this.#settleCapture();
    this.#enter(null);
    if (hit) this.#fireTouch('cancel', hit);
  }

  /** A wheel turns over what is under the pointer, whoever has captured that. */
  wheel(deltas: WheelEventInit, state: PointerState): boolean {
    this.#begin(state);
    const hit = this.#position?.hit;
    return !hit || this.#fire('wheel', hit, deltas);
  }

  /** Looks again under a pointer that has not moved, or has left the picture. */
  refresh(): void {
    this.#arrive({ button: -1 });
  }

  #begin({ pressure, ...modifiers }: PointerState): Hit | null {
    this.#isPrevented = false;
    this.#pressure = pressure;
    this.#setButtons(-1, this.#facts.buttons);
    return this.#arrive(modifiers);
  }

  #setButtons(button: number, buttons: number): void {
    this.#facts = { ...this.#facts, button, buttons, pressure: buttons ? (this.#pressure ?? 0.5) : 0 };
  }

  #pressMouse(hit: Hit): void {
    if (
      !this.#mouseIsSilent &&
      this.#fire('mousedown', hit, { detail: this.#clicks.count, buttons: this.#facts.buttons || 1 })
    )
      this.#context.getFocusManager().focusAround(hit);
  }

  /** A finger leaves as it lifts. If it has tapped, a mouse then seems to do so. */
  #lift(hit: Hit): void {
    this.#enter(null);
    this.#fireTouch('end', hit);
    if (!this.#tapStart || !this.#host.touches.isSingle) this.#pressed = null;
    if (!this.#pressed || this.#mouseIsSilent) return;
    const { touches } = this.#host;
    const from = touches.tapped.filter(({ isConnected }) => isConnected);
    if (from[0] !== hit.target)
      fireBoundaryEvents(this.#events, { from, to: hit.path, fromIsGone: from[0] !== touches.tapped[0] }, this.#facts, [
        'mouse',
      ]);
    touches.tapped = hit.path;
    this.#fire('mousemove', hit);
    this.#pressMouse(hit);
    this.#fire('mouseup', hit, { detail: this.#clicks.count });
  }

  /** Finds the target of the next event, and fires the events of getting there. */
  #arrive(changes: Partial<PointerFacts>): Hit | null {
    const position = this.#host.locate();
    const context = this.#context;
    this.#position = position;
    this.#facts = { ...this.#facts, ...changes, clientX: position.client.x, clientY: position.client.y };
    const holder = this.#wantedCapture && placeOf(context, this.#wantedCapture);
    if (!holder) this.#wantedCapture = null;
    if (holder) this.#enter(holder);
    this.#settleCapture();
    // A drag that leaves the picture still reaches the document, as it does when it leaves a browser's window.
    const hit = holder ?? position.hit ?? (this.#facts.buttons ? placeOf(context, context.document.root) : null);
    this.#enter(hit);
    return hit;
  }

  #enter(hit: Hit | null): void {
    const old = this.#over;
    this.#over = hit;
    const [from, to] = [old?.path ?? [], hit?.path ?? []];
    this.#host.hover.move(from, to);
    if (old?.target === hit?.target) return;
    const remains = from.filter(({ isConnected }) => isConnected);
    const fromIsGone = old !== null && !old.target.isConnected;
    fireBoundaryEvents(
      this.#events,
      { from: fromIsGone ? remains : from, to, fromIsGone },
      this.#facts,
      this.#hasMouseEvents ? ['pointer', 'mouse'] : ['pointer'],
    );
  }

  #settleCapture(): void {
    const [old, next] = [this.#capture, this.#wantedCapture];
    if (this.#capturingInstance && (!this.#capturingInstance.node || !next || (old && old !== next))) {
      this.#tellBridge('cancel', null);
      this.#capturingInstance = null;
    }
    if (old === next) return;
    this.#capture = next;
    if (old)
      firePointerEvent(
        this.#events,
        'lostpointercapture',
        old.isConnected ? old : this.#context.document.root,
        this.#facts,
      );
    if (next) firePointerEvent(this.#events, 'gotpointercapture', next, this.#facts);
  }

  /** A click goes to the nearest element around both the press and the release. */
  #click(released: Hit, captured: boolean): void {
    const pressed = this.#pressed;
    this.#pressed = null;
    if (!pressed) return;
    const target = captured ? released.target : released.path.find((element) => pressed.path.includes(element));
    const hit = target === pressed.target && !captured ? released : target && placeOf(this.#context, target);
    if (!hit) return;
    const { count } = this.#clicks;
    const { button } = this.#facts;
    if (this.#fire(button === 0 ? 'click' : 'auxclick', hit, { detail: count }) && button < 2) this.#host.activate(hit);
    if (button === 0 && count === 2) this.#fire('dblclick', hit, { detail: count });
  }

  #activate(path: readonly SourceElement[]): void {
    this.#host.active.move(this.#active, path);
    this.#active = path;
  }

  #tellBridge(type: BridgePointerInput['type'], hit: Hit | null): void {
    const captured = this.#capturingInstance;
    const instance = captured ?? hit?.instances.find((one) => one.node && inputBridgeOf(one).handlePointer);
    const position = this.#position;
    if (!instance || !position) return;
    const inverse = invert(instance.matrixTo(null));
    if (!inverse && type !== 'cancel' && type !== 'up') return;
    const { clientX, clientY, isPrimary, ...facts } = this.#facts;
    inputBridgeOf(instance).handlePointer?.(instance, {
      ...facts,
      ...(inverse ? transformPoint(inverse, position.point.x, position.point.y) : position.point),
      type: inverse ? type : 'cancel',
      node: position.hit?.node ?? null,
      captured: captured !== null,
      capture: () => {
        if (!hit || !this.#facts.buttons) return;
        this.#capturingInstance = instance;
        this.#wantedCapture = hit.path.includes(instance.element) ? instance.element : hit.target;
      },
    });
  }

  #fire(type: string, hit: Hit, more?: AnyEventInit): boolean {
    const allowed = firePointerEvent(this.#events, type, hit.target, this.#facts, more);
    this.#isPrevented ||= !allowed;
    return allowed;
  }

  #fireMouse(type: string, hit: Hit, more: AnyEventInit): void {
    if (this.#hasMouseEvents && !this.#mouseIsSilent) this.#fire(type, hit, more);
  }

  #fireTouch(phase: 'start' | 'move' | 'end' | 'cancel', hit: Hit): void {
    if (!this.#isTouch || this.#host.touches.fire(phase, hit.target, this.#facts)) return;
    this.#isPrevented = true;
    this.#tapStart = undefined;
  }
}
