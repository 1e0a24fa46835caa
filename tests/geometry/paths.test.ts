import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fillContains, strokeContains } from '../../geometry/containment.js';
import { invert, multiply } from '../../geometry/matrix.js';
import { scanNumbers } from '../../geometry/number-scanner.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import { containsPoint, outset } from '../../geometry/rect.js';
import { verticesOf } from '../../geometry/vertices.js';
import {
  colorPaint,
  DEFAULT_PEN,
  ellipsePath,
  type Matrix,
  parsePath,
  ShapeNode,
  StaticRenderer,
} from '../../index.js';

const SEEDED = { seed: 7, numRuns: 200 };
const pathOf = (data: string) => parsePath(data).path;
const coordinate = fc.integer({ min: 10, max: 90 });
const values = (count: number) =>
  fc.array(coordinate, { minLength: count, maxLength: count }).map((all) => all.join(' '));
const command = fc.oneof(
  ...Object.entries({ L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2 }).map(([letter, count]) =>
    values(count).map((text) => letter + text),
  ),
  fc.tuple(values(3), fc.nat(1), fc.nat(1), values(2)).map((parts) => `A${parts.join(' ')}`),
);
const pathData = fc
  .tuple(values(2), fc.array(command, { minLength: 1, maxLength: 4 }))
  .map(([start, rest]) => `M${start}${rest.join('')}`);

describe('path data', () => {
  test.each([
    ['M1 2 3 4', 'M1 2L3 4'],
    ['m1 2 2 2h1v1z', 'M1 2L3 4L4 4L4 5Z'],
    ['M1.5.5-2e1+3', 'M1.5 0.5L-20 3'],
    ['M0 0C1 1 2 1 3 0s2-1 3 0', 'M0 0C1 1 2 1 3 0C4 -1 5 -1 6 0'],
    ['M0 0Q1 1 2 0t2 0', 'M0 0Q1 1 2 0Q3 -1 4 0'],
    ['M0 0a5 5 0 0110 0', 'M0 0A5 5 0 0 1 10 0'],
    ['M0 0A0 5 0 0 1 10 0', 'M0 0L10 0'],
    ['M1 1L2 2Zl1 0', 'M1 1L2 2ZM1 1L2 1'],
  ])('%s is %s', (short, long) => {
    expect(pathOf(short).coordinates).toEqual(pathOf(long).coordinates);
    expect(pathOf(short).verbs).toEqual(pathOf(long).verbs);
  });

  test('is kept up to its first error, whose offset is given', () => {
    const { path, errorAt } = parsePath('M0 0L10 0L5 x');
    expect(path.coordinates).toEqual([0, 0, 10, 0]);
    expect(errorAt).toBe(12);
    expect(parsePath('L1 1').errorAt).toBe(0);
  });

  test('of any text gives finite coordinates', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'MmLlAaCcZzHhTtSs0123456789.-+e, '), maxLength: 60 });
    fc.assert(
      fc.property(noise, (text) => pathOf(`M0 0${text}`).coordinates.every(Number.isFinite)),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  test('numbers are read exactly', () => {
    const number = fc.oneof(
      fc.double({ min: -1e30, max: 1e30, noNaN: true }),
      fc.integer().map((whole) => whole / 1000),
    );
    fc.assert(
      fc.property(fc.array(number), (all) => {
        expect(scanNumbers(all.join(','))).toEqual({ numbers: all.map((value) => value + 0), complete: true });
      }),
      SEEDED,
    );
  });
});

