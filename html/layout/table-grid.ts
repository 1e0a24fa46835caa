import { getOrCreate } from '../../core/collections.js';
import { type BorderOwner, type Box, childBoxes, SIDES, type Side } from '../box.js';
import { borderWidth, edges, isAuto, most } from './box-model.js';

export interface Cell {
  readonly box: Box;
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** The parts of a table, in the order in which they are shown. */
export interface TableGrid {
  readonly sections: readonly Box[];
  readonly rows: readonly Box[];
  /** The `col` of each column that has one. */
  readonly columns: readonly Box[];
  readonly cells: readonly Cell[];
  readonly columnCount: number;
}

const MOST_COLUMNS = 1000;
const grids = new WeakMap<Box, TableGrid>();

export const isFixedTable = ({ style, width }: Box): boolean => style.tableLayout === 'fixed' && !isAuto(width);

export const gridOf = (table: Box): TableGrid => getOrCreate(grids, table, () => createGrid(table));

function createGrid(table: Box): TableGrid {
  const rank = ({ style: { display } }: Box): number =>
    Number(display === 'table-footer-group') - Number(display === 'table-header-group');
  const sections = childBoxes(table)
    .filter(({ level }) => level === 'section')
    .sort((a, b) => rank(a) - rank(b));
  const columns = childBoxes(table)
    .filter(({ level }) => level === 'column')
    .flatMap((column) => (column.children.length > 0 ? childBoxes(column) : column))
    .slice(0, MOST_COLUMNS)
    .flatMap((column) => Array<Box>(column.span?.[0] ?? 1).fill(column))
    .slice(0, MOST_COLUMNS);
  const rows: Box[] = [];
  const cells: Cell[] = [];
  for (const section of sections) {
    const end = rows.length + section.children.length;
    const busyUntil: number[] = [];
    for (const rowBox of childBoxes(section)) {
      const row = rows.push(rowBox) - 1;
      let next = 0;
      for (const box of childBoxes(rowBox)) {
        while (busyUntil[next] > row) next++;
        const [across, down] = box.span ?? [1, 1];
        const size = { rows: Math.min(down, end - row), columns: Math.max(1, Math.min(across, MOST_COLUMNS - next)) };
        cells.push({ box, row, column: next, ...size });
        for (const stop = next + size.columns; next < stop; next++) busyUntil[next] = row + size.rows;
      }
    }
  }
  const columnCount = Math.max(columns.length, most(cells.map(({ column, columns }) => column + columns)));
  if (isFixedTable(table)) return { sections, rows, columns, cells, columnCount };
  // A column in which no cell starts merges with the one before it.
  const starts = new Set([...columns.keys(), ...cells.map(({ column }) => column)]);
  const lines = [0];
  for (let column = 0; column < columnCount; column++) lines.push(lines[column] + Number(starts.has(column)));
  const merged = cells.map((cell) => ({
    ...cell,
    column: lines[cell.column],
    columns: lines[cell.column + cell.columns] - lines[cell.column],
  }));
  return { sections, rows, columns, cells: merged, columnCount: starts.size };
}

const STRENGTHS = ['inset', 'groove', 'outset', 'ridge', 'dotted', 'dashed', 'solid', 'double'];

/** https://drafts.csswg.org/css2/#border-conflict-resolution. Of equal ones, the first wins. */
function strongest(candidates: readonly (readonly [Box | false | undefined, Side])[]): BorderOwner | undefined {
  let [best, record]: [BorderOwner | undefined, number] = [undefined, 0];
  for (const [box, side] of candidates) {
    if (!box) continue;
    const line = box.style[`border${side}Style`];
    if (line === 'hidden') return undefined;
    const width = borderWidth(box.style, side);
    const strength = width && width * STRENGTHS.length + STRENGTHS.indexOf(line);
    if (strength > record) [best, record] = [{ source: box.source, side, width }, strength];
  }
  return best;
}

/** A table whose cells share their borders with each other and with it. */
export function withCollapsedBorders(table: Box): Box {
  const { sections, rows, cells, columnCount } = gridOf(table);
  const sectionOf = new Map(sections.flatMap((section) => childBoxes(section).map((row) => [row, section] as const)));
  const slots = new Map<number, Box>();
  for (const { box, row, column, rows: down, columns: across } of cells) {
    // Only the rim of a cell has neighbours.
    for (let at = 0; at < down; at++)
      for (const x of [0, across - 1]) slots.set((row + at) * columnCount + column + x, box);
    for (let at = 0; at < across; at++)
      for (const y of [0, down - 1]) slots.set((row + y) * columnCount + column + at, box);
  }
  const cellAt = (row: number, column: number): Box | false | undefined =>
    column >= 0 && column < columnCount && slots.get(row * columnCount + column);
  const above = (row: number, column: number): BorderOwner | undefined => {
    const [upper, lower] = [sectionOf.get(rows[row - 1]), sectionOf.get(rows[row])];
    return strongest([
      [cellAt(row - 1, column), 'Bottom'],
      [cellAt(row, column), 'Top'],
      [rows[row - 1], 'Bottom'],
      [rows[row], 'Top'],
      [upper !== lower && upper, 'Bottom'],
      [upper !== lower && lower, 'Top'],
      [row === 0 && table, 'Top'],
      [row === rows.length && table, 'Bottom'],
    ]);
  };
  const [start, end]: Side[] = table.style.direction === 'rtl' ? ['Right', 'Left'] : ['Left', 'Right'];
  const before = (row: number, column: number): BorderOwner | undefined => {
    const outer = column === 0 || column === columnCount ? [rows[row], sectionOf.get(rows[row]), table] : [];
    return strongest([
      [cellAt(row, column - 1), end],
      [cellAt(row, column), start],
      ...outer.map((box) => [box, column === 0 ? start : end] as const),
    ]);
  };
  const rim = [0, 0, 0, 0];
  const replaced = new Map<Box, Box>();
  for (const { box, row, column, rows: down, columns: across } of cells) {
    const sides = {
      Top: [above(row, column), row === 0],
      Bottom: [above(row + down, column), row + down === rows.length],
      [start]: [before(row, column), column === 0],
      [end]: [before(row, column + across), column + across === columnCount],
    } as Record<Side, [BorderOwner | undefined, boolean]>;
    const owners = SIDES.map((side) => sides[side][0]);
    const [top, right, bottom, left] = owners.map((owner) => (owner?.width ?? 0) / 2);
    for (const [at, side] of SIDES.entries())
      if (sides[side][1]) rim[at] = Math.max(rim[at], (owners[at]?.width ?? 0) / 2);
    replaced.set(box, { ...box, collapsed: { inside: edges(top, right, bottom, left), owners } });
  }
  const rebuild = (box: Box): Box =>
    replaced.get(box) ??
    (box.level === 'section' || box.level === 'row' ? { ...box, children: childBoxes(box).map(rebuild) } : box);
  return {
    ...table,
    children: childBoxes(table).map(rebuild),
    collapsed: { inside: edges(rim[0], rim[1], rim[2], rim[3]) },
  };
}
