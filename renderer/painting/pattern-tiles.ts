import { clamp } from '../../core/values.js';
import { type Matrix, multiply, scaleFactors, scaling } from '../../geometry/matrix.js';
import { rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { PatternPaint } from '../../gvt/paint.js';
import type { Surface, TileBrush } from '../surface.js';
import type { PaintJob } from './paint-job.js';
import { paintNode } from './paint-node.js';

/** A tile that would be larger is painted at a lower resolution. */
const LARGEST_TILE = 16 * 2 ** 20;
const LONGEST_SIDE = 16_384;
const KEPT_PIXELS = 2 * LARGEST_TILE;
const MOST_KEPT = 256;

interface Entry {
  readonly content: GraphicsNode;
  readonly key: string;
  readonly tile: Surface;
}

/** Pattern tiles, painted at the resolution at which they are shown and kept for the next shape or frame. */
export class PatternTiles {
  #entries: Entry[] = [];

  brushFor(job: PaintJob, pattern: PatternPaint, matrix: Matrix): TileBrush {
    const { tile: size, content } = pattern;
    const scale = scaleFactors(multiply(matrix, pattern.transform));
    const shrink = Math.min(1, Math.sqrt(LARGEST_TILE / (size.width * scale.x * size.height * scale.y)));
    const width = clamp(Math.round(size.width * scale.x * shrink) || 1, 1, LONGEST_SIDE);
    const height = clamp(Math.round(size.height * scale.y * shrink) || 1, 1, LONGEST_SIDE);
    const contentMatrix = multiply(scaling(width / size.width, height / size.height), pattern.contentTransform);
    const key = `${width} ${height} ${contentMatrix}`;
    let tile = this.#entries.findLast((entry) => entry.content === content && entry.key === key)?.tile;
    if (!tile) {
      const area = rect(0, 0, width, height);
      job.settings.budget.retain(width * height);
      job.countPixels(area);
      tile = job.settings.backend.createSurface(area);
      paintNode(job, { surface: tile, area }, content, contentMatrix);
      this.#keep({ content, key, tile });
    }
    const transform = multiply(pattern.transform, scaling(size.width / width, size.height / height));
    return { kind: 'tile', tile, transform };
  }

  clear(): void {
    for (const { tile } of this.#entries.splice(0)) tile.release();
  }

  #keep(entry: Entry): void {
    const pixelsOf = ({ tile }: Entry): number => tile.bounds.width * tile.bounds.height;
    this.#entries.push(entry);
    let pixels = this.#entries.reduce((sum, kept) => sum + pixelsOf(kept), 0);
    while (pixels > KEPT_PIXELS || this.#entries.length > MOST_KEPT) {
      const [oldest] = this.#entries.splice(0, 1);
      pixels -= pixelsOf(oldest);
      oldest.tile.release();
    }
  }
}
