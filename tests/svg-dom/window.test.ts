import { describe, expect, test, vi } from 'vitest';
import { installSvgDom } from '../../agent/jsdom.js';
import { open } from '../../index.js';
import { FONTS } from './fonts.js';
import { boxOf, JSDOM, page, thrownBy } from './page.js';

test('a ResizeObserver tells of the first size, and then of changes only', async () => {
  const { window, $ } = page('<div style="width: 200px; height: 50px"><svg><circle r="5"/></svg></div>');
  const seen: unknown[] = [];
  const observer = new window.ResizeObserver((entries: ResizeObserverEntry[]) => {
    seen.push(
      ...entries.map(({ target, contentRect, borderBoxSize }) => [
        target.localName,
        contentRect.width,
        borderBoxSize[0].blockSize,
      ]),
    );
  });
  observer.observe($('div'));
  observer.observe($('circle'));
  await vi.waitFor(() =>
    expect(seen.splice(0)).toEqual([
      ['div', 200, 50],
      ['circle', 10, 10],
    ]),
  );
  $('div').style.width = '90px';
  $('circle').setAttribute('cx', '3');
  await vi.waitFor(() => expect(seen.splice(0)).toEqual([['div', 90, 50]]));
  observer.unobserve($('div'));
  $('div').style.width = '80px';
  $('circle').setAttribute('r', '1');
  await vi.waitFor(() => expect(seen.splice(0)).toEqual([['circle', 2, 2]]));
  expect(thrownBy(() => observer.observe(null))).toBeInstanceOf(window.TypeError);
});

test('matchMedia follows the size of the window and the colour scheme', () => {
  const { window } = page('', { colorScheme: 'dark' });
  const narrow = window.matchMedia('(max-width:600px)');
  const heard: boolean[] = [];
  narrow.onchange = ({ matches }: MediaQueryListEvent) => heard.push(matches);
  expect([narrow.media, narrow.matches]).toEqual(['(max-width: 600px)', false]);
  for (window.innerWidth of [500, 400, 700]) window.dispatchEvent(new window.Event('resize'));
  expect([heard, window.matchMedia('(prefers-color-scheme: dark)').matches]).toEqual([[true, false], true]);
});

test('the window fills the screen', () => {
  const { window } = page('');
  expect([window.screen.availWidth, window.screen.height]).toEqual([1024, 768]);
});

test('CSS escapes names, and knows what is valid', () => {
  const { CSS } = page('').window;
  expect(['1a', '-1', '-', 'a b.é\n'].map((name) => CSS.escape(name))).toEqual([
    '\\31 a',
    '-\\31 ',
    '\\-',
    'a\\ b\\.é\\a ',
  ]);
  expect([
    CSS.supports('fill', 'red'),
    CSS.supports('fill', '3'),
    CSS.supports('fill: red'),
    CSS.supports('not (a: b)'),
  ]).toEqual([true, false, true, true]);
});

test('checkVisibility heeds display, and on request opacity and visibility', () => {
  const { $, create } = page('<svg><g display="none"><rect/></g><g opacity="0" visibility="hidden"><path/></g></svg>');
  const answers = [{}, { opacityProperty: true }, { visibilityProperty: true }].map((options) =>
    $('path').checkVisibility(options),
  );
  expect([...answers, $('rect').checkVisibility(), create('g').checkVisibility()]).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
});

test('structuredClone makes objects of the window', () => {
  const { window } = page('');
  const given: any = {
    list: [new Date(5)],
    map: new Map([[1, /a/g]]),
    bytes: new Uint8Array([1, 2]).subarray(1),
    at: new window.DOMPoint(3),
  };
  given.self = given;
  const copy = window.structuredClone(given);
  expect([copy.self === copy, copy.list instanceof window.Array, copy.at instanceof window.DOMPoint]).toEqual([
    true,
    true,
    true,
  ]);
  expect([+copy.list[0], copy.map.get(1).flags, [...copy.bytes], copy.at.x]).toEqual([5, 'g', [2], 3]);
  for (const value of [() => {}, window.document])
    expect(thrownBy(() => window.structuredClone([value])).name).toBe('DataCloneError');
  window.structuredClone(given.bytes, { transfer: [given.bytes.buffer] });
  expect(given.bytes.length).toBe(0);
});

test('matches and closest find names in camel case, also outside the document', () => {
  const { $, create } = page('<svg><foreignObject><p></p></foreignObject></svg>');
  expect($('p').closest('svg > foreignObject')).toBe($('p').parentNode);
  expect([
    $('p').matches('foreignObject p'),
    $('p').matches('clipPath p'),
    create('clipPath').matches('clipPath'),
  ]).toEqual([true, false, true]);
});

test('mocks that are there first stay', () => {
  const { window } = new JSDOM('<canvas></canvas>');
  const mocks = { ResizeObserver: class {}, matchMedia: () => ({ matches: true }) };
  Object.assign(window, mocks);
  window.HTMLCanvasElement.prototype.getContext = () => 'mocked';
  installSvgDom(window);
  expect([window.ResizeObserver, window.matchMedia]).toEqual(Object.values(mocks));
  expect(window.document.querySelector('canvas').getContext('2d')).toBe('mocked');
  window.close();
});