describe('measures', () => {
  test('bounds are tight around the curve', () => {
    expect(pathOf('M0 0C0 40 30 40 30 0').bounds).toEqual({ x: 0, y: 0, width: 30, height: 30 });
    fc.assert(
      fc.property(pathData, (data) => {
        const path = pathOf(data);
        const measure = PathMeasure.of(path);
        const points = Array.from({ length: 101 }, (_, step) => measure.positionAt((measure.length * step) / 100));
        expect(points.every(({ x, y }) => containsPoint(outset(path.bounds!, 1e-6), x, y))).toBe(true);
        expect(Math.min(...points.map(({ x }) => x)) - path.bounds!.x).toBeLessThanOrEqual(measure.length / 100 + 1e-6);
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  test('a circle has its length, and a quarter of it leads to six o’clock', () => {
    const measure = PathMeasure.of(ellipsePath(0, 0, 100, 100));
    expect(measure.length / (200 * Math.PI)).toBeCloseTo(1, 3);
    const { x, y, angle } = measure.positionAt(measure.length / 4);
    expect([x, y, Math.abs(angle)].map((value) => Math.round(value) + 0)).toEqual([0, 100, 180]);
  });

  test('vertices bisect corners, and skip the joints inside an arc', () => {
    expect(verticesOf(pathOf('M0 0H10V10')).map(({ angle }) => angle)).toEqual([0, 45, 90]);
    expect(verticesOf(pathOf('M0 0A5 5 0 1 1 1 1'))).toHaveLength(2);
  });

  test('a matrix times its inverse is the identity', () => {
    const entry = fc.integer({ min: -9, max: 9 });
    fc.assert(
      fc.property(fc.tuple(entry, entry, entry, entry, entry, entry), (matrix: Matrix) => {
        const inverse = invert(matrix);
        expect(inverse === null).toBe(matrix[0] * matrix[3] === matrix[1] * matrix[2]);
        if (inverse)
          expect(multiply(matrix, inverse).map((value) => Math.round(value * 1e9) / 1e9 + 0)).toEqual([
            1, 0, 0, 1, 0, 0,
          ]);
      }),
      SEEDED,
    );
  });
});

test('path data is read alike however it is spaced, and whether it is absolute or relative', () => {
  const number = fc.constantFrom('0', '12', '-9', '.5', '-.25', '+7', '1e1', '25e-1', '18.75', '3.');
  const separator = fc.constantFrom(' ', ',', ' , ', '\n\t', '\r\n', '\f');
  const point = fc.tuple(fc.constantFrom('L', 'L', 'L', 'M', 'zM'), number, separator, number);
  fc.assert(
    fc.property(fc.array(point, { minLength: 1, maxLength: 40, size: 'max' }), (points) => {
      const written = points.map(([letter, x, between, y]) => letter + x + between + y).join('');
      const absolute = pathOf(` M0 0${written.replace(/[ ,]+(?=[-+])/g, '')}`);
      const steps = points.map(([letter, x, , y], at) => {
        const [, lastX, , lastY] = points[at - 1] ?? [0, 0, 0, 0];
        return letter === 'zM' ? `zM${+x} ${+y}` : `${letter.toLowerCase()}${+x - +lastX} ${+y - +lastY}`;
      });
      expect(absolute.coordinates).toEqual([0, 0, ...points.flatMap(([, x, , y]) => [+x, +y])]);
      expect(pathOf(`m0 0${steps.join('')}`).equals(absolute)).toBe(true);
    }),
    SEEDED,
  );
});

describe('containment agrees with the rasteriser', () => {
  /** The share of wholly covered or wholly empty pixels at which `contains` says otherwise. */
  function disagreement(node: ShapeNode, contains: (x: number, y: number) => boolean) {
    const renderer = new StaticRenderer();
    renderer.setTree(node);
    const pixels = renderer.paintRegion({ x: 0, y: 0, width: 100, height: 100 });
    let wrong = 0;
    for (let at = 0; at < 10_000; at += 7) {
      const alpha = pixels[at * 4 + 3];
      if (alpha % 255 === 0 && contains((at % 100) + 0.5, Math.floor(at / 100) + 0.5) !== (alpha === 255)) wrong++;
    }
    return (wrong * 7) / 10_000;
  }

  test('for fills', () => {
    fc.assert(
      fc.property(pathData, fc.constantFrom('nonzero', 'evenodd'), (data, fillRule) => {
        const path = pathOf(data);
        expect(
          disagreement(new ShapeNode(path, { fillRule }), (x, y) => fillContains(path, fillRule, x, y)),
        ).toBeLessThan(0.005);
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  test('for strokes with caps, joins and dashes', () => {
    const pens = fc.record({
      cap: fc.constantFrom('butt', 'round', 'square'),
      join: fc.constantFrom('miter', 'round', 'bevel'),
      dashes: fc.constantFrom([], [25, 18]),
    });
    fc.assert(
      fc.property(values(8), fc.constantFrom('', 'Z'), pens, (points, close, style) => {
        const path = pathOf(`M${points}${close}`);
        const pen = { ...DEFAULT_PEN, width: 10, ...style };
        const node = new ShapeNode(path, { fill: null, stroke: colorPaint({ r: 0, g: 0, b: 0, a: 1 }), pen });
        expect(disagreement(node, (x, y) => strokeContains(path, pen, x, y))).toBeLessThan(0.01);
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });
});
