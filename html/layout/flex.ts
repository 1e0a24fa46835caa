// https://drafts.csswg.org/css-flexbox/#layout-algorithm
import { rect } from '../../geometry/rect.js';
import { type Box, childBoxes, inFlowBoxes } from '../box.js';
import { distribute, shareOf, shareOfMargins } from './alignment.js';
import { baselineOf } from './blocks.js';
import { most, resolve, snapDown, sum } from './box-model.js';
import { alignmentOf, contributionInRow, createItem, type FlexItem, type FlexRules, rulesOf } from './flex-items.js';
import type { Arrangement, Content, Fragment, FragmentChild, Inside, Layouter, Placed } from './fragment.js';

/** Sizes are of border boxes. */
interface FlexLine {
  readonly items: readonly FlexItem[];
  readonly sizes: readonly number[];
  readonly fragments: readonly Fragment[];
  /** How far the items that share a baseline reach above it. */
  readonly ascent: number;
  crossSize: number;
}

export const FLEX: Arrangement = {
  widths(layouter, box) {
    const { isRow, wraps } = rulesOf(box);
    const widths = inFlowBoxes(box).map((child) =>
      isRow ? contributionInRow(layouter, box, child) : layouter.contribution(child),
    );
    const gaps = (resolve(box.style.columnGap, 0) ?? 0) * Math.max(0, widths.length - 1);
    const together = (sizes: number[]): number => Math.max(0, sum(sizes) + gaps);
    return {
      min: (isRow && !wraps ? together : most)(widths.map(({ min }) => min)),
      max: (isRow ? together : most)(widths.map(({ max }) => max)),
    };
  },
  layout: layoutFlex,
};

function layoutFlex(layouter: Layouter, box: Box, inside: Inside): Content {
  const rules = rulesOf(box);
  const { isRow, wraps } = rules;
  const gaps = [resolve(box.style.columnGap, inside.width) ?? 0, resolve(box.style.rowGap, inside.height) ?? 0];
  const [gap, crossGap] = isRow ? gaps : gaps.toReversed();
  const all = inFlowBoxes(box).map((child) => createItem(layouter, box, child, inside));
  const fixedIn = (items: readonly FlexItem[]): number =>
    sum(items.map(({ margin }) => margin)) + gap * Math.max(0, items.length - 1);
  const knownMain = isRow ? inside.width : inside.usedHeight;
  const groups = wraps ? splitIntoLines(all, knownMain ?? inside.limitHeight(Infinity), gap) : [all];
  const mainSize =
    knownMain ?? inside.limitHeight(most(groups.map((items) => fixedIn(items) + sum(items.map(hypotheticalSize)))));
  const lines = groups.map((items) => measureLine(items, flexSizes(layouter, items, mainSize - fixedIn(items)), isRow));

  const needed = sum(lines.map(({ crossSize }) => crossSize)) + crossGap * Math.max(0, lines.length - 1);
  const crossSize = isRow ? (inside.usedHeight ?? inside.limitHeight(needed)) : inside.width;
  const { alignContent } = box.style;
  let spare = crossSize - needed;
  if (!wraps || (spare > 0 && (alignContent === 'normal' || alignContent === 'stretch'))) {
    for (const line of lines) line.crossSize += spare / lines.length;
    spare = 0;
  }
  let [crossStart, between] = distribute(alignContent, rules.cross, spare, lines.length);
  const places = new Map<Box, Placed>();
  for (const line of rules.cross.isFlexBackward ? lines.toReversed() : lines) {
    const starts = justify(line, rules, mainSize - fixedIn(line.items) - sum(line.sizes), gap);
    for (const [index, item] of line.items.entries()) {
      const fragment = item.stretched(line.sizes[index], line.crossSize) ?? line.fragments[index];
      const cross = snapDown(crossStart + crossOffset(item, fragment, line, rules));
      const [x, y] = isRow ? [starts[index], cross] : [cross, starts[index]];
      places.set(item.box, { fragment, x: x + item.margins.left, y: y + item.margins.top });
    }
    crossStart += line.crossSize + crossGap + between;
  }

  const height = isRow ? crossSize : mainSize;
  const area = rect(0, 0, inside.width, height);
  const children = childBoxes(box).map((child): FragmentChild => {
    const placed = places.get(child);
    if (placed) return placed;
    const main = distribute(rules.justify, rules.main, 1, 1)[0];
    const cross = shareOf(alignmentOf(box, child), rules.cross);
    return { absolute: child, area, share: isRow ? { x: main, y: cross } : { x: cross, y: main } };
  });
  const { items = [] } = lines.at(rules.cross.isFlexBackward && isRow ? -1 : 0) ?? {};
  const leader =
    (isRow && items.find(({ alignment }) => alignment === 'baseline')) || items.at(rules.isReversed ? -1 : 0);
  const first = leader && places.get(leader.box);
  const baseline = first && first.y + baselineOf(first.fragment);
  return { height, children, firstBaseline: baseline, lastBaseline: baseline };
}

