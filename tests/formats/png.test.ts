import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { encodePng, PNG_SIGNATURE, pngChunk, pngHeader } from '../../formats/png.js';
import { filterRows, PixelCompressor } from '../../formats/png-rows.js';
import { draw } from '../support/pictures.js';

/** Runs of a few colours, copies of earlier pixels, and a share of noise. */
function patchwork(width: number, height: number, seed: number, noise: number) {
  let state = seed | 1;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
  const colors = [0, -1, 0x01000000, 0x01010101, 0x00ffffff, 0x7f803010];
  const words = new Int32Array(width * height);
  for (let at = 0; at < words.length; ) {
    const [kind, color] = [next(), colors[Math.floor(next() * colors.length)]];
    const back = kind < 0.6 ? width : 1 + Math.floor(next() * 9000);
    for (let left = 1 + next() ** 4 * 400; left >= 1 && at < words.length; left--, at++) {
      words[at] = next() < noise ? next() * 2 ** 32 + state : kind < 0.8 && at >= back ? words[at - back] : color;
    }
  }
  return { width, height, pixels: new Uint8ClampedArray(words.buffer) };
}

async function expectPixels(png: Uint8Array, { pixels }: { pixels: Uint8ClampedArray }) {
  const decoded = await sharp(png).raw().toBuffer();
  expect(decoded.equals(new Uint8Array(pixels))).toBe(true);
}

test('the pixel compressor gives a valid stream for any rows, in any strips', async () => {
  const widths = fc.oneof(fc.integer({ min: 1, max: 700 }), fc.constantFrom(8191, 8192, 8193, 70_000));
  const noises = fc.constantFrom(0, 0.02, 1);
  const property = fc.asyncProperty(
    widths,
    fc.integer(),
    noises,
    fc.integer({ min: 1, max: 500 }),
    async (width, seed, noise, strip) => {
      const height = Math.min(1 + (Math.abs(seed) % 900), Math.ceil(300_000 / width));
      const bitmap = patchwork(width, height, seed, noise);
      const compressor = new PixelCompressor(height);
      const pieces = [];
      for (let y = 0; y < height; y += strip) {
        const pixels = bitmap.pixels.subarray(y * width * 4, (y + strip) * width * 4);
        pieces.push(...compressor.write({ width, height: Math.min(strip, height - y), pixels }));
      }
      const stream = Buffer.concat(pieces);
      expect(inflateSync(stream).length).toBe((width * 4 + 1) * height);
      const png = [PNG_SIGNATURE, pngHeader(width, height), pngChunk('IDAT', stream), pngChunk('IEND')];
      await expectPixels(Buffer.concat(png), bitmap);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ['one pixel', 1, 1, 0, undefined],
  ['a small picture', 90, 70, 0.5, undefined],
  ['a large, busy picture', 601, 403, 0.5, undefined],
  ['a busy picture of few, long rows', 50_000, 3, 1, undefined],
  ['no compression', 300, 200, 0.1, 0],
  ['the most compression', 300, 200, 0.1, 9],
])('%s is read back unchanged', async (_name, width, height, noise, level) => {
  const bitmap = patchwork(width, height, 5, noise);
  const png = await encodePng(bitmap, level);
  await expectPixels(png, bitmap);
  // zlib checks the checksum, which PNG decoders may skip.
  expect(inflateSync(png.subarray(41, -16)).length).toBe((width * 4 + 1) * height);
});

test('a large drawing is read back unchanged, and is about as small as zlib makes it', async () => {
  const picture = await draw('<circle cx="50" cy="50" r="40" fill="teal" stroke="#0008"/>', { width: 900 });
  const png = await picture.encode('png');
  await expectPixels(png, picture);
  expect(png.length).toBeLessThan(deflateSync(filterRows(picture)).length * 1.1);
});

test('bytes of very uneven counts, whose best code has words too long for deflate, are read back unchanged', async () => {
  const fibonacci = [1, 2];
  while (fibonacci.length < 19) fibonacci.push(fibonacci.at(-1)! + fibonacci.at(-2)!);
  const rare = fibonacci.flatMap((count, level) => Array<number>(count).fill(level + 200));
  const pixels = new Uint8ClampedArray(rare.length * 4);
  // One row is stored as differences, and no two of these pixels in a row are alike.
  for (const [x, level] of rare.entries()) {
    const own = [level, x % 181, Math.floor(x / 181), 0];
    for (let channel = 0; channel < 4; channel++)
      pixels[x * 4 + channel] = ((pixels[x * 4 + channel - 4] ?? 0) + own[channel]) % 256;
  }
  const bitmap = { width: rare.length, height: 1, pixels };
  await expectPixels(await encodePng(bitmap), bitmap);
});
