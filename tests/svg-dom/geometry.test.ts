import { describe, expect, test } from 'vitest';
import { boxOf, entriesOf, page, SVG, thrownBy } from './page.js';

describe('getBBox', () => {
  test('can leave out the fill', () => {
    const rect = page('<svg><rect x="4" y="4" width="2" height="2" stroke="red" stroke-width="2"/></svg>').$('rect');
    expect(boxOf(rect.getBBox({ fill: false }))).toEqual([0, 0, 0, 0]);
    expect(boxOf(rect.getBBox({ fill: false, stroke: true }))).toEqual([3, 3, 4, 4]);
  });

  test('sees edits to attributes, styles and the tree at once', () => {
    const { $, create } = page('<style></style><svg><g><rect width="10" height="10" transform="scale(2)"/></g></svg>');
    expect(boxOf($('g').getBBox())).toEqual([0, 0, 20, 20]);
    $('rect').setAttribute('x', '5');
    $('style').textContent = 'rect { height: 3px }';
    expect(boxOf($('g').getBBox())).toEqual([10, 0, 20, 6]);
    $('g').appendChild(create('circle')).r.baseVal.value = 4;
    $('rect').remove();
    expect(boxOf($('g').getBBox())).toEqual([-4, -4, 8, 8]);
  });

  test('answers for what is not drawn as a browser does', () => {
    const { $, create } = page(`<svg><defs><rect id="a" x="1" width="2" height="3"/></defs><use href="#a" y="5"/>
      <g display="none"><circle r="2"/></g><ellipse rx="1" ry="1" display="none"/><rect id="flat" x="7" height="3"/></svg>`);
    const boxes = ['#a', 'use', 'circle', 'ellipse', '#flat'].map((selector) => boxOf($(selector).getBBox()));
    expect(boxes).toEqual([
      [1, 0, 2, 3],
      [1, 5, 2, 3],
      [-2, -2, 4, 4],
      [0, 0, 0, 0],
      [7, 0, 0, 3],
    ]);
    expect(boxOf(create('rect').getBBox())).toEqual([0, 0, 0, 0]);
  });

  test('takes in strokes and clips on request', () => {
    const rect = page(`<svg><clipPath id="c"><rect width="4" height="4"/></clipPath>
      <rect id="r" width="10" height="10" stroke="red" stroke-width="2" clip-path="url(#c)"/></svg>`).$('#r');
    expect(boxOf(rect.getBBox({ stroke: true }))).toEqual([-1, -1, 12, 12]);
    expect(boxOf(rect.getBBox({ clipped: true }))).toEqual([0, 0, 4, 4]);
  });
});

describe('the page', () => {
  test('sizes and places each svg in the flow, and follows the HTML around it', () => {
    const { $ } = page(`<svg id="plain"></svg>
      <div style="width: 400px; font-size: 10px"><svg id="fluid" viewBox="0 0 4 1"><rect width="1em" height="1"/></svg></div>`);
    expect(boxOf($('#plain').getBoundingClientRect())).toEqual([8, 8, 300, 150]);
    expect(boxOf($('rect').getBoundingClientRect())).toEqual([8, 163, 1000, 100]);
    $('div').style.cssText = 'width: 200px; font-size: 2px; position: absolute; left: 7px';
    expect(boxOf($('rect').getBoundingClientRect())).toEqual([7, 163, 100, 50]);
    $('div').style.display = 'none';
    expect(boxOf($('rect').getBBox())).toEqual([0, 0, 0, 0]);
    $('body').append($('#fluid'));
    expect($('rect').getBBox().width).toBe(16);
  });

  test('an svg has a box of its own, and a container a size', () => {
    const { $ } = page(
      `<div style="width: 20em"><svg width="10" height="10" style="margin: 1px; border: 2px solid; padding: 4px"/></div>`,
    );
    expect(boxOf($('svg').getBoundingClientRect())).toEqual([9, 9, 22, 22]);
    expect([$('svg').getScreenCTM().e, $('div').clientWidth, $('div').offsetHeight]).toEqual([15, 320, 29]);
    expect(boxOf($('div').getBoundingClientRect())).toEqual([8, 8, 320, 29]);
  });

  test('margins narrow the room, and those at the top merge', () => {
    const { $ } = page('<p style="margin: 20px 2px"><svg width="100%" height="5" style="display: block"/></p>');
    expect(boxOf($('svg').getBoundingClientRect())).toEqual([10, 20, 1004, 5]);
  });

  test.each([
    ['transform: translate(5px, 6px)', '', [1, 0, 0, 1, 13, 14]],
    ['position: absolute; left: 0; top: 0; transform: scale(3)', '', [3, 0, 0, 3, -40, -20]],
    ['position: fixed; left: 1px; top: 2px; padding: 3px', 'transform: scale(0.5)', [0.5, 0, 0, 0.5, 14, 10]],
    ['', 'transform: rotate(180deg); padding-right: 6px', [-1, 0, 0, -1, 54, 28]],
    ['', 'transform: scale(2); transform-origin: 0 0', [2, 0, 0, 2, 8, 8]],
  ])('boxes are moved and turned: %s > %s', (outer, own, expected) => {
    const { $ } = page(`<div style="${outer}"><svg width="40" height="20" style="display: block; ${own}"/></div>`);
    expect(entriesOf($('svg').getScreenCTM())).toEqual(expected);
  });

  test('a shadow root has its own ids and styles', () => {
    const { $ } = page('<svg><rect id="a" width="1" height="1"/></svg><div></div>');
    const shadow = $('div').attachShadow({ mode: 'open' });
    shadow.innerHTML = '<style>rect { height: 9px }</style><svg><rect id="a" width="5"/><use href="#a"/></svg>';
    expect(boxOf(shadow.querySelector('use').getBBox())).toEqual([0, 0, 5, 9]);
    shadow.querySelector('style').remove();
    shadow.querySelector('rect').setAttribute('height', '2');
    expect(boxOf(shadow.querySelector('use').getBoundingClientRect())).toEqual([0, 0, 5, 2]);
    expect(boxOf($('rect').getBBox())).toEqual([0, 0, 1, 1]);
  });

  test('an SVG document fills the window', () => {
    const { $, document } = page(
      `<svg xmlns="${SVG}"><rect width="50%" height="25%"/></svg>`,
      {},
      { contentType: 'image/svg+xml' },
    );
    expect(boxOf($('rect').getBBox())).toEqual([0, 0, 512, 192]);
    expect(document.rootElement).toBe($('svg'));
  });
});

