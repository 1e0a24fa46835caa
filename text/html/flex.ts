import {
  type Box,
  type Content,
  childBoxes,
  type Fragment,
  type IntrinsicWidths,
  type Layouter,
  type Placed,
  type Room,
} from './box.js';
import {
  contributionOf,
  type Edges,
  frameOf,
  limitSize,
  marginsOf,
  most,
  outerSize,
  resolve,
  snapDown,
  sum,
} from './box-model.js';

/** Sizes are of the border box, along the main axis. */
interface FlexItem {
  readonly box: Box;
  readonly margins: Edges;
  readonly margin: number;
  readonly base: number;
  limit(size: number): number;
  layout(main: number, cross?: number): Fragment;
}

const isRow = ({ style }: Box): boolean => style.flexDirection.startsWith('row');

export function flexWidths(layouter: Layouter, box: Box): IntrinsicWidths {
  const widths = childBoxes(box).map((child) => contributionOf(layouter, child));
  const together = (sizes: number[]): number =>
    sum(sizes) + (box.style.columnGap?.px ?? 0) * Math.max(0, sizes.length - 1);
  return {
    min: (isRow(box) && box.style.flexWrap === 'nowrap' ? together : most)(widths.map(({ min }) => min)),
    max: (isRow(box) ? together : most)(widths.map(({ max }) => max)),
  };
}

function alignmentOf(container: Box, { style }: Box): string {
  const [before, after] = isRow(container)
    ? [style.marginTop, style.marginBottom]
    : [style.marginLeft, style.marginRight];
  if (before === 'auto' || after === 'auto') return before !== 'auto' ? 'start' : after === 'auto' ? 'center' : 'end';
  const alignment = style.alignSelf === 'auto' ? container.style.alignItems : style.alignSelf;
  return alignment === 'normal' ? 'stretch' : alignment.replace(/.*[ -]/, '');
}

function createItem(layouter: Layouter, container: Box, box: Box, room: Room): FlexItem {
  const { style } = box;
  const row = isRow(container);
  const [margins, frame] = [marginsOf(style, room.width), frameOf(box, room.width)];
  const [axis, Axis] = row ? (['width', 'Width'] as const) : (['height', 'Height'] as const);
  const crossWidth = row
    ? 0
    : layouter.widthOf(box, room, room.width - margins.width, alignmentOf(container, box) !== 'stretch');
  const natural = row ? 0 : layouter.layout(box, room, crossWidth).height;
  const content = row ? layouter.intrinsicWidths(box, true) : { min: natural, max: natural };
  const given = outerSize(style, style[axis], room[axis], frame[axis]);
  // Unless it is told otherwise, an item does not shrink below its content.
  const least =
    style.overflow === 'visible' && typeof (style[`min${Axis}`] ?? 'auto') === 'string'
      ? Math.min(content.min, given ?? content.min)
      : 0;
  return {
    box,
    margins,
    margin: margins[axis],
    base: outerSize(style, style.flexBasis, room[axis], frame[axis]) ?? given ?? content.max,
    limit: (size) => limitSize(style, Axis, Math.max(size, least), room[axis], frame[axis]),
    layout: (main, cross) =>
      row
        ? layouter.layout(box, room, main, cross)
        : layouter.layout(box, room, crossWidth, main === natural ? undefined : main),
  };
}

/** Shares out the spare room of one line, or what it lacks. An item that meets its limit leaves the rest to the others. */
function flexSizes(items: readonly FlexItem[], room: number): number[] {
  const sizes = items.map((item) => item.limit(item.base));
  const grows = sum(sizes) < room;
  const weightOf = ({ box: { style }, base }: FlexItem): number => (grows ? style.flexGrow : style.flexShrink * base);
  const open = new Set([...items.keys()].filter((index) => weightOf(items[index]) > 0));
  for (let rounds = 0, size = -1; open.size !== size && rounds < 16; rounds++) {
    size = open.size;
    const spare = room - sum(items.map(({ base }, index) => (open.has(index) ? base : sizes[index])));
    const weights = Math.max(sum([...open].map((index) => weightOf(items[index]))), grows ? 1 : 0);
    for (const index of [...open]) {
      const wanted = snapDown(items[index].base + (spare * weightOf(items[index])) / weights);
      sizes[index] = items[index].limit(wanted);
      if (sizes[index] !== wanted) open.delete(index);
    }
  }
  return sizes;
}

