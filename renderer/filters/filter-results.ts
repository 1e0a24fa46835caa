import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { Filter } from '../../gvt/filter/filter.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { CachableRed } from '../images/cachable-red.js';
import { TileCache } from '../images/tile-cache.js';
import type { PaintJob } from '../painting/paint-job.js';
import { layersOf } from './combine.js';
import type { Meter } from './filter-reds.js';
import type { Operand } from './operand.js';
import { planFilter } from './plan.js';
import { sceneOperands } from './scene-images.js';
import { Workshop } from './workshop.js';

/** A shared node, such as a marker, keeps its result for this many ways of being placed. */
const MOST_PLACEMENTS = 4;
/** One image that waits for another takes about as much stack as this many levels of nesting. */
const STEP_DEPTH = 2;
/** What planning a step or asking an image for pixels costs, however few those are. */
const CALL_COST = 1500;

export interface FilterResult {
  /** To be drawn in order. */
  readonly layers: readonly Operand[];
  readonly workshop: Workshop;
  /** Whether it outlives the call that asked for it. */
  readonly isKept: boolean;
  /** For each image that is drawn, its pixels with straight alpha. */
  readonly finished: Map<CachableRed, CachableRed>;
}

interface Entry extends FilterResult {
  readonly filter: Filter;
  readonly revision: number;
  readonly key: string;
}

/** The filtered pictures of a renderer's nodes, kept until a node's content, filter or resolution changes. */
export class FilterResults implements Meter {
  /** Whether any result depends on what lies behind its node, which no revision tells of. */
  readsBackground = false;
  readonly #budget: Budget;
  readonly #tiles = new TileCache();
  #entries = new WeakMap<GraphicsNode, Entry[]>();
  #job: PaintJob | null = null;
  #work = 0;
  #depth = 0;
  #heldPixels = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  resultFor(job: PaintJob, node: GraphicsNode, filter: Filter, fromUser: Matrix): FilterResult {
    this.#job = job;
    const { repeatable } = job.settings;
    const { revision } = node;
    const key = String(repeatable ? fromUser : fromUser.map(Math.fround));
    const entries = getOrCreate(this.#entries, node, () => []);
    if (
      entries.some((entry) => entry.revision !== revision || (entry.filter !== filter && !entry.filter.equals(filter)))
    ) {
      for (const { workshop } of entries.splice(0)) workshop.dispose();
    }
    const known = entries.find((entry) => entry.key === key);
    if (known) return known;

    this.#spend(filter.steps.length * CALL_COST);
    this.#budget.check('depth', longestChain(filter) * STEP_DEPTH);
    // Each of those paints all before it, which would cost exponential time if they were not kept.
    const readsBackground = filter.steps.some(({ operation }) => operation.kind === 'background');
    this.readsBackground ||= readsBackground;
    const workshop = new Workshop(this, this.#tiles, repeatable ? 128 : 256);
    const scene = sceneOperands(workshop, node, fromUser, () => this.#job as PaintJob);
    const layers = layersOf(workshop, planFilter(workshop, filter, fromUser, scene));
    const entry = {
      layers,
      workshop,
      isKept: repeatable || readsBackground,
      finished: new Map(),
      filter,
      revision,
      key,
    };
    if (entry.isKept && entries.push(entry) > MOST_PLACEMENTS) entries.shift()?.workshop.dispose();
    return entry;
  }

  measure<T>({ width, height }: Rect, cost: number, compute: () => T): T {
    const pixels = width * height;
    this.#spend(pixels * cost + CALL_COST);
    this.#budget.check('depth', (this.#depth + 1) * STEP_DEPTH);
    // A kernel holds its input, its output and a working copy.
    this.#budget.check('layerPixels', this.#heldPixels + 3 * pixels);
    this.#budget.checkpoint();
    this.#depth++;
    this.#heldPixels += pixels;
    try {
      return compute();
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
