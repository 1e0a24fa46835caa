// https://drafts.csswg.org/css-grid/#placement
import { clamp } from '../../core/values.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import type { GridLine, TrackItem, TrackSize } from '../../css/values/grid.js';
import type { Box } from '../box.js';
import { resolve, sum } from './box-model.js';

/** From one line up to another. */
export type Span = [start: number, end: number];

export interface GridItem {
  readonly box: Box;
  /** Columns, then rows. */
  readonly spans: readonly [Span, Span];
}

/** The tracks of one axis. One that is `null` has collapsed. */
export type Tracks = readonly (TrackSize | null)[];

interface Template {
  readonly tracks: TrackSize[];
  /** The lines of each name, in rising order. */
  readonly lines: Map<string, number[]>;
  /** The tracks that go if nothing is in them. */
  fitted?: Span;
  count: number;
}

const MOST_TRACKS = 1000;
const AUTO: TrackSize = { min: 'auto', max: 'auto' };

/** Gives each box its area, and each axis its tracks. `room` is what `auto-fill` fills, where that is known. */
export function placeInGrid(
  style: ComputedStyle,
  boxes: readonly Box[],
  room: readonly (number | undefined)[],
  tick: (steps: number) => void,
): { items: GridItem[]; tracks: Tracks[] } {
  const templates = [0, 1].map((axis) => templateOf(style, axis, room[axis]));
  const wanted = boxes.map(({ style: own }) => [
    resolveSpan(own.gridColumnStart, own.gridColumnEnd, templates[0]),
    resolveSpan(own.gridRowStart, own.gridRowEnd, templates[1]),
  ]);
  const before = [0, 1].map((axis) =>
    wanted.reduce((count, spans) => Math.max(count, typeof spans[axis] === 'number' ? 0 : -spans[axis][0]), 0),
  );
  const shifted = wanted.map((spans) =>
    spans.map((span, axis): Span | number =>
      typeof span === 'number' ? span : [span[0] + before[axis], span[1] + before[axis]],
    ),
  );
  const major = style.gridAutoFlow.includes('column') ? 0 : 1;
  const minorCount = templates[1 - major].count + before[1 - major];
  const placed = autoPlace(shifted, major, minorCount, style.gridAutoFlow.includes('dense'), tick);
  const tracks = templates.map(({ tracks: explicit, fitted, count }, axis): Tracks => {
    const automatic = (axis === 0 ? style.gridAutoColumns : style.gridAutoRows).items.filter(isTrack);
    const length = placed.reduce((end, spans) => Math.max(end, spans[axis][1]), count + before[axis]);
    tick(length);
    return Array.from({ length }, (_, at) => {
      const index = at - before[axis];
      const mayGo = fitted && index >= fitted[0] && index < fitted[1];
      if (mayGo && !placed.some((spans) => spans[axis][0] <= at && at < spans[axis][1])) return null;
      return explicit[index] ?? automatic.at((index < 0 ? index : index - explicit.length) % automatic.length) ?? AUTO;
    });
  });
  return { items: boxes.map((box, index) => ({ box, spans: placed[index] })), tracks };
}

const isTrack = (item: TrackItem): item is TrackSize => typeof item !== 'string' && 'min' in item;

function templateOf(style: ComputedStyle, axis: number, room: number | undefined): Template {
  const { items } = axis === 0 ? style.gridTemplateColumns : style.gridTemplateRows;
  const template: Template = { tracks: [], lines: new Map(), count: 0 };
  const { tracks, lines } = template;
  const name = (text: string, line: number): void => {
    const known = lines.get(text) ?? [];
    if (!known.includes(line))
      lines.set(
        text,
        [...known, line].sort((a, b) => a - b),
      );
  };
  const add = (item: TrackItem): void => {
    if (typeof item === 'string') name(item, tracks.length);
    else if (isTrack(item)) tracks.push(item);
    else {
      const gap = resolve(axis === 0 ? style.columnGap : style.rowGap, room) ?? 0;
      const count = typeof item.count === 'number' ? item.count : fillingCount(items, item.items, room, gap);
      const start = tracks.length;
      for (let turn = 0; turn < count && tracks.length < MOST_TRACKS; turn++) item.items.forEach(add);
      if (item.count === 'auto-fit') template.fitted = [start, tracks.length];
    }
  };
  items.forEach(add);
  const areas = style.gridTemplateAreas;
  const spans = new Map<string, Span>();
  for (const [row, cells] of areas.entries()) {
    for (const [column, area] of cells.entries()) {
      const at = axis === 0 ? column : row;
      spans.set(area, [spans.get(area)?.[0] ?? at, at + 1]);
    }
  }
  for (const [area, [start, end]] of spans) {
    name(`${area}-start`, start);
    name(`${area}-end`, end);
  }
  template.count = Math.max(tracks.length, axis === 0 ? (areas[0]?.length ?? 0) : areas.length);
  return template;
}

