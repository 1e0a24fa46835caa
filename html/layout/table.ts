// https://drafts.csswg.org/css-tables-3/
import { getOrCreate } from '../../core/collections.js';
import type { Point } from '../../geometry/matrix.js';
import { type Box, childBoxes } from '../box.js';
import { frameOf, marginsOf, most, outerSize, resolve, snapDown, sum } from './box-model.js';
import type { Arrangement, Content, Fragment, Inside, Layouter, Placed } from './fragment.js';
import { type Column, columnWidths, measureColumns, totalWidths } from './table-columns.js';
import { type Cell, gridOf, isFixedTable } from './table-grid.js';

const columnsOfTables = new WeakMap<Box, Column[]>();

const columnsOf = (layouter: Layouter, table: Box): Column[] =>
  getOrCreate(columnsOfTables, table, () => measureColumns(layouter, table, spacingOf(table).x));

function spacingOf({ style: { borderSpacing }, collapsed }: Box): Point {
  return collapsed ? { x: 0, y: 0 } : { x: borderSpacing.px, y: borderSpacing.vertical.px };
}

/** The spacing between and around some tracks. */
const gapsOf = (count: number, gap: number): number => (count === 0 ? 0 : gap * (count + 1));
const captionsOf = (table: Box): Box[] => childBoxes(table).filter(({ level }) => level === 'caption');

export const TABLE: Arrangement = {
  widths(layouter, table) {
    const columns = columnsOf(layouter, table);
    const { min, max } = totalWidths(columns);
    const gaps = gapsOf(columns.length, spacingOf(table).x);
    const caption = most(captionsOf(table).map((box) => layouter.contribution(box).min)) - frameOf(table).width;
    return { min: Math.max(caption, min + gaps), max: max + gaps };
  },
  layout: layoutTable,
};

function startsOf(sizes: readonly number[], gap: number): number[] {
  const starts = [gap];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size + gap);
  return starts;
}

const standsOnBaseline = ({ style: { verticalAlign } }: Box): boolean =>
  verticalAlign !== 'top' && verticalAlign !== 'middle' && verticalAlign !== 'bottom';

function layoutTable(layouter: Layouter, table: Box, inside: Inside): Content {
  const { cells, rows, sections, columns: columnBoxes } = gridOf(table);
  const gap = spacingOf(table);
  const columns = columnsOf(layouter, table);
  const lefts = startsOf(
    columnWidths(columns, inside.width - gapsOf(columns.length, gap.x), isFixedTable(table)),
    gap.x,
  );
  const room = { width: inside.width };
  const widthOf = ({ column, columns: count }: Cell): number => lefts[column + count] - lefts[column] - gap.x;
  const naturals = cells.map((cell) => layouter.layout(cell.box, room, widthOf(cell), { height: 'content' }));
  const ascentOf = ({ box, firstBaseline, height }: Fragment): number => firstBaseline ?? height - frameOf(box).bottom;
  const ascents = rows.map((): number | undefined => undefined);
  for (const [index, { box, row }] of cells.entries())
    if (standsOnBaseline(box)) ascents[row] = Math.max(ascents[row] ?? 0, ascentOf(naturals[index]));
  const drops = cells.map(({ box, row }, index) =>
    standsOnBaseline(box) ? (ascents[row] ?? 0) - ascentOf(naturals[index]) : 0,
  );
  const heights = rowHeights(
    table,
    inside,
    naturals.map(({ height }, index) => height + drops[index]),
  );
  const tops = startsOf(heights, gap.y);

  const part = (box: Box, x: number, y: number, width: number, height: number, children: Placed[]): Placed => ({
    fragment: { box, room, width: Math.max(0, width), height: Math.max(0, height), inset: { x: -x, y: -y }, children },
    x,
    y,
  });
  const mirrored = (x: number, width: number): number =>
    table.style.direction === 'rtl' ? inside.width - x - width : x;
  const cellsOfRows = rows.map((): Placed[] => []);
  for (const [index, cell] of cells.entries()) {
    const { box, row } = cell;
    const height = tops[row + cell.rows] - tops[row] - gap.y;
    const isDefinite = resolve(box.height, undefined) !== undefined || inside.height !== undefined;
    const filled = isDefinite ? layouter.layout(box, room, widthOf(cell), { height }) : naturals[index];
    const bottoms = filled.children.map((child) => ('fragment' in child ? child.y + child.fragment.height : 0));
    const used = Math.max(naturals[index].height, filled === naturals[index] ? 0 : most(bottoms) + frameOf(box).height);
    const share = box.style.verticalAlign === 'middle' ? 0.5 : Number(box.style.verticalAlign === 'bottom');
    const inset = {
      x: filled.inset.x,
      y: filled.inset.y + drops[index] + snapDown(Math.max(0, height - used) * share),
    };
    cellsOfRows[row].push({
      fragment: { ...filled, height, inset },
      x: mirrored(lefts[cell.column], filled.width),
      y: tops[row],
    });
  }
  const across = inside.width - 2 * gap.x;
  const height = Math.max(inside.usedHeight ?? 0, sum(heights) + gapsOf(rows.length, gap.y));
  const children = columnBoxes.map((box, index) => {
    const width = lefts[index + 1] - lefts[index] - gap.x;
    return part(box, mirrored(lefts[index], width), gap.y, width, height - 2 * gap.y, []);
  });
  let next = 0;
  for (const section of sections) {
    const first = next;
    const placed = childBoxes(section).map((box) =>
      part(box, gap.x, tops[next], across, heights[next], cellsOfRows[next++]),
    );
    children.push(part(section, gap.x, tops[first], across, tops[next] - tops[first] - gap.y, placed));
  }
  const captions = placeCaptions(layouter, table, inside, height, children);
  const firstBaseline =
    rows.length > 0 ? tops[0] + (ascents[0] ?? heights[0] - frameOf(cells[0]?.box ?? table).bottom) : undefined;
  return { height, children, captions, firstBaseline };
}

