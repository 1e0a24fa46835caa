import type { ComputedStyle } from '../../css/computed-style.js';
import { EMPTY_RECT, type Rect, rect, type Size } from '../../geometry/rect.js';
import type { Side } from '../../html/box.js';
import { contentBoxOf, paddingBoxOf } from '../../html/frames.js';
import { CssBoxes } from './css-boxes.js';
import type { ElementLayout } from './layout.js';

/** A border with no style is 0 wide. https://drafts.csswg.org/css-backgrounds/#border-width */
export function borderWidthOf(style: ComputedStyle, side: Side): number {
  return ['none', 'hidden'].includes(style[`border${side}Style`]) ? 0 : style[`border${side}Width`].px;
}

/** The untransformed boxes of an element that CSS lays out. The content box is placed in the padding box. */
export function boxSizesOf(layout: ElementLayout): { content: Rect; border: Size } | undefined {
  const boxes = new CssBoxes(layout);
  const [frame] = boxes.frames;
  const { width, height } = frame
    ? boxes.offsetBox
    : layout.element === layout.top?.element
      ? layout.top.viewport
      : EMPTY_RECT;
  if (!frame)
    return layout.element === layout.top?.element
      ? { content: rect(0, 0, width, height), border: { width, height } }
      : undefined;
  const [content, padding] = [contentBoxOf(frame), paddingBoxOf(frame)];
  const isInline = frame.box.kind === 'inline' || frame.box.splitsInline;
  return {
    content: isInline ? EMPTY_RECT : { ...content, x: content.x - padding.x, y: content.y - padding.y },
    border: { width, height },
  };
}
