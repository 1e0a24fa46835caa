import { describe, expect, test } from 'vitest';
import { AbstractShapeBridge, type BridgePointerInput, type InputBridge, rectPath } from '../../../index.js';
import { click, down, move, press, recordEvents, up } from '../../support/input.js';
import { BLACK, BLUE, expectPixel, LIME, openView, RED, svg } from '../../support/pictures.js';

const ROOT = 'id="root" width="100" height="100"';
const PAIR = '<g id="g"><rect id="a" width="40" height="40"/><rect id="b" x="40" width="40" height="40"/></g>';
const openPair = (more = '', options = {}) => openView(svg(PAIR + more, ROOT), options);

describe('events', () => {
  test('crossing an edge fires the pointer events, then the mouse events, then the move', async () => {
    const view = await openPair();
    const take = recordEvents(view, 'pointerover pointerout mouseover mouseout mouseenter mouseleave mousemove');
    move(view, 10, 10);
    expect(take()).toBe('pointerover@a mouseover@a mouseenter@root mouseenter@g mouseenter@a mousemove@a');
    move(view, 50, 10);
    expect(take()).toBe('pointerout@a pointerover@b mouseout@a mouseleave@a mouseover@b mouseenter@b mousemove@b');
    view.pointer({ type: 'leave', x: 50, y: 10 });
    expect(take()).toBe('pointerout@b mouseout@b mouseleave@b mouseleave@g mouseleave@root');
  });

  test('a click goes to what holds both the press and the release', async () => {
    const view = await openPair();
    const take = recordEvents(view, 'click auxclick contextmenu');
    down(view, 10, 10);
    up(view, 50, 10);
    click(view, 90, 90);
    click(view, 10, 10, 2);
    up(view, 10, 10);
    expect(take()).toBe('click@g click@root contextmenu@a auxclick@a');
  });

  test('a double click needs two presses close in time and place', async () => {
    let time = 0;
    const view = await openPair('', { clock: { now: () => time, schedule: () => () => {} } });
    const take = recordEvents(view, 'dblclick');
    click(view, 10, 10);
    time = 600;
    click(view, 10, 10);
    click(view, 20, 10);
    expect(take()).toBe('');
    click(view, 21, 10);
    expect(take()).toBe('dblclick@a');
  });

  test('a captured pointer stays with its element, even outside the picture', async () => {
    const view = await openPair();
    const a = view.document.getElementById('a')!;
    a.addEventListener('pointerdown', (event) => a.setPointerCapture(event.pointerId));
    const take = recordEvents(view, 'gotpointercapture lostpointercapture pointermove pointerup click mouseout');
    down(view, 10, 10);
    expect(a.hasPointerCapture(1)).toBe(true);
    move(view, 500, -20);
    up(view, 50, 10);
    expect(take()).toBe('gotpointercapture@a pointermove@a pointerup@a lostpointercapture@a click@a mouseout@a');
    expect(() => a.setPointerCapture(7)).toThrow(/no such pointer/);
  });

  test('a copy is retargeted to its outermost use', async () => {
    const view = await openPair('<defs><use id="inner" href="#g"/></defs><use id="outer" href="#inner" y="50"/>');
    const take = recordEvents(view, 'mouseover click');
    move(view, 10, 60);
    click(view, 50, 60);
    expect(take()).toBe('mouseover@outer click@outer');
    expect(view.elementAt(10, 60)?.id).toBe('outer');
  });

  test('client coordinates are CSS pixels, and modifiers follow the keys', async () => {
    const view = await openPair('', { scale: 2 });
    const seen: unknown[] = [];
    view.document.addEventListener('mousedown', (event) => seen.push(event.clientX, event.clientY, event.shiftKey));
    view.key({ type: 'down', key: 'Shift' });
    down(view, 100, 30);
    expect(seen).toEqual([50, 15, true]);
  });

  test('a listener may remove its target', async () => {
    const view = await openPair();
    view.document.addEventListener('pointerdown', (event) => (event.target as Element).remove());
    const take = recordEvents(view, 'mouseup mouseout');
    click(view, 10, 10);
    expect(take()).toBe('mouseup@root');
  });

  test("what a host's listener throws is an error event", async () => {
    const view = await openPair();
    const errors: unknown[] = [];
    view.on('error', (error) => errors.push(error));
    const fault = new Error('oops');
    view.document.addEventListener('click', () => {
      throw fault;
    });
    click(view, 10, 10);
    expect(errors).toEqual([fault]);
  });

  test('bad input is refused, and a static view ignores good input', async () => {
    const view = await openPair('', { mode: 'static' });
    const take = recordEvents(view, 'click keydown');
    click(view, 10, 10);
    press(view, 'a');
    expect(take()).toBe('');
    expect(() => move(view, Number.NaN, 0)).toThrow(/x must be a number/);
    expect(() => view.pointer({ type: 'hover' as any, x: 0, y: 0 })).toThrow(/must be one of/);
    expect(() => view.key({ type: 'down' } as any)).toThrow(/key must be/);
    view.dispose();
    expect(() => move(view, 0, 0)).toThrow(/disposed/);
  });
});

