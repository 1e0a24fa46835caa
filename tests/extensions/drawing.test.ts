import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Slider, sliderExtension } from '../../extensions/slider/index.js';
import {
  AbstractGraphicsNodeBridge,
  AbstractMarkupBridge,
  buildMarkup,
  buildText,
  CompositeGraphicsNode,
  EventDispatcher,
  linearGradientPaint,
  markup,
  patternPaint,
  radialGradientPaint,
  readColor,
  rectPath,
  ShapeNode,
} from '../../index.js';
import { CLEAR, draw, expectPixel, inkBounds, openView, RED, svg } from '../support/pictures.js';
import { FONT_FILES, FONTS } from '../svg-dom/fonts.js';
import { boxOf, entriesOf } from '../svg-dom/page.js';

const BLUE = [0, 0, 255, 255];
const using = (...bridges: any[]) => ({
  fonts: FONTS,
  extensions: [{ registerTags: (context: any) => bridges.forEach((bridge) => void context.putBridge(bridge)) }],
});

class Badge extends AbstractMarkupBridge {
  override readonly namespaceURI = 'urn:x';
  readonly localName = 'badge';

  createMarkup(instance: any) {
    const label = instance.get('label') && markup`<text y="60">${instance.get('label')}</text>`;
    return markup`<rect class="plate" width="${instance.number('size')}" height="20"/>${label}`;
  }
}

class Label extends AbstractGraphicsNodeBridge<CompositeGraphicsNode> {
  override readonly namespaceURI = 'urn:x';
  readonly localName = 'label';
  createGraphicsNode = () => new CompositeGraphicsNode();

  override buildGraphicsNode(instance: any, node: CompositeGraphicsNode) {
    node.setChildren([buildText(instance, instance.get('says'), { x: 5, y: 50 })]);
  }
}

describe('markup and text', () => {
  test('are drawn as the same SVG would be, and values stay text', async () => {
    const says = 'a&lt;/text>&amp;"';
    const style = '<style>.plate { fill: red }</style>';
    const made = `${style}<g font-size="20" fill="blue"><badge xmlns="urn:x" size="30" label='${says}'/><label xmlns="urn:x" says='${says}'/></g>`;
    const written = `${style}<g font-size="20" fill="blue"><rect class="plate" width="30" height="20"/><text y="60">${says}</text><text x="5" y="50">${says}</text></g>`;
    const [ours, expected] = await Promise.all(
      [made, written].map((body) => draw(body, using(new Badge(), new Label()))),
    );
    expect(inkBounds(expected)!.height).toBeGreaterThan(55);
    expect(ours.pixels).toEqual(expected.pixels);
  });

  test('follow edits, and the element has geometry, a style and events', async () => {
    const view = await openView(
      svg('<badge xmlns="urn:x" size="30" transform="translate(10 5)" fill="red"/>'),
      using(new Badge()),
    );
    const root = view.document.querySelector('svg')!;
    const badge = root.firstChild as SVGGraphicsElement;
    badge.setAttribute('size', '50');
    badge.style.fill = 'blue';
    await view.update();
    expectPixel(view.snapshot(), 55, 10, BLUE);
    expect([boxOf(badge.getBBox()), boxOf(badge.getBoundingClientRect())]).toEqual([
      [0, 0, 50, 20],
      [10, 5, 50, 20],
    ]);
    expect(entriesOf(badge.getScreenCTM()!)).toEqual([1, 0, 0, 1, 10, 5]);
    expect(view.document.defaultView!.getComputedStyle(badge).fill).toBe('rgb(0, 0, 255)');
    const area = Object.assign(root.createSVGRect(), { x: 55, width: 30, height: 30 });
    expect([[...root.getIntersectionList(area, null)], [...root.getEnclosureList(area, null)]]).toEqual([[badge], []]);
    const heard: unknown[] = [];
    for (const type of ['mouseenter', 'mouseover', 'click', 'pick'])
      badge.addEventListener(type, (event: any) => heard.push(type, event.detail));
    for (const type of ['move', 'down', 'up'] as const) view.pointer({ type, x: 20, y: 10 });
    view.context.part(EventDispatcher).fire(badge, 'pick', { detail: { at: 3 } });
    expect(heard).toEqual(['mouseover', 0, 'mouseenter', 0, 'click', 1, 'pick', { at: 3 }]);
  });
});

