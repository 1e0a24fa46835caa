import type { SvgView } from '../../index.js';

export const move = (view: SvgView, x: number, y: number) => view.pointer({ type: 'move', x, y });
export const down = (view: SvgView, x: number, y: number, button = 0) => view.pointer({ type: 'down', x, y, button });
export const up = (view: SvgView, x: number, y: number, button = 0) => view.pointer({ type: 'up', x, y, button });

export function click(view: SvgView, x: number, y: number, button = 0) {
  down(view, x, y, button);
  up(view, x, y, button);
}

export function press(view: SvgView, key: string) {
  view.key({ type: 'down', key });
  view.key({ type: 'up', key });
}

/** Listens for events, and gives a function that takes those so far, as `type@id`. */
export function recordEvents(view: SvgView, types: string): () => string {
  const log: string[] = [];
  for (const type of types.split(' ')) {
    view.document.addEventListener(type, (event) => log.push(`${type}@${(event.target as Element).id}`), true);
  }
  return () => log.splice(0).join(' ');
}