describe('states', () => {
  const STYLE = '<style>g:hover #b { fill: blue } #a:hover { fill: lime } #a:active { fill: red }</style>';

  test.each(['dynamic', 'interactive'])(':hover and :active repaint a view in the %s mode', async (mode) => {
    const view = await openPair(STYLE, { mode });
    const expectAfterUpdate = async (a: number[], b: number[]) => {
      await view.update();
      expectPixel(view.snapshot(), 10, 10, a);
      expectPixel(view.snapshot(), 50, 10, b);
    };
    move(view, 10, 10);
    await expectAfterUpdate(LIME, BLUE);
    down(view, 10, 10);
    await expectAfterUpdate(RED, BLUE);
    up(view, 90, 90);
    await expectAfterUpdate(BLACK, BLACK);
  });

  test('hover follows a scene that moves under a still pointer', async () => {
    const view = await openPair(STYLE);
    move(view, 10, 60);
    view.document.getElementById('a')!.setAttribute('y', '50');
    await view.update();
    expectPixel(view.snapshot(), 10, 60, LIME);
  });
});

describe('what the host is told', () => {
  test('cursors and tooltips, each when it changes', async () => {
    const view = await openView(
      svg(`<title>Page</title><g cursor="url(a.png) 1 1, grab"><title> Two
        lines </title><rect width="20" height="20"/></g><a href="x"><rect x="20" width="20" height="20"/></a>`),
    );
    const told: unknown[] = [];
    view.on('cursor', (cursor) => told.push(cursor));
    view.on('tooltip', (text) => told.push(text));
    for (const x of [5, 6, 30, 90]) move(view, x, 5);
    expect(told).toEqual(['grab', 'Two lines', 'pointer', null, 'default']);
  });

  test('a link, unless its click is cancelled', async () => {
    const markup = svg('<a id="l" xlink:href="b.svg#c" target="_blank"><rect width="20" height="20"/></a>');
    const view = await openView(markup, { baseUrl: 'https://example.com/a/' });
    const links: unknown[] = [];
    view.on('link', ({ href, url, target, element }) => links.push([href, url?.href, target, element?.id]));
    click(view, 5, 5);
    view.document.addEventListener('click', (event) => event.preventDefault());
    click(view, 15, 5);
    expect(links).toEqual([['b.svg#c', 'https://example.com/a/b.svg#c', '_blank', 'l']]);
  });

  test.each(['dynamic', 'interactive'])('a link to a view zooms a document in the %s mode', async (mode) => {
    const body = '<view id="v" viewBox="0 0 20 20"/><a href="#v"><rect width="20" height="20" fill="red"/></a>';
    const view = await openView(svg(body), { mode } as any);
    click(view, 5, 5);
    await view.update();
    expectPixel(view.snapshot(), 90, 90, RED);
  });
});

