import { describe, expect, test, vi } from 'vitest';
import { AbstractShapeBridge, type ElementReader, ellipsePath, type ShapeNode, type SvgView } from '../../index.js';
import { move } from '../support/input.js';
import { BLUE, expectFresh, expectPixel, openView, svg } from '../support/pictures.js';

/** A shape that counts how often it is built. */
function counted() {
  const builds = vi.fn();
  class DotBridge extends AbstractShapeBridge {
    override readonly namespaceURI = 'urn:test';
    readonly localName = 'dot';
    createPath(reader: ElementReader) {
      builds();
      return ellipsePath(80, 80, 10 * reader.style.opacity, 10);
    }
  }
  return { builds, extensions: [{ registerTags: (context) => context.putBridge(new DotBridge()) }] };
}

const DOT = '<dot xmlns="urn:test"/>';
const $ = (view: SvgView, selector: string) => view.document.querySelector(selector)!;

describe('an edit of a group', () => {
  test.each([
    ['opacity', '.5', 0],
    ['transform', 'rotate(3)', 0],
    ['style', 'cursor: move; filter: blur(1px)', 0],
    ['fill', 'red', 1],
  ])('%s="%s" builds its child %i times', async (name, value, count) => {
    const { builds, extensions } = counted();
    const view = await openView(svg(`<g>${DOT}</g>`), { extensions });
    builds.mockClear();
    $(view, 'g').setAttribute(name, value);
    await view.update();
    expect(builds).toHaveBeenCalledTimes(count);
    await expectFresh(view, { extensions });
  });

  test('reaches what says inherit, in place or in a resource', async () => {
    const mask = '<mask id="m" opacity="inherit"><rect width="99" height="99" fill="#fff" opacity="inherit"/></mask>';
    const view = await openView(
      svg(`<g>${mask}<rect width="40" height="40" opacity="inherit"/></g><circle r="90" mask="url(#m)"/>`),
    );
    for (const opacity of ['.5', '.2']) {
      $(view, 'g').setAttribute('opacity', opacity);
      await expectFresh(view);
    }
  });

  test('changes the cursor over its children', async () => {
    const view = await openView(
      svg('<g><a><text y="20">Over <tspan>here</tspan></text><rect y="50" width="9" height="9"/></a></g>'),
    );
    $(view, 'g').setAttribute('cursor', 'move');
    move(view, 5, 55);
    expect(view.context.getCursorManager().cursor).toBe('move');
  });
});

test('a move or a new paint reads no outline again, and an extension’s shape follows all that it read', async () => {
  const { builds, extensions } = counted();
  const view = await openView(svg(`<rect width="20" height="20" rx="4"/>${DOT}`), { extensions });
  const createPath = vi.spyOn(view.context.getBridge($(view, 'rect')) as AbstractShapeBridge, 'createPath');
  for (const [name, value] of [
    ['transform', 'scale(2)'],
    ['fill', 'red'],
    ['opacity', '.5'],
    ['class', 'a'],
  ]) {
    for (const selector of ['rect', 'dot']) $(view, selector).setAttribute(name, value);
    await view.update();
  }
  expect([createPath.mock.calls.length, builds.mock.calls.length]).toEqual([0, 5]);
  expect((view.context.getGraphicsNode($(view, 'dot')) as ShapeNode).path.bounds?.width).toBe(10);
  await expectFresh(view, { extensions });
});

test('a condition takes a plain shape away, and brings it back', async () => {
  const view = await openView(svg('<rect width="20" height="20"/>'));
  for (const language of ['de', 'en']) {
    $(view, 'rect').setAttribute('systemLanguage', language);
    await expectFresh(view);
  }
});

test('an interactive view follows :hover without building the rest', async () => {
  const { builds, extensions } = counted();
  const body = `<style>rect:hover { color: blue } rect { fill: currentColor }</style><rect width="20" height="20"/>${DOT}`;
  const view = await openView(svg(body), { mode: 'interactive', extensions });
  builds.mockClear();
  move(view, 5, 5);
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLUE);
  expect([builds.mock.calls.length, view.context.getUpdateManager()]).toEqual([0, undefined]);
});

describe('in a run of edits, the DOM', () => {
  const markup = svg('<g class="a"><rect x="1" width="9" height="9"/><text y="40">one</text></g>');
  async function busyView() {
    const view = await openView(markup);
    const [rect, text] = [$(view, 'rect'), $(view, 'text')];
    return { view, rect, text, window: view.document.defaultView!, begin: () => rect.setAttribute('width', '10') };
  }

  test('answers queries with the newest values', async () => {
    const { view, rect, begin } = await busyView();
    const byClass = view.document.getElementsByClassName('b');
    begin();
    for (const x of [5, 7]) {
      expect(view.document.querySelector(`[x="${x}"]`)).toBeNull();
      rect.setAttribute('x', x as never);
      expect([view.document.querySelector(`[x="${x}"]`), rect.getAttributeNode('x')!.value]).toEqual([rect, `${x}`]);
    }
    expect(byClass.length).toBe(0);
    $(view, 'g').setAttribute('class', 'b');
    expect([byClass.length, $(view, 'g').classList.contains('b')]).toEqual([1, true]);
    rect.removeAttribute('x');
    expect(() => (rect as any).setAttribute('width')).toThrow(/2 arguments/);
    await expectFresh(view);
  });

  test('still tells other observers', async () => {
    const { view, rect, text, window, begin } = await busyView();
    for (const watched of [view.document, $(view, 'g')]) {
      const observer = new window.MutationObserver(() => {});
      begin();
      observer.observe(watched, { subtree: true, attributes: true, childList: true, characterData: true });
      rect.setAttribute('x', '3');
      text.textContent = 'two';
      text.firstChild!.nodeValue = 'three';
      expect(observer.takeRecords().map(({ type }) => type)).toEqual(['attributes', 'childList', 'characterData']);
      observer.disconnect();
    }
  });

  test('replaces a text node that a script has seen', async () => {
    const { view, text, begin } = await busyView();
    const { childNodes } = text;
    for (const look of [() => text.firstChild!, () => childNodes[0]]) {
      begin();
      for (const content of ['two', 'three']) text.textContent = content;
      const held = look();
      text.textContent = 'four';
      text.textContent = 'five';
      expect([held.nodeValue, held.parentNode]).toEqual(['three', null]);
      await expectFresh(view);
      begin();
      (text.firstChild as Text).data = 'six';
      await expectFresh(view);
    }
  });
});

test.each([
  '.on { fill: red }',
  '.on circle { fill: red }',
  '.on + g circle { fill: red }',
  ':is(.on) ~ g { fill: red }',
  'g:not(.on) > * { fill: red }',
  '.on { & + g { fill: red } }',
  'svg:has(.on) { fill: red }',
  'g:nth-child(1 of g:not(.on)) { fill: red }',
])('a new class reaches as far as %s', async (rule) => {
  const view = await openView(
    svg(`<style><![CDATA[${rule}]]></style><g><circle r="30"/></g><g><circle cx="70" r="30"/></g>`),
  );
  $(view, 'g').setAttribute('class', 'on');
  expect((await view.update()).dirty).not.toEqual([]);
  await expectFresh(view);
});
