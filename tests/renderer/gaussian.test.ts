import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Raster } from '../../index.js';
import { gaussianBlur, gaussianWeights } from '../../renderer/filters/kernels/gaussian.js';
import { detached, holding } from '../../renderer/images/resident-raster.js';

it('gives the weighted means of a plain loop, at any size', () => {
  const weights = fc.integer({ min: 0, max: 45 }).map((tenths) => gaussianWeights(tenths / 10));
  const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 250, max: 290 }));
  fc.assert(
    fc.property(weights, weights, side, side, (across, down, width, height) => {
      const input = new Raster({
        x: 0,
        y: 0,
        width: width + 2 * across.length - 2,
        height: height + 2 * down.length - 2,
      });
      for (let at = 0; at < input.words.length; at++)
        input.words[at] = at % 50 < 30 ? -1 : Math.imul(at, at * 2654435761);
      const mean = (kernel: Int32Array, valueAt: (tap: number) => number) => {
        let sum = 0;
        for (let tap = 0; tap < 2 * kernel.length - 1; tap++)
          sum += kernel[Math.abs(tap - kernel.length + 1)] * valueAt(tap);
        return Math.round(sum / 256);
      };
      const { data } = holding(() => detached(gaussianBlur(input, across, down)));
      for (let at = data.length - 1; at >= 0; at -= data.length > 999 ? 331 : 1) {
        const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
        const expected = mean(down, (dy) =>
          mean(across, (dx) => input.data[4 * input.indexOf(x + dx, y + dy) + (at & 3)]),
        );
        if (data[at] !== expected) expect({ x, y, level: data[at] }).toEqual({ x, y, level: expected });
      }
    }),
    { seed: 2, numRuns: 40 },
  );
});