test('another DOM gets an error that names the supported ones', () => {
  const document = { nodeType: 9, defaultView: { navigator: { userAgent: 'Mozilla/5.0 jsdom/99.0.0' } } } as any;
  expect(() => installSvgDom({ document })).toThrow(/jsdom 20 to \d+, and cannot work with jsdom 99.0.0/);
});

test('a document that has no window can be opened, and its sXBL events leave their shadow trees', async () => {
  const text = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xbl="http://www.w3.org/2004/xbl" xmlns:x="urn:x" width="9" height="9">
    <xbl:definition element="x:dot"><xbl:template><rect width="9" height="9"/></xbl:template></xbl:definition><x:dot/></svg>`;
  const document = new new JSDOM().window.DOMParser().parseFromString(text, 'image/svg+xml');
  const view = await open(document);
  const targets: string[] = [];
  document.documentElement.addEventListener('mousedown', ({ target }: any) => targets.push(target.localName));
  view.pointer({ type: 'down', x: 4, y: 4 });
  expect([targets, document.documentElement.getBBox().width]).toEqual([['dot'], 9]);
  view.dispose();
});

test('custom elements are still made', () => {
  const { window } = page('');
  window.customElements.define('my-chart', class extends window.HTMLElement {});
  expect(new (window.customElements.get('my-chart'))().localName).toBe('my-chart');
});

describe('a 2D canvas', () => {
  const contextIn = (html = '') => {
    const made = page(`<canvas width="60" height="40"></canvas>${html}`, { fonts: FONTS });
    return { ...made, context: made.$('canvas').getContext('2d') as CanvasRenderingContext2D };
  };

  test('measures text as SVG does', () => {
    const { context, $ } = contextIn('<svg><text style="font: bold 20px Arimo">AVATAR fin</text></svg>');
    context.font = 'bold 15pt Arimo';
    context.font = 'no font';
    expect(context.font).toBe('bold 20px Arimo');
    const metrics = context.measureText('AVATAR fin');
    expect(metrics.width).toBeCloseTo($('text').getComputedTextLength());
    expect([metrics.fontBoundingBoxAscent, metrics.fontBoundingBoxDescent]).toEqual([18, 4]);
    context.save();
    context.textAlign = 'right';
    expect(context.measureText('AVATAR fin').actualBoundingBoxLeft).toBeCloseTo(
      metrics.width + metrics.actualBoundingBoxLeft,
    );
    context.restore();
    expect(context.textAlign).toBe('start');
  });

  test('draws, and is cleared by a new size', () => {
    const { context, $ } = contextIn();
    const pixel = (x: number, y: number) => [...context.getImageData(x, y, 1, 1).data];
    context.fillStyle = 'red';
    context.fillRect(0, 0, 5, 5);
    context.font = '100px Arimo';
    context.fillText('I', 20, 50);
    expect([pixel(2, 2), pixel(34, 20), pixel(22, 20)]).toEqual([
      [255, 0, 0, 255],
      [255, 0, 0, 255],
      [0, 0, 0, 0],
    ]);
    expect($('canvas').toDataURL()).toMatch(/^data:image\/png;base64,iVBOR/);
    $('canvas').width = 60;
    expect([pixel(2, 2), context.font, $('canvas').getContext('webgl')]).toEqual([
      [0, 0, 0, 0],
      '10px sans-serif',
      null,
    ]);
  });
});

describe('the geometry interfaces', () => {
  test('read transform lists in three dimensions', () => {
    const { DOMMatrix } = page('').window;
    const matrix = new DOMMatrix('translateZ(2px) /**/ rotateX(90deg)');
    expect(String(matrix)).toBe('matrix3d(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 2, 1)');
    expect([new DOMMatrix('scaleZ(1)').is2D, new DOMMatrix().rotate(0, 0, 90).is2D]).toEqual([false, true]);
    for (const text of [' ', 'rotate(5)', 'translate(1em)', 'translate(5%)', 'scale(2) none']) {
      expect(thrownBy(() => new DOMMatrix(text)).name).toBe('SyntaxError');
    }
  });

  test('have quads and lists of rectangles', () => {
    const { window, $ } = page('<svg><rect width="3" height="4"/></svg>');
    const quad = window.DOMQuad.fromRect({ x: 1, y: 2, width: -3, height: 4 });
    quad.p3.y = 10;
    expect(boxOf(quad.getBounds())).toEqual([-2, 2, 3, 8]);
    expect([quad.toJSON().p1 === quad.p1, quad.toJSON() instanceof window.Object]).toEqual([true, true]);
    const list = $('rect').getClientRects();
    expect([list instanceof window.DOMRectList, list.item(1), [...list].map(boxOf)]).toEqual([
      true,
      null,
      [[8, 8, 3, 4]],
    ]);
  });
});
