// https://drafts.csswg.org/css-tables-3/#width-distribution
import type { Box } from '../box.js';
import { frameOf, outerSize, percentOf, resolve, snapDown, sum } from './box-model.js';
import type { IntrinsicWidths, Layouter } from './fragment.js';
import { gridOf, isFixedTable } from './table-grid.js';

export interface Column {
  min: number;
  max: number;
  /** Whether a cell or a `col` gives it a length. */
  isGiven: boolean;
  percent: number;
  /** What a fixed table adds to the percentage: the padding of a cell. */
  beyondPercent?: number;
}

export function measureColumns(layouter: Layouter, table: Box, gap: number): Column[] {
  const grid = gridOf(table);
  const isFixed = isFixedTable(table);
  const columns = Array.from({ length: grid.columnCount }, (_, index): Column => {
    const width = grid.columns[index]?.width ?? null;
    const given = resolve(width, undefined);
    return {
      min: isFixed ? (given ?? 0) : 0,
      max: given ?? 0,
      isGiven: given !== undefined,
      percent: percentOf(width),
    };
  });
  const cells = isFixed ? grid.cells.filter(({ row }) => row === 0) : grid.cells;
  const measured = cells.map((cell) => {
    layouter.tick(cell.columns);
    const given = outerSize(cell.box, cell.box.width, undefined, frameOf(cell.box).width);
    const covered = columns.slice(cell.column, cell.column + cell.columns);
    if (!isFixed && covered.length === 1) covered[0].isGiven ||= given !== undefined;
    return { box: cell.box, given, covered, percent: percentOf(cell.box.width), gaps: gap * (covered.length - 1) };
  });
  for (const { box, given, covered, percent, gaps } of measured.sort((a, b) => a.covered.length - b.covered.length)) {
    if (isFixed) {
      const width = Math.max(0, (given ?? 0) - gaps) / covered.length;
      for (const column of covered.filter((one) => !one.isGiven && one.percent === 0))
        Object.assign(column, {
          min: width,
          max: width,
          isGiven: given !== undefined,
          percent: percent / covered.length,
          beyondPercent: percent && covered.length === 1 ? outerSize(box, box.width, 0, frameOf(box).width) : 0,
        });
      continue;
    }
    const content = layouter.contentWidths(box);
    const min = layouter.limitWidth(box, content.min, undefined);
    const max = Math.max(min, layouter.limitWidth(box, given ?? content.max, undefined));
    if (covered.length === 1) {
      const [column] = covered;
      column.min = Math.max(column.min, min);
      column.max = Math.max(column.max, column.min, column.isGiven && given === undefined ? 0 : max);
      column.percent = Math.max(column.percent, percent);
      continue;
    }
    for (const [size, wanted] of [['min', min] as const, ['max', max] as const]) {
      const widths = columnWidths(covered, wanted - gaps, false);
      for (const [index, column] of covered.entries()) column[size] = Math.max(column[size], column.min, widths[index]);
    }
  }
  let percentLeft = 100;
  for (const column of columns) {
    column.percent = Math.min(column.percent, isFixed ? Infinity : percentLeft);
    percentLeft -= column.percent;
  }
  return columns;
}

/** Without the spacing. A table is wide enough for its percentages to hold their content. */
export function totalWidths(columns: readonly Column[]): IntrinsicWidths {
  const percent = sum(columns.map((column) => column.percent));
  const free = sum(columns.map((column) => (column.percent === 0 ? column.max : 0)));
  const wishes = columns.map((column) => (column.percent > 0 ? (column.max * 100) / column.percent : 0));
  const forFree = free === 0 ? 0 : percent >= 100 ? 1e6 : (free * 100) / (100 - percent);
  const max = wishes.reduce(
    (high, wish) => Math.max(high, wish),
    Math.max(forFree, sum(columns.map((column) => column.max))),
  );
  return { min: sum(columns.map(({ min }) => min)), max: snapDown(max) };
}

/** Columns get their least widths, then their percentages, what they were given, what they could use, and the rest. */
export function columnWidths(columns: readonly Column[], room: number, isFixed: boolean): number[] {
  const widths = columns.map(({ min }) => min);
  const growBy = (weightOf: (column: Column) => number, isCapped: boolean): void => {
    const weights = columns.map(weightOf);
    const [spare, total] = [room - sum(widths), sum(weights)];
    if (spare <= 0 || total <= 0) return;
    for (const [index, weight] of weights.entries())
      widths[index] += weight * (isCapped ? Math.min(1, spare / total) : spare / total);
  };
  const isFree = ({ isGiven, percent }: Column): boolean => !isGiven && percent === 0;
  growBy(({ min, percent, beyondPercent = 0 }) => Math.max(0, (room * percent) / 100 + beyondPercent - min), true);
  if (!isFixed) {
    growBy(({ min, max, isGiven, percent }) => (isGiven && percent === 0 ? max - min : 0), true);
    growBy((column) => (isFree(column) ? column.max - column.min : 0), true);
    growBy((column) => (isFree(column) ? column.max : 0), false);
  }
  growBy((column) => Number(isFree(column)), false);
  growBy(({ max, percent }) => (percent === 0 ? max : 0), false);
  growBy(({ percent }) => percent, false);
  growBy(() => 1, false);
  return widths.map(snapDown);
}