function splitIntoLines(items: readonly FlexItem[], room: number, gap: number): FlexItem[][] {
  const lines: FlexItem[][] = [];
  let used = 0;
  for (const item of items) {
    const size = item.limit(item.base) + item.margin;
    if (lines.length === 0 || used + size > room) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(item);
    used += size + gap;
  }
  return lines;
}

/** The room before the first item, and that added between two. */
function justify(rule: string, spare: number, count: number): [number, number] {
  if (rule.endsWith('end')) return [spare, 0];
  if (rule === 'center') return [snapDown(spare / 2), 0];
  if (spare <= 0) return [0, 0];
  if (rule === 'space-between') return [0, count > 1 ? spare / (count - 1) : 0];
  if (rule === 'space-around') return [spare / count / 2, spare / count];
  return rule === 'space-evenly' ? [spare / (count + 1), spare / (count + 1)] : [0, 0];
}

export function layoutFlex(layouter: Layouter, box: Box, room: Room): Content {
  const { style } = box;
  const row = isRow(box);
  const gaps = [resolve(style.columnGap, room.width) ?? 0, resolve(style.rowGap, room.height) ?? 0];
  const [gap, crossGap] = row ? gaps : gaps.toReversed();
  const [mainRoom, crossRoom] = row ? [room.width, room.height] : [room.height, room.width];
  const all = childBoxes(box).map((child) => createItem(layouter, box, child, room));
  const lines = row && style.flexWrap === 'wrap' ? splitIntoLines(all, room.width, gap) : [all];
  const isReversed = style.flexDirection.endsWith('reverse') !== (row && style.direction === 'rtl');
  const children: Placed[] = [];
  let [crossStart, mainSize] = [0, 0];
  for (const items of lines) {
    const fixed = sum(items.map(({ margin }) => margin)) + gap * Math.max(0, items.length - 1);
    const sizes =
      mainRoom === undefined ? items.map((item) => item.limit(item.base)) : flexSizes(items, mainRoom - fixed);
    mainSize = mainRoom ?? fixed + sum(sizes);
    const fragments = items.map((item, index) => item.layout(sizes[index]));
    const crossOf = (index: number): number =>
      row ? fragments[index].height + items[index].margins.height : fragments[index].width + items[index].margins.width;
    const ascentOf = (index: number): number =>
      row && alignmentOf(box, items[index].box) === 'baseline'
        ? items[index].margins.top + (fragments[index].firstBaseline ?? fragments[index].height)
        : 0;
    const ascent = most(items.map((_, index) => ascentOf(index)));
    const needed = most(items.map((_, index) => crossOf(index) + (ascentOf(index) && ascent - ascentOf(index))));
    const crossSize = (lines.length === 1 ? crossRoom : undefined) ?? needed;
    const automatic = items.map(({ box: { style: own } }) =>
      (row ? [own.marginLeft, own.marginRight] : [own.marginTop, own.marginBottom]).map((margin) =>
        Number(margin === 'auto'),
      ),
    );
    const spare = mainSize - fixed - sum(sizes);
    const autoMargin = spare > 0 && sum(automatic.flat()) > 0 ? spare / sum(automatic.flat()) : 0;
    let [at, between] = justify(style.justifyContent, autoMargin > 0 ? 0 : spare, items.length);
    for (const [index, item] of items.entries()) {
      const alignment = alignmentOf(box, item.box);
      const lack = crossSize - crossOf(index);
      const stretches =
        row && alignment === 'stretch' && lack !== 0 && resolve(item.box.style.height, room.height) === undefined;
      const fragment = stretches
        ? item.layout(sizes[index], Math.max(0, crossSize - item.margins.height))
        : fragments[index];
      const cross =
        crossStart +
        (alignment === 'center'
          ? snapDown(lack / 2)
          : alignment === 'end'
            ? lack
            : ascentOf(index) && ascent - ascentOf(index));
      const outer = sizes[index] + item.margin + autoMargin * sum(automatic[index]);
      const main = (isReversed ? mainSize - at - outer : at) + autoMargin * automatic[index][0];
      children.push({
        fragment,
        x: (row ? main : cross) + item.margins.left,
        y: (row ? cross : main) + item.margins.top,
      });
      at += outer + gap + between;
    }
    crossStart += crossSize + crossGap;
  }
  const [first] = children;
  const baseline = first && first.y + (first.fragment.firstBaseline ?? first.fragment.height);
  return {
    height: row ? Math.max(0, crossStart - crossGap) : mainSize,
    children,
    firstBaseline: baseline,
    lastBaseline: baseline,
  };
}
