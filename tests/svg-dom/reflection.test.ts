import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { installSvgDom } from '../../agent/jsdom.js';
import { boxOf, entriesOf, page, SVG, thrownBy } from './page.js';

describe('interfaces', () => {
  test('elements get theirs however they are made', () => {
    const { window, $, create } = page('<svg><clipPath/><g/></svg>');
    $('g').innerHTML = '<circle/>';
    const parsed = new window.DOMParser().parseFromString(`<feBlend xmlns="${SVG}"/>`, 'image/svg+xml');
    expect(Object.getPrototypeOf($('clipPath'))).toBe(window.SVGClipPathElement.prototype);
    expect($('circle').cloneNode()).toBeInstanceOf(window.SVGCircleElement);
    expect(create('rect')).toBeInstanceOf(window.SVGGraphicsElement);
    expect(String(parsed.documentElement)).toBe('[object SVGFEBlendElement]');
    expect(create('nonsense').constructor).toBe(window.SVGElement);
  });

  test('a script sees them, and ids as names, while the page is parsed', () => {
    const { window } = page(
      '<svg><rect id="box" width="3" height="4"/></svg><script>seen = box.getBBox().height</script>',
    );
    expect(window.seen).toBe(4);
    expect(thrownBy(() => window.eval('absent')).name).toBe('ReferenceError');
  });

  test('an id gives way to the names that a script declares', () => {
    const { window } = page(`<svg><g id="a"/><g id="b"/><g id="c"/><g id="d"/><g id="name"/></svg>
      <script>const a = 1; var b = 2; c = 3; function d() { return 4; } seen = [a, b, c, d(), name]</script>`);
    expect([...window.seen]).toEqual([1, 2, 3, 4, '']);
  });

  test('a parsed window can be installed, twice over, and no other window changes', () => {
    const [ours, other] = [0, 1].map(() => new JSDOM('<svg><rect width="5" height="1"/></svg>').window);
    installSvgDom(ours);
    installSvgDom(ours);
    expect(ours.document.querySelector('rect')!.getBBox().width).toBe(5);
    expect(other.document.createElementNS(SVG, 'rect').constructor).toBe(other.SVGElement);
    expect('getBBox' in other.document.querySelector('svg')!).toBe(false);
    expect('DOMMatrix' in other).toBe(false);
  });

  test('misuse throws the errors of the window', () => {
    const { window, create } = page('');
    const rect = create('rect');
    for (const misuse of [
      () => new window.SVGLength(),
      () => window.SVGGraphicsElement.prototype.getBBox.call({}),
      () => rect.x.baseVal.newValueSpecifiedUnits(1),
      () => rect.transform.baseVal.appendItem(rect),
    ]) {
      expect(thrownBy(misuse)).toBeInstanceOf(window.TypeError);
    }
    const error = thrownBy(() => rect.x.animVal.convertToSpecifiedUnits(5));
    expect(error).toBeInstanceOf(window.DOMException);
    expect(error.name).toBe('NoModificationAllowedError');
  });

  test('anything but a jsdom window is refused', () => {
    expect(() => installSvgDom({} as any)).toThrow('needs a jsdom window');
    expect(() => installSvgDom(new JSDOM().window, { time: -1 })).toThrow('time must be');
  });
});

describe('lengths', () => {
  test('follow the attribute both ways, and keep their unit', () => {
    const { $ } = page('<svg width="200" height="50"><rect x="10%" y="10%" width="2em" font-size="10"/></svg>');
    const rect = $('rect');
    const x = rect.x.baseVal;
    expect([x.value, rect.y.baseVal.value, rect.width.animVal.value]).toEqual([20, 5, 20]);
    x.value = 50;
    expect(rect.getAttribute('x')).toBe('25%');
    rect.setAttribute('x', '1in');
    x.convertToSpecifiedUnits(x.SVG_LENGTHTYPE_CM);
    expect([x.valueAsString, x.value, rect.x.baseVal === x]).toEqual(['2.54cm', 96, true]);
  });

  test('fall back on the initial value, and refuse bad text', () => {
    const filter = page('').create('filter');
    filter.setAttribute('x', '3deg');
    expect(filter.x.baseVal.valueAsString).toBe('-10%');
    expect(thrownBy(() => Object.assign(filter.x.baseVal, { valueAsString: '1 px' })).name).toBe('SyntaxError');
    expect(thrownBy(() => filter.x.baseVal.convertToSpecifiedUnits(0)).name).toBe('NotSupportedError');
  });

  test('lose nothing on the way through the attribute', () => {
    const rect = page('').create('rect');
    const survives = (value: number) => {
      rect.x.baseVal.value = value;
      return rect.cloneNode().x.baseVal.value === value;
    };
    fc.assert(fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), survives), { seed: 1 });
  });
});