describe('a paint bridge', () => {
  const server = (createPaint: any) => using({ namespaceURI: 'urn:x', localName: 'paint', createPaint });
  const painted = (inside: string, attributes = '') =>
    `<x:paint xmlns:x="urn:x" id="p" ${attributes}>${inside}</x:paint><rect width="100" height="100" fill="url(#p)"/>`;
  const STOPS = '<stop offset=".5" stop-color="red"/><stop offset=".5" stop-color="blue"/>';

  test('reads lengths and stops, and gives gradients', async () => {
    const linear = server((_: any, { reader, stops }: any) =>
      linearGradientPaint({ x: 0, y: 0 }, { x: reader.length('to', 'x'), y: 0 }, stops()),
    );
    const view = await openView(svg(painted(STOPS, 'to="50%"')), linear);
    expectPixel(view.snapshot(), 30, 5, BLUE);
    view.document.getElementById('p')!.setAttribute('to', '80');
    await view.update();
    expectPixel(view.snapshot(), 30, 5, RED);
    const radial = await draw(
      painted(STOPS),
      server((_: any, { stops }: any) => radialGradientPaint({ x: 50, y: 50 }, 20, stops())),
    );
    expectPixel(radial, 55, 50, RED);
    expectPixel(radial, 50, 65, BLUE);
  });

  test('gives patterns of its children, or of markup', async () => {
    const tile = { width: 10, height: 10 };
    const ofChildren = server((_: any, { content }: any) => patternPaint(content(), tile));
    const ofMarkup = server((_: any, { user, reader }: any) => {
      expect(readColor(reader, 'ink')).toMatchObject({ r: 255, g: 0, a: 1 });
      return patternPaint(buildMarkup(user, markup`<rect width="5" height="9" fill="${reader.get('ink')}"/>`), tile);
    });
    for (const options of [ofChildren, ofMarkup]) {
      const picture = await draw(painted('<rect width="5" height="9" fill="red"/>', 'ink="red"'), options);
      expectPixel(picture, 42, 42, RED);
      expectPixel(picture, 47, 42, CLEAR);
    }
  });

  test('whose markup is painted with itself does not go on for ever', async () => {
    const endless = server((_: any, { user }: any) =>
      patternPaint(buildMarkup(user, '<rect width="5" height="9"/>'), { width: 9, height: 9 }),
    );
    await expect(draw(painted(''), endless)).rejects.toMatchObject({ code: 'limit-exceeded' });
  });
});

test('a bridge that throws is reported with its element and line', async () => {
  const cause = new RangeError('no size');
  const fail = () => {
    throw cause;
  };
  const bridges = using(Object.assign(new Badge(), { createMarkup: fail }), {
    namespaceURI: 'urn:x',
    localName: 'paint',
    createPaint: fail,
  });
  await expect(draw('<g>\n<x:badge xmlns:x="urn:x"/></g>', bridges)).rejects.toMatchObject({
    code: 'bridge-failed',
    message: 'The bridge of <x:badge> on line 2 failed: no size',
    line: 2,
    cause,
  });
  await expect(
    draw('<rect width="9" height="9" fill="url(#p)"/>\n\n<paint xmlns="urn:x" id="p"/>', bridges),
  ).rejects.toMatchObject({ line: 3 });
});

describe('a context', () => {
  const TEXT = svg('<text y="50" font-size="40" font-family="Brand" fill="red">i i</text>');

  test('takes another text painter', async () => {
    const view = await openView(TEXT, { fonts: FONTS });
    expectPixel(view.snapshot(), 14, 40, CLEAR);
    view.context.setTextPainter({
      paint: ({ shapes }) =>
        shapes.map(({ geometryBounds, style }) =>
          Object.assign(new ShapeNode(), { path: rectPath(geometryBounds!), style }),
        ),
    });
    await view.update();
    expectPixel(view.snapshot(), 14, 40, RED);
    view.context.setTextPainter(null);
    await view.update();
    expectPixel(view.snapshot(), 14, 40, CLEAR);
  });

  test('takes a resolver of font families', async () => {
    const view = await openView(TEXT, { fonts: FONTS });
    const text = view.document.querySelector('text')!;
    const plain = text.getComputedTextLength();
    view.context.setFontFamilyResolver({
      resolve: (family) => (family === 'Brand' ? readFileSync(FONT_FILES[2]) : undefined),
    });
    expect(text.getComputedTextLength()).toBeGreaterThan(plain + 4);
    view.context.setFontFamilyResolver({ resolve: () => 'Arimo' });
    expect(text.getComputedTextLength()).toBe(plain);
  });
});

test('a Slider finds points on its track, and makes elements from pSVG', async () => {
  const view = await openView(svg('<g transform="translate(10 0) scale(2)"/>'), { extensions: [sliderExtension] });
  const group = view.document.querySelector('g')!;
  const slider = new Slider(5, 10, 30, 90);
  expect(() => slider.findPosition(0, 0)).toThrow('realized');
  slider.realize(group);
  expect(slider.getUserCoordinate(group, 30, 40)).toMatchObject({ x: 10, y: 20 });
  expect([slider.findPosition(0, 50), slider.findPosition({ clientX: 99, clientY: 10 })]).toEqual([15, -5]);
  const made = slider.textToSVG('<rect width="{$length / 2}"/>');
  expect([made.localName, made.getAttribute('width'), made.parentNode]).toEqual(['rect', '15', null]);
});
