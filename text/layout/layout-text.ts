import { compose, type Matrix, rotation, translation } from '../../geometry/matrix.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import type { Cluster } from '../shaping/shape-text.js';
import { exactMetrics } from '../shaping/text-style.js';
import { type Chunk, type Positions, positionedChunks, resolvePositions, wrappedChunks } from './chunks.js';
import type { TextContent, TextPath } from './text-content.js';
import { type Fit, fitLengths } from './text-length.js';

export interface TextLayout {
  readonly content: TextContent;
  /** In logical order. */
  readonly clusters: readonly Cluster[];
  /** Those that fall off the ends of their path. */
  readonly hidden: ReadonlySet<Cluster>;
}

const SIDEWAYS = rotation(90);

/** Shapes a text element's characters, and gives each cluster its frame. `spend` is told of work that nesting multiplies. */
export function layoutText(content: TextContent, spend: (steps: number) => void): TextLayout {
  const hidden = new Set<Cluster>();
  if (content.text === '') return { content, clusters: [], hidden };
  const ranges = [...content.lengths, ...content.positions.filter(({ name }) => name === 'rotate')];
  const mostChunks = content.positions.reduce(
    (count, { values }) => count + values.length,
    1 + 2 * content.paths.length,
  );
  spend(
    ranges.reduce((steps, { start, end }) => steps + end - start, 0) + (content.embeddings.length * mostChunks) / 16,
  );
  const positions = resolvePositions(content);
  const chunks = content.wrap ? wrappedChunks(content, content.wrap) : positionedChunks(content, positions);
  const clusters = chunks.length === 1 ? chunks[0].clusters : chunks.flatMap((chunk) => chunk.clusters);
  const pen = new Pen(content, positions, hidden);
  if (content.lengths.length > 0)
    pen.fits = fitLengths(clusters, content.lengths, (cluster) => pen.shiftAlong(cluster));
  for (const chunk of chunks) pen.write(chunk);
  const isOrdered = clusters.every(({ level }) => level === 0);
  return { content, clusters: isOrdered ? clusters : clusters.toSorted((a, b) => a.start - b.start), hidden };
}

/** The current text position. It works along and across the line, whichever way that runs. */
class Pen {
  fits: ReadonlyMap<Cluster, Fit> | undefined;
  readonly #content: TextContent;
  readonly #positions: Positions;
  readonly #hidden: Set<Cluster>;
  readonly #vertical: boolean;
  #along = 0;
  #across = 0;
  #path = -1;
  /** Moves that were given to the inner characters of a ligature, and so wait for the next cluster. */
  #pending = { along: 0, across: 0 };

  constructor(content: TextContent, positions: Positions, hidden: Set<Cluster>) {
    this.#content = content;
    this.#positions = positions;
    this.#hidden = hidden;
    this.#vertical = content.writingMode !== 'horizontal-tb';
  }

  shiftAlong({ start }: Cluster): number {
    return this.#positions[this.#vertical ? 'dy' : 'dx']?.[start] || 0;
  }

  write(chunk: Chunk): void {
    const { clusters } = chunk;
    this.#startChunk(chunk);
    const { dx, dy } = this.#positions;
    const [alongShifts, acrossShifts] = this.#vertical ? [dy, dx] : [dx, dy];
    const isBackward = this.#content.direction === 'rtl';
    const pending = this.#pending;
    const places: number[] = [];
    let [low, high, origin] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.NaN];
    for (const cluster of clusters) {
      this.#along += pending.along + (alongShifts?.[cluster.start] || 0);
      this.#across += pending.across + (acrossShifts?.[cluster.start] || 0);
      pending.along = pending.across = 0;
      for (let inner = cluster.start + 1; inner < cluster.end; inner++) {
        pending.along += alongShifts?.[inner] || 0;
        pending.across += acrossShifts?.[inner] || 0;
      }
      if (places.length === 0) origin = this.#along;
      const fit = this.fits?.get(cluster);
      const advance = this.#roomOf(cluster) * (fit?.stretch ?? 1);
      const left = isBackward ? this.#along - advance : this.#along;
      places.push(left, this.#across);
      // Letter spacing lies between letters, so that after the last one does not move the anchor.
      const right = left + advance - (fit ? 0 : cluster.spacing);
      low = Math.min(low, left, right);
      high = Math.max(high, left, right);
      this.#along += (advance + (fit?.gap ?? 0)) * (isBackward ? -1 : 1);
    }
    const anchored =
      chunk.anchor === 'middle' ? (low + high) / 2 : (chunk.anchor === 'end') === isBackward ? low : high;
    const shift = chunk.anchor === 'start' && !isBackward ? 0 : origin - anchored;
    for (let index = 0; index < clusters.length; index++)
      this.#place(clusters[index], places[2 * index] + shift, places[2 * index + 1]);
  }

