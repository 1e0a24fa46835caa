import type { Modifiers, Point, PointerInput } from '../../../index.js';
import { pan, zoom } from './camera.js';
import { send } from './connection.js';
import { byId } from './dom.js';
import { inspectAt, isPicking } from './inspector.js';

/** The view's own ids for a mouse, a finger and a pen are below this. */
const FIRST_POINTER_ID = 10;

const picture = byId<HTMLCanvasElement>('picture');
/** The pointers that are down, and whether each moves the camera or belongs to the document. */
const pressed = new Map<number, { event: PointerEvent; movesCamera: boolean }>();
let documentCursor = 'default';

export function setCursor(cursor: string): void {
  documentCursor = cursor;
  picture.style.cursor = [...pressed.values()].some(({ movesCamera }) => movesCamera) ? 'grabbing' : cursor;
}

/** The document has the first say on the wheel and on two fingers. What it lets pass zooms the picture. */
export function takeUnclaimed({ type, x, y, deltaY = 0, deltaMode, ctrlKey }: PointerInput): void {
  if (type === 'wheel') {
    const box = picture.getBoundingClientRect();
    // A pinch on a touchpad arrives as small steps with Ctrl; some mice count in lines.
    const distance = deltaY * (deltaMode ? 30 : ctrlKey ? 4 : 1);
    zoom(Math.exp(-distance / 500), { x: box.x + x / devicePixelRatio, y: box.y + y / devicePixelRatio });
  } else if (pressed.size > 1) {
    for (const held of pressed.values()) {
      if (!held.movesCamera) forward('cancel', held.event);
      held.movesCamera = true;
    }
  }
}

function modifiersOf({ shiftKey, ctrlKey, altKey, metaKey }: Modifiers): Modifiers {
  return { shiftKey, ctrlKey, altKey, metaKey };
}

function pixelOf({ clientX, clientY }: MouseEvent): Point {
  const box = picture.getBoundingClientRect();
  return { x: ((clientX - box.x) * picture.width) / box.width, y: ((clientY - box.y) * picture.height) / box.height };
}

function forward(type: PointerInput['type'], event: PointerEvent): void {
  const { pointerType, pointerId, pressure, button } = event;
  const identity: Partial<PointerInput> =
    pointerType === 'touch' || pointerType === 'pen'
      ? { pointerType, pointerId: FIRST_POINTER_ID + pointerId, pressure }
      : {};
  send({
    type: 'pointer',
    input: { type, button: Math.max(0, button), ...pixelOf(event), ...identity, ...modifiersOf(event) },
  });
}

function isOnPaper({ clientX: x, clientY: y }: PointerEvent): boolean {
  const { left, right, top, bottom } = byId('paper').getBoundingClientRect();
  return x >= left && x <= right && y >= top && y <= bottom;
}

/** One pointer pans. With two, the other one stays on its point of the document. */
function moveCamera(from: PointerEvent, to: PointerEvent): void {
  const other = [...pressed.values()].find(({ event, movesCamera }) => movesCamera && event.pointerId !== to.pointerId);
  if (other) {
    const { clientX: x, clientY: y } = other.event;
    const reach = ({ clientX, clientY }: PointerEvent): number => Math.max(1, Math.hypot(clientX - x, clientY - y));
    zoom(reach(to) / reach(from), { x: (x + from.clientX) / 2, y: (y + from.clientY) / 2 });
  }
  const share = other ? 0.5 : 1;
  pan((to.clientX - from.clientX) * share, (to.clientY - from.clientY) * share);
}

function release(type: 'up' | 'cancel', event: PointerEvent): void {
  if (pressed.get(event.pointerId)?.movesCamera === false) forward(type, event);
  pressed.delete(event.pointerId);
  setCursor(documentCursor);
}

picture.onpointerdown = (event) => {
  const joinsGesture = [...pressed.values()].some(({ movesCamera }) => movesCamera);
  const movesCamera = joinsGesture || event.button === 1 || event.altKey || !isOnPaper(event);
  if (!movesCamera && isPicking()) return inspectAt(pixelOf(event), true);
  picture.setPointerCapture(event.pointerId);
  pressed.set(event.pointerId, { event, movesCamera });
  if (!movesCamera) forward('down', event);
  setCursor(documentCursor);
};
picture.onpointermove = (event) => {
  const held = pressed.get(event.pointerId);
  if (held?.movesCamera) moveCamera(held.event, event);
  else if (isPicking()) inspectAt(pixelOf(event), false);
  else if (event.button < 0) forward('move', event);
  // A second button arrives as a move.
  else forward(event.buttons & [1, 4, 2, 8, 16][event.button] ? 'down' : 'up', event);
  if (held) held.event = event;
};
picture.onpointerup = (event) => release('up', event);
picture.onpointercancel = (event) => release('cancel', event);
picture.onpointerleave = (event) => event.pointerType !== 'touch' && forward('leave', event);
picture.oncontextmenu = (event) => event.preventDefault();
picture.onwheel = (event) => {
  event.preventDefault();
  const { deltaX, deltaY, deltaMode } = event;
  const input: PointerInput = { type: 'wheel', deltaX, deltaY, deltaMode, ...pixelOf(event), ...modifiersOf(event) };
  if (event.altKey || isPicking()) takeUnclaimed(input);
  else send({ type: 'pointer', input });
};

for (const type of ['down', 'up'] as const) {
  picture.addEventListener(`key${type}`, (event) => {
    const { key, code } = event;
    send({ type: 'key', input: { type, key, code, ...modifiersOf(event) } });
    // The browser keeps its shortcuts, and Escape is the way out for someone with no mouse.
    if (key === 'Escape') byId('limit').focus();
    else if (!event.ctrlKey && !event.metaKey && !/^F\d+$/.test(key)) event.preventDefault();
  });
}
