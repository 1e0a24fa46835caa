import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Bitmap, type Options, render, Services } from '../../index.js';
import { differingBytes, svg } from '../support/pictures.js';
import { DEFINITIONS, pathData, scene, transform } from '../support/random-scenes.js';
import { skiaBackend } from '../support/skia/skia-surface.js';

const OPTIONS: Options = { fonts: { system: false }, background: 'white' };
const WITH_SKIA: Options = {
  ...OPTIONS,
  configure: (container) => container.rebind(Services.graphicsBackend).toConstantValue(skiaBackend),
};
const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

/** Pixels with a channel well outside what the other picture has within a pixel, which anti-aliasing cannot explain. */
function strayPixels(a: Bitmap, b: Bitmap, slack: number): number {
  const isStray = (own: Bitmap, other: Bitmap, at: number) => {
    const near = [-1, 0, 1].flatMap((dy) =>
      [-1, 0, 1].map((dx) => other.pixels[at + 4 * (dy * a.width + dx)] ?? other.pixels[at]),
    );
    return own.pixels[at] < Math.min(...near) - slack || own.pixels[at] > Math.max(...near) + slack;
  };
  const strays = new Set<number>();
  for (let at = 0; at < a.pixels.length; at++) {
    if (Math.abs(a.pixels[at] - b.pixels[at]) > slack && (isStray(a, b, at) || isStray(b, a, at))) strays.add(at >> 2);
  }
  return strays.size;
}

async function straysOf(body: string, slack: number): Promise<number> {
  const markup = svg(DEFINITIONS + body, 'width="200" height="200"');
  return strayPixels(await render(markup, OPTIONS), await render(markup, WITH_SKIA), slack);
}

test('random fills, with any paint, rule and transform, agree with Skia', async () => {
  const paints = fc.constantFrom('teal', '#4e79a780', 'url(#linear)', 'url(#radial)', 'url(#pattern)');
  const property = fc.asyncProperty(
    pathData,
    paints,
    fc.constantFrom('nonzero', 'evenodd'),
    transform,
    async (d, fill, rule, by) => {
      // A fine gradient in a thin shape is sampled at slightly other places.
      expect(await straysOf(`<path d="${d}" fill="${fill}" fill-rule="${rule}" transform="${by}"/>`, 80)).toBeLessThan(
        25,
      );
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 120 * RUNS, endOnFailure: true });
});

test('random strokes, with any pen and transform, agree with Skia', async () => {
  const pens = fc.record({
    width: fc.constantFrom(2, 5, 12),
    linecap: fc.constantFrom('butt', 'round', 'square'),
    linejoin: fc.constantFrom('miter', 'round', 'bevel'),
    miterlimit: fc.constantFrom(1, 4, 9),
    dasharray: fc.constantFrom('none', 'none', '40 20'),
    dashoffset: fc.integer({ min: -99, max: 99 }),
  });
  // Skia measures curves coarsely, so under a zoom its dashes drift.
  const transforms = transform.filter((by) => !by.startsWith('scale(9)'));
  const property = fc.asyncProperty(pathData, pens, transforms, async (d, pen, by) => {
    const attributes = Object.entries(pen).map(([name, value]) => `stroke-${name}="${value}"`);
    const path = `<path d="${d}" fill="none" stroke="#000" ${attributes.join(' ')} transform="${by}"/>`;
    expect(await straysOf(path, 80)).toBeLessThan(25);
  });
  await fc.assert(property, { seed: 22, numRuns: 150 * RUNS, endOnFailure: true });
});

test("a host's own backend gets layers, clips, masks, filters, text and images", async () => {
  const body = `<g opacity=".6" clip-path="url(#two)"><rect width="150" height="150" fill="teal"/><text y="80" font-size="40">Host</text></g>
    <circle cx="140" cy="60" r="40" fill="gold" mask="url(#mask)"/><rect x="30" y="140" width="70" height="40" fill="tan" filter="url(#shadow)"/>
    <circle cx="150" cy="150" r="25" fill="red" filter="url(#wide)" style="mix-blend-mode:multiply"/>`;
  expect(await straysOf(body, 24)).toBe(0);
});

test('a host can wrap the default backend', async () => {
  let surfaces = 0;
  const configure: Options['configure'] = (container) => {
    const inner = container.get(Services.graphicsBackend);
    const createSurface = (bounds: any) => {
      surfaces++;
      return new Proxy(inner.createSurface(bounds), {});
    };
    container.rebind(Services.graphicsBackend).toConstantValue({ createSurface });
  };
  const property = fc.asyncProperty(scene, async (body) => {
    const markup = svg(DEFINITIONS + body.replaceAll('miter-clip', 'miter'), 'width="200" height="200"');
    const [direct, wrapped] = [await render(markup, OPTIONS), await render(markup, { ...OPTIONS, configure })];
    // Only glyphs, which it is given as outlines, and rounding on the way through straight alpha differ.
    expect(body.includes('<text') ? strayPixels(direct, wrapped, 80) : differingBytes(direct, wrapped, 6)).toBeLessThan(
      10,
    );
  });
  await fc.assert(property, { seed: 23, numRuns: 40 * RUNS, endOnFailure: true });
  expect(surfaces).toBeGreaterThan(40);
});
