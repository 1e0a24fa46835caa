import { ZERO_LENGTH } from '../../css/values/numeric.js';
import { type Box, type Edges, scrolls } from '../box.js';
import type { AlignmentAxis } from './alignment.js';
import { frameOf, givenHeight, isAuto, limitHeight, marginsOf, outerSize, throughRatio } from './box-model.js';
import type { Fragment, Inside, IntrinsicWidths, Layouter } from './fragment.js';

/** How a container arranges its items, be it by `flex` or by the older `-webkit-box`. */
export interface FlexRules {
  readonly isRow: boolean;
  readonly isReversed: boolean;
  readonly wraps: boolean;
  readonly justify: string;
  readonly main: AlignmentAxis;
  readonly cross: AlignmentAxis;
}

/** Sizes are of the border box, along the main axis. */
export interface FlexItem {
  readonly box: Box;
  readonly margins: Edges;
  readonly margin: number;
  readonly frame: number;
  readonly base: number;
  readonly grow: number;
  readonly shrink: number;
  readonly alignment: string;
  limit(size: number): number;
  layout(size: number): Fragment;
  /** The item as it fills a line, if it does. */
  stretched(size: number, lineSize: number): Fragment | undefined;
}

const isLegacy = ({ style }: Box): boolean => style.display.startsWith('-webkit-');

export function rulesOf(box: Box): FlexRules {
  const { style } = box;
  const legacy = isLegacy(box);
  const isRow = legacy ? /horizontal|inline/.test(style.WebkitBoxOrient) : style.flexDirection.startsWith('row');
  const isReversed = !legacy && style.flexDirection.endsWith('reverse');
  const isBackward = style.direction === 'rtl';
  const axis = (isAcross: boolean, reverses: boolean): AlignmentAxis => ({
    isBackward: isAcross && isBackward,
    isFlexBackward: (isAcross && isBackward) !== reverses,
  });
  const justify = legacy ? style.WebkitBoxPack.replace('justify', 'space-between') : style.justifyContent;
  return {
    isRow,
    isReversed,
    wraps: !legacy && style.flexWrap !== 'nowrap',
    justify: isRow ? justify : justify.replace(/left|right/, 'start'),
    main: axis(isRow, isReversed),
    cross: axis(!isRow, style.flexWrap === 'wrap-reverse'),
  };
}

export function alignmentOf(container: Box, { style }: Box): string {
  if (isLegacy(container)) return container.style.WebkitBoxAlign;
  const alignment = style.alignSelf === 'auto' ? container.style.alignItems : style.alignSelf;
  return alignment === 'normal' ? 'stretch' : alignment;
}

/** What an item adds to the intrinsic widths of a row. One that cannot flex towards its content keeps its basis. */
export function contributionInRow(layouter: Layouter, container: Box, box: Box): IntrinsicWidths {
  const { style } = box;
  const widths = layouter.contribution(box, givenContentHeight(container));
  const base = outerSize(box, style.flexBasis, undefined, frameOf(box).width);
  if (base === undefined || isLegacy(container)) return widths;
  const margin = marginsOf(box).width;
  const least =
    isAuto(style.minWidth) && !scrolls(style) ? Math.min(layouter.contentWidths(box).min, widths.min - margin) : 0;
  const rigid = layouter.limitWidth(box, Math.max(base, least), undefined) + margin;
  const choose = (size: number): number =>
    (style.flexShrink === 0 && base + margin > size) || (style.flexGrow === 0 && base + margin < size) ? rigid : size;
  return { min: rulesOf(container).wraps ? widths.min : choose(widths.min), max: choose(widths.max) };
}

function givenContentHeight(box: Box): number | undefined {
  const frame = frameOf(box).height;
  const height = givenHeight(box, undefined, frame);
  return height === undefined ? undefined : height - frame;
}

