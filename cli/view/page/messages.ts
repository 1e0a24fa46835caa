import type { Diagnostic } from '../../../index.js';
import { byId, create, isPressed } from './dom.js';
import { inspect } from './inspector.js';

const LINK_MILLISECONDS = 6000;

const list = byId('problems');
const toggle = byId('problems-toggle');
const toast = byId('toast');
let toastTimer: number | undefined;

export function showProblems(error: Diagnostic | null, warnings: readonly Diagnostic[]): void {
  const row = (problem: Diagnostic): HTMLElement => {
    const { line, column } = problem;
    const place = create('span', 'quiet', line ? `line ${line}` : '');
    const text = problem.message + (problem.count ? ` (${problem.count} times)` : '');
    // The picture under an error is of an older file, where the line was another.
    const leadsToElement = line && problem !== error;
    const content = create(leadsToElement ? 'button' : 'div', 'problem', place, create('span', '', text));
    if (leadsToElement) content.onclick = () => inspect({ line, column });
    return create('li', problem === error ? 'failed' : '', content);
  };
  list.replaceChildren(...(error ? [error, ...warnings] : warnings).map(row));
  toggle.textContent = error ? 'Error' : `${warnings.length} warning${warnings.length === 1 ? '' : 's'}`;
  toggle.classList.toggle('failed', error !== null);
  toggle.hidden = list.childElementCount === 0;
  openList(!toggle.hidden && (error !== null || isPressed(toggle)));
}

function openList(isOpen: boolean): void {
  toggle.ariaPressed = String(isOpen);
  list.hidden = !isOpen;
}

export function showToast(...content: (Node | string)[]): void {
  window.clearTimeout(toastTimer);
  toast.replaceChildren(...content);
  toast.hidden = false;
}

export function hideToast(): void {
  toast.hidden = true;
}

/** A link is only shown. One to the web can then be opened with a second click. */
export function showLink(href: string): void {
  const text = href.length > 200 ? `${href.slice(0, 200)}…` : href;
  const attributes = { href, target: '_blank', rel: 'noopener noreferrer' };
  showToast('Link: ', /^https?:\/\//i.test(href) ? Object.assign(create('a', '', text), attributes) : text);
  toastTimer = window.setTimeout(hideToast, LINK_MILLISECONDS);
}

toggle.onclick = () => openList(!isPressed(toggle));
