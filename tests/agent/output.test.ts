import { createCanvas, loadImage } from '@napi-rs/canvas';
import { describe, expect, it } from 'vitest';
import { type PngStream, render, renderPdf, streamPng } from '../../index.js';
import {
  BLUE,
  CLEAR,
  differingBytes,
  draw,
  expectPixel,
  inkBounds,
  openView,
  pixelAt,
  RED,
  svg,
} from '../support/pictures.js';

async function bytesOf(stream: PngStream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function decode(png: Buffer) {
  const image = await loadImage(png);
  const { width, height } = image;
  const context = createCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  return { width, height, pixels: context.getImageData(0, 0, width, height).data };
}

describe('streamPng', () => {
  const markup = svg(
    `<rect width="100" height="100" fill="white"/><rect x="10" y="10" width="50" height="70" fill="teal" filter="blur(3px)"/>`,
  );

  it('gives a small picture as encode does', async () => {
    expect(await bytesOf(await streamPng(markup))).toEqual(Buffer.from(await (await render(markup)).encode('png')));
  });

  it.each([undefined, 1])('joins strips without seams, at compression %s', async (compression) => {
    const progress: number[] = [];
    const onProgress = (done: number, rows: number) => progress.push(done / rows);
    const stream = await streamPng(markup, { compression, onProgress, limits: { outputPixels: 3000 } });
    expect([stream.width, stream.height, progress]).toEqual([100, 100, []]);
    expect(differingBytes(await decode(await bytesOf(stream)), await render(markup), 1)).toBe(0);
    expect(progress).toEqual([0.3, 0.6, 0.9, 1]);
    await expect(bytesOf(stream)).rejects.toMatchObject({ code: 'disposed' });
  });

  it.each([undefined, 1])('stops when aborted, at compression %s', async (compression) => {
    const controller = new AbortController();
    const options = {
      compression,
      signal: controller.signal,
      onProgress: () => controller.abort(),
      limits: { outputPixels: 3000 },
    };
    await expect(bytesOf(await streamPng(markup, options))).rejects.toMatchObject({ code: 'aborted' });
  });

  it('refuses before the first byte', async () => {
    await expect(streamPng(markup, { width: 1e6 })).rejects.toMatchObject({ limit: 'streamedPixels' });
    await expect(streamPng(markup, { compression: 10 })).rejects.toMatchObject({ code: 'bad-option' });
    await expect(streamPng('<svg')).rejects.toMatchObject({ code: 'malformed-xml' });
  });
});

describe('a part of a document', () => {
  const body = `<rect width="100" height="100" fill="blue"/><defs><rect id="unused" width="9" height="9"/></defs>
    <g transform="scale(2)"><path id="corner" d="M10 10h20v10" fill="none" stroke="red" stroke-width="4"/></g>
    <rect id="shadowed" x="150" width="10" height="10" filter="drop-shadow(5px 5px)"/>`;

  it('is cut out by area, and sized as a whole document would be', async () => {
    const picture = await draw(body, { area: { x: 50, y: 10, width: 20, height: 10 }, width: 80 });
    expect([picture.width, picture.height, pixelAt(picture, 5, 5), pixelAt(picture, 5, 30)]).toEqual([
      80,
      40,
      BLUE,
      RED,
    ]);
  });

  it('is one element alone by id, cropped to what it paints', async () => {
    const picture = await draw(body, { id: 'corner' });
    expect([picture.width, picture.height]).toEqual([44, 24]);
    expectPixel(picture, 0, 0, RED);
    expectPixel(picture, 0, 23, CLEAR);
    expect(await draw(body, { id: 'shadowed', scale: 2 })).toMatchObject({ width: 30, height: 30 });
    expect(await draw(body, { id: 'corner', width: 440 })).toMatchObject({ width: 440, height: 240 });
  });

  it('is one element in a given area with both', async () => {
    const picture = await draw(body, { id: 'corner', area: { x: 0, y: 0, width: 100, height: 100 } });
    expect(inkBounds(picture)).toEqual({ x: 20, y: 16, width: 44, height: 24 });
  });

  it('keeps its size in a view while the element changes or goes', async () => {
    const view = await openView(svg(body), { id: 'corner' });
    view.document.getElementById('corner')!.setAttribute('d', 'M10 10h5');
    await view.update();
    expect([view.snapshot().width, inkBounds(view.snapshot())?.width]).toEqual([44, 10]);
    view.document.getElementById('corner')!.remove();
    await view.update();
    expect(inkBounds(view.snapshot())).toBeNull();
  });

  it.each([
    [{ id: 'nope' }, /no element with the id "nope"/],
    [{ id: 'unused' }, /paints nothing/],
    [{ id: '' }, /id must be/],
    [{ area: { x: 0, y: 0, width: 0, height: 5 } }, /area must be/],
    [{ area: null as never }, /area must be/],
  ])('refuses %j', async (options, message) => {
    await expect(draw(body, options)).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringMatching(message),
    });
  });
});

it('draws the document as it is at the given time, in every kind of output', async () => {
  const markup = svg('<rect id="r" width="10" height="8"><animate attributeName="width" to="50" dur="2s"/></rect>');
  expect((await render(markup, { id: 'r', time: 1 })).width).toBe(30);
  expect(inkBounds(await decode(await bytesOf(await streamPng(markup, { time: 1 }))))?.width).toBe(30);
  expect((await renderPdf(markup, { id: 'r', time: 1 })).width).toBe(22.5);
});
