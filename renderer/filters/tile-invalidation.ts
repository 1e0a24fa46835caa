// Carries a region through a filter's graph of images, forwards from a change or backwards from a result.
import { type Rect, union } from '../../geometry/rect.js';
import type { CachableRed } from '../images/cachable-red.js';
import type { OperandFactory } from './operand-factory.js';

/** Drops the tiles that a change to some of the graph's first images can reach. */
export function dropDirtyTiles(factory: OperandFactory, dirty: Map<CachableRed, Rect | null>): void {
  const dirtyIn = (image: CachableRed): Rect | null => {
    if (!dirty.has(image)) {
      const parts = image.sources.map((source, index) => {
        const region = dirtyIn(source);
        return region && image.getDirtyRegion(index, region);
      });
      dirty.set(image, parts.reduce(union, null));
    }
    return dirty.get(image) ?? null;
  };
  for (const kept of factory.keptImages) {
    const region = dirtyIn(kept);
    if (region) kept.invalidate(region);
  }
}

/** Drops the tiles that an area of some results is made from. */
export function dropDependencies(factory: OperandFactory, results: readonly CachableRed[], area: Rect): void {
  const sourcesFirst = new Set<CachableRed>();
  const visit = (image: CachableRed): void => {
    if (sourcesFirst.has(image)) return;
    for (const source of image.sources) visit(source);
    sourcesFirst.add(image);
  };
  for (const result of results) visit(result);
  const needed = new Map<CachableRed, Rect | null>(results.map((result) => [result, area]));
  for (const image of [...sourcesFirst].reverse()) {
    const region = needed.get(image);
    for (const [index, source] of region ? image.sources.entries() : []) {
      needed.set(source, union(needed.get(source) ?? null, image.getDependencyRegion(index, region as Rect)));
    }
  }
  for (const kept of factory.keptImages) {
    const region = union(needed.get(kept) ?? null, needed.get(kept.sources[0]) ?? null);
    if (region) kept.invalidate(region);
  }
}
