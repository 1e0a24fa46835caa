import sharp from 'sharp';
import { expect, test } from 'vitest';
import { frames, type PhotoCodecs, renderPdf, streamPng } from '../../index.js';
import { draw, LIME, svg } from '../support/pictures.js';

const jpeg = await sharp({ create: { width: 4, height: 2, channels: 3, background: 'red' } })
  .jpeg()
  .toBuffer();
const PHOTO = `<image width="100" height="100" preserveAspectRatio="none" href="data:;base64,${jpeg.toString('base64')}"/>`;
const lime = (width: number, height: number) => ({
  width,
  height,
  pixels: Uint8ClampedArray.from({ length: width * height * 4 }, (_, at) => LIME[at % 4]),
});

test("a program's decoder takes the place of the host's", async () => {
  const asked: unknown[] = [];
  const decode: PhotoCodecs['decode'] = async (bytes, format) => {
    asked.push([bytes.length, format]);
    return lime(4, 2);
  };
  const { pixels, warnings } = await draw(PHOTO + PHOTO, { codecs: { decode } });
  expect([[...pixels.subarray(0, 4)], warnings, asked]).toEqual([LIME, [], [[jpeg.length, 'jpeg']]]);
});

test.each([
  [() => lime(3, 2), 'codecs.decode must give { width: 4, height: 2'],
  [() => Promise.reject(new Error('no licence')), 'no licence'],
])('a decoder that fails gives a warning', async (decode, message) => {
  const { warnings } = await draw(PHOTO, { codecs: { decode } });
  expect(warnings).toMatchObject([{ code: 'bad-resource', message: expect.stringContaining(message) }]);
});

test("a program's encoder gets a still or a frame, over white for a JPEG", async () => {
  const codecs: PhotoCodecs = { encode: ({ pixels }, _, quality) => Uint8Array.of(...pixels.subarray(0, 4), quality) };
  const body = '<rect width="9" height="9" fill="blue" opacity=".2"/>';
  const picture = await draw(body, { codecs });
  expect([...(await picture.encode('jpeg', { quality: 70 }))]).toEqual([204, 204, 255, 255, 70]);
  expect([...(await picture.encode('webp'))]).toEqual([0, 0, 255, 51, 90]);
  const { value: frame } = await frames(svg(body), { codecs }).next();
  expect([...(await frame!.encode('avif'))]).toEqual([0, 0, 255, 51, 90]);
});

test('a codec must be a function', async () => {
  await expect(draw('', { codecs: { decode: 'sharp' as any } })).rejects.toMatchObject({ code: 'bad-option' });
});

test('on Node, encoded bytes are a Buffer', async () => {
  const picture = await draw('');
  const files = [await picture.encode('png'), await picture.encode('jpeg'), (await renderPdf(svg(''))).bytes];
  for await (const part of await streamPng(svg(''))) files.push(part);
  expect(files.map(Buffer.isBuffer)).toEqual([true, true, true, true]);
});
