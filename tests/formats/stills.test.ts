import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { encodeImage } from '../../formats/encode.js';
import { type ExportPictureOptions, exportPicture, render } from '../../index.js';
import { decode } from '../cli/run.js';
import { differingBytes, folderWith, inkBounds, svg } from '../support/pictures.js';
import { hasFfmpeg, readWithFfmpeg } from './read-back.js';

const ART = svg(`<linearGradient id="g"><stop stop-color="#f80"/><stop offset="1" stop-color="#08f"/></linearGradient>
  <rect x="5" y="5" width="90" height="40" fill="url(#g)"/><circle cx="50" cy="70" r="25" fill="teal" opacity=".5"/>`);

async function exported(name: string, options: ExportPictureOptions, markup = ART) {
  const path = join(folderWith(), name);
  await exportPicture(markup, path, options);
  return path;
}

/** Pictures of any small size, in at most `most` colours. */
const bitmaps = (most: number) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: 23 }),
      fc.integer({ min: 1, max: 23 }),
      fc.array(fc.integer(), { minLength: 1, maxLength: most, size: 'max' }),
      fc.nat(999),
    )
    .map(([width, height, colors, step]) => {
      const words = Int32Array.from(
        { length: width * height },
        (_, at) => colors[(at * step + (at >> 3)) % colors.length],
      );
      return { width, height, pixels: new Uint8ClampedArray(words.map((word) => (word >>> 24 ? word : 0)).buffer) };
    });

test.each([
  ['a.png', {}],
  ['a.png', { limits: { outputPixels: 2000 } }],
  ['a.png', { colors: 16 }],
  ['a.jpg', {}],
  ['a.tif', {}],
])('%s with %o states its resolution', async (name, options) => {
  const path = await exported(name, { dpi: 300, ...options });
  expect(await sharp(path).metadata()).toMatchObject({ density: 300, width: 100 });
  expect((await decode(readFileSync(path))).pixels).toHaveLength(40_000);
});

test("a picture's files state the resolution that it was drawn for", async () => {
  const picture = await render(ART, { dpi: 150 });
  expect(Buffer.from(await picture.encode('png'))).toEqual(readFileSync(await exported('a.png', { dpi: 150 })));
  expect(await sharp(await picture.encode('jpeg', { dpi: 600 })).metadata()).toMatchObject({ density: 600 });
});

describe('TIFF', () => {
  test('gives back every pixel', () =>
    fc.assert(
      fc.asyncProperty(bitmaps(300), fc.constantFrom(undefined, 0, 9), async (bitmap, compression) => {
        expect(differingBytes(await decode(await encodeImage(bitmap, 'tiff', { compression })), bitmap)).toBe(0);
      }),
      { seed: 1, numRuns: 30 },
    ));

  test('in several strips too', async () => {
    const read = await decode(readFileSync(await exported('a.tiff', { width: 701 })));
    expect(differingBytes(read, await render(ART, { width: 701 }))).toBe(0);
  });
});

describe('a palette PNG', () => {
  test.each([2, 4, 16, 256])('is exact for up to %i colours', (colors) =>
    fc.assert(
      fc.asyncProperty(bitmaps(colors), async (bitmap) => {
        expect(differingBytes(await decode(await encodeImage(bitmap, 'png', { colors })), bitmap)).toBe(0);
      }),
      { seed: 2, numRuns: 20 },
    ),
  );

  test.each([true, false])('with dither %s is near, and keeps what is solid and what is clear', async (dither) => {
    const picture = await render(ART, { width: 300 });
    const file = await picture.encode('png', { colors: 64, dither });
    const read = await decode(file);
    expect(await sharp(file).metadata()).toMatchObject({ isPalette: true });
    expect(new Set(new Int32Array(read.pixels.buffer)).size).toBeLessThanOrEqual(64);
    expect(differingBytes(read, picture, 12)).toBeLessThan(picture.pixels.length / 500);
    const changed = picture.pixels.filter(
      (level, at) => at % 4 === 3 && level % 255 === 0 && read.pixels[at] !== level,
    );
    expect(changed).toHaveLength(0);
  });
});

describe('ICO', () => {
  async function picturesIn(path: string) {
    const file = readFileSync(path);
    const entries = Array.from({ length: file.readUInt16LE(4) }, (_, index) => file.subarray(6 + 16 * index));
    return Promise.all(
      entries.map((entry) => decode(file.subarray(entry.readUInt32LE(12)).subarray(0, entry.readUInt32LE(8)))),
    );
  }

  test.each([
    [{}, [16, 32, 48, 256]],
    [{ sizes: [64, 20, 64] }, [20, 64]],
    [{ width: 24 }, [24]],
  ])('with %o holds %o, each drawn at its size', async (options, sizes) => {
    const pictures = await picturesIn(await exported('a.ico', options));
    expect(pictures.map(({ width }) => width)).toEqual(sizes);
    expect(differingBytes(pictures[0], await render(ART, { width: sizes[0], height: sizes[0] }))).toBe(0);
  });

  test.skipIf(!hasFfmpeg)('is read by ffmpeg', async () => {
    const [picture] = readWithFfmpeg(await exported('a.ico', { sizes: [20, 256] }), 256, 256);
    expect(inkBounds(picture)).toEqual(inkBounds(await render(ART, { width: 256 })));
  });
});

test.each([
  ['a.ico', { sizes: [512] }, /at most 256/],
  ['a.ico', { sizes: [] }, /sizes/],
  ['a.png', { sizes: [16] }, /must be ico/],
  ['a.jpg', { colors: 16 }, /png or ico/],
  ['a.png', { colors: 300 }, /2 to 256/],
])('%s with %o is refused', (name, options, message) =>
  expect(exported(name, options)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringMatching(message),
  }),
);
