import { setImmediate as nextTurn } from 'node:timers/promises';

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median milliseconds of each contender. They take turns, so that a busy moment hits all alike. */
export async function race(contenders, { rounds = 9, warmUps = 3 } = {}) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      await nextTurn();
      const start = performance.now();
      await run();
      if (round >= 0) times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export const milliseconds = (time) => `${Number(time.toPrecision(3))} ms`;

/** Prints a ratio beside its target, which is `{ atMost }` or `{ atLeast }`. */
export function report(work, ratio, { atMost, atLeast }, detail) {
  const holds = atMost === undefined ? ratio >= atLeast : ratio <= atMost;
  const target = atMost === undefined ? `>= ${atLeast}` : `<= ${atMost}`;
  console.log(
    `${holds ? 'ok  ' : 'MISS'} ${work.padEnd(54)} ${ratio.toFixed(2).padStart(7)}  ${target.padEnd(8)} ${detail}`,
  );
}

/** Over white and averaged in blocks of four pixels square, which evens out anti-aliasing. */
function coarse({ width, height, pixels, premultiplied }) {
  const columns = Math.ceil(width / 4);
  const blocks = new Float32Array(columns * Math.ceil(height / 4) * 3);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const alpha = pixels[at + 3];
      for (let channel = 0; channel < 3; channel++) {
        const level = pixels[at + channel] * (premultiplied ? 1 : alpha / 255) + 255 - alpha;
        blocks[((y >> 2) * columns + (x >> 2)) * 3 + channel] += level / 16;
      }
    }
  }
  return blocks;
}

/** Whether two renderers drew the same thing, so that their times can be compared. */
export function picturesAgree(a, b) {
  if (a.width !== b.width || Math.abs(a.height - b.height) > 1) return false;
  const height = Math.min(a.height, b.height);
  const [left, right] = [a, b].map((picture) => coarse({ ...picture, height }));
  return left.filter((level, at) => Math.abs(level - right[at]) > 64).length <= left.length * 0.002;
}
