import { type Rect, rectFromEdges, unionOf } from '../geometry/rect.js';
import { RectListManager } from './rect-list-manager.js';

/** Merging compares every pair, so more regions than this are merged only with those that start in the same cell. */
const FEW_REGIONS = 24;
const CELL_SIZE = 64;
/** Two regions become one where that adds no more pixels than this. */
const SLACK = 64;
/** Comparisons for one region, in a crowded cell. */
const MOST_TRIES = 8;

export const areaOf = ({ width, height }: Rect): number => width * height;

export const boundsOf = (regions: readonly Rect[]): Rect => unionOf(regions, (region) => region) as Rect;

/** Fewer rectangles that cover these, and little else, in time that grows only with their number. */
export function mergeRegions(regions: readonly Rect[]): Rect[] {
  if (regions.length < 2) return [...regions];
  const merged = regions.length > FEW_REGIONS ? mergeWithinCells(regions) : regions;
  if (merged.length <= FEW_REGIONS) return [...new RectListManager(merged).merge(SLACK)];
  const bounds = boundsOf(merged);
  return merged.reduce((sum, region) => sum + areaOf(region), 0) >= areaOf(bounds) ? [bounds] : [...merged];
}

function mergeWithinCells(regions: readonly Rect[]): Rect[] {
  const merged: Rect[] = [];
  /** For each cell its latest region, and for each region the one before it in its cell. */
  const latest = new Map<number, number>();
  const earlier: number[] = [];
  for (const region of regions) {
    const { x, y, width, height } = region;
    const cell = Math.floor(y / CELL_SIZE) * 4096 + Math.floor(x / CELL_SIZE);
    const first = latest.get(cell) ?? -1;
    let index = first;
    for (let tries = 0; index >= 0; index = ++tries < MOST_TRIES ? earlier[index] : -1) {
      const other = merged[index];
      const [left, right] = [Math.min(x, other.x), Math.max(x + width, other.x + other.width)];
      const [top, bottom] = [Math.min(y, other.y), Math.max(y + height, other.y + other.height)];
      if ((right - left) * (bottom - top) > areaOf(other) + width * height + SLACK) continue;
      merged[index] = rectFromEdges(left, top, right, bottom);
      break;
    }
    if (index >= 0) continue;
    latest.set(cell, merged.push(region) - 1);
    earlier.push(first);
  }
  return merged;
}

/** What is left of an area around a hole that lies inside it. */
export function around(area: Rect, hole: Rect | null): Rect[] {
  if (!hole) return [area];
  const [right, bottom] = [area.x + area.width, area.y + area.height];
  const holeBottom = hole.y + hole.height;
  return [
    rectFromEdges(area.x, area.y, right, hole.y),
    rectFromEdges(area.x, hole.y, hole.x, holeBottom),
    rectFromEdges(hole.x + hole.width, hole.y, right, holeBottom),
    rectFromEdges(area.x, holeBottom, right, bottom),
  ].filter((part) => areaOf(part) > 0);
}
