import { endOfRun } from '../deflate/row-filter.js';

/** Colours are `0xffBBGGRR` as signed numbers, and 0 is no colour. */
type Shade = { readonly color: number; readonly count: number };

interface Cluster {
  readonly shades: readonly Shade[];
  readonly mean: readonly number[];
  /** The channel that varies most, and its squared error. */
  readonly widest: number;
  readonly error: number;
}

const CACHE_BITS = 15;

export function channelOf(color: number, channel: number): number {
  return (color >> (8 * channel)) & 255;
}

export function opaqueColor(red: number, green: number, blue: number): number {
  return red | (green << 8) | (blue << 16) | 0xff000000;
}

function countShades(pixels: Int32Array): Shade[] {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    const color = pixels[start];
    end = endOfRun(pixels, start + 1, pixels.length, color);
    if (color !== 0) counts.set(color, (counts.get(color) ?? 0) + end - start);
  }
  return Array.from(counts, ([color, count]) => ({ color, count }));
}

function clusterOf(shades: readonly Shade[]): Cluster {
  const [sums, squares] = [new Float64Array(3), new Float64Array(3)];
  let total = 0;
  for (const { color, count } of shades) {
    total += count;
    for (let channel = 0; channel < 3; channel++) {
      sums[channel] += count * channelOf(color, channel);
      squares[channel] += count * channelOf(color, channel) ** 2;
    }
  }
  const mean = Array.from(sums, (sum) => sum / total);
  const errors = mean.map((level, channel) => squares[channel] - level * sums[channel]);
  const error = Math.max(...errors);
  return { shades, mean, widest: errors.indexOf(error), error: shades.length > 1 ? error : -1 };
}

/** A colour that makes up much of its cluster is a flat fill, and must stay exact or it would be dithered. */
function representativeOf({ shades, mean }: Cluster): number {
  const total = shades.reduce((sum, { count }) => sum + count, 0);
  const flat = shades.find(({ count }) => count * 2 > total);
  return flat?.color ?? opaqueColor(Math.round(mean[0]), Math.round(mean[1]), Math.round(mean[2]));
}

/** Splits the cluster with the largest error at its mean, until there are enough. */
function chooseColors(shades: readonly Shade[], most: number): number[] {
  if (shades.length <= most) return shades.map(({ color }) => color);
  const clusters = [clusterOf(shades)];
  while (clusters.length < most) {
    const worst = clusters.reduce((a, b) => (b.error > a.error ? b : a));
    const isLow = ({ color }: Shade): boolean => channelOf(color, worst.widest) <= worst.mean[worst.widest];
    const halves = [worst.shades.filter(isLow), worst.shades.filter((shade) => !isLow(shade))];
    clusters.splice(clusters.indexOf(worst), 1, ...halves.map(clusterOf));
  }
  return clusters.map(representativeOf);
}

/** The colours that stand best for some pixels. All of theirs are kept when there is room. */
export class Palette {
  /** In order of green, so that a search can stop early. */
  readonly colors: Int32Array;
  readonly #cachedColors = new Int32Array(1 << CACHE_BITS);
  readonly #cachedIndices = new Uint8Array(1 << CACHE_BITS);
  readonly #firstWithGreen = new Uint16Array(256);

  constructor(pixels: Int32Array, most: number) {
    const colors = chooseColors(countShades(pixels), most).sort((a, b) => channelOf(a, 1) - channelOf(b, 1));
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
      this.#cachedIndices[slot] = this.#search(channelOf(color, 0), channelOf(color, 1), channelOf(color, 2));
    }
    return this.#cachedIndices[slot];
  }

  #search(red: number, green: number, blue: number): number {
    const { colors } = this;
    const start = this.#firstWithGreen[green];
    let [nearest, least] = [0, 1 << 20];
    for (let step = -1; step <= 1; step += 2) {
      for (let index = step < 0 ? start - 1 : start; index >= 0 && index < colors.length; index += step) {
        const greenGap = channelOf(colors[index], 1) - green;
        if (greenGap * greenGap >= least) break;
        const redGap = channelOf(colors[index], 0) - red;
        const blueGap = channelOf(colors[index], 2) - blue;
        const distance = redGap * redGap + greenGap * greenGap + blueGap * blueGap;
        if (distance >= least) continue;
        least = distance;
        nearest = index;
      }
    }
    return nearest;
  }
}
