// @vitest-environment jsdom

import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

// Loaded by Node, as an installed package is. Vite would turn the paths of its assets into a server's.
const { installSvgDom } = createRequire(import.meta.url)('tulis/jsdom');
installSvgDom(window);

test('the globals of the jsdom environment get the SVG DOM', () => {
  document.body.innerHTML = '<svg><circle r="5" fill="red"/></svg>';
  const circle = document.querySelector('circle')!;
  expect(circle).toBeInstanceOf(SVGCircleElement);
  expect(circle.getBBox().width).toBe(10);
  expect(circle.getCTM()).toBeInstanceOf(DOMMatrix);
  expect(getComputedStyle(circle).fill).toBe('rgb(255, 0, 0)');
  expect(() => circle.getPointAtLength(Number.NaN)).toThrow(TypeError);
  expect(() => circle.r.animVal.newValueSpecifiedUnits(1, 1)).toThrow(DOMException);
});

test('they also get what libraries expect of a window', async () => {
  document.body.innerHTML = '<div style="width: 50%"></div><canvas></canvas>';
  const [entry] = await new Promise<ResizeObserverEntry[]>((resolve) =>
    new ResizeObserver(resolve).observe(document.querySelector('div')!),
  );
  expect([entry.contentRect.width, matchMedia('(min-width: 1000px)').matches, CSS.escape('1')]).toEqual([
    504,
    true,
    '\\31 ',
  ]);
  expect(document.querySelector('canvas')!.getContext('2d')!.measureText('wide').width).toBeGreaterThan(10);
  expect([document.fonts.size, screen.width]).toEqual([0, 1024]);
});
