import { getOrCreate } from '../../core/collections.js';
import {
  type Box,
  type Content,
  childBoxes,
  type IntrinsicWidths,
  type Layouter,
  type Placed,
  type Room,
} from './box.js';
import { borderWidth, frameOf, limitSize, most, outerSize, resolve, snapDown, sum } from './box-model.js';

interface Cell {
  readonly box: Box;
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

interface Grid {
  readonly cells: readonly Cell[];
  readonly columns: readonly { min: number; max: number; isFixed: boolean; percent: number }[];
  /** Between cells. Collapsed borders overlap, which makes it negative. */
  readonly gap: number;
  /** Around the cells. */
  readonly rim: number;
}

const MOST_COLUMNS = 1000;
const grids = new WeakMap<Box, Grid>();

function placeCells(table: Box): Cell[] {
  const rows = childBoxes(table);
  const busyUntil: number[] = [];
  return rows.flatMap((rowBox, row) => {
    let next = 0;
    return childBoxes(rowBox).map((box) => {
      while (busyUntil[next] > row) next++;
      const [across, down] = box.span ?? [1, 1];
      const cell = {
        box,
        row,
        column: next,
        rows: Math.min(down, rows.length - row),
        columns: Math.max(1, Math.min(across, MOST_COLUMNS - next)),
      };
      for (; next < cell.column + cell.columns; next++) busyUntil[next] = row + cell.rows;
      return cell;
    });
  });
}

function gridOf(layouter: Layouter, table: Box): Grid {
  return getOrCreate(grids, table, () => {
    const cells = placeCells(table);
    const collapses = table.style.borderCollapse === 'collapse';
    const gap = collapses
      ? -most(cells.map(({ box }) => Math.min(borderWidth(box.style, 'Left'), borderWidth(box.style, 'Right'))))
      : table.style.borderSpacing.x.px;
    const length = most(cells.map(({ column, columns }) => column + columns));
    const columns = Array.from({ length }, () => ({ min: 0, max: 0, isFixed: false, percent: 0 }));
    for (const { box, column, columns: count } of cells.toSorted((a, b) => a.columns - b.columns)) {
      layouter.tick();
      const { style } = box;
      const frame = frameOf(box).width;
      const content = layouter.intrinsicWidths(box, true);
      const given = outerSize(style, style.width, undefined, frame);
      const min = limitSize(style, 'Width', content.min, undefined, frame);
      const wanted = { min, max: Math.max(min, limitSize(style, 'Width', given ?? content.max, undefined, frame)) };
      const covered = columns.slice(column, column + count);
      for (const size of ['min', 'max'] as const) {
        const lack = wanted[size] - gap * (count - 1) - sum(covered.map((one) => one[size]));
        if (lack > 0) for (const one of covered) one[size] += lack / count;
      }
      if (count > 1) continue;
      covered[0].isFixed ||= given !== undefined;
      if (typeof style.width === 'object') covered[0].percent ||= style.width?.percent ?? 0;
    }
    for (const column of columns) column.max = Math.max(column.min, column.max);
    return { cells, columns, gap, rim: collapses ? 0 : gap };
  });
}

const spacingOf = ({ gap, rim }: Grid, count: number): number => (count === 0 ? 0 : gap * (count - 1) + 2 * rim);

export function tableWidths(layouter: Layouter, table: Box): IntrinsicWidths {
  const grid = gridOf(layouter, table);
  const total = (size: 'min' | 'max'): number =>
    sum(grid.columns.map((column) => column[size])) + spacingOf(grid, grid.columns.length);
  return { min: total('min'), max: total('max') };
}

/** Columns get their least widths, then what they were given, then what they could use, and last the rest. */
function columnWidths({ columns }: Grid, room: number): number[] {
  const widths = columns.map(({ min }) => min);
  const growBy = (weights: number[], isCapped: boolean): void => {
    const [spare, total] = [room - sum(widths), sum(weights)];
    if (spare <= 0 || total <= 0) return;
    for (const [index, weight] of weights.entries())
      widths[index] += weight * (isCapped ? Math.min(1, spare / total) : spare / total);
  };
  const isFree = columns.map(({ isFixed, percent }) => !isFixed && percent === 0);
  growBy(
    columns.map(({ min, percent }) => Math.max(0, (room * percent) / 100 - min)),
    true,
  );
  growBy(
    columns.map(({ min, max, isFixed }) => (isFixed ? max - min : 0)),
    true,
  );
  growBy(
    columns.map(({ min, max }, index) => (isFree[index] ? max - min : 0)),
    true,
  );
  growBy(
    columns.map(({ max }, index) => (isFree[index] ? max : 0)),
    false,
  );
  growBy(
    widths.map((width) => width || 1),
    false,
  );
  return widths;
}

export function layoutTable(layouter: Layouter, table: Box, room: Room): Content {
  const grid = gridOf(layouter, table);
  const { cells, gap, rim } = grid;
  const rows = childBoxes(table);
  const widths = columnWidths(grid, room.width - spacingOf(grid, grid.columns.length));
  const extent = (sizes: number[], from: number, count: number): number =>
    sum(sizes.slice(from, from + count)) + gap * (count - 1);
  const startsOf = (sizes: number[]): number[] => {
    let next = rim;
    return sizes.map((size) => {
      next += size + gap;
      return next - size - gap;
    });
  };
  const heights = rows.map(({ style }) => resolve(style.height, room.height) ?? 0);
  const cellRoom = { width: room.width };
  const naturals = cells.map(({ box, column, columns }) =>
    layouter.layout(box, cellRoom, extent(widths, column, columns)),
  );
  for (const index of [...cells.keys()].sort((a, b) => cells[a].rows - cells[b].rows)) {
    const { row, rows: count, box } = cells[index];
    const given = outerSize(box.style, box.style.height, undefined, frameOf(box, room.width).height) ?? 0;
    const lack = Math.max(naturals[index].height, given) - extent(heights, row, count);
    if (lack > 0) for (let at = row; at < row + count; at++) heights[at] += lack / count;
  }
  const total = sum(heights);
  const spare = Math.max(0, (room.height ?? 0) - total - spacingOf(grid, rows.length));
  for (const [row, height] of heights.entries()) heights[row] += spare * (total > 0 ? height / total : 1 / rows.length);
  const [lefts, tops] = [startsOf(widths), startsOf(heights)];
  const children = rows.map(
    (box, row): Placed => ({
      fragment: { box, width: room.width - 2 * rim, height: heights[row], inset: { x: 0, y: 0 }, children: [] },
      x: rim,
      y: tops[row],
    }),
  );
  for (const [index, { box, row, rows: count, column }] of cells.entries()) {
    const natural = naturals[index];
    const height = extent(heights, row, count);
    const drop = snapDown(
      (height - natural.height) *
        (box.style.verticalAlign === 'middle' ? 0.5 : Number(box.style.verticalAlign === 'bottom')),
    );
    const x = table.style.direction === 'rtl' ? room.width - lefts[column] - natural.width : lefts[column];
    children.push({
      fragment: { ...natural, height, inset: { x: natural.inset.x, y: natural.inset.y + drop } },
      x,
      y: tops[row],
    });
  }
  const baseline = naturals[0]?.firstBaseline;
  return { height: sum(heights) + spacingOf(grid, rows.length), children, firstBaseline: baseline && rim + baseline };
}
