import { EMPTY_RECT, intersection, type Rect, rect } from '../../geometry/rect.js';
import type { CachableRed } from './cachable-red.js';
import { Raster } from './raster.js';

const DEFAULT_TILE_SIZE = 256;
const NO_PROPERTIES: ReadonlyMap<string, unknown> = new Map();

/** What is left out is taken from the first source. */
export interface RedOptions {
  sources?: readonly CachableRed[];
  bounds?: Rect;
  properties?: Readonly<Record<string, unknown>>;
  tileWidth?: number;
  tileHeight?: number;
  tileGridXOffset?: number;
  tileGridYOffset?: number;
}

/** A base for an image that can compute any area: a subclass has only to give `copyData`. */
export abstract class AbstractRed implements CachableRed {
  readonly bounds: Rect;
  readonly sources: readonly CachableRed[];
  readonly properties: ReadonlyMap<string, unknown>;
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly tileGridXOffset: number;
  readonly tileGridYOffset: number;

  constructor(options: RedOptions) {
    const first = options.sources?.at(0);
    this.sources = options.sources ?? [];
    this.bounds = options.bounds ?? first?.bounds ?? EMPTY_RECT;
    this.properties = options.properties ? new Map(Object.entries(options.properties)) : NO_PROPERTIES;
    this.tileWidth = options.tileWidth ?? first?.tileWidth ?? DEFAULT_TILE_SIZE;
    this.tileHeight = options.tileHeight ?? first?.tileHeight ?? DEFAULT_TILE_SIZE;
    this.tileGridXOffset = options.tileGridXOffset ?? first?.tileGridXOffset ?? 0;
    this.tileGridYOffset = options.tileGridYOffset ?? first?.tileGridYOffset ?? 0;
    const { x, y, width, height } = this.bounds;
    const numbers = [x, y, width, height, this.tileWidth, this.tileHeight, this.tileGridXOffset, this.tileGridYOffset];
    if (!numbers.every(Number.isInteger) || Math.min(width, height, this.tileWidth - 1, this.tileHeight - 1) < 0) {
      throw new RangeError('The bounds and the tile grid must be whole pixels, and a tile at least one');
    }
  }

  abstract copyData(target: Raster): Raster;

  get minTileX(): number {
    return this.getXTile(this.bounds.x);
  }

  get minTileY(): number {
    return this.getYTile(this.bounds.y);
  }

  get numXTiles(): number {
    return this.bounds.width && this.getXTile(this.bounds.x + this.bounds.width - 1) - this.minTileX + 1;
  }

  get numYTiles(): number {
    return this.bounds.height && this.getYTile(this.bounds.y + this.bounds.height - 1) - this.minTileY + 1;
  }

  getProperty(name: string): unknown {
    return this.#ancestry()
      .find(({ properties }) => properties.has(name))
      ?.properties.get(name);
  }

  getPropertyNames(): string[] {
    return [...new Set(this.#ancestry().flatMap(({ properties }) => [...properties.keys()]))];
  }

  getXTile(x: number): number {
    return Math.floor((x - this.tileGridXOffset) / this.tileWidth);
  }

  getYTile(y: number): number {
    return Math.floor((y - this.tileGridYOffset) / this.tileHeight);
  }

  tileXToX(tileX: number): number {
    return tileX * this.tileWidth + this.tileGridXOffset;
  }

  tileYToY(tileY: number): number {
    return tileY * this.tileHeight + this.tileGridYOffset;
  }

  /** The part of a tile that lies inside the image. */
  getTileBounds(tileX: number, tileY: number): Rect {
    const tile = rect(this.tileXToX(tileX), this.tileYToY(tileY), this.tileWidth, this.tileHeight);
    const inside = intersection(tile, this.bounds);
    if (!inside) throw new RangeError(`Tile ${tileX}, ${tileY} lies outside the image`);
    return inside;
  }

  /** The columns and rows of the image's tiles that overlap an area, row by row. */
  *tilesIn(area: Rect): Generator<[number, number]> {
    const inside = intersection(area, this.bounds);
    if (!inside) return;
    const [right, bottom] = [this.getXTile(inside.x + inside.width - 1), this.getYTile(inside.y + inside.height - 1)];
    for (let y = this.getYTile(inside.y); y <= bottom; y++) {
      for (let x = this.getXTile(inside.x); x <= right; x++) yield [x, y];
    }
  }

  getTile(tileX: number, tileY: number): Raster {
    return this.getData(this.getTileBounds(tileX, tileY));
  }

  getData(area: Rect = this.bounds): Raster {
    return this.copyData(new Raster(area));
  }

  getDependencyRegion(sourceIndex: number, output: Rect): Rect | null {
    return intersection(intersection(output, this.bounds), this.sourceAt(sourceIndex).bounds);
  }

  getDirtyRegion(sourceIndex: number, input: Rect): Rect | null {
    return intersection(intersection(input, this.sourceAt(sourceIndex).bounds), this.bounds);
  }

  protected sourceAt(index: number): CachableRed {
    const source = this.sources[index];
    if (!source) throw new RangeError(`There is no source ${index}`);
    return source;
  }

  /** The image and all that it is made from, each once, depth first. */
  #ancestry(): CachableRed[] {
    const seen = new Set<CachableRed>();
    for (const waiting: CachableRed[] = [this]; waiting.length > 0; ) {
      const image = waiting.pop() as CachableRed;
      if (!seen.has(image)) waiting.push(...image.sources.toReversed());
      seen.add(image);
    }
    return [...seen];
  }
}

/**
 * A base for an image that comes in tiles: a subclass has only to give `getTile`.
 *
 * @example
 * class Grey extends SimpleRenderedImage {
 *   getTile(x, y) {
 *     const tile = new Raster(this.getTileBounds(x, y));
 *     tile.data.fill(128);
 *     return tile;
 *   }
 * }
 */
export abstract class SimpleRenderedImage extends AbstractRed {
  abstract override getTile(tileX: number, tileY: number): Raster;

  copyData(target: Raster): Raster {
    for (const [x, y] of this.tilesIn(target)) {
      const tile = this.getTile(x, y);
      const inside = this.getTileBounds(x, y);
      const fits = tile.width <= inside.width && tile.height <= inside.height;
      target.copyFrom(fits ? tile : new Raster(inside).copyFrom(tile));
    }
    return target;
  }
}
