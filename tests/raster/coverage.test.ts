import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { strokeContains } from '../../geometry/containment.js';
import {
  type Bitmap,
  colorPaint,
  DEFAULT_PEN,
  type GraphicsNode,
  ImageNode,
  imageFromBitmap,
  parsePath,
  rectPath,
  render,
  ShapeNode,
  StaticRenderer,
} from '../../index.js';
import { currentQueue } from '../../raster/engine.js';
import { Heap } from '../../raster/heap.js';
import { BLACK, CLEAR, draw, expectPixel, openView, pixelAt, svg } from '../support/pictures.js';
import { pathData } from '../support/random-scenes.js';

const inkOf = ({ pixels }: Bitmap) => pixels.reduce((sum, level, at) => (at % 4 === 3 ? sum + level / 255 : sum), 0);

function paint(node: GraphicsNode, side = 100): Bitmap {
  const renderer = new StaticRenderer();
  renderer.setTree(node);
  return { width: side, height: side, pixels: renderer.paintRegion({ x: 0, y: 0, width: side, height: side }) };
}

describe('coverage is the exact area', () => {
  test('of any triangle', async () => {
    const corner = fc.tuple(fc.double({ min: 0, max: 100, noNaN: true }), fc.double({ min: 0, max: 100, noNaN: true }));
    const property = fc.asyncProperty(corner, corner, corner, async (a, b, c) => {
      const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
      expect(Math.abs(inkOf(await draw(`<path d="M${a} ${b} ${c}"/>`)) - area)).toBeLessThan(1);
    });
    await fc.assert(property, { seed: 31, numRuns: 60 });
  });

  test('of a hairline, and at the inner corner of a join', async () => {
    expect(inkOf(await draw('<path d="M10 10l60 80" stroke="#000" stroke-width=".1"/>'))).toBeCloseTo(10, 0);
    const frame = await draw('<rect x="10" y="10" width="50" height="50" fill="none" stroke="#000"/>');
    for (const [x, y] of [
      [10, 10],
      [59, 10],
      [59, 59],
      [10, 59],
    ])
      expectPixel(frame, x, y, [0, 0, 0, 191]);
  });

  test('in a dense path', async () => {
    const bars = Array.from({ length: 20_000 }, (_, at) => `M${at / 20} 0h.02v100h-.02z`).join('');
    const picture = await render(svg(`<path d="${bars}"/>`, 'width="1000" height="100"'));
    for (const x of [3, 500, 998]) expectPixel(picture, x, 50, [0, 0, 0, 102], 6);
  });
});

