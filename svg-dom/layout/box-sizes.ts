import type { ComputedStyle } from '../../css/computed-style.js';
import { type Rect, rect, type Size } from '../../geometry/rect.js';
import { cssBoxOf } from './bounds.js';
import type { Layout } from './layout.js';

export type Side = 'Top' | 'Right' | 'Bottom' | 'Left';

/** A border with no style is 0 wide. https://drafts.csswg.org/css-backgrounds/#border-width */
export function borderWidthOf(style: ComputedStyle, side: Side): number {
  return ['none', 'hidden'].includes(style[`border${side}Style`]) ? 0 : style[`border${side}Width`].px;
}

/** The untransformed boxes of an element that CSS lays out. The content box is placed in the padding box. */
export function boxSizesOf(layout: Layout): { content: Rect; border: Size } | undefined {
  const size = cssBoxOf(layout);
  if (!size) return undefined;
  const style = layout.context.styles.styleOf(layout.element);
  const edge = (side: Side): number => style[`padding${side}`].px + borderWidthOf(style, side);
  const [across, down] = [edge('Left') + edge('Right'), edge('Top') + edge('Bottom')];
  const isContent = layout.element === layout.top?.element;
  const width = Math.max(0, size.width - (isContent ? 0 : across));
  const height = Math.max(0, size.height - (isContent ? 0 : down));
  return {
    content: rect(
      style.paddingLeft.px,
      style.paddingTop.px,
      style.display === 'inline' && !isContent ? 0 : width,
      height,
    ),
    border: { width: width + across, height: height + down },
  };
}
