import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DIAGRAM_FONTS } from '../svg-dom/diagrams.js';
import { page } from '../svg-dom/page.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();
const HTML = '<!doctype html><svg><rect/></svg>';

/** Runs expressions on both sides. Numbers are compared to a few places, and errors by their names. */
async function expectSame(expressions: string[], places = 6) {
  const script = `JSON.stringify(${JSON.stringify(expressions)}.map((expression) => {
    try { return [expression, (0, eval)(expression)]; } catch (error) { return [expression, error.name]; }
  }), (_, value) => typeof value === 'number' ? String(Number(value.toFixed(${places})) + 0) : value)`;
  const expected = await (await openPage(HTML)).evaluate<string>(script);
  expect(JSON.parse(page(HTML, { fonts: DIAGRAM_FONTS }).window.eval(script))).toEqual(JSON.parse(expected));
}

test('random chains of matrix operations', () => {
  const value = fc.constantFrom('0', '1', '-1', '2', '0.5', '90', '-30');
  const name = fc.constantFrom(
    ...'translate scale scale3d rotate rotateFromVector rotateAxisAngle skewX skewY'.split(' '),
  );
  const step = fc.oneof(
    fc
      .tuple(name, fc.constantFrom('', 'Self'), fc.array(value, { maxLength: 6 }))
      // The tangent of a right angle is all rounding error.
      .map(
        ([name, self, values]) =>
          `.${name}${self}(${name.startsWith('skew') ? values.filter((one) => one !== '90') : values})`,
      ),
    fc.constantFrom('.flipX()', '.flipY()', '.multiply({ m34: 0.1 })', '.preMultiplySelf({ b: 2, m42: 3 })'),
  );
  const chains = fc.sample(fc.array(step, { minLength: 1, maxLength: 3 }), { seed: 1, numRuns: 400 });
  return expectSame(
    chains.map((steps) => `new DOMMatrix([1, 2, 3, 4, 5, 6])${steps.join('')}`),
    3,
  );
});

test('what the geometry interfaces accept and refuse', () =>
  expectSame([
    ...[
      ...['', ' ', '/**/', 'NONE', ' /**/ none', 'initial', 'scale(2) none', 'scale(2), scale(2)', 'scale (2)'],
      ...['translate(1in, calc(2px * 3))', 'translate(1)', 'translate(1%)', 'translateX(1ex)', 'translate(1vmin)'],
      ...['translateZ(0)', 'translate3d(1px, 2px)', 'scale(50%)', 'scale3d(1, 2, 3)', 'rotate(0)', 'rotate(0.25turn)'],
      ...['rotateZ(5deg)', 'rotateX(0)', 'rotateY(1rad)', 'rotate3d(1, 2, 3, 40deg)', 'rotate3d(0, 0, 1, 9deg)'],
      ...['skew(10deg, 20deg)', 'skewX(5)', 'perspective(10px)', 'perspective(0)', 'perspective(-1px)'],
      ...['matrix(1, 2, 3, 4, 5)', 'matrix(1,2,3,4,5,6)rotate(1grad)'],
    ].map((text) => `new DOMMatrix(${JSON.stringify(text)})`),
    'new DOMMatrix(null)',
    'new DOMMatrix([1, 2, 3])',
    'new DOMMatrix(new DOMMatrix([1, 2, 3, 4, 5, 6]))',
    'new DOMMatrix([1, 2, 2, 4, 0, 0]).inverse()',
    'new DOMMatrix("perspective(9px) rotateY(9deg)").inverse()',
    'String(new DOMMatrix([NaN, 0, 0, 1, 0, 0]))',
    'DOMMatrix.fromFloat32Array([1, 2, 3, 4, 5, 6])',
    'DOMMatrix.fromFloat64Array(new Float64Array(16))',
    'DOMMatrix.fromMatrix({ a: 1, m11: 2 })',
    'DOMMatrix.fromMatrix({ a: NaN, m11: NaN })',
    'DOMMatrix.fromMatrix({ m33: 2, is2D: true })',
    'DOMMatrixReadOnly.fromMatrix({ is2D: false })',
    'Object.assign(new DOMMatrix(), { m13: -0, m44: 1 })',
    'Object.assign(new DOMMatrix(), { m43: 1 })',
    'new DOMMatrix().toFloat32Array() instanceof Float32Array',
    'new DOMMatrix("translateZ(3px)").transformPoint({ x: 1, w: 2 })',
    'new DOMPoint(1, undefined, null, "4").matrixTransform({ a: 2, f: 1 })',
    'DOMPoint.fromPoint(5)',
    'DOMPoint(1)',
    'new DOMRect(1, 2, -3, NaN)',
    'new DOMRectReadOnly(1, 2, 3, 4) instanceof DOMRect',
    'new DOMQuad({ x: 1 }, undefined, { y: NaN })',
    'new DOMQuad({ x: 1 }, undefined, { y: NaN }).getBounds()',
    'DOMQuad.fromQuad(DOMQuad.fromRect({ width: -2, height: 3 }))',
    'new DOMQuad(1)',
    'structuredClone(new DOMMatrixReadOnly("rotateX(1deg)"))',
    '[DOMMatrix.length, DOMQuad.fromRect.length, DOMMatrix.prototype.setMatrixValue.length, WebKitCSSMatrix.name]',
  ]));

test('what the style of an SVG element keeps', () =>
  expectSame(
    [
      ...['font-size: 40', 'fill: #F003', 'fill: RED', 'fill: url(#a) hsl(0, 100%, 50%)', 'fill: 3', 'stroke-width: 2'],
      ...[
        'r: 5',
        'margin: 1 2',
        'opacity: .50',
        'transform: translateX(1PX) ROTATE(3deg)',
        'transform: translate(3,4)',
      ],
      ...['-webkit-transform: scale(2)', 'pointer-events: visiblePainted', 'user-select: none', 'bogus: 1', '--A:  b'],
      ...['marker: url(#m)', 'fill: red !important; fill: blue', 'stroke-dasharray: 1,2', 'fill: var(--a, #f00)'],
    ].map(
      (text) => `{ const rect = document.querySelector('rect'); rect.setAttribute('style', ${JSON.stringify(text)});
        rect.style.cursor = 'pointer'; rect.getAttribute('style').split(/;\\s*/).sort() }`,
    ),
  ));

test('how a canvas measures text', () =>
  expectSame(
    [
      '16px Arimo',
      'bold 14px sans-serif',
      'italic 30px Arimo',
      '600 14px "No such font", Arial',
      'bold 13px monospace',
    ].map(
      (font) => `{ const context = document.createElement('canvas').getContext('2d'); context.font = '${font}';
        const metrics = context.measureText('AVATAR of  fin +x(y)');
        [context.font, metrics.width, metrics.fontBoundingBoxAscent, metrics.fontBoundingBoxDescent] }`,
    ),
    1,
  ));
