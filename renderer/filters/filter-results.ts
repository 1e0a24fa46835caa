import type { Budget } from '../../core/budget.js';
import { invert, type Matrix, sameMatrix } from '../../geometry/matrix.js';
import { outset, type Rect, roundOut, transformRect } from '../../geometry/rect.js';
import type { Filter } from '../../gvt/filter/filter.js';
import { filterSpaceOf } from '../../gvt/filter/filter-space.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { FilterDamage } from '../../gvt/update-tracker.js';
import { holding } from '../images/resident-raster.js';
import { TileCache } from '../images/tile-cache.js';
import type { PaintJob } from '../painting/paint-job.js';
import { layersOf } from './combine.js';
import type { Meter } from './filter-reds.js';
import type { Operand } from './operand.js';
import { OperandFactory } from './operand-factory.js';
import { planFilter } from './plan.js';
import { SceneImages } from './scene-images.js';
import { dropDependencies, dropDirtyTiles } from './tile-invalidation.js';

/** A shared node, such as a marker, keeps its result for this many ways of being placed. */
const MOST_PLACEMENTS = 4;
/** One image that waits for another takes about as much stack as this many levels of nesting. */
const STEP_DEPTH = 2;
/** What planning a step or asking an image for pixels costs, however few those are. */
const CALL_COST = 1500;

export interface FilterResult {
  /** To be drawn in order. */
  readonly layers: readonly Operand[];
  readonly factory: OperandFactory;
  /** Whether it outlives the call that asked for it. */
  readonly isKept: boolean;
}

interface Entry extends FilterResult {
  readonly filter: Filter;
  readonly fromUser: Matrix;
  readonly scene: SceneImages;
  revision: number;
}

/** The filtered pictures of a renderer's nodes, kept until a node's content, filter or resolution changes. */
export class FilterResults implements Meter {
  /** Whether any result depends on what lies behind its node, which no revision tells of. */
  readsBackground = false;
  readonly #budget: Budget;
  readonly #keepsAll: boolean;
  readonly #tiles = new TileCache();
  #entries = new WeakMap<GraphicsNode, Entry[]>();
  #job: PaintJob | null = null;
  #work = 0;
  #depth = 0;
  #heldPixels = 0;

  /** Unless it `keepsAll`, it keeps only the results that others are made from. */
  constructor(budget: Budget, keepsAll: boolean) {
    this.#keepsAll = keepsAll;
    this.#budget = budget;
  }

  resultFor(job: PaintJob, node: GraphicsNode, filter: Filter, fromUser: Matrix): FilterResult {
    this.#job = job;
    const { revision } = node;
    const entries = this.#entries.get(node) ?? [];
    if (
      entries.some((entry) => entry.revision !== revision || (entry.filter !== filter && !entry.filter.equals(filter)))
    ) {
      this.forget(node);
    }
    const known = entries.find((entry) => sameMatrix(entry.fromUser, fromUser));
    if (known) return known;

    this.#spend(filter.steps.length * CALL_COST);
    this.#budget.check('depth', longestChain(filter) * STEP_DEPTH);
    // Each of those paints all before it, which would cost exponential time if they were not kept.
    const readsBackground = filter.steps.some(({ operation }) => operation.kind === 'background');
    this.readsBackground ||= readsBackground;
    // Small tiles suit a view, which repaints little at a time.
    const factory = new OperandFactory(this, this.#tiles, this.#keepsAll ? 128 : 256);
    const scene = new SceneImages(factory, node, fromUser, () => this.#job as PaintJob);
    const layers = layersOf(factory, planFilter(factory, filter, fromUser, scene.operandOf));
    const entry = { layers, factory, isKept: this.#keepsAll || readsBackground, filter, fromUser, scene, revision };
    if (!entry.isKept) return entry;
    this.#entries.set(node, entries);
    if (entries.push(entry) > MOST_PLACEMENTS) entries.shift()?.factory.dispose();
    return entry;
  }

  /** Follows edits inside a filtered group by dropping only the tiles that they reach. */
  absorb(node: GraphicsNode, { revision, regions }: FilterDamage): void {
    for (const entry of this.#entries.get(node) ?? []) {
      const { factory, scene } = entry;
      if (entry.revision !== revision || !scene.isPlanCurrent) continue;
      for (const region of regions) dropDirtyTiles(factory, scene.pixelsShowing(region));
      entry.revision = node.revision;
    }
  }

  /** Drops what an area of the device is made from, where the node lies as `matrix` says, or else all its results. */
  forget(node: GraphicsNode, area?: Rect, matrix?: Matrix): void {
    const entries = this.#entries.get(node) ?? [];
    const space = matrix && filterSpaceOf(matrix);
    const toGrid = space && invert(space.toDevice);
    const shown = space && entries.find((entry) => sameMatrix(entry.fromUser, space.fromUser));
    for (const entry of entries.splice(0)) {
      if (entry !== shown || !area || !toGrid) {
        entry.factory.dispose();
        continue;
      }
      const images = entry.layers.map(({ image }) => image);
      dropDependencies(entry.factory, images, roundOut(outset(transformRect(toGrid, area), 2)));
      entries.push(entry);
    }
  }

  measure<T>({ width, height }: Rect, cost: number, compute: () => T): T {
    const pixels = width * height;
    this.#spend(pixels * cost + CALL_COST);
    this.#budget.check('depth', (this.#depth + 1) * STEP_DEPTH);
    // A kernel holds its input, its output and a working copy.
    this.#budget.check('layerPixels', this.#heldPixels + 3 * pixels);
    if (pixels * cost > CALL_COST) this.#budget.checkpoint();
    else this.#budget.tick();
    this.#depth++;
    this.#heldPixels += pixels;
    try {
      return holding(compute);
    } finally {
      this.#depth--;
      this.#heldPixels -= pixels;
    }
  }

  /** Starts counting `limits.filterWork` from nothing. */
  restart(): void {
    this.#work = 0;
  }

  clear(): void {
    this.#tiles.clear();
    this.#entries = new WeakMap();
    this.#job = null;
    this.readsBackground = false;
  }

  #spend(work: number): void {
    this.#work += work;
    this.#budget.check('filterWork', this.#work);
  }
}

function longestChain({ steps }: Filter): number {
  const lengths: number[] = [];
  for (const { operation } of steps) {
    lengths.push(1 + operation.inputs.reduce((most, input) => Math.max(most, lengths[input] ?? 0), 0));
  }
  return lengths.at(-1) ?? 0;
}