const hypotheticalSize = (item: FlexItem): number => item.limit(item.base);

function splitIntoLines(items: readonly FlexItem[], room: number, gap: number): FlexItem[][] {
  const lines: FlexItem[][] = [];
  let used = 0;
  for (const item of items) {
    const size = hypotheticalSize(item) + item.margin;
    if (lines.length === 0 || used + size > room) {
      lines.push([]);
      used = 0;
    }
    lines[lines.length - 1].push(item);
    used += size + gap;
  }
  return lines;
}

/** https://drafts.csswg.org/css-flexbox/#resolve-flexible-lengths */
function flexSizes(layouter: Layouter, items: readonly FlexItem[], room: number): number[] {
  const sizes = items.map(hypotheticalSize);
  const grows = sum(sizes) < room;
  const factorOf = (index: number): number => (grows ? items[index].grow : items[index].shrink);
  const weightOf = (index: number): number => factorOf(index) * (grows ? 1 : items[index].base - items[index].frame);
  let open = [...items.keys()].filter(
    (index) => factorOf(index) > 0 && (grows ? items[index].base <= sizes[index] : items[index].base >= sizes[index]),
  );
  let firstSpare: number | undefined;
  while (open.length > 0) {
    layouter.tick(open.length / 16);
    for (const index of open) sizes[index] = items[index].base;
    let spare = room - sum(sizes);
    firstSpare ??= spare;
    const taken = firstSpare * sum(open.map(factorOf));
    if (sum(open.map(factorOf)) < 1 && Math.abs(taken) < Math.abs(spare)) spare = taken;
    const weights = sum(open.map(weightOf)) || 1;
    const violations = open.map((index) => {
      const wanted = items[index].base + snapDown((spare * weightOf(index)) / weights);
      sizes[index] = items[index].limit(wanted);
      return sizes[index] - wanted;
    });
    const total = sum(violations);
    open = total ? open.filter((_, at) => violations[at] * total <= 0) : [];
  }
  return sizes;
}

function measureLine(items: readonly FlexItem[], sizes: number[], isRow: boolean): FlexLine {
  const fragments = items.map((item, index) => item.layout(sizes[index]));
  const ascents = items.map((item, index) => (isRow ? ascentOf(item, fragments[index]) : undefined));
  const ascent = ascents.reduce<number>((high, own) => Math.max(high, own ?? high), -Infinity);
  const axis = isRow ? 'height' : 'width';
  const crossSize = most(
    items.map(({ margins }, index) => {
      const own = ascents[index];
      return fragments[index][axis] + margins[axis] + (own === undefined ? 0 : ascent - own);
    }),
  );
  return { items, sizes, fragments, ascent, crossSize };
}

function ascentOf({ alignment, margins }: FlexItem, fragment: Fragment): number | undefined {
  return alignment === 'baseline' ? margins.top + baselineOf(fragment) : undefined;
}

/** Where the margin box of each item starts. */
function justify({ items, sizes }: FlexLine, rules: FlexRules, spare: number, gap: number): number[] {
  const automatic = items.map(({ box: { style } }) =>
    (rules.isRow ? [style.marginLeft, style.marginRight] : [style.marginTop, style.marginBottom]).map((margin) =>
      Number(margin === 'auto'),
    ),
  );
  const autoMargin = spare > 0 && automatic.flat().includes(1) ? spare / sum(automatic.flat()) : 0;
  let [at, between] = distribute(rules.justify, rules.main, autoMargin > 0 ? 0 : spare, items.length);
  const starts: number[] = [];
  for (const index of rules.main.isFlexBackward ? [...items.keys()].reverse() : items.keys()) {
    starts[index] = snapDown(at + autoMargin * automatic[index][0]);
    at += sizes[index] + items[index].margin + autoMargin * sum(automatic[index]) + gap + between;
  }
  return starts;
}

/** From the top or the left of its line to an item's margin box. */
function crossOffset(item: FlexItem, fragment: Fragment, line: FlexLine, { isRow, cross }: FlexRules): number {
  const { style } = item.box;
  const spare = line.crossSize - (isRow ? fragment.height + item.margins.height : fragment.width + item.margins.width);
  const ascent = isRow ? ascentOf(item, fragment) : undefined;
  if (ascent !== undefined) return line.ascent - ascent + (cross.isFlexBackward ? slackBelow(line) : 0);
  const [before, after] = isRow ? [style.marginTop, style.marginBottom] : [style.marginLeft, style.marginRight];

  return spare * (shareOfMargins(before, after, spare, cross.isFlexBackward) ?? shareOf(item.alignment, cross, spare));
}

/** The room in a line below all items that share a baseline. */
function slackBelow({ items, fragments, ascent, crossSize }: FlexLine): number {
  const depths = items.map((item, index) => {
    const own = ascentOf(item, fragments[index]);
    return own === undefined ? 0 : ascent - own + fragments[index].height + item.margins.height;
  });
  return crossSize - most(depths);
}
