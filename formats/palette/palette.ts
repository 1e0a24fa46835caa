/** Colours are `0xAABBGGRR` as signed numbers, and 0 is no colour. */
type Shade = { readonly color: number; readonly count: number };

interface Cluster {
  readonly shades: readonly Shade[];
  readonly mean: readonly number[];
  /** The channel that varies most, and its squared error. */
  readonly widest: number;
  readonly error: number;
  readonly totalError: number;
}

const CACHE_BITS = 15;
/** Added to the distance between an opaque and a translucent colour, so that a solid area gets no faint holes. */
const OPACITY_GAP = 1024;

export function channelOf(color: number, channel: number): number {
  return (color >> (8 * channel)) & 255;
}

export function colorOf(red: number, green: number, blue: number, alpha: number): number {
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

/** The square of the distance between two colours. */
export function distanceOf(a: number, b: number): number {
  const red = (a & 255) - (b & 255);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const blue = ((a >> 16) & 255) - ((b >> 16) & 255);
  const alpha = (a >>> 24) - (b >>> 24);
  const gap = alpha !== 0 && Math.max(a >>> 24, b >>> 24) === 255 ? OPACITY_GAP : 0;
  return red * red + green * green + blue * blue + alpha * alpha + gap;
}

/** Adds to the number of pixels of each colour. */
export function countColors(pixels: Int32Array, counts = new Map<number, number>()): Map<number, number> {
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    const color = pixels[start];
    while (end < pixels.length && pixels[end] === color) end++;
    if (color !== 0) counts.set(color, (counts.get(color) ?? 0) + end - start);
  }
  return counts;
}

function clusterOf(shades: readonly Shade[]): Cluster {
  const [sums, squares] = [new Float64Array(4), new Float64Array(4)];
  let total = 0;
  for (const { color, count } of shades) {
    total += count;
    for (let channel = 0; channel < 4; channel++) {
      sums[channel] += count * channelOf(color, channel);
      squares[channel] += count * channelOf(color, channel) ** 2;
    }
  }
  const mean = Array.from(sums, (sum) => sum / total);
  const errors = mean.map((level, channel) => squares[channel] - level * sums[channel]);
  const error = Math.max(...errors);
  return {
    shades,
    mean,
    widest: errors.indexOf(error),
    error: shades.length > 1 ? error : -1,
    totalError: errors.reduce((sum, one) => sum + one),
  };
}

/** A colour that makes up much of its cluster is a flat fill, and must stay exact or it would be dithered. */
function representativeOf({ shades, mean }: Cluster): number {
  let [total, opaque] = [0, 0];
  for (const { color, count } of shades) {
    total += count;
    if (color >>> 24 === 255) opaque += count;
  }
  const flat = shades.find(({ count }) => count * 2 > total);
  const [red, green, blue, alpha] = mean.map(Math.round);
  return flat?.color ?? colorOf(red, green, blue, opaque * 2 > total ? 255 : alpha);
}

/**
 * The colours that stand best for those counted. It splits the cluster with the largest error until there are `most`,
 * or until the mean squared error is down to `enough`.
 */
export function chooseColors(counts: ReadonlyMap<number, number>, most: number, enough = 0): number[] {
  if (counts.size <= most && enough === 0) return [...counts.keys()];
  const pixels = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const clusters = [clusterOf(Array.from(counts, ([color, count]) => ({ color, count })))];
  while (clusters.length < Math.min(most, counts.size)) {
    if (clusters.reduce((sum, { totalError }) => sum + totalError, 0) < enough * pixels) break;
    const worst = clusters.reduce((a, b) => (b.error > a.error ? b : a));
    const isLow = ({ color }: Shade): boolean => channelOf(color, worst.widest) <= worst.mean[worst.widest];
    const halves = [worst.shades.filter(isLow), worst.shades.filter((shade) => !isLow(shade))];
    clusters.splice(clusters.indexOf(worst), 1, ...halves.map(clusterOf));
  }
  return clusters.map(representativeOf);
}

/** Up to 256 colours, and a quick search for the nearest. */
export class Palette {
  /** In order of green, so that a search can stop early. */
  readonly colors: Int32Array;
  readonly #cachedColors = new Int32Array(1 << CACHE_BITS);
  readonly #cachedIndices = new Uint8Array(1 << CACHE_BITS);
  readonly #firstWithGreen = new Uint16Array(256);

  constructor(given: readonly number[]) {
    const colors = given.toSorted((a, b) => channelOf(a, 1) - channelOf(b, 1) || (a >>> 0) - (b >>> 0));
    this.colors = Int32Array.from(colors);
    for (let green = 0, index = 0; green < 256; green++) {
      while (index < colors.length && channelOf(colors[index], 1) < green) index++;
      this.#firstWithGreen[green] = index;
    }
  }

  indexNearest(color: number): number {
    const slot = Math.imul(color, 0x9e3779b1) >>> (32 - CACHE_BITS);
    if (this.#cachedColors[slot] !== color) {
      this.#cachedColors[slot] = color;
      this.#cachedIndices[slot] = this.#search(color);
    }
    return this.#cachedIndices[slot];
  }

  #search(color: number): number {
    const { colors } = this;
    const green = channelOf(color, 1);
    const start = this.#firstWithGreen[green];
    let [nearest, least] = [0, 1 << 20];
    for (let step = -1; step <= 1; step += 2) {
      for (let index = step < 0 ? start - 1 : start; index >= 0 && index < colors.length; index += step) {
        if ((channelOf(colors[index], 1) - green) ** 2 >= least) break;
        const distance = distanceOf(colors[index], color);
        if (distance >= least) continue;
        least = distance;
        nearest = index;
      }
    }
    return nearest;
  }
}
