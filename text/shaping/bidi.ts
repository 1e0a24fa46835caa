import bidiFactory, { type Bidi } from 'bidi-js';

export type Direction = 'ltr' | 'rtl';
export type UnicodeBidi = 'normal' | 'embed' | 'isolate' | 'bidi-override' | 'isolate-override' | 'plaintext';

/** A range with its own `unicode-bidi`. An outer one comes before those inside it. */
export interface Embedding {
  readonly start: number;
  readonly end: number;
  readonly mode: UnicodeBidi;
  readonly direction: Direction;
}

/** The control characters that open a range left to right, that open it right to left, and that close it. */
const CONTROLS: Record<UnicodeBidi, readonly [string, string, string]> = {
  normal: ['', '', ''],
  embed: ['\u202a', '\u202b', '\u202c'],
  isolate: ['\u2066', '\u2067', '\u2069'],
  'bidi-override': ['\u202d', '\u202e', '\u202c'],
  'isolate-override': ['\u2068\u202d', '\u2068\u202e', '\u202c\u2069'],
  plaintext: ['\u2068', '\u2068', '\u2069'],
};

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

let bidi: Bidi | undefined;

/** The embedding level of each character from `start` to `end`, or `undefined` where all run left to right. */
export function resolveLevels(
  text: string,
  start: number,
  end: number,
  direction: Direction,
  embeddings: readonly Embedding[],
): Uint8Array | undefined {
  const inside = embeddings.filter((range) => range.start < end && range.end > start && range.end > range.start);
  const part = text.slice(start, end);
  if (direction === 'ltr' && inside.every((range) => range.direction === 'ltr') && !RIGHT_TO_LEFT.test(part))
    return undefined;
  // The library reads code units, so a pair is replaced by two characters of its class.
  const units = part
    .replace(/[\u{10000}-\u{10ffff}]/gu, (pair) =>
      (RIGHT_TO_LEFT.test(pair) ? '\u05d0' : /\p{L}/u.test(pair) ? 'a' : '*').repeat(2),
    )
    .split('');
  const openers = units.map(() => '');
  for (const range of inside) {
    const controls = CONTROLS[range.mode];
    const last = Math.min(range.end, end) - start - 1;
    openers[Math.max(range.start - start, 0)] += controls[range.direction === 'ltr' ? 0 : 1];
    units[last] = units[last][0] + controls[2] + units[last].slice(1);
  }
  let marked = '';
  const places = units.map((unit, index) => {
    marked += openers[index] + unit;
    return marked.length - unit.length;
  });
  // The package is CommonJS, but its types describe an ES module.
  bidi ??= (bidiFactory as unknown as () => Bidi)();
  const { levels } = bidi.getEmbeddingLevels(marked, direction);
  return Uint8Array.from(places, (place) => levels[place]);
}

/** Puts one line's items from logical order into left-to-right order. */
export function reorder<Item extends { readonly level: number }>(items: readonly Item[]): readonly Item[] {
  let highest = 0;
  for (const { level } of items) highest = Math.max(highest, level);
  if (highest === 0) return items;
  const line = items.slice();
  for (let level = highest; level > 0; level--) {
    for (let from = 0; from < line.length; from++) {
      let to = from;
      while (to < line.length && line[to].level >= level) to++;
      for (let a = from, b = to - 1; a < b; a++, b--) [line[a], line[b]] = [line[b], line[a]];
      from = to;
    }
  }
  return line;
}