/** https://drafts.csswg.org/css-grid/#auto-repeat */
function fillingCount(
  all: readonly TrackItem[],
  repeated: readonly TrackItem[],
  room: number | undefined,
  gap: number,
): number {
  if (room === undefined) return 1;
  const extentOf = (item: TrackItem): number => {
    if (typeof item === 'string') return 0;
    if (!isTrack(item)) return typeof item.count === 'number' ? item.count * sum(item.items.map(extentOf)) : 0;
    const max = typeof item.max === 'object' && 'fr' in item.max ? null : item.max;
    return Math.max(resolve(max, room) ?? 0, resolve(item.min, room) ?? 0) + gap;
  };
  return Math.max(1, Math.floor((room + gap - sum(all.map(extentOf))) / Math.max(1, sum(repeated.map(extentOf)))));
}

/** The lines that two properties give, or only how many tracks lie between them. */
function resolveSpan(start: GridLine, end: GridLine, { lines, count }: Template): Span | number {
  const within = (line: number): number => clamp(line, -MOST_TRACKS, MOST_TRACKS);
  /** The `nth` line of a name from `from`. Every line outside the template has every name. */
  const search = (name: string, nth: number, from: number): number => {
    if (!name) return within(from + nth);
    const known = lines.get(name) ?? [];
    const ahead = nth > 0 ? known.filter((line) => line > from) : known.filter((line) => line < from).reverse();
    const beyond = nth > 0 ? Math.max(from, count) + nth - ahead.length : Math.min(from, 0) + nth + ahead.length;
    return within(ahead[Math.abs(nth) - 1] ?? beyond);
  };
  const lineOf = (line: GridLine, edge: string): number | undefined => {
    if (!line || line.isSpan) return undefined;
    const ofArea = line.index === 0 ? lines.get(`${line.name}-${edge}`)?.[0] : undefined;
    return ofArea ?? search(line.name, line.index || 1, line.index < 0 ? count + 1 : -1);
  };
  const [first, last] = [lineOf(start, 'start'), lineOf(end, 'end')];
  if (first !== undefined && last !== undefined)
    return first === last ? [first, first + 1] : [Math.min(first, last), Math.max(first, last)];
  if (first !== undefined) return [first, Math.max(first + 1, search(end?.name ?? '', end?.index || 1, first))];
  if (last !== undefined) return [Math.min(last - 1, search(start?.name ?? '', -(start?.index || 1), last)), last];
  const span = start ?? end;
  return span && !span.name ? within(span.index) : 1;
}

/** https://drafts.csswg.org/css-grid/#auto-placement-algo. The major axis is the one that grows. */
function autoPlace(
  wanted: readonly (Span | number)[][],
  major: number,
  explicitMinor: number,
  isDense: boolean,
  tick: (steps: number) => void,
): [Span, Span][] {
  const taken: boolean[][] = [];
  const placed: [Span, Span][] = [];
  const sizeOf = (span: Span | number): number => (typeof span === 'number' ? span : span[1] - span[0]);
  const isFree = (index: number, row: number, column: number): boolean => {
    const [rows, columns] = [sizeOf(wanted[index][major]), sizeOf(wanted[index][1 - major])];
    tick((rows * columns) / 64);
    for (let at = row; at < row + rows; at++)
      if (taken[at]?.slice(column, column + columns).includes(true)) return false;
    return true;
  };
  const put = (index: number, row: number, column: number): number => {
    const rows: Span = [row, row + sizeOf(wanted[index][major])];
    const columns: Span = [column, column + sizeOf(wanted[index][1 - major])];
    tick((sizeOf(rows) * sizeOf(columns)) / 64);
    for (let at = row; at < rows[1]; at++) {
      taken[at] ??= [];
      for (let cell = column; cell < columns[1]; cell++) taken[at][cell] = true;
    }
    placed[index] = major === 1 ? [columns, rows] : [rows, columns];
    return columns[1];
  };
  for (const [index, spans] of wanted.entries()) {
    const [rows, columns] = [spans[major], spans[1 - major]];
    if (typeof rows !== 'number' && typeof columns !== 'number') put(index, rows[0], columns[0]);
  }
  const cursors = new Map<number, number>();
  for (const [index, spans] of wanted.entries()) {
    const rows = spans[major];
    if (placed[index] || typeof rows === 'number') continue;
    let column = isDense ? 0 : (cursors.get(rows[0]) ?? 0);
    while (!isFree(index, rows[0], column)) column++;
    cursors.set(rows[0], put(index, rows[0], column));
  }
  const columnCount = wanted.reduce((count, spans, index) => {
    const columns = placed[index]?.[1 - major] ?? spans[1 - major];
    return Math.max(count, typeof columns === 'number' ? columns : columns[1]);
  }, explicitMinor);
  let [row, column] = [0, 0];
  for (const [index, spans] of wanted.entries()) {
    if (placed[index]) continue;
    const columns = spans[1 - major];
    if (isDense) [row, column] = [0, 0];
    if (typeof columns === 'number') {
      while (column + columns > columnCount || !isFree(index, row, column))
        [row, column] = column + columns >= columnCount ? [row + 1, 0] : [row, column + 1];
    } else {
      if (columns[0] < column) row++;
      [column] = columns;
      while (!isFree(index, row, column)) row++;
    }
    column = put(index, row, column);
  }
  return placed;
}