  #startChunk({ along, across, path }: Chunk): void {
    if (path >= 0 && path !== this.#path) {
      this.#along = this.#across = 0;
    } else if (path !== this.#path) {
      const end = positionOn(this.#content.paths[this.#path], Number.POSITIVE_INFINITY);
      [this.#along, this.#across] = this.#vertical ? [end.y, end.x] : [end.x, end.y];
    }
    this.#path = path;
    if (!Number.isNaN(along)) this.#along = along;
    if (!Number.isNaN(across)) this.#across = across;
  }

  /** A glyph that is turned on its side takes up its height. */
  #roomOf(cluster: Cluster): number {
    const { turn, style } = this.#content.runs[cluster.run];
    if (turn % 180 === 0) return cluster.advance;
    const { ascent, descent } = exactMetrics(style);
    return ascent + descent;
  }

  #place(cluster: Cluster, along: number, across: number): void {
    const { shift, baseline, turn, style } = this.#content.runs[cluster.run];
    const angle = this.#positions.rotate?.[cluster.start] || 0;
    const stretch = this.fits?.get(cluster)?.stretch ?? 1;
    const vertical = this.#vertical;
    if (this.#path < 0 && !vertical && angle === 0 && turn === 0) {
      cluster.frame = [stretch, 0, 0, 1, along, across + shift];
      return;
    }
    const { ascent, descent } = exactMetrics(style);
    const drop = cluster.upright ? shift - (ascent - descent) / 2 : shift;
    const turned = {
      90: translation(descent, -cluster.advance),
      180: translation(cluster.advance, descent - ascent),
      270: translation(ascent, 0),
    }[turn];
    // In a vertical line, sideways glyphs turn about the same middle line as upright ones.
    const pivot = vertical && !cluster.upright ? baseline : 0;
    const own = compose(
      translation(0, drop - pivot),
      rotation(angle),
      translation(0, pivot),
      [stretch, 0, 0, 1, 0, 0],
      ...(turned ? [turned, rotation(turn)] : []),
    );
    cluster.frame = compose(
      this.#lineFrame(cluster, along, across, (this.#roomOf(cluster) - cluster.spacing) * stretch),
      own,
    );
  }

  #lineFrame(cluster: Cluster, along: number, across: number, advance: number): Matrix {
    const vertical = this.#vertical;
    if (this.#path < 0) return vertical ? compose(translation(across, along), SIDEWAYS) : translation(along, across);
    const path = this.#content.paths[this.#path];
    const middle = path.startOffset + along + advance / 2;
    if (!(middle >= 0 && middle <= PathMeasure.of(path.path).length)) this.#hidden.add(cluster);
    const { x, y, angle } = positionOn(path, middle);
    return compose(translation(x, y), rotation(angle), translation(-advance / 2, vertical ? -across : across));
  }
}

function positionOn({ path, reversed }: TextPath, distance: number): { x: number; y: number; angle: number } {
  const measure = PathMeasure.of(path);
  const position = measure.positionAt(reversed ? measure.length - distance : distance);
  return reversed ? { ...position, angle: position.angle + 180 } : position;
}
