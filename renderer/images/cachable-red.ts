import type { Rect } from '../../geometry/rect.js';
import type { Raster } from './raster.js';

/** An image that gives its pixels on demand, by tile or by area, and knows which pixels of its sources they need. */
export interface CachableRed {
  /** Everything outside is transparent. */
  readonly bounds: Rect;
  readonly sources: readonly CachableRed[];
  readonly properties: ReadonlyMap<string, unknown>;
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** Where tile (0, 0) starts. */
  readonly tileGridXOffset: number;
  readonly tileGridYOffset: number;
  readonly minTileX: number;
  readonly minTileY: number;
  readonly numXTiles: number;
  readonly numYTiles: number;
  /** A property of its own, or else of the first source that has it. */
  getProperty(name: string): unknown;
  getPropertyNames(): string[];
  /** The column of tiles under a pixel, which may be outside the image. */
  getXTile(x: number): number;
  getYTile(y: number): number;
  /** The left edge of a column of tiles. */
  tileXToX(tileX: number): number;
  tileYToY(tileY: number): number;
  /** The part of a tile that lies inside the image. It may be shared, and must not be changed. */
  getTile(tileX: number, tileY: number): Raster;
  /** A raster of exactly `area`, or of the whole image, which is the caller's to change. */
  getData(area?: Rect): Raster;
  /** Fills the part of `target` that lies inside the image, and gives `target`. */
  copyData(target: Raster): Raster;
  /** The pixels of a source that are needed for a region of this image. */
  getDependencyRegion(sourceIndex: number, output: Rect): Rect | null;
  /** The pixels of this image that a change in a region of a source can affect. */
  getDirtyRegion(sourceIndex: number, input: Rect): Rect | null;
}
