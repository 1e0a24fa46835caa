import { ClickCounter } from '../../bridge/interaction/click-counter.js';
import { EventDispatcher } from '../../bridge/interaction/event-dispatcher.js';
import { type Hit, hitOf, placeOf } from '../../bridge/interaction/hit.js';
import type { Modifiers, PointerType } from '../../bridge/interaction/input.js';
import { Keyboard } from '../../bridge/interaction/keyboard.js';
import { followLink, type Link } from '../../bridge/interaction/links.js';
import { Pointer, type PointerHost, type PointerPosition } from '../../bridge/interaction/pointer.js';
import { SharedState } from '../../bridge/interaction/shared-state.js';
import { tooltipAt } from '../../bridge/interaction/tooltip.js';
import { Touches } from '../../bridge/interaction/touches.js';
import { IDENTITY, invert, type Point, transformPoint } from '../../geometry/matrix.js';
import { containsPoint } from '../../geometry/rect.js';
import { globalOf } from '../../svg-dom/jsdom/internals.js';
import { hasMargins } from '../layout.js';
import { requireOneOf, requireOption } from '../options.js';
import { installInputMembers } from './dom-input.js';
import type { Emitter } from './emitter.js';
import type { Stage } from './stage.js';

/** A modifier that is left out follows the keys that `view.key` was told of. */
export interface PointerInput extends Partial<Modifiers> {
  type: 'down' | 'move' | 'up' | 'leave' | 'cancel' | 'wheel';
  /** In the picture's pixels. They may lie outside it. */
  x: number;
  y: number;
  /** 0, the default, is the main button; 1 the middle one; 2 the secondary one. */
  button?: number;
  /** The default is `mouse`, or what the pointer with this `pointerId` already is. */
  pointerType?: PointerType;
  /** Tells several pointers apart. The default is 1 for a mouse, 2 for a finger and 3 for a pen. */
  pointerId?: number;
  /** From 0 to 1. The default is 0.5 while a button is held. */
  pressure?: number;
  /** How far a wheel has turned, in the units of `deltaMode`. */
  deltaX?: number;
  deltaY?: number;
  /** As in a `WheelEvent`: 0, the default, for pixels; 1 for lines; 2 for pages. */
  deltaMode?: number;
}

export interface KeyInput extends Partial<Modifiers> {
  type: 'down' | 'up';
  /** As in a `KeyboardEvent`, such as `a`, `Tab` or `ArrowLeft`. */
  key: string;
  code?: string;
}

export interface InputEvents {
  /** The CSS keyword of the cursor to show, whenever that changes. */
  cursor: string;
  /** The text of the tooltip to show, or `null` to hide it. */
  tooltip: string | null;
  /** A link to anything but a view or an animation of this document was followed. */
  link: Link;
}

const DEFAULT_IDS = { mouse: 1, touch: 2, pen: 3 };

/** A pointer, and where it is. */
interface Tracked {
  readonly pointer: Pointer;
  readonly type: PointerType;
  pixel: Point | undefined;
  hasLeft: boolean;
}

/** Gives the host's input to the pointers and the keyboard, and tells the host what to show. */
export class ViewInput {
  readonly #stage: Stage;
  readonly #events: Pick<Emitter<InputEvents>, 'emit'>;
  readonly #pointers = new Map<number, Tracked>();
  readonly #shared: Pick<PointerHost, 'hover' | 'active' | 'touches' | 'clicks' | 'activate'>;
  readonly #keyboard: Keyboard;
  readonly #takeControl: () => void;
  /** The mouse or pen that was last used, whose cursor and tooltip are shown. */
  #leading: Tracked | undefined;
  /** A listener may dispose the view in the middle of an input. */
  #isDisposed = false;
  #tooltip: string | null = null;

  constructor(stage: Stage, document: Document, events: Pick<Emitter<InputEvents>, 'emit'>) {
    const { context } = stage;
    this.#stage = stage;
    this.#events = events;
    const activate = (hit: Hit): void => this.#activate(hit);
    const dispatcher = context.part(EventDispatcher);
    this.#shared = {
      hover: new SharedState('hover'),
      active: new SharedState('active'),
      touches: new Touches(dispatcher),
      clicks: new ClickCounter(context.userAgent.clock),
      activate,
    };
    this.#keyboard = new Keyboard(context, activate);
    const window = globalOf(document);
    dispatcher.window = window.MouseEvent ? window : undefined;
    // As in a browser, the mouse is there even before it has moved.
    const pointerWith = (id: number): Pointer | undefined =>
      (id === DEFAULT_IDS.mouse ? this.#track(id) : this.#pointers.get(id))?.pointer;
    this.#takeControl = installInputMembers(document, { window, context, pointerWith });
    context.onDispose(() => {
      this.#isDisposed = true;
    });
  }

  /** Gives false where the default was prevented. */
  pointer(input: PointerInput): boolean {
    const { type, x, y, pointerType, pointerId = DEFAULT_IDS[pointerType ?? 'mouse'] } = input;
    const tracked = this.#track(pointerId, pointerType);
    const isTouch = tracked.type === 'touch';
    this.#takeControl();
    tracked.hasLeft = type === 'leave' || type === 'cancel';
    if (!tracked.hasLeft) tracked.pixel = { x, y };
    // A finger that is not down is nowhere.
    const allowed =
      isTouch && type !== 'down' && !tracked.pointer.isDown ? true : this.#perform(tracked.pointer, input);
    if (!tracked.pointer.isDown && (isTouch || tracked.hasLeft)) this.#pointers.delete(pointerId);
    if (!isTouch) this.#leading = tracked;
    this.#report();
    return allowed;
  }

