// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { installSvgDom } from '../../agent/jsdom.js';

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
