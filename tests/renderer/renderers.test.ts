import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { containsPoint } from '../../geometry/rect.js';
import {
  CompositeGraphicsNode,
  colorPaint,
  DynamicRenderer,
  ellipsePath,
  RectListManager,
  RootGraphicsNode,
  rectPath,
  ShapeNode,
  StaticRenderer,
} from '../../index.js';
import { BLACK, CLEAR, expectPixel, RED } from '../support/pictures.js';
import { skiaBackend } from '../support/skia/skia-surface.js';

const WHOLE = { x: 0, y: 0, width: 300, height: 100 };
const red = { fill: colorPaint({ r: 255, g: 0, b: 0, a: 1 }) };

function show<Renderer extends StaticRenderer>(renderer: Renderer, node: ShapeNode | CompositeGraphicsNode) {
  renderer.setTree(new RootGraphicsNode([node]));
  renderer.updateOffScreen(300, 100);
  return renderer;
}

describe('a scene that is built by hand', () => {
  test('is painted only in the areas asked for, which are in user space', () => {
    const renderer = show(new StaticRenderer({ transform: [2, 0, 0, 2, 0, 0] }), new ShapeNode(rectPath(WHOLE), red));
    expect(renderer.getOffScreen()).toBeNull();
    renderer.repaint([
      { x: 0, y: 0, width: 10, height: 10 },
      { x: 100, y: 0, width: 10, height: 10 },
    ]);
    for (const [x, color] of [
      [15, RED],
      [25, CLEAR],
      [205, RED],
    ] as const)
      expectPixel(renderer.getOffScreen()!, x, 5, color);
    renderer.clearOffScreen();
    expectPixel(renderer.getOffScreen()!, 15, 5, CLEAR);
  });

  test('follows the anti-aliasing hint', () => {
    const renderer = show(new StaticRenderer(), new ShapeNode(ellipsePath(50, 50, 30, 30)));
    const levels = () => {
      renderer.repaint();
      return new Set(renderer.getOffScreen()!.pixels).size;
    };
    expect(levels()).toBeGreaterThan(10);
    renderer.setRenderingHints({ antialias: false });
    expect(levels()).toBe(2);
  });

  test('has its changes tracked', () => {
    const dot = new ShapeNode(ellipsePath(20, 20, 5, 5));
    const renderer = show(new DynamicRenderer(), new CompositeGraphicsNode([dot]));
    expect(renderer.repaintChanges()).toEqual([WHOLE]);
    dot.transform = [1, 0, 0, 1, 260, 0];
    expect(renderer.repaintChanges().map(({ x }) => x)).toEqual([13, 273]);
    expectPixel(renderer.getOffScreen()!, 280, 20, BLACK);
    expect(renderer.repaintChanges()).toEqual([]);
  });
});

describe('a repaint that fails half way', () => {
  function failOnSecondRegion(doubleBuffered: boolean) {
    let surfacesLeft = Number.POSITIVE_INFINITY;
    const backend = {
      ...skiaBackend,
      createSurface(bounds: typeof WHOLE) {
        if (surfacesLeft-- <= 0) throw new Error('out of memory');
        return skiaBackend.createSurface(bounds);
      },
    };
    const shapes = [0, 280].map((x) => new ShapeNode(rectPath({ ...WHOLE, x, width: 20 })));
    const renderer = show(new DynamicRenderer({ backend }), new CompositeGraphicsNode(shapes));
    renderer.setDoubleBuffered(doubleBuffered);
    renderer.repaintChanges();
    for (const shape of shapes) shape.style = { ...shape.style, ...red };
    surfacesLeft = 1;
    expect(() => renderer.repaintChanges()).toThrow('out of memory');
    surfacesLeft = Number.POSITIVE_INFINITY;
    return renderer;
  }

  test('leaves the last frame whole with two buffers, and is made up for by the next', () => {
    const renderer = failOnSecondRegion(true);
    expectPixel(renderer.getOffScreen()!, 5, 5, BLACK);
    renderer.repaintChanges();
    for (const x of [5, 295]) expectPixel(renderer.getOffScreen()!, x, 5, RED);
  });

  test('is made up for with one buffer too', () => {
    const renderer = failOnSecondRegion(false);
    renderer.repaintChanges();
    for (const x of [5, 295]) expectPixel(renderer.getOffScreen()!, x, 5, RED);
  });
});

test('merged regions cover what the originals did', () => {
  const size = fc.integer({ min: 1, max: 40 });
  const area = fc.record({ x: fc.nat(100), y: fc.nat(100), width: size, height: size });
  fc.assert(
    fc.property(fc.array(area, { maxLength: 20 }), fc.nat(500), (areas, overhead) => {
      const merged = [...new RectListManager(areas).merge(overhead)];
      const isCovered = ({ x, y, width, height }: typeof WHOLE) =>
        merged.some((one) => containsPoint(one, x, y) && containsPoint(one, x + width, y + height));
      return merged.length <= areas.length && areas.every(isCovered);
    }),
    { seed: 5 },
  );
  expect([...new RectListManager([WHOLE, { ...WHOLE, y: 100 }]).merge()]).toEqual([{ ...WHOLE, height: 200 }]);
});