describe('hit testing', () => {
  const hits = async (attributes: string) => {
    const view = await openView(svg(`<rect x="20" y="20" width="60" height="60" stroke-width="10" ${attributes}/>`));
    return [view.elementAt(50, 50) && 'fill', view.elementAt(17, 50) && 'stroke'].filter(Boolean).join(' ');
  };

  test.each([
    ['stroke="red"', 'fill stroke'],
    ['fill="none" stroke="red"', 'stroke'],
    ['opacity="0"', 'fill'],
    ['visibility="hidden"', ''],
    ['pointer-events="none"', ''],
    ['fill="none" pointer-events="visibleFill"', 'fill'],
    ['pointer-events="visibleStroke"', 'stroke'],
    ['fill="none" pointer-events="visible"', 'fill stroke'],
    ['visibility="hidden" pointer-events="painted"', 'fill'],
    ['visibility="hidden" pointer-events="stroke"', 'stroke'],
    ['visibility="hidden" fill="none" pointer-events="all"', 'fill stroke'],
    ['stroke="red" clip-path="circle(10px)"', 'fill'],
  ])('%s', async (attributes, expected) => {
    expect(await hits(attributes)).toBe(expected);
  });

  test('the parts of a text are targets, with their own cursors and links', async () => {
    const text =
      '<text id="t" y="40" font-size="40">M<tspan id="s" cursor="help">M</tspan><a id="a" href="x">M</a></text>';
    const view = await openView(svg(text));
    const told: string[] = [];
    view.on('cursor', (cursor) => told.push(cursor));
    view.on('link', ({ href }) => told.push(href));
    const take = recordEvents(view, 'click');
    for (const x of [15, 50, 85]) click(view, x, 30);
    expect(take()).toBe('click@t click@s click@a');
    expect(told.sort()).toEqual(['help', 'pointer', 'text', 'x']);
  });

  test('what the edge of the document cuts off is not hit', async () => {
    const view = await openView(svg('<rect x="-100" width="300" height="100"/>'), { width: 200, height: 100 });
    expect([20, 100, 180, 500].map((x) => view.elementAt(x, 50) !== null)).toEqual([false, true, false, false]);
  });
});

test('a bridge gets input in its own space, and keeps it while it has captured the pointer', async () => {
  const log: string[] = [];
  class Pad extends AbstractShapeBridge implements InputBridge {
    override readonly namespaceURI = 'urn:pad';
    readonly localName = 'pad';
    readonly focusable = true;
    readonly cursor = 'move';
    createPath = () => rectPath({ x: 0, y: 0, width: 20, height: 20 });
    handlePointer(_instance: unknown, { type, x, y, capture }: BridgePointerInput) {
      log.push(`${type} ${Math.round(x)},${Math.round(y)}`);
      if (type === 'down') capture();
    }
    handleKey(_instance: unknown, { type, key }: { type: string; key: string }) {
      log.push(`${type} ${key}`);
      return true;
    }
  }
  const view = await openView(svg('<g transform="translate(30) rotate(90)"><pad id="p" xmlns="urn:pad"/></g>'), {
    extensions: [{ registerTags: (context) => context.putBridge(new Pad()) }],
  });
  view.setTransform([2, 0, 0, 2, 10, 0]);
  down(view, 60, 20);
  expect(view.context.getCursorManager().cursor).toBe('move');
  move(view, 60, 200);
  up(view, 60, 200);
  move(view, 60, 90);
  view.key({ type: 'down', key: 'Tab' });
  expect(view.document.activeElement?.id).toBe('p');
  down(view, 60, 20);
  view.document.getElementById('p')!.remove();
  move(view, 0, 0);
  expect(log.slice(0, 5)).toEqual(['down 10,5', 'move 100,5', 'up 100,5', 'down Tab', 'down 10,5']);
  expect(log.slice(5)).toEqual([expect.stringMatching(/^cancel/)]);
});
