import { chooseColors, countColors, distanceOf, Palette } from '../palette/palette.js';

/** The colours of one frame, in the order of their table. Index 0 is transparent, and is not among them. */
export interface FrameColors {
  readonly colors: readonly number[];
  /** Whether they are those of the global table, so that the frame needs none of its own. */
  readonly isGlobal: boolean;
  /** Those that must be shown as they are. With none given, that is all. */
  readonly fills?: ReadonlySet<number>;
}

// Squared distances, over three channels.
/** A mean error that cannot be seen. More colours than it takes only make the file larger. */
const UNSEEN_ERROR = 6;
/** The same where each colour has only a few pixels, as along edges, which show no bands. */
const UNSEEN_AT_EDGES = 14;
const PIXELS_OF_AN_EDGE_SHADE = 16;
/** A colour with one this near needs no place of its own. */
const NEAR = 12;
/** The mean error at which a table of 768 bytes is worth its place in a frame. */
const WORTH_A_TABLE = 64;
/** The most by which the colours of a gradient differ across a few pixels. */
const GENTLE = 3 * 32 ** 2;
/** The side of a square of one colour that shows it to be a fill, and not the shade of an edge. */
const FILL_SIDE = 4;

function fillsIn(pixels: Int32Array, width: number): Set<number> {
  const fills = new Set<number>();
  const isSquare = (corner: number): boolean => {
    for (let row = corner; row < corner + FILL_SIDE * width; row += width) {
      for (let at = row; at < row + FILL_SIDE; at++) if (pixels[at] !== pixels[corner]) return false;
    }
    return true;
  };
  for (let start = 0, last = 0; start + FILL_SIDE * width <= pixels.length; start += 2 * width) {
    for (let at = start; at + FILL_SIDE <= start + width; at += 2) {
      if (pixels[at] === 0 || pixels[at] === last || !isSquare(at)) continue;
      last = pixels[at];
      fills.add(last);
    }
  }
  return fills;
}

/** Whether colours that are no fills change gently over a square, as in a gradient or a blur and not along an edge. */
function hasShading(pixels: Int32Array, width: number, fills: ReadonlySet<number>): boolean {
  const isGentle = (corner: number): boolean => {
    for (let row = corner; row < corner + FILL_SIDE * width; row += width) {
      for (let at = row; at < row + FILL_SIDE; at++)
        if (pixels[at] === 0 || distanceOf(pixels[at], pixels[corner]) > GENTLE) return false;
    }
    return true;
  };
  for (let start = 0; start + FILL_SIDE * width <= pixels.length; start += 2 * width) {
    for (let at = start; at + FILL_SIDE <= start + width; at += 2) {
      if (pixels[at] !== 0 && isGentle(at) && !fills.has(pixels[at]) && !fills.has(pixels[at + 3 * width + 3]))
        return true;
    }
  }
  return false;
}

/** Gives the distance from a colour to the nearest of these. */
function gapTo(colors: readonly number[]): (color: number) => number {
  if (colors.length === 0) return () => Number.POSITIVE_INFINITY;
  const palette = new Palette(colors);
  return (color) => distanceOf(color, palette.colors[palette.indexNearest(color)]);
}

/**
 * Chooses each frame's colours. A table of its own is most of a small frame, so frames share the global one, which
 * fills as they come. Once it is full, the shades of edges may be slightly off, and fills may not; nor may
 * gradients, where a frame has room for all its colours.
 */
export class GifColors {
  global: readonly number[] = [];
  readonly #most: number;
  readonly #lossy: number | undefined;
  #hasOverflowed = false;

  /** With a `lossy` of 0, a frame that has no more than `most` colours keeps even those of its edges. */
  constructor(most: number, lossy: number | undefined) {
    this.#most = most;
    this.#lossy = lossy;
  }

  choose(pixels: Int32Array, width: number): FrameColors {
    const counts = countColors(pixels);
    const known = new Set(this.global);
    const fresh = [...counts.keys()].filter((color) => !known.has(color));
    this.#hasOverflowed ||= this.global.length + fresh.length > this.#most;
    if (!this.#hasOverflowed) return this.#share([...this.global, ...fresh]);
    const allFills = fillsIn(pixels, width);
    const mayStayExact = !this.#lossy && counts.size <= this.#most;
    if (mayStayExact && (this.#lossy === 0 || hasShading(pixels, width, allFills)))
      return { colors: [...counts.keys()], isGlobal: false };
    const fills = this.#fillsToKeep(allFills, counts);
    const withFills = [...this.global, ...fills.filter((color) => !known.has(color))];
    const shared = withFills.length <= this.#most ? this.#extend(withFills, counts) : undefined;
    if (shared && shared.error <= WORTH_A_TABLE) return this.#share(shared.colors, new Set(fills));
    const own = this.#extend(fills, counts);
    return shared && shared.error <= own.error * 1.5
      ? this.#share(shared.colors, new Set(fills))
      : { colors: own.colors, isGlobal: false, fills: new Set(fills) };
  }

  /** The bands of a slow gradient look like fills too, and must leave room for the rest. */
  #fillsToKeep(fills: ReadonlySet<number>, counts: ReadonlyMap<number, number>): number[] {
    if (counts.size <= this.#most) return [...fills];
    const kept: number[] = [];
    for (const fill of [...fills].sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0))) {
      if (kept.length >= this.#most >> 1) break;
      if (kept.length < this.#most >> 3 || kept.every((other) => distanceOf(fill, other) > WORTH_A_TABLE))
        kept.push(fill);
    }
    return kept;
  }

  #share(colors: readonly number[], fills?: ReadonlySet<number>): FrameColors {
    this.global = colors;
    return { colors, isGlobal: true, fills };
  }

  /** Adds what the counted colours need, as far as there is room. */
  #extend(given: readonly number[], counts: ReadonlyMap<number, number>): { colors: number[]; error: number } {
    const gapToGiven = gapTo(given);
    const far = new Map([...counts].filter(([color]) => gapToGiven(color) > NEAR));
    const room = this.#most - given.length;
    const isSparse = [...far.values()].reduce((sum, count) => sum + count, 0) < far.size * PIXELS_OF_AN_EDGE_SHADE;
    const added = room > 0 && far.size > 0 ? chooseColors(far, room, isSparse ? UNSEEN_AT_EDGES : UNSEEN_ERROR) : [];
    const colors = [...new Set([...given, ...added])];
    const gap = added.length > 0 ? gapTo(colors) : gapToGiven;
    // Exact pixels are left out, or a large fill would hide any error in the details.
    let [sum, inexact] = [0, 0];
    for (const [color, count] of counts) {
      // Squared again, since a few pixels that are far off show more than many that are near.
      sum += gap(color) ** 2 * count;
      if (gap(color) > 0) inexact += count;
    }
    return { colors, error: inexact && Math.sqrt(sum / inexact) };
  }
}
