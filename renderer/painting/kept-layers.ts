import type { Matrix } from '../../geometry/matrix.js';
import { intersection, type Rect, rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { Canvas } from '../../raster/canvas.js';
import { Keeper, type Kept } from '../../raster/kept-memory.js';
import { differByWholePixels } from '../../raster/placement.js';
import type { Layer, LayerPicture } from '../display-list/operations.js';
import type { PaintJob, Target } from './paint-job.js';

const TILE_SIZE = 256;

interface Tile {
  readonly canvas: Canvas;
  /** The whole pixels of the layer's translation when the tile was painted. */
  readonly originX: number;
  readonly originY: number;
}

const releaseTile = ({ canvas }: Tile): void => canvas.release();

/** The pixels of one layer, on a grid that moves with it. A tile is painted when it is first seen. */
class LayerTiles {
  readonly picture: LayerPicture;
  readonly matrix: Matrix;
  readonly firstPass: number;
  readonly #keeper: Keeper;
  #tiles: Map<string, Kept<Tile>> | undefined;

  constructor(keeper: Keeper, picture: LayerPicture, matrix: Matrix, firstPass: number) {
    this.#keeper = keeper;
    this.picture = picture;
    this.matrix = matrix;
    this.firstPass = firstPass;
  }

  /** `extent` holds all that `paint` can paint. */
  draw(job: PaintJob, target: Target, extent: Rect, layer: Layer, matrix: Matrix, paint: (onto: Target) => void): void {
    const { area, canvas } = target;
    const [originX, originY] = [Math.floor(matrix[4]), Math.floor(matrix[5])];
    this.#tiles ??= new Map();
    for (const [key, cell] of cellsIn(area, originX, originY)) {
      let tile = this.#tiles.get(key)?.use();
      if (!tile) {
        const bounds = intersection(cell, extent);
        if (!bounds) continue;
        tile = { canvas: job.paintCanvas(bounds, paint), originX, originY };
        this.#tiles.set(key, this.#keeper.keep(tile, bounds.width * bounds.height * 4, releaseTile));
      }
      const [dx, dy] = [originX - tile.originX, originY - tile.originY];
      const part = intersection(rect(area.x - dx, area.y - dy, area.width, area.height), tile.canvas.bounds);
      job.countNodes(1);
      if (part)
        canvas.drawCanvas(tile.canvas, part, layer.opacity, layer.blendMode, { x: part.x + dx, y: part.y + dy });
    }
  }

  /** Drops the tiles in an area of the device, where the layer lies as `matrix` says, or else all. */
  drop(area?: Rect, matrix: Matrix = this.matrix): void {
    const tiles = this.#tiles;
    if (!tiles) return;
    if (area && differByWholePixels(matrix, this.matrix)) {
      for (const [key] of cellsIn(area, Math.floor(matrix[4]), Math.floor(matrix[5]))) tiles.get(key)?.drop();
    } else for (const tile of tiles.values()) tile.drop();
  }
}

function* cellsIn(area: Rect, originX: number, originY: number): Generator<[string, Rect]> {
  const [left, top] = [area.x - originX, area.y - originY];
  for (let row = Math.floor(top / TILE_SIZE); row * TILE_SIZE < top + area.height; row++) {
    for (let column = Math.floor(left / TILE_SIZE); column * TILE_SIZE < left + area.width; column++) {
      yield [`${column} ${row}`, rect(originX + column * TILE_SIZE, originY + row * TILE_SIZE, TILE_SIZE, TILE_SIZE)];
    }
  }
}

/**
 * Keeps the pixels of groups that need a layer anyway. Blending in eight bits is not associative, so keeping those of
 * any other group would change the picture.
 */
export class KeptLayers {
  readonly #keeper = new Keeper();
  #layers = new WeakMap<GraphicsNode, LayerTiles>();
  #job: PaintJob | undefined;
  #pass = 0;

  /** Gives nothing until a layer is met unchanged in a later pass, so one that keeps changing pays for no tile. */
  tilesOf(job: PaintJob, { node, picture }: Layer, matrix: Matrix): LayerTiles | undefined {
    if (job !== this.#job) this.#pass++;
    this.#job = job;
    const known = this.#layers.get(node);
    // Far from the origin, a tile's place would no longer be exact.
    const isNear = Math.abs(matrix[4]) + Math.abs(matrix[5]) < 2 ** 30;
    if (known?.picture === picture && differByWholePixels(known.matrix, matrix)) {
      return isNear && known.firstPass < this.#pass ? known : undefined;
    }
    known?.drop();
    this.#layers.set(node, new LayerTiles(this.#keeper, picture, matrix, this.#pass));
    return undefined;
  }

  forget(node: GraphicsNode, area?: Rect, matrix?: Matrix): void {
    this.#layers.get(node)?.drop(area, matrix);
  }

  clear(): void {
    this.#keeper.clear();
    this.#layers = new WeakMap();
    this.#job = undefined;
  }
}