test('a stroke with round caps and joins is all that lies within its radius, at cusps and tight curves too', () => {
  const cusps = fc.constantFrom(
    'M20 150C180 20 20 20 180 150',
    'M40 100C220 100 -20 100 160 100',
    'M90 90c20 0 20 9 0 9z',
  );
  const property = fc.property(fc.oneof(pathData, cusps), fc.constantFrom(8, 30, 70), (d, width) => {
    const { path } = parsePath(d);
    const pen = { ...DEFAULT_PEN, width, cap: 'round', join: 'round' } as const;
    const picture = paint(
      new ShapeNode(path, { fill: null, stroke: colorPaint({ r: 0, g: 0, b: 0, a: 1 }), pen }),
      200,
    );
    for (let y = 2; y < 200; y += 7) {
      for (let x = y % 5; x < 200; x += 7) {
        const alpha = pixelAt(picture, x, y)[3];
        if (alpha < 255)
          expect(strokeContains(path, { ...pen, width: width - 2.5 }, x + 0.5, y + 0.5), `${x} ${y}`).toBe(false);
        if (alpha > 0)
          expect(strokeContains(path, { ...pen, width: width + 2.5 }, x + 0.5, y + 0.5), `${x} ${y}`).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 32, numRuns: 25, endOnFailure: true });
});

test('miter-clip cuts the miter at its limit, for painting and for pointers', async () => {
  const view = await openView(
    svg(
      '<path d="M40 100L50 50 60 100" fill="none" stroke="#000" stroke-width="10" stroke-linejoin="miter-clip" stroke-miterlimit="3"/>',
    ),
  );
  expectPixel(view.snapshot(), 49, 35, BLACK);
  expectPixel(view.snapshot(), 49, 34, CLEAR);
  expect(view.elementAt(50, 36)?.localName).toBe('path');
  expect(view.elementAt(50, 33)?.localName).not.toBe('path');
});

describe('a gradient', () => {
  test('has no dithering, and keeps a hard stop sharp under any zoom', async () => {
    const stops = '<stop stop-color="#334"/><stop offset=".5" stop-color="#345"/><stop offset=".5" stop-color="red"/>';
    const body = `<linearGradient id="a">${stops}</linearGradient><rect x="-99950" width="200000" height="100" fill="url(#a)"/>`;
    const picture = await draw(body);
    for (const y of [0, 1, 2, 99])
      expect([pixelAt(picture, 49, y), pixelAt(picture, 50, y)]).toEqual([
        [51, 68, 85, 255],
        [255, 0, 0, 255],
      ]);
  });

  test('that is conic turns clockwise from its angle', () => {
    const stops = [0, 1].map((offset) => ({ offset, color: { r: offset * 255, g: 0, b: 0, a: 1 } }));
    const fill = {
      kind: 'conic',
      center: { x: 50.5, y: 50.5 },
      angle: -90,
      stops,
      spread: 'pad',
      transform: [1, 0, 0, 1, 0, 0],
    } as const;
    const picture = paint(new ShapeNode(rectPath({ x: 0, y: 0, width: 100, height: 100 }), { fill }));
    for (const [x, y, turns] of [
      [80, 20, 0.125],
      [90, 50, 0.25],
      [50, 90, 0.5],
      [10, 50, 0.75],
    ])
      expectPixel(picture, x, y, [turns * 255, 0, 0, 255], 1);
  });
});

test.each([2, 2.9, 7.3, 40])('stripes that are reduced %s times come out an even grey', (times) => {
  const side = Math.round(times * 10) * 2;
  const pixels = Uint8ClampedArray.from({ length: side * side * 4 }, (_, at) =>
    at % 4 === 3 || (at >> 2) % 2 ? 255 : 0,
  );
  const source = imageFromBitmap({ width: side, height: side, pixels });
  const viewport = { x: 0, y: 0, width: 20, height: 20 };
  const picture = paint(
    new ImageNode({ source, sourceTransform: [20 / side, 0, 0, 20 / side, 0, 0], viewport, smooth: true }),
  );
  for (let x = 0; x < 20; x++) expect(Math.abs(pixelAt(picture, x, 9)[0] - 128)).toBeLessThan(128 / times);
});

describe('cost follows what is visible', () => {
  test('along a vast dashed curve', async () => {
    const path =
      '<path fill="none" stroke="#000" stroke-width="9" stroke-dasharray="30" stroke-linecap="round" d="M0 50c0 0 1e7 0 0 1e7"/>';
    const picture = await draw(path, { limits: { stepMilliseconds: 2000 } });
    expectPixel(picture, 15, 50, BLACK);
    expectPixel(picture, 45, 50, CLEAR);
    expectPixel(picture, 75, 50, BLACK);
  });

  test('far into a drawing with patterns, masks, text and filters', async () => {
    const view = await openView(readFileSync('examples/batik.svg', 'utf8'), { time: 2 });
    const { heap } = currentQueue().instance;
    const before = heap.used;
    for (let zoom = 4; zoom <= 1100; zoom *= 2) {
      for (const [x, y] of [
        [792, 130],
        [840, 30],
        [100, 100],
      ]) {
        view.setTransform([zoom, 0, 0, zoom, 440 - x * zoom, 130 - y * zoom]);
        await view.update();
      }
    }
    expect(heap.used - before).toBeLessThan(12 * 2 ** 20);
    expect(pixelAt(view.snapshot(), 440, 130)[3]).toBe(255);
  });

  test('and the deadline stops a single path, after which drawing goes on as before', async () => {
    const dense =
      '<path d="M0 0 100 100" stroke="red" stroke-width="150" stroke-linecap="round" stroke-dasharray="1e-4"/>';
    const limits = { milliseconds: 150, pathWork: Infinity, dashes: Infinity };
    await expect(draw(dense, { limits, width: 2000 })).rejects.toMatchObject({ limit: 'milliseconds' });
    expect(inkOf(await draw('<rect x=".5" y=".5" width="90" height="90"/>'))).toBeCloseTo(8100, -1);
  });
});

test('blocks of the heap never overlap, and all memory comes back', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(2), fc.nat(900)), { size: 'large' }), (steps) => {
    const heap = new Heap(64);
    const live: { address: number; bytes: number }[] = [];
    for (const [kind, amount] of steps) {
      if (kind === 0 && live.length > 0) heap.free(live.splice(amount % live.length, 1)[0]);
      else {
        const block = heap.allocate(amount);
        expect(
          live.some(({ address, bytes }) => address < block.address + block.bytes && block.address < address + bytes),
        ).toBe(false);
        live.push(block);
      }
    }
    for (const block of live) heap.free(block);
    expect([heap.top, heap.used]).toEqual([64, 0]);
  });
  fc.assert(property, { seed: 33, numRuns: 50 });
});

describe('a stroke that is drawn twice', () => {
  const stroked = (data: string, width: number, side = 100) =>
    render(svg(`<path d="${data}" fill="none" stroke="#000" stroke-width="${width}"/>`), { width: side });

  test.each([100, 2500])('has the ink of one, at %d px', async (side) => {
    const line = 'M10 20.3C40 25 60 70 90 60';
    const once = inkOf(await stroked(line, 130 / side, side));
    expect(inkOf(await stroked(line + line, 130 / side, side)) / once).toBeLessThan(1.15);
    expect(inkOf(await stroked(line + line, 130 / side, side)) / once).toBeGreaterThan(0.99);
  });

  test('has the same pixels in any part of the picture', () => {
    const corner = fc.integer({ min: 0, max: 70 });
    let inked = 0;
    fc.assert(
      fc.property(pathData, corner, corner, fc.integer({ min: 1, max: 30 }), (data, x, y, size) => {
        const stroke = colorPaint({ r: 0, g: 0, b: 0, a: 1 });
        const renderer = new StaticRenderer();
        renderer.setTree(
          new ShapeNode(parsePath(data + data).path, { fill: null, stroke, pen: { ...DEFAULT_PEN, width: size / 3 } }),
        );
        const whole = renderer.paintRegion({ x: 0, y: 0, width: 100, height: 100 });
        const rowOf = (row: number) => [...whole.subarray(((y + row) * 100 + x) * 4).subarray(0, size * 4)];
        const expected = Array.from({ length: size }, (_, row) => rowOf(row)).flat();
        expect([...renderer.paintRegion({ x, y, width: size, height: size })]).toEqual(expected);
        if (expected.some(Boolean)) inked++;
      }),
      { seed: 5, numRuns: 200 },
    );
    expect(inked).toBeGreaterThan(30);
  });
});
