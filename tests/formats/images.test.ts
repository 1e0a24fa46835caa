import { crc32, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { hostCodecs } from '../../agent/codecs.js';
import { openImage } from '../../formats/images/encoded-image.js';
import { imageFromBitmap } from '../../index.js';
import { BLUE, CLEAR, differingBytes, draw, expectPixel, LIME, pixelAt, RED } from '../support/pictures.js';

const decode = (bytes: Uint8Array, reduction = 1) => openImage(bytes, hostCodecs)!.pixels(reduction);
const image = (bytes: Uint8Array) =>
  `<image width="100" height="100" preserveAspectRatio="none" href="data:;base64,${Buffer.from(bytes).toString('base64')}"/>`;

async function bySharp(bytes: Uint8Array) {
  const { data, info } = await sharp(bytes).autoOrient().ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: new Uint8ClampedArray(data) };
}

/** Smooth, and different at each corner. */
function ramp(width: number, height: number) {
  const data = Uint8Array.from({ length: width * height * 3 }, (_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    return [(x * 200) / width + 30, (y * 200) / height + 30, 90][at % 3];
  });
  return sharp(data, { raw: { width, height, channels: 3 } });
}

function chunk(type: string, data: ArrayLike<number>) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Uint8Array.from(data), Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}
const png = (width: number, depth: number, colorType: number, row: number[], ...chunks: Buffer[]) =>
  Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', [0, 0, 0, width, 0, 0, 0, 1, depth, colorType, 0, 0, 0]),
    ...chunks,
    chunk('IDAT', deflateSync(Uint8Array.of(0, ...row))),
  ]);

const noise = fc
  .record({ width: fc.integer({ min: 1, max: 70 }), height: fc.integer({ min: 1, max: 70 }), seed: fc.nat(1e6) })
  .map(({ width, height, seed }) => {
    const data = Uint8Array.from({ length: width * height * 4 }, (_, at) => Math.sin(seed + at * at) * 1e4);
    return sharp(data, { raw: { width, height, channels: 4 } });
  });

