import { getOrCreate } from '../../core/collections.js';
import { reorder } from '../shaping/bidi.js';
import { Break, breakLines } from '../shaping/line-breaking.js';
import type { Cluster } from '../shaping/shape-text.js';
import { lineMetrics } from '../shaping/text-style.js';
import type { Box, Content, Fragment, IntrinsicWidths, Layouter, Placed, Room, Side, TextPiece } from './box.js';
import { contributionOf, frameOf, marginsOf, most, resolve, snapDown, snapUp } from './box-model.js';
import { dropOf, type Reach, reachOf } from './line-heights.js';
import { type InlineScope, type ParagraphItem, paragraphItems } from './paragraph-items.js';

interface Item extends ParagraphItem {
  readonly fragment?: Fragment;
}

/** An inline box on one line. */
interface Extent {
  readonly drop: number;
  left: number;
  right: number;
  opens: boolean;
  closes: boolean;
}

const itemsOfParagraphs = new WeakMap<Box, readonly ParagraphItem[]>();

const itemsOf = (box: Box): readonly ParagraphItem[] => getOrCreate(itemsOfParagraphs, box, () => paragraphItems(box));

export function paragraphWidths(layouter: Layouter, box: Box): IntrinsicWidths {
  const breaksAnywhere = ({
    scope: {
      box: { style },
    },
  }: ParagraphItem): boolean => style.overflowWrap === 'anywhere' || style.wordBreak === 'break-word';
  const widest = (size: 'min' | 'max', available: number): number => {
    const items = itemsOf(box).map((item) => ({
      hangs: item.hangs,
      advance: item.object ? contributionOf(layouter, item.object)[size] : item.advance,
      breakBefore: item.breakBefore === Break.emergency && !breaksAnywhere(item) ? Break.never : item.breakBefore,
    }));
    const indent = box.style.textIndent.px;
    return snapUp(
      most(breakLines(items, available, indent).map(({ start, width }) => width + (start === 0 ? indent : 0))),
    );
  };
  return { min: widest('min', 0), max: widest('max', Number.POSITIVE_INFINITY) };
}

/** Breaks text and inline boxes into lines. */
export function layoutParagraph(layouter: Layouter, box: Box, room: Room): Content {
  const items = itemsOf(box).map((item): Item => {
    if (!item.object) return item;
    const margins = marginsOf(item.object.style, room.width);
    const fragment = layouter.layout(
      item.object,
      room,
      layouter.widthOf(item.object, room, room.width - margins.width, true),
    );
    return { ...item, fragment, advance: fragment.width + margins.width };
  });
  const children: (Placed | TextPiece)[] = [];
  if (!items.some(({ cluster, advance }) => cluster || advance !== 0)) return { height: 0, children };
  const { direction, textAlign, textIndent } = box.style;
  const firstIndent = resolve(textIndent, room.width) ?? 0;
  let height = 0;
  let firstBaseline: number | undefined;
  let lastBaseline: number | undefined;
  for (const { start, end, width } of breakLines(items, room.width, firstIndent)) {
    layouter.tick();
    const inked = items.slice(start, end).findLastIndex(({ hangs }) => !hangs);
    const indent = start === 0 ? firstIndent : 0;
    let spare = room.width - indent - snapUp(width);
    const isJustified =
      textAlign === 'justify' && spare > 0 && end < items.length && items[end].breakBefore !== Break.forced;
    const spaces = isJustified ? items.slice(start, start + inked).filter(({ role }) => role === 'space').length : 0;
    const line = items.slice(start, end).map((item, index) => {
      const advance = index > inked ? 0 : item.advance + (spaces > 0 && item.role === 'space' ? spare / spaces : 0);
      return advance === item.advance ? item : { ...item, advance };
    });
    if (spaces > 0) spare = 0;
    // A line that is too long sticks out at its end, whatever its alignment.
    const share = spare < 0 ? Number(direction === 'rtl') : shareOf(textAlign, direction === 'rtl');
    const placed = placeLine(
      box,
      reorder(line),
      snapDown(spare * share) + (direction === 'rtl' ? 0 : indent),
      height,
      room,
      children,
    );
    lastBaseline = height + placed.above;
    firstBaseline ??= lastBaseline;
    height = lastBaseline + placed.below;
  }
  return { height, children, firstBaseline, lastBaseline };
}

/** How much of a line's spare room goes on its left. */
function shareOf(textAlign: string, isBackward: boolean): number {
  if (textAlign.endsWith('center')) return 0.5;
  return textAlign === 'left' ? 0 : textAlign === 'right' ? 1 : Number((textAlign === 'end') !== isBackward);
}