/** `needs` is the height that each cell's content takes. */
function rowHeights(table: Box, inside: Inside, needs: readonly number[]): number[] {
  const { cells, rows } = gridOf(table);
  const gap = spacingOf(table).y;
  const heights = rows.map(({ height }) => resolve(height, inside.height) ?? 0);
  const isGiven = heights.map(Boolean);
  /** Rows that were given no height take what is lacking, in proportion to what they have. */
  const grow = (from: number, count: number, wanted: number): void => {
    const all = Array.from({ length: count }, (_, index) => from + index);
    const lack = wanted - sum(all.map((row) => heights[row]));
    const takers = all.some((row) => !isGiven[row]) ? all.filter((row) => !isGiven[row]) : all;
    const total = sum(takers.map((row) => heights[row]));
    if (lack > 0)
      for (const row of takers) heights[row] += snapDown(lack * (total > 0 ? heights[row] / total : 1 / takers.length));
  };
  for (const index of [...cells.keys()].sort((a, b) => cells[a].rows - cells[b].rows)) {
    const { row, rows: count, box } = cells[index];
    const given = outerSize(box, box.height, undefined, frameOf(box, inside.width).height);
    if (count === 1) isGiven[row] ||= given !== undefined;
    grow(row, count, Math.max(needs[index], given ?? 0) - gap * (count - 1));
  }
  grow(0, rows.length, (inside.usedHeight ?? inside.limitHeight(0)) - gapsOf(rows.length, gap));
  return heights;
}

/** Captions stand outside the border. Gives the room that they take above and below. */
function placeCaptions(
  layouter: Layouter,
  table: Box,
  inside: Inside,
  height: number,
  children: Placed[],
): [number, number] {
  const frame = frameOf(table, inside.width);
  const room = { width: inside.width + frame.width };
  const [above, below] = ['top', 'bottom'].map((side) => {
    let total = 0;
    const stack = captionsOf(table)
      .filter(({ style }) => style.captionSide === side)
      .map((box): Placed => {
        const margins = marginsOf(box, room.width);
        const fragment = layouter.layout(box, room, layouter.widthOf(box, room, room.width - margins.width, false));
        total += fragment.height + margins.height;
        return { fragment, x: margins.left - frame.left, y: total - fragment.height - margins.bottom };
      });
    const top = side === 'top' ? -frame.top - total : height + frame.bottom;
    for (const placed of stack) children.push({ ...placed, y: top + placed.y });
    return total;
  });
  return [above, below];
}
