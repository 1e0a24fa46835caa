import { getOrCreate } from '../../core/collections.js';
import { clamp } from '../../core/values.js';
import { IDENTITY, type Matrix, multiply, sameMatrix, scaleFactors, scaling } from '../../geometry/matrix.js';
import { rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { PatternPaint } from '../../gvt/paint.js';
import type { Canvas, CanvasTile } from '../../raster/canvas.js';
import { Keeper, type Kept } from '../../raster/kept-memory.js';
import { place } from '../../raster/placement.js';
import type { PaintJob } from './paint-job.js';
import { playNode } from './play.js';

/** Few cells of a larger pattern can be seen at once, so those are painted directly. */
const LARGEST_TILE = 2 ** 20;
const LONGEST_SIDE = 16_384;
/** For one pattern. A zoom asks for another in every frame. */
const MOST_SIZES = 4;

interface Entry {
  readonly width: number;
  readonly height: number;
  readonly matrix: Matrix;
  readonly tile: Kept<Canvas>;
}

const releaseTile = (tile: Canvas): void => tile.release();

/** Pattern tiles, painted at the resolution at which they are shown and kept for the next shape or frame. */
export class PatternTiles {
  readonly #keeper = new Keeper();
  readonly #entries = new WeakMap<GraphicsNode, Entry[]>();

  /** Gives nothing for a pattern that is too large. The tile must be drawn before anything else is kept. */
  tileFor(job: PaintJob, pattern: PatternPaint, matrix: Matrix): CanvasTile | undefined {
    const { tile: size, content } = pattern;
    const scale = scaleFactors(multiply(matrix, pattern.transform));
    const width = clamp(Math.round(size.width * scale.x) || 1, 1, LONGEST_SIDE);
    const height = clamp(Math.round(size.height * scale.y) || 1, 1, LONGEST_SIDE);
    if (width * height > LARGEST_TILE) return undefined;
    const toTile = place(
      IDENTITY,
      multiply(scaling(width / size.width, height / size.height), pattern.contentTransform),
    );
    const entries = getOrCreate(this.#entries, content, () => []);
    const isWanted = (entry: Entry): boolean =>
      entry.width === width && entry.height === height && sameMatrix(entry.matrix, toTile);
    let tile = entries.find(isWanted)?.tile.use();
    if (!tile) {
      tile = job.paintCanvas(rect(0, 0, width, height), (target) => playNode(job, target, content, toTile));
      const entry = { width, height, matrix: toTile, tile: this.#keeper.keep(tile, width * height * 4, releaseTile) };
      if (entries.unshift(entry) > MOST_SIZES) entries.pop()?.tile.drop();
    }
    const transform = multiply(pattern.transform, scaling(size.width / width, size.height / height));
    return { kind: 'tile', tile, transform };
  }

  forget(content: GraphicsNode): void {
    for (const { tile } of this.#entries.get(content)?.splice(0) ?? []) tile.drop();
  }

  clear(): void {
    this.#keeper.clear();
  }
}