test('matrices stop at the viewport, or reach the screen with its zoom', () => {
  const { $ } = page(`<svg width="200" height="100" viewBox="0 0 100 50"><g transform="translate(1 2)"/>
    <svg id="inner" x="10" width="20" height="20" viewBox="0 0 10 10"><rect transform="scale(3)"/></svg></svg>`);
  expect(entriesOf($('rect').getCTM())).toEqual([6, 0, 0, 6, 10, 0]);
  expect(entriesOf($('rect').getTransformToElement($('g')))).toEqual([6, 0, 0, 6, 9, -2]);
  $('svg').currentScale = 2;
  $('svg').currentTranslate.y = 5;
  expect(entriesOf($('rect').getScreenCTM())).toEqual([24, 0, 0, 24, 48, 13]);
  expect([$('rect').nearestViewportElement, $('rect').farthestViewportElement]).toEqual([$('#inner'), $('svg')]);
});

test('shapes are measured and probed', () => {
  const { $, create } = page('<svg><rect width="30" height="10" stroke-width="4" pathLength="1"/></svg>');
  const rect = $('rect');
  expect([rect.getTotalLength(), rect.getPointAtLength(35).y, rect.getPointAtLength(-1).x]).toEqual([80, 5, 0]);
  expect([rect.isPointInFill({ x: 5, y: 5 }), rect.isPointInFill({ x: 31, y: 5 })]).toEqual([true, false]);
  expect([rect.isPointInStroke({ x: 5, y: 5 }), rect.isPointInStroke({ x: 31, y: 5 })]).toEqual([false, true]);
  const loose = create('path');
  expect(thrownBy(() => loose.getPointAtLength(0)).name).toBe('InvalidStateError');
  loose.setAttribute('d', 'M0 0l3 4');
  expect(loose.getTotalLength()).toBe(5);
});

test('elements are found by point and by area', () => {
  const { $, document } = page(`<svg><rect id="back" width="50" height="50"/><circle id="front" r="20"/>
    <rect width="90" height="90" pointer-events="none"/></svg>`);
  const names = (elements: Iterable<Element>) => [...elements].map(({ id, localName }) => id || localName);
  expect(names(document.elementsFromPoint(13, 13))).toEqual(['front', 'back', 'svg', 'body', 'html']);
  expect(names([27, 80, 500].map((at) => document.elementFromPoint(at, at)))).toEqual(['back', 'svg', 'html']);
  const area = { x: -25, y: -25, width: 50, height: 50 };
  expect(names($('svg').getIntersectionList(area, null))).toEqual(['back', 'front']);
  expect(names($('svg').getEnclosureList(area, null))).toEqual(['front']);
});

test('getComputedStyle is live, and serialises as a browser does', () => {
  const { window, $ } = page(`<style>path { stroke-dasharray: 1em 2 }</style><p style="color: teal; font-size: 10px">
    <svg><path d="m1 1h2z" fill="currentColor" transform="scale(2)" style="z-index: 3"/><rect x="1in"/></svg></p>`);
  const style = window.getComputedStyle($('path'));
  expect([style.fill, style.strokeDasharray, style.getPropertyValue('d'), style.transform, style.zIndex]).toEqual([
    'rgb(0, 128, 128)',
    '10px, 2px',
    'path("M 1 1 H 3 Z")',
    'matrix(2, 0, 0, 2, 0, 0)',
    '3',
  ]);
  expect(window.getComputedStyle($('rect')).x).toBe('96px');
  $('p').style.color = 'red';
  expect(style.fill).toBe('rgb(255, 0, 0)');
  expect(thrownBy(() => style.setProperty('fill', 'red')).name).toBe('NoModificationAllowedError');
});

test('warnings reach the caller', () => {
  const codes: string[] = [];
  page('<svg><rect width="wide"/></svg>', { onWarning: ({ code }) => codes.push(code) })
    .$('rect')
    .getBBox();
  expect(codes).toEqual(['bad-value']);
});
