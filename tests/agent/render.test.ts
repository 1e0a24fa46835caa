import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { type Options, render, Services } from '../../index.js';
import { BLUE, CLEAR, differingBytes, draw, expectPixel, inkBounds, RED, svg, WHITE } from '../support/pictures.js';

const WIDE = svg('<rect x="-99" y="-99" width="999" height="999" fill="red"/>', 'width="200" height="100"');

describe('size', () => {
  test.each([
    [{}, 200, 100],
    [{ width: 50 }, 50, 25],
    [{ height: 50 }, 100, 50],
    [{ scale: 1.5 }, 300, 150],
    [{ dpi: 300 }, 200, 100],
  ])('%j gives %d x %d', async (options, width, height) => {
    expect(await render(WIDE, options)).toMatchObject({ width, height });
  });

  test('dpi applies to physical units', async () => {
    expect(await render(svg('', 'width="2in" height="25.4mm"'), { dpi: 300 })).toMatchObject({
      width: 600,
      height: 300,
    });
  });

  test('both sides fit and centre the drawing, and cut it off at its own edge', async () => {
    expect(inkBounds(await render(WIDE, { width: 100, height: 100 }))).toEqual({ x: 0, y: 25, width: 100, height: 50 });
  });
});

test('the background lies behind the drawing, whose pixels are straight', async () => {
  const body = '<rect width="50" height="100" fill="red" opacity=".5"/>';
  expectPixel(await draw(body), 5, 5, [255, 0, 0, 128]);
  expectPixel(await draw(body, { background: 'blue' }), 75, 5, BLUE);
});

test.each(['png', 'jpeg', 'webp', 'avif'] as const)('%s is read back by another decoder', async (format) => {
  const bytes = await (await draw('<rect width="50" height="100" fill="red"/>')).encode(format);
  const decoded = {
    width: 100,
    height: 100,
    pixels: new Uint8ClampedArray(await sharp(bytes).ensureAlpha().raw().toBuffer()),
  };
  expectPixel(decoded, 20, 50, RED, 6);
  if (format === 'jpeg') expectPixel(decoded, 80, 50, WHITE, 6);
  else expect(decoded.pixels[80 * 4 + 3]).toBe(CLEAR[3]);
});

test.each([
  { width: 0 },
  { scale: Number.NaN },
  { background: 'reddish' },
  { colorScheme: 'sepia' },
  { time: -1 },
  { languages: 'en' },
  { limits: { size: 1 } },
])('the option %j is refused by name', async (options) => {
  const name = Object.keys(options)[0].replace('limits', 'size');
  await expect(draw('', options as Options)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(name),
  });
});

test('a host can rebind a service', async () => {
  const reader = { read: async () => Buffer.from(WIDE) };
  const configure: Options['configure'] = (container) =>
    container.rebind(Services.resourceReader).toConstantValue(reader);
  expectPixel(await draw('<image href="app:x"/>', { configure }), 50, 50, RED);
});

test('concurrent renders with different options do not disturb each other', async () => {
  const body = `<style>@import "app:sheet";</style><switch><rect systemLanguage="fr" width="50" height="50"/><circle r="50"/></switch>
    <text y="90" fill="light-dark(red,blue)">Aa</text>`;
  const all = Array.from(
    { length: 12 },
    (_, job): Options => ({
      width: 40 + job,
      languages: [job % 2 ? 'fr' : 'en'],
      colorScheme: job % 3 ? 'dark' : 'light',
      resources: { load: async () => Buffer.from(`rect,circle{fill:hsl(${job * 30} 90% 50%)}`) },
    }),
  );
  const together = await Promise.all(all.map((options) => draw(body, options)));
  for (const [job, options] of all.entries()) expect(differingBytes(together[job], await draw(body, options))).toBe(0);
});