export function createItem(layouter: Layouter, container: Box, box: Box, inside: Inside): FlexItem {
  const { style } = box;
  const { isRow, wraps } = rulesOf(container);
  const legacy = isLegacy(container);
  const margins = marginsOf(box, inside.width);
  const frame = frameOf(box, inside.width);
  const crossMargins = isRow ? [style.marginTop, style.marginBottom] : [style.marginLeft, style.marginRight];
  const alignment = crossMargins.includes('auto') ? 'start' : alignmentOf(container, box);
  const stretches = alignment === 'stretch' && isAuto(isRow ? box.height : box.width);
  const sizing = (isRow ? sizeInRow : sizeInColumn)(layouter, box, inside, margins, frame, stretches, wraps);
  const axis = isRow ? 'width' : 'height';
  const given = outerSize(box, box[axis], inside[axis], frame[axis]);
  const basis = legacy
    ? 'auto'
    : style.flexBasis === '0%' && inside[axis] !== undefined
      ? ZERO_LENGTH
      : style.flexBasis;
  // https://drafts.csswg.org/css-flexbox/#min-size-auto
  const holdsContent = !legacy && isAuto(isRow ? style.minWidth : style.minHeight) && !scrolls(style);
  let least: number | undefined;
  const base =
    (basis === 'auto' ? given : outerSize(box, basis, inside[axis], frame[axis])) ??
    sizing.contentSize(basis === 'auto' ? box[axis] : basis);
  return {
    box,
    margins,
    alignment,
    margin: margins[axis],
    frame: frame[axis],
    base,
    grow: legacy ? style.WebkitBoxFlex : style.flexGrow,
    shrink: legacy ? style.WebkitBoxFlex : style.flexShrink,
    limit(size) {
      if (!holdsContent || size >= (given ?? Infinity)) return sizing.limit(size);
      least ??= Math.min(sizing.contentSize('min-content'), given ?? Infinity);
      return sizing.limit(Math.max(size, least));
    },
    layout: sizing.layout,
    stretched: (size, lineSize) => (stretches ? sizing.stretched(size, lineSize) : undefined),
  };
}

/** What differs between the items of a row and of a column. */
interface Sizing extends Pick<FlexItem, 'limit' | 'layout' | 'stretched'> {
  contentSize(keyword: unknown): number;
}

function sizeInRow(
  layouter: Layouter,
  box: Box,
  inside: Inside,
  margins: Edges,
  frame: Edges,
  stretches: boolean,
  wraps: boolean,
): Sizing {
  const filling = (lineSize: number): number =>
    limitHeight(box, lineSize - margins.height, inside.height, frame.height);
  const height =
    stretches && !wraps && inside.height !== undefined
      ? filling(inside.height)
      : givenHeight(box, inside.height, frame.height);
  const byRatio = height === undefined ? undefined : throughRatio(box, 'width', height, frame);
  return {
    contentSize(keyword) {
      const { natural } = box;
      const available = inside.width - margins.width;
      if (natural && byRatio !== undefined) return byRatio;
      if (natural && isAuto(box.width))
        return layouter.widthOf(box, inside, keyword === 'min-content' ? 0 : available, true);
      const { min, max } = layouter.contentWidths(box, inside.width);
      if (keyword === 'min-content') return Math.max(min, byRatio ?? 0);
      if (keyword === 'stretch') return available;
      return (
        byRatio ?? (keyword === 'fit-content' || box.kind === 'table' ? Math.min(max, Math.max(min, available)) : max)
      );
    },
    limit: (size) => layouter.limitWidth(box, size, inside.width),
    layout: (size) => layouter.layout(box, inside, size, { height: stretches ? height : undefined }),
    stretched: (size, lineSize) => layouter.layout(box, inside, size, { height: filling(lineSize) }),
  };
}

function sizeInColumn(
  layouter: Layouter,
  box: Box,
  inside: Inside,
  margins: Edges,
  frame: Edges,
  stretches: boolean,
  wraps: boolean,
): Sizing {
  const filling = (lineSize: number): number => layouter.limitWidth(box, lineSize - margins.width, inside.width);
  const widthAt = (height?: number): number =>
    stretches && !wraps
      ? filling(inside.width)
      : layouter.widthOf(box, inside, inside.width - margins.width, true, height);
  // https://drafts.csswg.org/css-flexbox/#definite-sizes
  const basis = box.style.flexBasis === 'auto' ? box.height : box.style.flexBasis;
  const isIndefinite = inside.height === undefined && outerSize(box, basis, undefined, 0) === undefined;
  return {
    contentSize: () => layouter.layout(box, inside, widthAt(), { height: 'content' }).height,
    limit: (size) => limitHeight(box, size, inside.height, frame.height),
    layout: (height) => layouter.layout(box, inside, widthAt(height), { height, isIndefinite }),
    stretched: (height, lineSize) => layouter.layout(box, inside, filling(lineSize), { height, isIndefinite }),
  };
}
