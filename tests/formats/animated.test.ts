import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { AnimationSettings } from '../../formats/animated/animation-encoder.js';
import { encodeApng } from '../../formats/animated/apng.js';
import { encodeGif } from '../../formats/animated/gif.js';
import { stillsOf } from '../../formats/animated/stills.js';
import { encodeWebp } from '../../formats/animated/webp.js';
import type { Bitmap } from '../../index.js';
import { BLUE, CLEAR, differingBytes, draw, folderWith, LIME, pixelAt, RED, WHITE } from '../support/pictures.js';
import { hasFfmpeg, readAnimation, readWithFfmpeg } from './read-back.js';

const ENCODERS = { gif: encodeGif, apng: encodeApng, webp: encodeWebp };
type Format = keyof typeof ENCODERS;

async function encode(
  format: Format,
  bitmaps: Bitmap[],
  { fps = 10, plays = 0, ...more }: Partial<AnimationSettings> = {},
) {
  const [{ width, height }] = bitmaps;
  async function* frames() {
    for (const bitmap of bitmaps) yield { ...bitmap, dirty: [{ x: 0, y: 0, width, height }] };
  }
  const parts: Uint8Array[] = [];
  let start: Uint8Array = new Uint8Array(0);
  const sink = {
    append: async (...more: Uint8Array[]) => void parts.push(...more),
    overwriteStart: async (bytes: Uint8Array) => {
      start = bytes;
    },
  };
  await ENCODERS[format](stillsOf(frames(), fps), sink, { width, height, fps, plays, ...more, warn: () => {} });
  const file = Buffer.concat(parts);
  file.set(start);
  return file;
}

function bitmapOf(width: number, height: number, colorAt: (x: number, y: number) => number[]): Bitmap {
  const pixels = new Uint8ClampedArray(width * height * 4);
  for (let at = 0; at < width * height; at++) pixels.set(colorAt(at % width, Math.floor(at / width)), at * 4);
  return { width, height, pixels };
}

/** The colour under a transparent pixel means nothing. */
const visible = (bitmap: Bitmap) =>
  bitmapOf(bitmap.width, bitmap.height, (x, y) => (pixelAt(bitmap, x, y)[3] === 0 ? CLEAR : pixelAt(bitmap, x, y)));
const noise = (x: number, y: number) => (Math.imul(Math.imul(x + 1, 0x9e3779b1) ^ (y * 7919), 0x85ebca6b) >>> 16) % 255;
const dotAt = (left: number) => bitmapOf(9, 3, (x, y) => (x === left && y === 1 ? RED : CLEAR));

/** Each frame paints a box over the one before, perhaps a transparent box, or one that changes nothing. */
const scenes = fc
  .array(fc.tuple(fc.nat(20), fc.nat(14), fc.nat(21), fc.nat(15), fc.constantFrom(RED, LIME, BLUE, CLEAR)), {
    minLength: 2,
  })
  .map((boxes) =>
    boxes.map((_, count) =>
      bitmapOf(21, 15, (x, y) => {
        const covering = boxes
          .slice(0, count + 1)
          .filter((box) => x >= box[0] && y >= box[1] && x < box[0] + box[2] && y < box[1] + box[3]);
        return covering.at(-1)?.[4] ?? CLEAR;
      }),
    ),
  );

describe.each(Object.keys(ENCODERS) as Format[])('%s', (format) => {
  test('at every moment a viewer shows the frame of that moment, as pixels come and go', async () => {
    const property = fc.asyncProperty(scenes, async (scene) => {
      const bitmaps = [...scene, bitmapOf(21, 15, () => WHITE)];
      const { frames, delays } = await readAnimation(await encode(format, bitmaps));
      const shown = frames.flatMap((frame, index) => Array(delays[index] / 100).fill(frame));
      expect(shown.map((frame, index) => differingBytes(visible(frame), bitmaps[index]))).toEqual(bitmaps.map(() => 0));
    });
    await fc.assert(property, { seed: 2, numRuns: 50 });
  });

  test.each([30, 24, 29.97])('delays do not drift at %d frames a second', async (fps) => {
    const bitmaps = Array.from({ length: 200 }, (_, index) => dotAt(index % 9));
    const { delays } = await readAnimation(await encode(format, bitmaps, { fps }));
    expect(delays).toHaveLength(200);
    let clock = 0;
    for (const [index, delay] of delays.entries()) {
      clock += delay;
      expect(Math.abs(clock - ((index + 1) * 1000) / fps)).toBeLessThanOrEqual(format === 'gif' ? 5.001 : 0.501);
    }
  });

  test('a long pause becomes few frames, with delays that the format can hold', async () => {
    const { delays } = await readAnimation(
      await encode(format, [...Array(100).fill(dotAt(0)), dotAt(1)], { fps: 0.5 }),
    );
    expect(delays).toEqual([60_000, 60_000, 60_000, 20_000, 2000]);
  });

  test.each([0, 1, 3])('it plays %d times', async (plays) => {
    expect(await readAnimation(await encode(format, [dotAt(0), dotAt(1)], { plays }))).toMatchObject({ plays });
  });

  test('only what changes is stored, and 255 colours stay exact', async () => {
    const frameAt = (left: number) =>
      bitmapOf(150, 150, (x, y) => [(noise(x, y) + Number(x === left && y === 70)) % 255, 9, 9, 255]);
    const bitmaps = Array.from({ length: 20 }, (_, index) => frameAt(index));
    const file = await encode(format, bitmaps);
    expect(file.length).toBeLessThan((await encode(format, bitmaps.slice(0, 1))).length * 1.2);
    expect(differingBytes((await readAnimation(file)).frames[19], bitmaps[19])).toBe(0);
  });

  test.skipIf(!hasFfmpeg || format === 'webp')('ffmpeg reads the same frames', async () => {
    const bitmaps = [0, 4, 5, 8].map(dotAt);
    const path = join(folderWith(), `out.${format}`);
    writeFileSync(path, await encode(format, bitmaps));
    expect(readWithFfmpeg(path, 9, 3).map(visible)).toEqual(bitmaps);
  });
});

