import { describe, expect, test } from 'vitest';
import { open, type PointerInput, type SvgView } from '../../index.js';
import { FakeClock } from '../anim/support.js';
import { click, down, move, recordEvents } from '../support/input.js';
import { BLUE, CLEAR, differingBytes, expectPixel, openView, RED, svg } from '../support/pictures.js';

const BOXES = svg(
  `<style>rect:active { fill: blue }</style><rect id="a" width="40" height="40" fill="red"/>
  <rect id="b" x="50" width="40" height="40" fill="red"/>`,
  'id="root" width="100" height="100"',
);
const $ = (view: SvgView, id: string) => view.document.getElementById(id) as unknown as SVGGraphicsElement;
const windowOf = (view: SvgView) => view.document.defaultView!;

test('copying only the dirty areas keeps a surface equal to the view', async () => {
  const view = await openView(BOXES, { width: 600 });
  const surface = view.snapshot();
  view.on('frame', ({ dirty }) => {
    for (const area of dirty) {
      const { pixels, width, height } = view.snapshot(area);
      for (let row = 0; row < height; row++)
        surface.pixels.set(
          pixels.subarray(row * width * 4, (row + 1) * width * 4),
          ((area.y + row) * 600 + area.x) * 4,
        );
    }
  });
  $(view, 'b').setAttribute('y', '33.3');
  await view.update();
  expect(differingBytes(surface, view.snapshot())).toBe(0);
  expect(view.snapshot({ x: 590.5, y: -5, width: 50, height: 7.2 })).toMatchObject({ width: 10, height: 3 });
  for (const x of [600, Number.NaN]) expect(() => view.snapshot({ x, y: 0, width: 5, height: 5 })).toThrow(/area/);
});

test('serialize gives markup that opens as the edited document', async () => {
  const view = await openView(BOXES);
  $(view, 'a').setAttribute('data-note', '<&">');
  $(view, 'b').remove();
  await view.update();
  const again = await openView(view.serialize());
  expect($(again, 'a').getAttribute('data-note')).toBe('<&">');
  expect(differingBytes(again.snapshot(), view.snapshot())).toBe(0);
});

describe('a new scale', () => {
  test('grows a picture of its own size, and keeps currentTranslate in client pixels', async () => {
    const view = await openView(BOXES);
    const root = view.document.documentElement as unknown as SVGSVGElement;
    view.setScale(2);
    root.currentTranslate.x = 10;
    await view.update();
    expect([view.snapshot().width, windowOf(view).innerWidth, windowOf(view).devicePixelRatio]).toEqual([200, 100, 2]);
    expect([view.getTransform(), root.currentTranslate.x, $(view, 'a').getScreenCTM()!.e]).toEqual([
      [1, 0, 0, 1, 20, 0],
      10,
      10,
    ]);
    expect(() => view.setScale(0)).toThrow(/scale/);
  });

  test('shrinks the window of a picture of a chosen size, which fires resize', async () => {
    const view = await openView(svg('<rect width="30" height="30" fill="red"/>', 'width="100%" height="100%"'), {
      width: 200,
      height: 100,
    });
    const window = windowOf(view);
    const sizes: number[][] = [];
    window.addEventListener('resize', () => sizes.push([window.innerWidth, window.innerHeight]));
    view.setScale(2);
    await view.update();
    expectPixel(view.snapshot(), 58, 58, RED);
    await view.update();
    view.resize(300, 120);
    await view.update();
    expect(sizes).toEqual([
      [100, 50],
      [150, 60],
    ]);
  });
});

test.each([
  [undefined, CLEAR],
  ['visible', RED],
] as const)('with overflow %s, a pan into the margins', async (overflow, color) => {
  const view = await openView(svg('<rect id="far" y="110" width="100" height="20" fill="red"/>'), {
    width: 300,
    height: 100,
    overflow,
  });
  view.setTransform([1, 0, 0, 1, 0, -50]);
  await view.update();
  expectPixel(view.snapshot(), 150, 70, color);
  expect(view.elementAt(150, 70)?.id).toBe(overflow && 'far');
});

test('animation frames come before each update, and keep a playing view awake', async () => {
  const clock = new FakeClock();
  const view = await openView(BOXES, { clock });
  const window = windowOf(view);
  let count = 0;
  const step = () => ++count < 5 && window.requestAnimationFrame(step);
  window.cancelAnimationFrame(window.requestAnimationFrame(step));
  window.requestAnimationFrame(step);
  window.requestAnimationFrame(() => $(view, 'a').setAttribute('fill', 'blue'));
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLUE);
  expect(count).toBe(1);
  view.play();
  await clock.run(1000);
  expect([count, clock.timers.size]).toEqual([5, 0]);
});

