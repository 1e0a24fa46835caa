import type { Point } from '../../../index.js';
import type { Inspection, Target } from '../protocol.js';
import { send } from './connection.js';
import { byId, create, isPressed } from './dom.js';

const toggle = byId('inspect');
const panel = byId('inspector');
/** A press keeps an element chosen, so that the pointer can travel to the panel. */
let isPinned = false;
/** An animated element is described at every frame, and a rebuilt button would lose its click. */
let shownPath = '';

export function isPicking(): boolean {
  return isPressed(toggle);
}

export function inspectAt(pixel: Point, pin: boolean): void {
  if (isPinned && !pin) return;
  isPinned = pin;
  send({ type: 'inspect', target: pixel });
}

export function inspect(target: Target): void {
  isPinned = target !== null;
  send({ type: 'inspect', target });
}

export function showInspection(inspection: Inspection | null): void {
  const { path = [], facts = [], outline = [] } = inspection ?? {};
  const step = (label: string, index: number): HTMLElement =>
    Object.assign(create('button', '', label), { onclick: () => inspect({ levelsUp: path.length - 1 - index }) });
  if (!inspection) isPinned = false;
  panel.hidden = !inspection;
  // It lets the pointer through until a press has chosen, or it would hide what lies under it.
  panel.classList.toggle('pinned', isPinned);
  if (shownPath !== path.join('\n')) byId('path').replaceChildren(...path.map(step));
  shownPath = path.join('\n');
  byId('facts').replaceChildren(
    ...facts.flatMap(([name, value]) => [create('dt', 'quiet', name), create('dd', '', value)]),
  );
  const corners = outline.map(({ x, y }) => `${x / devicePixelRatio},${y / devicePixelRatio}`);
  byId('outline').setAttribute('points', corners.join(' '));
}

export function savePicture(name: string, base64: string): void {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: 'image/png' }));
  Object.assign(create('a', ''), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

toggle.onclick = () => {
  toggle.ariaPressed = String(!isPressed(toggle));
  byId('picture').classList.toggle('picking', isPicking());
  inspect(null);
};
byId('close-inspector').onclick = () => inspect(null);
byId('save').onclick = () => send({ type: 'save' });