test.each(['apng', 'webp'] as const)('%s keeps partial transparency, also where it thins out', async (format) => {
  const bitmaps = [255, 128, 30].map((alpha) => bitmapOf(4, 4, () => [255, 0, 0, alpha]));
  expect((await readAnimation(await encode(format, bitmaps))).frames).toEqual(bitmaps);
});

test('a GIF of many colours has no bands, and its flat colours stay exact', async () => {
  const picture = await draw(
    `<linearGradient id="a"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
    <linearGradient id="b" x2="0" y2="1"><stop stop-color="lime"/><stop offset="1" stop-color="lime" stop-opacity="0"/></linearGradient>
    <rect width="100" height="100" fill="url(#a)"/><rect width="100" height="100" fill="url(#b)"/>
    <rect width="20" height="20" fill="#7b8c3d"/>`,
    { width: 200 },
  );
  const [frame] = (await readAnimation(await encode('gif', [picture]))).frames;
  const blurred = (bitmap: Bitmap) =>
    bitmapOf(25, 25, (x, y) => {
      const block = Array.from({ length: 64 }, (_, at) => pixelAt(bitmap, x * 8 + (at % 8), y * 8 + (at >> 3)));
      return [0, 1, 2, 3].map((channel) => block.reduce((sum, pixel) => sum + pixel[channel], 0) / 64);
    });
  expect(differingBytes(blurred(frame), blurred(picture), 2)).toBeLessThan(100);
  for (let at = 0; at < 40; at++) expect(pixelAt(frame, at, at)).toEqual([0x7b, 0x8c, 0x3d, 255]);
});

describe('a GIF', () => {
  const discs = (count: number, fill: (index: number) => string) =>
    Promise.all(
      Array.from({ length: count }, (_, index) =>
        draw(
          `<circle cx="40" cy="60" r="30" fill="teal"/><circle cx="${30 + index * 2.3}" cy="40" r="25" fill="${fill(index)}"/>`,
          { background: 'white' },
        ),
      ),
    );
  const shown = async (bitmaps: Bitmap[], settings = {}) =>
    (await readAnimation(await encode('gif', bitmaps, settings))).frames;

  test('of few colours is exact, however its pixels repeat and change', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 2, max: 255 }),
      fc.integer({ min: 1, max: 9 }),
      fc.nat(999),
      async (levels, run, seed) => {
        const bitmaps = [0, 1, 2].map((frame) =>
          bitmapOf(130, 90, (x, y) => [
            (noise(Math.floor(x / run), y + seed) + (noise(y, x + frame) < 60 ? frame : 0)) % levels,
            0,
            0,
            255,
          ]),
        );
        expect((await shown(bitmaps)).map((frame, index) => differingBytes(frame, bitmaps[index]))).toEqual([0, 0, 0]);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 20 });
  });

  test('of ever new colours keeps its fills exact, and with lossy 0 its edges too', async () => {
    const bitmaps = await discs(20, (index) => `rgb(${index * 12} 9 200)`);
    for (const [index, frame] of (await shown(bitmaps)).entries()) {
      expect(pixelAt(frame, 30 + index * 2, 35)).toEqual([index * 12, 9, 200, 255]);
      expect(differingBytes(frame, bitmaps[index], 16)).toBeLessThan(20);
    }
    const [, second] = await shown([bitmapOf(200, 1, (x) => [x, 0, 0, 255]), bitmapOf(200, 1, (x) => [x, 1, 0, 255])], {
      lossy: 0,
    });
    expect(
      differingBytes(
        second,
        bitmapOf(200, 1, (x) => [x, 1, 0, 255]),
      ),
    ).toBe(0);
  });

  test('keeps a gradient exact in each frame that has room for its colours', async () => {
    const bitmaps = [0, 1, 2].map((frame) => bitmapOf(200, 12, (x) => [x, frame * 2, 0, 255]));
    expect((await shown(bitmaps)).map((frame, index) => differingBytes(frame, bitmaps[index]))).toEqual([0, 0, 0]);
  });

  test('is smaller with lossy, and no pixel is further off than that allows', async () => {
    const bitmap = bitmapOf(100, 100, (x, y) => [...Array(3).fill(noise(x, y)), 255]);
    expect((await encode('gif', [bitmap], { lossy: 20 })).length).toBeLessThan(
      (await encode('gif', [bitmap])).length * 0.7,
    );
    expect(differingBytes((await shown([bitmap], { lossy: 20 }))[0], bitmap, 20)).toBe(0);
  });

  test.skipIf(!hasFfmpeg)("is no larger than ffmpeg's, made with a palette for the whole animation", async () => {
    const bitmaps = await discs(20, () => 'tomato');
    const flags =
      '-v error -f rawvideo -pix_fmt rgba -s 100x100 -i - -vf split[a][b];[a]palettegen[p];[b][p]paletteuse -f gif -';
    const { stdout } = spawnSync('ffmpeg', flags.split(' '), {
      input: Buffer.concat(bitmaps.map(({ pixels }) => new Uint8Array(pixels))),
    });
    expect((await encode('gif', bitmaps)).length).toBeLessThanOrEqual(stdout.length);
  });
});