function objectReach({ box, height, firstBaseline, lastBaseline }: Fragment, room: Room): Reach {
  const margins = marginsOf(box.style, room.width);
  const baseline =
    box.kind === 'flex' || box.kind === 'table'
      ? firstBaseline
      : box.style.overflow === 'visible'
        ? lastBaseline
        : undefined;
  const above = margins.top + (baseline ?? height + margins.bottom);
  return { above, below: height + margins.height - above };
}

/** Places one line, whose items run from left to right, and adds what it paints to `children`. */
function placeLine(
  paragraph: Box,
  line: readonly Item[],
  left: number,
  top: number,
  room: Room,
  children: (Placed | TextPiece)[],
): Reach {
  let { above, below } = reachOf(paragraph);
  const include = (reach: Reach, drop: number): void => {
    above = Math.max(above, reach.above - drop);
    below = Math.max(below, reach.below + drop);
  };
  const extents = new Map<InlineScope, Extent>();
  const extentOf = (scope: InlineScope): Extent =>
    getOrCreate(extents, scope, () => {
      const reach = reachOf(scope.box);
      const drop = scope.parent ? extentOf(scope.parent).drop + dropOf(scope.box, reach, scope.parent.box) : 0;
      include(reach, drop);
      return { drop, left: Number.POSITIVE_INFINITY, right: Number.NEGATIVE_INFINITY, opens: false, closes: false };
    });
  const texts: { scope: InlineScope; clusters: Cluster[] }[] = [];
  const objects: { fragment: Fragment; x: number; reach: Reach; drop: number }[] = [];
  let x = left;
  for (const { role, scope, advance, cluster, fragment } of line) {
    const extent = extentOf(scope);
    const { style, text } = scope.box;
    extent.left = Math.min(extent.left, x);
    extent.right = Math.max(extent.right, x + advance);
    extent.opens ||= role === 'open';
    extent.closes ||= role === 'close';
    if (fragment) {
      const reach = objectReach(fragment, room);
      const drop = extent.drop + dropOf(fragment.box, reach, scope.box);
      if (!isEdgeAligned(fragment.box)) include(reach, drop);
      objects.push({ fragment, x, reach, drop });
    } else if (cluster) {
      if (style.lineHeight === 'normal' && cluster.font !== text.fonts.primary)
        include(reachOf(scope.box, lineMetrics(text, cluster.font)), extent.drop);
      if (texts.at(-1)?.scope !== scope) texts.push({ scope, clusters: [] });
      texts.at(-1)?.clusters.push({ ...cluster, advance, frame: [1, 0, 0, 1, x, 0] });
    }
    x += advance;
  }
  for (const {
    fragment: { box },
    reach,
  } of objects) {
    const lack = isEdgeAligned(box) ? Math.max(0, reach.above + reach.below - above - below) : 0;
    if (box.style.verticalAlign === 'top') below += lack;
    else above += lack;
  }
  const baseline = top + above;
  // An inner box is entered after the one around it.
  for (const [{ parent }, extent] of [...extents].reverse()) {
    const outer = parent && extentOf(parent);
    if (outer) [outer.left, outer.right] = [Math.min(outer.left, extent.left), Math.max(outer.right, extent.right)];
  }
  for (const [{ box, parent }, extent] of extents) if (parent) children.push(inlineFragment(box, extent, baseline));
  for (const { scope, clusters } of texts)
    children.push({ box: scope.box, clusters, baseline: baseline + extentOf(scope).drop });
  for (const { fragment, x, reach, drop } of objects) {
    const { style } = fragment.box;
    const margins = marginsOf(style, room.width);
    const own =
      style.verticalAlign === 'top'
        ? top + reach.above
        : style.verticalAlign === 'bottom'
          ? baseline + below - reach.below
          : baseline + drop;
    children.push({ fragment, x: x + margins.left, y: own - reach.above + margins.top });
  }
  return { above, below };
}

const isEdgeAligned = ({ style }: Box): boolean => style.verticalAlign === 'top' || style.verticalAlign === 'bottom';

function inlineFragment(box: Box, { left, right, drop, opens, closes }: Extent, baseline: number): Placed {
  const { ascent, descent } = lineMetrics(box.text);
  const [frame, margins] = [frameOf(box), marginsOf(box.style)];
  const [hasLeft, hasRight] = box.style.direction === 'ltr' ? [opens, closes] : [closes, opens];
  const x = left + (hasLeft ? margins.left : 0);
  const open: Side[] = [...(hasLeft ? [] : ['Left' as const]), ...(hasRight ? [] : ['Right' as const])];
  const size = { width: snapUp(right - (hasRight ? margins.right : 0) - x), height: ascent + descent + frame.height };
  return {
    fragment: { box, ...size, inset: { x: 0, y: 0 }, children: [], open },
    x,
    y: baseline + drop - ascent - frame.top,
  };
}