test('a second view leaves the geometry to the first, for as long as that is open', async () => {
  const holder = await openView(BOXES, { mode: 'static', scale: 3 });
  const document = new (windowOf(holder).DOMParser)().parseFromString(BOXES, 'image/svg+xml');
  const [main, minimap] = [await open(document, { width: 400 }), await open(document, { width: 50 })];
  expect($(main, 'a').getScreenCTM()!.a).toBe(4);
  $(main, 'a').addEventListener('pointerdown', (event) => $(main, 'a').setPointerCapture(event.pointerId));
  down(main, 5, 5);
  expect($(main, 'a').hasPointerCapture(1)).toBe(true);
  main.dispose();
  expect($(main, 'a').getScreenCTM()!.a).toBe(0.5);
  minimap.dispose();
});

test('dispose fails an update that waits for a resource', async () => {
  const view = await openView(svg('<image id="a" width="9" height="9"/>'), {
    resources: { load: () => new Promise(() => {}) },
  });
  $(view, 'a').setAttribute('href', 'tile:stalled.png');
  const outcome = view.update().catch((error) => error.code);
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(await Promise.race([outcome, 'waiting'])).toBe('waiting');
  view.dispose();
  expect(await outcome).toBe('disposed');
});

describe('input', () => {
  const finger = (view: SvgView, type: PointerInput['type'], x: number, pointerId = 2) =>
    view.pointer({ type, x, y: 5, pointerType: 'touch', pointerId });

  test('says whether the default was prevented, and carries deltas, movement and pressure', async () => {
    const view = await openView(BOXES, { scale: 2 });
    const seen: unknown[] = [];
    $(view, 'a').addEventListener('wheel', (event) => [seen.push(event.deltaY, event.clientX), event.preventDefault()]);
    $(view, 'b').addEventListener('pointermove', (event) =>
      seen.push(event.pointerType, event.movementX, event.pressure),
    );
    view.document.addEventListener('keydown', (event) => event.key === 'x' && event.preventDefault());
    const wheelAt = (x: number) => view.pointer({ type: 'wheel', x, y: 5, deltaY: -120 });
    expect([wheelAt(10), wheelAt(110), move(view, 130, 5)]).toEqual([false, true, true]);
    view.pointer({ type: 'down', x: 110, y: 5, pointerType: 'pen' });
    view.pointer({ type: 'move', x: 104, y: 5, pointerType: 'pen', pressure: 0.25 });
    expect(seen).toEqual([-120, 5, 'mouse', 10, 0, 'pen', -3, 0.25]);
    expect(['x', 'y'].map((key) => view.key({ type: 'down', key }))).toEqual([false, true]);
    expect(() => view.pointer({ type: 'down', x: 1, y: 1, pressure: 2 })).toThrow(/pressure/);
  });

  test('a tap ends in a click, and a slide or a prevented touch does not', async () => {
    const view = await openView(BOXES);
    const events = recordEvents(
      view,
      'pointerdown pointermove pointerup pointerout touchstart touchend mouseover mousedown click',
    );
    for (const type of ['down', 'up'] as const) finger(view, type, 5);
    expect(events()).toBe(
      'pointerdown@a touchstart@a pointerup@a pointerout@a touchend@a mouseover@a mousedown@a click@a',
    );
    for (const [type, x] of [
      ['down', 5],
      ['move', 60],
      ['up', 60],
    ] as const)
      finger(view, type, x);
    expect(events()).toBe('pointerdown@a touchstart@a pointermove@a pointerup@a pointerout@a touchend@a');
    $(view, 'b').addEventListener('touchstart', (event) => event.preventDefault());
    expect([finger(view, 'down', 60), finger(view, 'up', 60)]).toEqual([false, true]);
    expect(events()).not.toMatch(/click/);
  });

  test('two fingers are told apart, and a cancel ends only its own', async () => {
    const view = await openView(BOXES);
    const seen: unknown[] = [];
    view.document.addEventListener('pointerdown', (event) => seen.push(event.pointerId, event.isPrimary));
    view.document.addEventListener('touchstart', (event) =>
      seen.push(event.touches.length, event.targetTouches.length),
    );
    const events = recordEvents(view, 'pointercancel touchcancel click');
    finger(view, 'down', 5, 7);
    finger(view, 'down', 60, 8);
    finger(view, 'cancel', 0, 7);
    await view.update();
    expectPixel(view.snapshot(), 5, 5, RED);
    expectPixel(view.snapshot(), 60, 5, BLUE);
    finger(view, 'up', 60, 8);
    expect([seen, events()]).toEqual([[7, true, 1, 1, 8, false, 2, 1], 'pointercancel@a touchcancel@a']);
    click(view, 5, 5);
    expect(events()).toBe('click@a');
  });
});
