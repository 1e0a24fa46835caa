import { type Length, parseLength, type UnitContext } from './numeric.js';

export interface Position {
  readonly x: Length;
  readonly y: Length;
}

const PERCENT_OF_KEYWORD = new Map(Object.entries({ left: 0, top: 0, center: 50, right: 100, bottom: 100 }));

export const CENTER: Position = { x: { px: 0, percent: 50 }, y: { px: 0, percent: 50 } };

/** One or two keywords or lengths, or two edges each with an offset. */
export function parsePosition(items: readonly string[], context: UnitContext): Position | undefined {
  const lower = items.map((item) => item.toLowerCase());
  if (lower.length !== 1 && lower.length !== 2 && lower.length !== 4) return undefined;
  const pairs = lower.length === 4 ? [lower.slice(0, 2), lower.slice(2)] : [[lower[0]], [lower[1] ?? 'center']];
  if (/^(top|bottom)$/.test(pairs[0][0]) || /^(left|right)$/.test(pairs[1][0])) pairs.reverse();
  if (/^(top|bottom)$/.test(pairs[0][0]) || /^(left|right)$/.test(pairs[1][0])) return undefined;
  const [x, y] = pairs.map(([edge, offset = '0']): Length | undefined => {
    const percent = PERCENT_OF_KEYWORD.get(edge);
    const length = parseLength(percent === undefined ? edge : offset, context);
    if (percent === undefined || !length) return length;
    return percent === 100
      ? { px: 0 - length.px, percent: 100 - length.percent }
      : { px: length.px, percent: percent + length.percent };
  });
  return x && y && { x, y };
}

/** Top, right, bottom and left from one to four values. */
export function fourSides<T>(values: readonly T[]): [T, T, T, T] | undefined {
  const [top, right = top, bottom = top, left = right] = values;
  return values.length >= 1 && values.length <= 4 ? [top, right, bottom, left] : undefined;
}
