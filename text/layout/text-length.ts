import type { Cluster } from '../shaping/shape-text.js';
import type { TextLength } from './text-content.js';

/** What `textLength` does to a cluster. */
export interface Fit {
  /** Added after it. */
  gap: number;
  stretch: number;
  /** The outermost range that has been fitted, which an outer one then moves as a whole. */
  fitted: TextLength;
}

/** `clusters` are in the pen's order. `shiftOf` gives the relative move before a cluster. */
export function fitLengths(
  clusters: readonly Cluster[],
  lengths: readonly TextLength[],
  shiftOf: (cluster: Cluster) => number,
): Map<Cluster, Fit> {
  const fits = new Map<Cluster, Fit>();
  const rankAt = new Map(clusters.map(({ start }, rank) => [start, rank]));
  for (const range of lengths) {
    const ranks: number[] = [];
    for (let at = range.start; at < range.end; at++) ranks.push(rankAt.get(at) ?? -1);
    const inside = ranks
      .filter((rank) => rank >= 0)
      .sort((a, b) => a - b)
      .map((rank) => clusters[rank]);
    const fitOf = (cluster: Cluster): Fit => fits.get(cluster) ?? { gap: 0, stretch: 1, fitted: range };
    let natural = 0;
    for (const [index, cluster] of inside.entries()) {
      const { gap, stretch } = fitOf(cluster);
      natural += cluster.advance * stretch + gap + (index > 0 ? shiftOf(cluster) : 0);
    }
    const own = inside.map(fitOf);
    const opensAfter = own.map(
      ({ fitted }, index) => index + 1 < own.length && (fitted === range || fitted !== own[index + 1].fitted),
    );
    const openings = opensAfter.filter(Boolean).length;
    for (const [index, fit] of own.entries()) {
      if (range.stretchesGlyphs && natural > 0) {
        fit.stretch *= range.length / natural;
        fit.gap *= range.length / natural;
      } else if (opensAfter[index] || (index === own.length - 1 && openings > 0 && inside[index] !== clusters.at(-1))) {
        // As in Chromium, the text after the range keeps the same distance.
        fit.gap += (range.length - natural) / openings;
      }
      fit.fitted = range;
      fits.set(inside[index], fit);
    }
  }
  return fits;
}
