import type { SourceElement } from '../../dom/source-element.js';
import { invert, type Point, transformPoint } from '../../geometry/matrix.js';
import type { BridgeContext } from '../bridge-context.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ClickCounter } from './click-counter.js';
import { EventDispatcher } from './event-dispatcher.js';
import { type Hit, moveState, placeOf } from './hit.js';
import { type BridgePointerInput, inputBridgeOf, type Modifiers } from './input.js';
import { fireBoundaryEvents, firePointerEvent, type PointerFacts } from './pointer-events.js';

/** Where the pointer is, with all edits applied. */
export interface PointerPosition {
  /** In the document's CSS pixels. */
  readonly point: Point;
  /** In the CSS pixels of the imagined screen. */
  readonly client: Point;
  /** What is drawn there, or else the root; `null` outside the picture. */
  readonly hit: Hit | null;
}

export interface PointerHost {
  locate(): PointerPosition;
  /** Follows the link at a place, if there is one. */
  activate(hit: Hit): void;
}

/** The bit of `buttons` for each value of `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];

/** Turns what a mouse does into DOM events in a browser's order, into `:hover` and `:active`, and into default actions. */
export class Pointer {
  readonly #context: BridgeContext;
  readonly #host: PointerHost;
  readonly #events: EventDispatcher;
  readonly #clicks: ClickCounter;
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
    this.#clicks = new ClickCounter(context.userAgent.clock);
    const modifiers = { shiftKey: false, ctrlKey: false, altKey: false, metaKey: false };
    this.#facts = { clientX: 0, clientY: 0, button: -1, buttons: 0, ...modifiers };
  }

  /** What the pointer is over, or what has captured it. */
  get over(): Hit | null {
    return this.#over;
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

  move(modifiers: Modifiers): void {
    const hit = this.#arrive({ ...modifiers, button: -1 });
    if (!hit) return;
    const allowed = this.#fire('pointermove', hit);
    if (!this.#mouseIsSilent) this.#fire('mousemove', hit);
    if (allowed) this.#tellBridge('move', hit);
  }

  down(button: number, modifiers: Modifiers): void {
    const hit = this.#arrive({ ...modifiers, button: -1 });
    if (!hit) return;
    const { buttons, clientX, clientY } = this.#facts;
    const isFirst = (buttons & ~BUTTON_BITS[button]) === 0;
    this.#facts = { ...this.#facts, button, buttons: buttons | BUTTON_BITS[button] };
    this.#clicks.press(button, clientX, clientY);
    this.#pressed = hit;
    if (isFirst) this.#activate(hit.path);
    const allowed = this.#fire(isFirst ? 'pointerdown' : 'pointermove', hit);
    if (isFirst) this.#mouseIsSilent = !allowed;
    if (!this.#mouseIsSilent && this.#fire('mousedown', hit, this.#clicks.count)) {
      this.#context.getFocusManager().focusAround(hit);
    }
    if (allowed && isFirst) this.#tellBridge('down', hit);
    if (button === 2) this.#fire('contextmenu', hit);
  }

  up(button: number, modifiers: Modifiers): void {
    const hit = this.#arrive({ ...modifiers, button: -1 });
    const buttons = this.#facts.buttons & ~BUTTON_BITS[button];
    this.#facts = { ...this.#facts, button, buttons };
    if (!hit) return;
    const captured = this.#capture !== null;
    if (!buttons) this.#activate([]);
    const allowed = this.#fire(buttons ? 'pointermove' : 'pointerup', hit);
    if (!this.#mouseIsSilent) this.#fire('mouseup', hit, this.#pressed ? this.#clicks.count : 0);
    if (!buttons) {
      // A bridge that is being dragged must learn of the end, whatever a listener says.
      if (allowed || this.#capturingInstance) this.#tellBridge('up', hit);
      this.#mouseIsSilent = false;
      this.#wantedCapture = this.#capturingInstance = null;
      this.#settleCapture();
    }
    this.#click(hit, captured);
    if (!buttons) this.#arrive({});
  }

  /** Looks again under a pointer that has not moved, or has left the picture. */
  refresh(): void {
    this.#arrive({ button: -1 });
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
    moveState('hover', from, to);
    if (old?.target === hit?.target) return;
    const remains = from.filter(({ isConnected }) => isConnected);
    const fromIsGone = old !== null && !old.target.isConnected;
    fireBoundaryEvents(this.#events, { from: fromIsGone ? remains : from, to, fromIsGone }, this.#facts);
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
    if (this.#fire(button === 0 ? 'click' : 'auxclick', hit, count) && button < 2) this.#host.activate(hit);
    if (button === 0 && count === 2) this.#fire('dblclick', hit, count);
  }

  #activate(path: readonly SourceElement[]): void {
    moveState('active', this.#active, path);
    this.#active = path;
  }

  #tellBridge(type: BridgePointerInput['type'], hit: Hit | null): void {
    const captured = this.#capturingInstance;
    const instance = captured ?? hit?.instances.find((one) => one.node && inputBridgeOf(one).handlePointer);
    const position = this.#position;
    if (!instance || !position) return;
    const inverse = invert(instance.matrixTo(null));
    if (!inverse && type !== 'cancel' && type !== 'up') return;
    const { clientX, clientY, ...facts } = this.#facts;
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

  #fire(type: string, hit: Hit, detail = 0): boolean {
    return firePointerEvent(this.#events, type, hit.target, this.#facts, { detail });
  }
}
