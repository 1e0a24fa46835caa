import { EventDispatcher } from '../../bridge/interaction/event-dispatcher.js';
import { type Hit, hitOf, placeOf } from '../../bridge/interaction/hit.js';
import type { Modifiers } from '../../bridge/interaction/input.js';
import { Keyboard } from '../../bridge/interaction/keyboard.js';
import { followLink, type Link } from '../../bridge/interaction/links.js';
import { Pointer, type PointerPosition } from '../../bridge/interaction/pointer.js';
import { tooltipAt } from '../../bridge/interaction/tooltip.js';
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
  type: 'down' | 'move' | 'up' | 'leave';
  /** In the picture's pixels. They may lie outside it. */
  x: number;
  y: number;
  /** 0, the default, is the main button; 1 the middle one; 2 the secondary one. */
  button?: number;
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

/** Checks the host's input, gives it to the pointer and the keyboard, and tells the host what to show. */
export class ViewInput {
  readonly #stage: Stage;
  readonly #events: Pick<Emitter<InputEvents>, 'emit'>;
  readonly #pointer: Pointer;
  readonly #keyboard: Keyboard;
  #pixel: Point | undefined;
  /** A listener may dispose the view in the middle of an input. */
  #isDisposed = false;
  #hasLeft = false;
  #tooltip: string | null = null;

  constructor(stage: Stage, document: Document, events: Pick<Emitter<InputEvents>, 'emit'>) {
    const { context } = stage;
    this.#stage = stage;
    this.#events = events;
    const activate = (hit: Hit): void => this.#activate(hit);
    this.#pointer = new Pointer(context, { locate: () => this.#locate(), activate });
    this.#keyboard = new Keyboard(context, activate);
    const realm = globalOf(document);
    context.part(EventDispatcher).realm = realm.MouseEvent ? realm : undefined;
    context.onDispose(installInputMembers(realm, document, context, this.#pointer));
    context.onDispose(() => {
      this.#isDisposed = true;
    });
  }

  pointer(input: PointerInput): void {
    const { type, x, y, button = 0 } = input;
    this.#hasLeft = type === 'leave';
    if (type !== 'leave') this.#pixel = { x, y };
    const modifiers = this.#keyboard.modifiers(input);
    if (type === 'move') this.#pointer.move(modifiers);
    else if (type === 'leave') this.#pointer.refresh();
    else this.#pointer[type](button, modifiers);
    this.#report();
  }

  key(input: KeyInput): void {
    this.#stage.job.budget.restart();
    this.#stage.flush();
    this.#keyboard.handle(input.type, input.key, input.code ?? '', input);
  }

  /** Before a frame: the scene may have moved under a pointer that has not. */
  refresh(): void {
    const { context } = this.#stage;
    if (this.#pixel && !this.#hasLeft) {
      this.#pointer.refresh();
      this.#report();
    }
    context.getFocusManager().current();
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

  #isInPicture(x: number, y: number): boolean {
    const { width, height } = this.#stage.layout ?? { width: 0, height: 0 };
    return x >= 0 && y >= 0 && x < width && y < height;
  }

  #locate(): PointerPosition {
    const { context } = this.#stage;
    const { root } = context.document;
    const { x, y } = this.#pixel ?? { x: -1, y: -1 };
    const drawn = this.hitAt(x, y);
    const hit = this.#hasLeft || !this.#isInPicture(x, y) ? null : (drawn ?? placeOf(context, root));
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
    const { over } = this.#pointer;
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
  requireOneOf("The pointer's type", input?.type ?? '', 'down', 'move', 'up', 'leave');
  const { type, x, y, button = 0 } = input;
  requireOption(type === 'leave' || Number.isFinite(x), 'x', 'a number', x);
  requireOption(type === 'leave' || Number.isFinite(y), 'y', 'a number', y);
  const isButton = type === 'move' || type === 'leave' || [0, 1, 2, 3, 4].includes(button);
  requireOption(isButton, 'button', 'a whole number from 0 to 4', button);
}

export function checkKeyInput(input: KeyInput): void {
  requireOneOf("The key's type", input?.type ?? '', 'down', 'up');
  requireOption(typeof input.key === 'string' && input.key !== '', 'key', 'the name of a key', input.key);
}
