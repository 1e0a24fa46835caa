// https://drafts.csswg.org/css-align/
import type { Measure } from '../box.js';

/** How the keywords of alignment lie on one axis, whose own direction is rightwards or downwards. */
export interface AlignmentAxis {
  /** Whether `start` is at the far end, as it is for text from right to left. */
  readonly isBackward: boolean;
  /** Whether `flex-start` is at the far end. */
  readonly isFlexBackward: boolean;
}

export const plainAxis = (isBackward = false): AlignmentAxis => ({ isBackward, isFlexBackward: isBackward });

/** How much of the spare room goes to the left of a box, or above it. */
export function shareOf(rule: string, { isBackward, isFlexBackward }: AlignmentAxis, spare = 0): number {
  if (rule.startsWith('safe ')) return shareOf(spare < 0 ? 'start' : rule.slice(5), { isBackward, isFlexBackward });
  switch (rule) {
    case 'center':
      return 0.5;
    case 'left':
      return 0;
    case 'right':
      return 1;
    case 'start':
    case 'self-start':
      return Number(isBackward);
    case 'end':
    case 'self-end':
    case 'last baseline':
      return Number(!isBackward);
    case 'flex-end':
      return Number(!isFlexBackward);
    default:
      return Number(isFlexBackward);
  }
}

/** The room to the left of, or above, all of some items, and that added between two. */
export function distribute(rule: string, axis: AlignmentAxis, spare: number, count: number): [number, number] {
  if (rule === 'space-between' && spare > 0 && count > 1) return [0, spare / (count - 1)];
  if (rule !== 'space-around' && rule !== 'space-evenly') return [spare * shareOf(rule, axis, spare), 0];
  if (spare <= 0 || count === 0) return [spare * shareOf('safe center', axis, spare), 0];
  return rule === 'space-around' ? [spare / count / 2, spare / count] : [spare / (count + 1), spare / (count + 1)];
}

/** The share that `auto` margins give, which come before any alignment. */
export function shareOfMargins(
  before: Measure,
  after: Measure,
  spare: number,
  isBackward: boolean,
): number | undefined {
  if (before !== 'auto' && after !== 'auto') return undefined;
  return spare < 0 ? Number(isBackward) : before !== 'auto' ? 0 : after === 'auto' ? 0.5 : 1;
}
