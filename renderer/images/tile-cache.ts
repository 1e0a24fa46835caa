import { getOrCreate } from '../../core/collections.js';
import { intersection, type Rect } from '../../geometry/rect.js';
import { type RedOptions, SimpleRenderedImage } from './abstract-red.js';
import type { CachableRed } from './cachable-red.js';
import type { Raster } from './raster.js';

const DEFAULT_BYTES = 96 * 2 ** 20;
/** What a tile costs beside its pixels. */
const OVERHEAD = 512;

interface Entry {
  readonly siblings: Map<string, Entry>;
  readonly key: string;
  readonly tile: Raster;
}

/** Keeps the most recently used tiles of any number of images, within a budget of memory. */
export class TileCache {
  readonly maxBytes: number;
  #bytes = 0;
  readonly #byAge = new Set<Entry>();
  #byOwner = new WeakMap<object, Map<string, Entry>>();

  constructor(maxBytes: number = DEFAULT_BYTES) {
    this.maxBytes = maxBytes;
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** The tile that is kept for this place, or else the one that `compute` gives. */
  get(owner: object, tileX: number, tileY: number, compute: () => Raster): Raster {
    const siblings = getOrCreate(this.#byOwner, owner, () => new Map());
    const key = `${tileX} ${tileY}`;
    const entry = siblings.get(key) ?? { siblings, key, tile: compute() };
    if (!this.#byAge.delete(entry)) this.#bytes += entry.tile.data.length + OVERHEAD;
    this.#byAge.add(entry);
    siblings.set(key, entry);
    for (const oldest of this.#byAge) {
      if (this.#bytes <= this.maxBytes) break;
      this.#drop(oldest);
    }
    return entry.tile;
  }

  /** Drops an image's tiles: those that overlap an area, or else all. */
  forget(owner: object, area?: Rect): void {
    for (const entry of this.#byOwner.get(owner)?.values() ?? []) {
      if (!area || intersection(area, entry.tile)) this.#drop(entry);
    }
  }

  clear(): void {
    this.#byAge.clear();
    this.#byOwner = new WeakMap();
    this.#bytes = 0;
  }

  #drop(entry: Entry): void {
    if (this.#byAge.delete(entry)) this.#bytes -= entry.tile.data.length + OVERHEAD;
    entry.siblings.delete(entry.key);
  }
}

/** An image that computes each tile of its source once, for as long as the cache keeps it. */
export class TileCacheRed extends SimpleRenderedImage {
  readonly #cache: TileCache;

  constructor(source: CachableRed, cache: TileCache, options: Omit<RedOptions, 'sources' | 'bounds'> = {}) {
    super({ ...options, sources: [source] });
    this.#cache = cache;
  }

  /** Has the tiles that overlap an area computed again, when they are next asked for. */
  invalidate(area: Rect): void {
    this.#cache.forget(this, area);
  }

  getTile(tileX: number, tileY: number): Raster {
    return this.#cache.get(this, tileX, tileY, () => this.computeTile(this.getTileBounds(tileX, tileY)));
  }

  /** @internal */
  protected computeTile(bounds: Rect): Raster {
    return this.sources[0].getData(bounds);
  }
}
