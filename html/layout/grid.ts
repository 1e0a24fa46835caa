// https://drafts.csswg.org/css-grid/#layout-algorithm
import { rect } from '../../geometry/rect.js';
import { type Box, childBoxes, inFlowBoxes, scrolls } from '../box.js';
import { distribute, plainAxis, shareOf, shareOfMargins } from './alignment.js';
import { baselineOf } from './blocks.js';
import {
  bordersOf,
  frameOf,
  isAuto,
  limitHeight,
  marginsOf,
  outerSize,
  percentOf,
  resolve,
  snapDown,
  sum,
} from './box-model.js';
import type { Arrangement, Content, Fragment, FragmentChild, Inside, Layouter, Placed, Room } from './fragment.js';
import { type GridItem, placeInGrid, type Span, type Tracks } from './grid-placement.js';
import { type Claim, sizeTracks } from './grid-tracks.js';

/** Where each track starts and ends. */
type Lines = readonly (readonly [number, number])[];

export const GRID: Arrangement = {
  widths(layouter, box) {
    const frame = frameOf(box).width;
    const limit = outerSize(box, box.width, undefined, frame) ?? outerSize(box, box.style.maxWidth, undefined, frame);
    const { items, tracks } = place(layouter, box, [limit && limit - frame, undefined]);
    const gap = resolve(box.style.columnGap, 0) ?? 0;
    const claims = items.map((item) => columnClaim(layouter, item));
    const total = (room: 'min-content' | 'max-content'): number =>
      extentOf(tracks[0], sizeTracks(tracks[0], claims, room, gap, false), gap);
    return { min: total('min-content'), max: total('max-content') };
  },
  layout: layoutGrid,
};

function place(layouter: Layouter, box: Box, room: (number | undefined)[]): ReturnType<typeof placeInGrid> {
  return placeInGrid(box.style, inFlowBoxes(box), room, (steps) => layouter.tick(steps));
}

const extentOf = (tracks: Tracks, sizes: number[], gap: number): number =>
  sum(sizes) + gap * Math.max(0, tracks.filter(Boolean).length - 1);

const stretchesTracks = (rule: string): boolean => rule === 'normal' || rule === 'stretch';
const sizeOfSpan = (lines: Lines, [start, end]: Span): number => lines[end - 1][1] - lines[start][0];

function layoutGrid(layouter: Layouter, box: Box, inside: Inside): Content {
  const { style } = box;
  const { items, tracks } = place(layouter, box, [inside.width, inside.usedHeight]);
  const columnGap = resolve(style.columnGap, inside.width) ?? 0;
  const columnClaims = items.map((item) => columnClaim(layouter, item));
  const widths = sizeTracks(tracks[0], columnClaims, inside.width, columnGap, stretchesTracks(style.justifyContent));
  const isBackward = style.direction === 'rtl';
  const justify = isBackward
    ? style.justifyContent.replace(/left/, 'end').replace(/right/, 'start')
    : style.justifyContent;
  const columns = linesOf(tracks[0], widths, columnGap, inside.width, justify);

  const loose = items.map((item) => layoutItem(layouter, box, item.box, { width: sizeOfSpan(columns, item.spans[0]) }));
  const drops = baselineDrops(box, items, loose);
  const rowClaims = items.map((item, index) => rowClaim(item, loose[index], drops[index]));
  let rowGap = resolve(style.rowGap, inside.usedHeight) ?? 0;
  const stretches = stretchesTracks(style.alignContent);
  let heights = sizeTracks(tracks[1], rowClaims, inside.usedHeight ?? 'max-content', rowGap, stretches);
  const needed = extentOf(tracks[1], heights, rowGap);
  const height = inside.usedHeight ?? inside.limitHeight(needed);
  const hasPercentages = tracks[1].some((track) => track && percentOf(track.min)) || percentOf(style.rowGap) !== 0;
  const shrinksFreely = tracks[1].some((track) => typeof track?.max === 'object');
  if (inside.usedHeight === undefined && (height > needed || (height < needed && shrinksFreely) || hasPercentages)) {
    rowGap = resolve(style.rowGap, height) ?? 0;
    heights = sizeTracks(tracks[1], rowClaims, height, rowGap, stretches);
  }
  const rows = linesOf(tracks[1], heights, rowGap, height, style.alignContent);

  const places = new Map<Box, Placed>();
  for (const [index, { box: child, spans }] of items.entries()) {
    const room = { width: sizeOfSpan(columns, spans[0]), height: sizeOfSpan(rows, spans[1]) };
    const fragment = layoutItem(layouter, box, child, room);
    const margins = marginsOf(child, room.width);
    const [across, down] = [
      room.width - margins.width - fragment.width,
      room.height - margins.height - fragment.height,
    ];
    const { marginLeft, marginRight, marginTop, marginBottom } = child.style;
    const [justifySelf, alignSelf] = alignmentsOf(box, child);
    const shareX =
      shareOfMargins(marginLeft, marginRight, across, isBackward) ??
      shareOf(justifySelf, plainAxis(isBackward), across);
    const shareY = shareOfMargins(marginTop, marginBottom, down, false) ?? shareOf(alignSelf, plainAxis(), down);
    const left = isBackward ? inside.width - columns[spans[0][0]][0] - room.width : columns[spans[0][0]][0];
    places.set(child, {
      fragment,
      x: snapDown(left + margins.left + across * shareX),
      y: snapDown(rows[spans[1][0]][0] + margins.top + down * shareY + drops[index]),
    });
  }
  // A grid that is the containing block aligns such boxes in its padding box.
  const [frame, borders] = [frameOf(box, inside.width), bordersOf(box)];
  const around = style.position === 'static' ? frame : borders;
  const area = rect(
    around.left - frame.left,
    around.top - frame.top,
    inside.width + frame.width - around.width,
    height + frame.height - around.height,
  );
  const children = childBoxes(box).map((child): FragmentChild => {
    const [x, y] = alignmentsOf(box, child).map((rule, axis) => shareOf(rule, plainAxis(axis === 0 && isBackward)));
    return places.get(child) ?? { absolute: child, area, share: { x, y } };
  });
  const inOrder = items.toSorted((a, b) => a.spans[1][0] - b.spans[1][0] || a.spans[0][0] - b.spans[0][0]);
  const leader = inOrder.find((item) => item.spans[1][0] === inOrder[0].spans[1][0] && sharesBaseline(box, item.box));
  const first = places.get((leader ?? inOrder[0])?.box);
  const baseline = first && first.y + baselineOf(first.fragment);
  return { height, children, firstBaseline: baseline, lastBaseline: baseline };
}