describe('lists', () => {
  test('items are live until they are removed, and one with an owner is copied', () => {
    const { $ } = page('<svg><polygon points="1,2 3,4"/></svg>');
    const polygon = $('polygon');
    const { points } = polygon;
    const fresh = $('svg').createSVGPoint();
    expect(points.appendItem(fresh)).toBe(fresh);
    expect(points.insertItemBefore(fresh, 0)).not.toBe(fresh);
    fresh.x = 9;
    points.removeItem(1).x = 7;
    expect(polygon.getAttribute('points')).toBe('0 0 3 4 9 0');
    polygon.setAttribute('points', '5 6');
    expect([...points].map(({ x }: any) => x)).toEqual([5]);
    expect([fresh.x, points[1], Object.keys(points)]).toEqual([9, undefined, ['0']]);
    expect(thrownBy(() => points.getItem(1)).name).toBe('IndexSizeError');
    expect(thrownBy(() => polygon.animatedPoints.clear()).name).toBe('NoModificationAllowedError');
  });

  test('transforms keep their kind, and their matrix writes through', () => {
    const group = page('<svg><g transform="translate(1) rotate(90 2 3)"/></svg>').$('g');
    const list = group.transform.baseVal;
    expect([list[0].type, list[1].angle]).toEqual([2, 90]);
    list[0].matrix.a = 2;
    expect(group.getAttribute('transform')).toBe('matrix(2 0 0 1 1 0) rotate(90 2 3)');
    expect(entriesOf(list.consolidate().matrix)).toEqual([0, 1, -2, 0, 11, 1]);
    group.setAttribute('transform', 'scale(2) oops');
    expect(list.length).toBe(0);
  });
});

test('enumerations, number pairs, orient, viewBox and href', () => {
  const { window, $ } = page(`<svg viewBox="0 0 4 2"><marker orient="auto"/><use xlink:href="#a" class="b"/>
    <feMorphology radius="2" operator="dilate"/><stop offset="50%"/></svg>`);
  const [svg, marker, use, morphology] = ['svg', 'marker', 'use', 'feMorphology'].map($);
  expect(morphology.operator.baseVal).toBe(window.SVGFEMorphologyElement.SVG_MORPHOLOGY_OPERATOR_DILATE);
  expect(thrownBy(() => Object.assign(morphology.operator, { baseVal: 3 })).name).toBe('TypeError');
  morphology.radiusY.baseVal = 5;
  marker.orientAngle.baseVal.valueAsString = '100grad';
  svg.viewBox.baseVal.width = 8;
  use.href.baseVal = '#c';
  expect(morphology.getAttribute('radius')).toBe('2 5');
  expect([marker.orientType.baseVal, marker.orientAngle.animVal.value]).toEqual([2, 90]);
  expect(boxOf(svg.viewBox.animVal)).toEqual([0, 0, 8, 2]);
  expect([use.getAttribute('xlink:href'), use.hasAttribute('href'), use.className.animVal]).toEqual(['#c', false, 'b']);
  expect($('stop').offset.baseVal).toBe(0.5);
});

test('DOMMatrix and DOMPoint work in two and three dimensions', () => {
  const { window, create } = page('');
  const { DOMMatrix, DOMPoint } = window;
  const matrix = new DOMMatrix('translate(10px, 20px) scale(2)');
  expect(String(matrix.inverse())).toBe('matrix(0.5, 0, 0, 0.5, -5, -10)');
  expect(new DOMPoint(1, 2, 3).matrixTransform(matrix.translate(0, 0, 4)).toJSON()).toEqual({
    x: 12,
    y: 24,
    z: 7,
    w: 1,
  });
  expect([matrix.rotateSelf(90) === matrix, matrix.is2D, matrix.rotate(90, 0).is2D]).toEqual([true, true, false]);
  expect(matrix.scale(0).inverse().a).toBeNaN();
  const strict = create('svg').createSVGMatrix();
  expect(strict).toBeInstanceOf(DOMMatrix);
  expect(thrownBy(() => strict.scale(0).inverse()).name).toBe('InvalidStateError');
});

test('a number or a view box with something left over is invalid', () => {
  const { $ } = page('<svg viewBox="1 1 2 2,"><feFuncA slope="4." amplitude="4," exponent=" 4 "/></svg>');
  const { slope, amplitude, exponent } = $('feFuncA');
  expect([$('svg').viewBox.baseVal.x, slope.baseVal, amplitude.baseVal, exponent.baseVal]).toEqual([0, 1, 1, 4]);
});

test('an angle too large for its new unit stops at the largest float', () => {
  const marker = page('<svg><marker orient="-2e38turn"/></svg>').$('marker');
  marker.orientAngle.baseVal.convertToSpecifiedUnits(3);
  expect([marker.orientAngle.baseVal.value, marker.getAttribute('orient')]).toEqual([
    -(2 - 2 ** -23) * 2 ** 127,
    '-3.40282e+38rad',
  ]);
});

test('a text path has a side, and a matrix multiplies by any dictionary', () => {
  const { $, window } = page('<svg><textPath/></svg>');
  $('textPath').side.baseVal = window.SVGTextPathElement.TEXTPATH_SIDETYPE_RIGHT;
  expect($('textPath').getAttribute('side')).toBe('right');
  expect($('svg').createSVGMatrix().multiply({ m41: 4 }).multiply().e).toBe(4);
});