  key(input: KeyInput): boolean {
    this.#takeControl();
    this.#stage.job.budget.restart();
    this.#stage.flush();
    return this.#keyboard.handle(input.type, input.key, input.code ?? '', input);
  }

  /** Before a frame: the scene may have moved under a pointer that has not. */
  refresh(): void {
    for (const { pointer, type, pixel, hasLeft } of this.#pointers.values())
      if (pixel && !hasLeft && type !== 'touch') pointer.refresh();
    if (this.#leading?.hasLeft === false) this.#report();
    this.#stage.context.getFocusManager().current();
  }

  /** What is drawn at a pixel of the picture. */
  hitAt(x: number, y: number): Hit | null {
    const node = this.#isDisposed ? null : this.#stage.nodeAt(x, y);
    const { layout, zoom } = this.#stage;
    const inverse = invert(zoom);
    const fitted = inverse && transformPoint(inverse, x, y);
    const isShown =
      fitted &&
      layout &&
      (!hasMargins(layout) || containsPoint(layout.frame, fitted.x, fitted.y)) &&
      this.#isInPicture(x, y);
    return node && isShown ? hitOf(this.#stage.context, node) : null;
  }

  #track(pointerId: number, given?: PointerType): Tracked {
    const known = this.#pointers.get(pointerId);
    if (known && (given ?? known.type) === known.type) return known;
    known?.pointer.cancel();
    const pointerType = given ?? 'mouse';
    const isPrimary = pointerType === 'mouse' || ![...this.#pointers.values()].some(({ type }) => type === pointerType);
    const host = { ...this.#shared, pointerId, pointerType, isPrimary, locate: () => this.#locate(tracked) };
    const tracked: Tracked = {
      pointer: new Pointer(this.#stage.context, host),
      type: pointerType,
      pixel: undefined,
      hasLeft: false,
    };
    this.#pointers.set(pointerId, tracked);
    return tracked;
  }

  #perform(pointer: Pointer, input: PointerInput): boolean {
    const { type, button = 0, pressure, deltaX = 0, deltaY = 0, deltaMode = 0 } = input;
    const state = { ...this.#keyboard.modifiers(input), pressure };
    if (type === 'move') return pointer.move(state);
    if (type === 'wheel') return pointer.wheel({ deltaX, deltaY, deltaMode }, state);
    if (type === 'down' || type === 'up') return pointer[type](button, state);
    if (type === 'cancel') pointer.cancel();
    else pointer.refresh();
    return true;
  }

  #isInPicture(x: number, y: number): boolean {
    const { width, height } = this.#stage.layout ?? { width: 0, height: 0 };
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  #locate({ pixel, hasLeft }: Tracked): PointerPosition {
    const { context } = this.#stage;
    const { root } = context.document;
    const { x, y } = pixel ?? { x: -1, y: -1 };
    const drawn = this.hitAt(x, y);
    const hit = hasLeft || !this.#isInPicture(x, y) ? null : (drawn ?? placeOf(context, root));
    const point = this.#stage.toDocument(x, y) ?? { x, y };
    const toScreen = context.getGVTBuilder().sceneOf(root)?.screenTransform ?? IDENTITY;
    // Going there and back leaves noise in the last digits, which a listener that compares numbers would see.
    const client = transformPoint(toScreen, point.x, point.y);
    return { hit, point, client: { x: Math.round(client.x * 1e6) / 1e6, y: Math.round(client.y * 1e6) / 1e6 } };
  }

  #activate(hit: Hit): void {
    const link = followLink(this.#stage.context, hit);
    if (link) this.#events.emit('link', link);
  }

  #report(): void {
    const { context } = this.#stage;
    const over = this.#leading?.pointer.over ?? null;
    const cursors = context.getCursorManager();
    // The cursor may depend on the `:hover` or `:active` that has just been set.
    context.updates?.flush();
    if (cursors.follow(over)) this.#events.emit('cursor', cursors.cursor);
    const tooltip = over && tooltipAt(over);
    if (tooltip === this.#tooltip) return;
    this.#tooltip = tooltip;
    this.#events.emit('tooltip', tooltip);
  }
}

export function checkPointerInput(input: PointerInput): void {
  requireOneOf("The pointer's type", input?.type ?? '', 'down', 'move', 'up', 'leave', 'cancel', 'wheel');
  const { type, x, y, button = 0, pointerId = 1, pressure = 0, deltaX = 0, deltaY = 0, deltaMode = 0 } = input;
  const numbers = type === 'leave' || type === 'cancel' ? {} : { x, y, deltaX, deltaY };
  for (const [name, value] of Object.entries(numbers)) requireOption(Number.isFinite(value), name, 'a number', value);
  const isButton = (type !== 'down' && type !== 'up') || [0, 1, 2, 3, 4].includes(button);
  requireOption(isButton, 'button', 'a whole number from 0 to 4', button);
  requireOneOf('pointerType', input.pointerType, 'mouse', 'pen', 'touch');
  requireOption(Number.isInteger(pointerId), 'pointerId', 'a whole number', pointerId);
  requireOption(pressure >= 0 && pressure <= 1, 'pressure', 'a number from 0 to 1', pressure);
  requireOption([0, 1, 2].includes(deltaMode), 'deltaMode', '0, 1 or 2', deltaMode);
}

export function checkKeyInput(input: KeyInput): void {
  requireOneOf("The key's type", input?.type ?? '', 'down', 'up');
  requireOption(typeof input.key === 'string' && input.key !== '', 'key', 'the name of a key', input.key);
}