function linesOf(tracks: Tracks, sizes: number[], gap: number, room: number, rule: string): Lines {
  const spare = room - extentOf(tracks, sizes, gap);
  let [at, between] = distribute(rule, plainAxis(), spare, tracks.filter(Boolean).length);
  return sizes.map((size, index) => {
    const start = at;
    if (tracks[index]) at += size + gap + between;
    return [snapDown(start), snapDown(start) + snapDown(size)];
  });
}

function alignmentsOf({ style: outer }: Box, { style }: Box): [string, string] {
  return [
    style.justifySelf === 'auto' ? outer.justifyItems : style.justifySelf,
    style.alignSelf === 'auto' ? outer.alignItems : style.alignSelf,
  ];
}

function sharesBaseline(grid: Box, box: Box): boolean {
  return (
    alignmentsOf(grid, box)[1] === 'baseline' && box.style.marginTop !== 'auto' && box.style.marginBottom !== 'auto'
  );
}

/** Lays an item out in its area. That has no height while the rows are being sized. */
function layoutItem(layouter: Layouter, grid: Box, box: Box, area: Room): Fragment {
  const { style } = box;
  const [justifySelf, alignSelf] = alignmentsOf(grid, box);
  const margins = marginsOf(box, area.width);
  const fills = (rule: string): boolean => rule === 'stretch' || (rule === 'normal' && !box.natural);
  const fillsWidth =
    fills(justifySelf) && isAuto(box.width) && style.marginLeft !== 'auto' && style.marginRight !== 'auto';
  const followsRatio = style.aspectRatio !== null && alignSelf === 'normal';
  const fillsHeight =
    fills(alignSelf) &&
    !followsRatio &&
    isAuto(box.height) &&
    style.marginTop !== 'auto' &&
    style.marginBottom !== 'auto';
  const height =
    fillsHeight && area.height !== undefined
      ? limitHeight(box, area.height - margins.height, area.height, frameOf(box, area.width).height)
      : undefined;
  const available = area.width - margins.width;
  const width =
    fillsWidth && justifySelf === 'stretch'
      ? layouter.limitWidth(box, available, area.width)
      : layouter.widthOf(box, area, available, !fillsWidth, height);
  return layouter.layout(box, area, width, { height });
}

/** How far each item is lowered to stand on the baseline of its row. */
function baselineDrops(grid: Box, items: readonly GridItem[], fragments: readonly Fragment[]): number[] {
  const highest = new Map<number, number>();
  const ascents = items.map(({ box, spans }, index) => {
    if (!sharesBaseline(grid, box)) return undefined;
    const ascent = marginsOf(box, fragments[index].room.width).top + baselineOf(fragments[index]);
    highest.set(spans[1][0], Math.max(highest.get(spans[1][0]) ?? ascent, ascent));
    return ascent;
  });
  return ascents.map((ascent, index) =>
    ascent === undefined ? 0 : (highest.get(items[index].spans[1][0]) ?? 0) - ascent,
  );
}

function columnClaim(layouter: Layouter, { box, spans }: GridItem): Claim {
  const floor = (): number => layouter.limitWidth(box, 0, undefined) + marginsOf(box).width;
  const min = (): number => layouter.contribution(box).min;
  return { span: spans[0], min, max: () => layouter.contribution(box).max, least: leastOf(box, 'width', min, floor) };
}

function rowClaim({ box, spans }: GridItem, fragment: Fragment, drop: number): Claim {
  const around = marginsOf(box, fragment.room.width).height + drop;
  const size = (): number => fragment.height + around;
  const floor = (): number => limitHeight(box, 0, undefined, frameOf(box, fragment.room.width).height) + around;
  return { span: spans[1], min: size, max: size, least: leastOf(box, 'height', size, floor) };
}

/** https://drafts.csswg.org/css-grid/#minimum-contribution */
function leastOf(box: Box, axis: 'width' | 'height', content: () => number, floor: () => number): Claim['least'] {
  const size = box[axis];
  if (!isAuto(size) && size !== 'fit-content' && size !== 'stretch' && percentOf(size) === 0) return content;
  if (!isAuto(axis === 'width' ? box.style.minWidth : box.style.minHeight) || scrolls(box.style)) return floor;
  return (automatic) => (automatic === undefined ? floor() : Math.max(floor(), Math.min(content(), automatic)));
}
