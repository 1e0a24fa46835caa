// https://drafts.csswg.org/css2/#floats
import { LAYOUT_UNIT } from '../../text/shaping/line-breaking.js';
import type { Box } from '../box.js';
import type { Float } from './fragment.js';

/** What floats leave of the width at some height. */
export interface Band {
  readonly left: number;
  readonly right: number;
  /** Where the first of those floats ends, if there are any. */
  readonly until?: number;
}

export const moved = (floats: readonly Float[], dx: number, dy: number): Float[] =>
  floats.map((float) => ({ ...float, x: float.x + dx, y: float.y + dy }));

function physical(side: string, { style }: Box): string {
  return side.startsWith('inline')
    ? (side === 'inline-start') === (style.direction === 'ltr')
      ? 'left'
      : 'right'
    : side;
}

const floatSideOf = (box: Box): Float['side'] => physical(box.style.float, box) as Float['side'];

/** The height from which a box is clear of the floats that its `clear` names. */
export function clearedTop(floats: readonly Float[], box: Box): number {
  const side = physical(box.style.clear, box);
  let top = -Infinity;
  for (const float of floats) if (side === 'both' || side === float.side) top = Math.max(top, float.y + float.height);
  return top;
}

export function bandAt(floats: readonly Float[], top: number, height: number, width: number): Band {
  let [left, right] = [0, width];
  let until: number | undefined;
  for (const float of floats) {
    const bottom = float.y + float.height;
    if (bottom <= top || float.y >= top + Math.max(height, LAYOUT_UNIT)) continue;
    if (float.side === 'left' ? float.x + float.width <= 0 : float.x >= width) continue;
    if (float.side === 'left') left = Math.max(left, float.x + float.width);
    else right = Math.min(right, float.x);
    until = Math.min(until ?? bottom, bottom);
  }
  return { left, right, until };
}

/** Finds the highest place, from `top` down, for a float whose margin box has this size. */
export function placeFloat(
  floats: readonly Float[],
  box: Box,
  width: number,
  height: number,
  top: number,
  room: number,
): Float {
  const side = floatSideOf(box);
  let y = Math.max(top, floats.at(-1)?.y ?? top, clearedTop(floats, box));
  for (;;) {
    const { left, right, until } = bandAt(floats, y, height, room);
    if (until === undefined || !(until > y) || right - left >= width)
      return { side, x: side === 'left' ? left : right - width, y, width, height };
    y = until;
  }
}
