import type { Modifiers, PointerInput } from '../../../index.js';
import { pan } from './camera.js';
import { send } from './connection.js';
import { byId } from './dom.js';

const picture = byId<HTMLCanvasElement>('picture');
let panFrom: PointerEvent | undefined;
let documentCursor = 'default';

export function setCursor(cursor: string): void {
  documentCursor = cursor;
  picture.style.cursor = panFrom ? 'grabbing' : cursor;
}

function modifiersOf({ shiftKey, ctrlKey, altKey, metaKey }: Modifiers): Modifiers {
  return { shiftKey, ctrlKey, altKey, metaKey };
}

function forward(type: PointerInput['type'], event: PointerEvent): void {
  const box = picture.getBoundingClientRect();
  const x = ((event.clientX - box.x) * picture.width) / box.width;
  const y = ((event.clientY - box.y) * picture.height) / box.height;
  send({ type: 'pointer', input: { type, x, y, button: Math.max(0, event.button), ...modifiersOf(event) } });
}

function isOnPaper({ clientX: x, clientY: y }: PointerEvent): boolean {
  const { left, right, top, bottom } = byId('paper').getBoundingClientRect();
  return x >= left && x <= right && y >= top && y <= bottom;
}

function release(event: PointerEvent): void {
  if (!panFrom) forward('up', event);
  panFrom = undefined;
  setCursor(documentCursor);
}

picture.onpointerdown = (event) => {
  if (!event.isPrimary) return;
  picture.setPointerCapture(event.pointerId);
  if (event.button === 1 || event.altKey || !isOnPaper(event)) panFrom = event;
  else forward('down', event);
  setCursor(documentCursor);
};
picture.onpointermove = (event) => {
  if (!event.isPrimary) return;
  if (panFrom) {
    pan(event.clientX - panFrom.clientX, event.clientY - panFrom.clientY);
    panFrom = event;
  } else if (event.button < 0) {
    forward('move', event);
  } else {
    // A second button arrives as a move.
    forward(event.buttons & [1, 4, 2, 8, 16][event.button] ? 'down' : 'up', event);
  }
};
picture.onpointerup = release;
picture.onpointercancel = release;
picture.onpointerleave = (event) => forward('leave', event);
picture.oncontextmenu = (event) => event.preventDefault();

for (const type of ['down', 'up'] as const) {
  picture.addEventListener(`key${type}`, (event) => {
    const { key, code } = event;
    send({ type: 'key', input: { type, key, code, ...modifiersOf(event) } });
    // The browser keeps its shortcuts, and Escape is the way out for someone with no mouse.
    if (key === 'Escape') byId('play').focus();
    else if (!event.ctrlKey && !event.metaKey && !/^F\d+$/.test(key)) event.preventDefault();
  });
}
