import { type LineMetrics, lineHeightOf, lineMetrics } from '../../text/shaping/text-style.js';
import type { Box } from '../box.js';
import { resolve, snapDown } from './box-model.js';

/** How far something reaches from its baseline. */
export interface Reach {
  readonly above: number;
  readonly below: number;
}

/** The room that an inline box takes on a line. As in Chromium, the leading above is rounded down to a whole pixel. */
export function reachOf({ style, text }: Box, { ascent, descent, lineGap }: LineMetrics = lineMetrics(text)): Reach {
  const height =
    style.lineHeight === 'normal' ? ascent + descent + lineGap : snapDown(lineHeightOf(style.lineHeight, text));
  const above = ascent + Math.floor((height - ascent - descent) / 2);
  return { above, below: height - above };
}

/** How far `vertical-align` lowers a box's baseline from that of its parent. */
export function dropOf(box: Box, { above, below }: Reach, parent: Box): number {
  const { verticalAlign, lineHeight } = box.style;
  switch (verticalAlign) {
    case 'sub':
      return snapDown(parent.text.size / 5) + 1;
    case 'super':
      return -snapDown(parent.text.size / 3) - 1;
    case 'middle':
      return snapDown((above - below - lineMetrics(parent.text).xHeight) / 2);
    case 'text-top':
      return above - lineMetrics(parent.text).ascent;
    case 'text-bottom':
      return lineMetrics(parent.text).descent - below;
    default:
      return typeof verticalAlign === 'string' ? 0 : -(resolve(verticalAlign, lineHeightOf(lineHeight, box.text)) ?? 0);
  }
}