describe('PNG', () => {
  test('every kind decodes as libpng has it', () =>
    fc.assert(
      fc.asyncProperty(
        noise,
        fc.constantFrom('srgb', 'b-w', 'rgb16', 'grey16'),
        fc.boolean(),
        fc.boolean(),
        fc.constantFrom(undefined, 2, 4, 16, 256),
        async (source, space, isOpaque, progressive, colours) => {
          const input = source.clone().toColourspace(space);
          const bytes = await (isOpaque ? input.removeAlpha() : input)
            .png({ progressive, adaptiveFiltering: true, colours, effort: colours && 1 })
            .toBuffer();
          expect(differingBytes(decode(bytes), await bySharp(bytes), space.endsWith('16') ? 1 : 0)).toBe(0);
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  test('has a transparent colour, and needs no IEND', async () => {
    const bytes = png(2, 8, 2, [255, 0, 0, 0, 255, 0], chunk('tRNS', [0, 255, 0, 0, 0, 0]));
    expect([...decode(bytes).pixels]).toEqual([255, 0, 0, 0, ...LIME]);
    expect((await draw(image(bytes))).warnings).toEqual([]);
    expect([...decode(png(2, 2, 0, [0b0110_0000], chunk('tRNS', [0, 2]))).pixels]).toEqual([
      85, 85, 85, 255, 170, 170, 170, 0,
    ]);
  });

  test('with a damaged colour profile is still drawn whole', async () => {
    const flat = sharp({ create: { width: 1, height: 1, channels: 3, background: '#000' } });
    const { icc } = await sharp(await flat.withIccProfile('p3').png().toBuffer()).metadata();
    const decodeWith = (profile: Uint8Array) =>
      decode(png(1, 8, 2, [180, 80, 40], chunk('iCCP', [112, 0, 0, ...deflateSync(profile)])));
    expect(pixelAt(decodeWith(icc!), 0, 0)).not.toEqual([180, 80, 40, 255]);
    const edits = fc.array(fc.tuple(fc.nat(icc!.length - 1), fc.nat(255)), { maxLength: 12 });
    const property = fc.property(edits, fc.nat(icc!.length * 3), (changes, length) => {
      const damaged = Uint8Array.from(icc!);
      for (const [at, byte] of changes) damaged[at] = byte;
      expect(pixelAt(decodeWith(damaged.subarray(0, length)), 0, 0)[3]).toBe(255);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  test('is converted from its colour profile or gamma', async () => {
    const flat = sharp({ create: { width: 1, height: 1, channels: 3, background: '#c84020' } });
    expectPixel(decode(await flat.withIccProfile('p3').png().toBuffer()), 0, 0, [200, 64, 32, 255]);
    expectPixel(decode(png(1, 8, 0, [128], chunk('gAMA', [0, 1, 0x86, 0xa0]))), 0, 0, [188, 188, 188, 255]);
    const numbers = (...values: number[]) => values.flatMap((n) => [0, n >> 16, (n >> 8) & 255, n & 255]);
    const primaries = chunk('cHRM', numbers(31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000));
    const described = png(1, 8, 2, [200, 128, 100], chunk('gAMA', numbers(45455)), primaries);
    expectPixel(decode(described), 0, 0, [200, 128, 100, 255]);
  });

  test('with damaged pixels is a warning', async () => {
    const bytes = png(2, 8, 0, [1, 2]);
    const picture = await draw(image(bytes.fill(255, bytes.length - 12)));
    expect(picture.warnings).toMatchObject([{ code: 'bad-resource', line: 1 }]);
  });
});

test('GIF decodes as libvips has it', () =>
  fc.assert(
    fc.asyncProperty(noise, fc.boolean(), fc.constantFrom(2, 16, 256), async (source, progressive, colours) => {
      const bytes = await source.clone().gif({ progressive, colours, effort: 1 }).toBuffer();
      expect(differingBytes(decode(bytes), await bySharp(bytes))).toBe(0);
    }),
    { seed: 2, numRuns: 25 },
  ));

describe('BMP and ICO', () => {
  const words = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);
  const info = (width: number, height: number, depth: number, compression = 0, colors = 0) =>
    words(40, width, height, 1 | (depth << 16), compression, 0, 0, 0, colors, 0);
  const bmp = (header: Uint8Array, table: Uint8Array, rows: ArrayLike<number>) =>
    Buffer.concat([Buffer.from('BM'), words(0, 0, 54 + table.length), header, table, Uint8Array.from(rows)]);
  const palette = words(0xff0000, 0xff);

  test.each([
    ['24 bits, bottom up', bmp(info(1, 2, 24), words(), [255, 0, 0, 0, 0, 0, 255, 0])],
    ['32 bits, top down', bmp(info(1, -2, 32), words(), words(0xff0000, 0xff))],
    ['bit fields', bmp(info(2, 1, 16, 3), words(0xf800, 0x7e0, 0x1f), [0, 0xf8, 0x1f, 0])],
    ['1 bit', bmp(info(2, 1, 1), palette, [0x40, 0, 0, 0])],
    ['runs of 8 bits', bmp(info(1, 2, 8, 1, 2), palette, [1, 1, 0, 0, 1, 0, 0, 1])],
    ['runs of 4 bits', bmp(info(2, 1, 4, 2, 2), palette, [2, 0x01, 0, 1])],
  ])('%s', (_, bytes) => expect([...decode(bytes).pixels]).toEqual([...RED, ...BLUE]));

  test('an icon shows its largest picture, through its mask', () => {
    const small = png(1, 8, 0, [9]);
    const large = Buffer.concat([info(2, 2, 1), palette, words(0x40, 0x80)]);
    const entries = words(0x101, 0, small.length, 38, 0x102, 0, large.length, 38 + small.length);
    const icon = Buffer.concat([Buffer.of(0, 0, 1, 0, 2, 0), entries, small, large]);
    expect([...decode(icon).pixels]).toEqual([...CLEAR, ...BLUE]);
  });
});

describe.each(['jpeg', 'png', 'avif'] as const)('a turned %s', (format) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8])('with orientation %i is shown upright', async (orientation) => {
    const bytes = await ramp(64, 32)
      .withMetadata({ orientation })
      [format]({ effort: format === 'avif' ? 0 : undefined })
      .toBuffer();
    expect(differingBytes(decode(bytes), await bySharp(bytes), 12)).toBe(0);
  });
});

test.each(['jpeg', 'png', 'webp'] as const)('a reduced %s is an average, and opaque to its edges', async (format) => {
  const bytes = await ramp(203, 101)[format]().toBuffer();
  const reduced = decode(bytes, 4);
  expect([reduced.width, reduced.height]).toEqual([51, 26]);
  expect(differingBytes(reduced, imageFromBitmap(await bySharp(bytes)).pixels(4), 8)).toBe(0);
  expect(pixelAt(reduced, 50, 25)[3]).toBe(255);
});

test('transparent pixels lend no colour to an average', () => {
  const bitmap = { width: 2, height: 1, pixels: Uint8ClampedArray.of(...RED, 0, 255, 0, 0) };
  expect([...imageFromBitmap(bitmap).pixels(2).pixels]).toEqual([255, 0, 0, 128]);
});

test.each(['jpeg', 'png'] as const)('a cut-off %s shows its start, and what is under the rest', async (format) => {
  const bytes = await ramp(400, 400)[format]().toBuffer();
  const picture = await draw(
    `<rect width="100" height="100" fill="lime"/>${image(bytes.subarray(0, bytes.length / 2))}`,
  );
  expectPixel(picture, 50, 2, [131, 35, 90, 255], 5);
  expectPixel(picture, 50, 97, LIME);
  expect(picture.warnings).toMatchObject([{ code: 'bad-resource', message: /cut off/ }]);
});

test('a damaged file is refused or gives pixels of its size', async () => {
  const files = await Promise.all((['png', 'gif', 'jpeg', 'webp'] as const).map((to) => ramp(9, 7)[to]().toBuffer()));
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...files), edits, (file, changes) => {
      const bytes = Uint8Array.from(file);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      let opened: ReturnType<typeof openImage>;
      try {
        opened = openImage(bytes, hostCodecs);
      } catch (error) {
        expect((error as Error).message).toMatch(/^the image is/);
      }
      if (opened && opened.width * opened.height < 1e6) {
        expect(opened.pixels(1).pixels.length).toBe(opened.width * opened.height * 4);
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});
