import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Slider, sliderExtension } from '../../extensions/slider/index.js';
import { render } from '../../index.js';
import { BLUE, CLEAR, differingBytes, expectFresh, openView, pixelAt, RED, svg } from '../support/pictures.js';

const THUMB = [0x25, 0x63, 0xeb, 255];
const options = { extensions: [sliderExtension], fonts: { system: false } };
const page = (body: string) => svg(body, 'xmlns:w="urn:tulis:widgets" width="640" height="300"');
const slider = (attributes = '', children = '') =>
  `<w:slider id="s" x="20" y="50" length="200" ${attributes}>${children}</w:slider>`;

async function openSlider(body: string) {
  const view = await openView(page(body), options);
  const element = view.document.getElementById('s')!;
  const events: string[] = [];
  for (const type of ['input', 'change']) {
    view.document.addEventListener(type, ({ target }: any) => events.push(`${type} ${target.getAttribute('value')}`));
  }
  const pointer = (type: 'down' | 'move' | 'up', x: number, y = 50, button = 0) => view.pointer({ type, x, y, button });
  const value = () => Number(element.getAttribute('value'));
  const pixel = async (x: number, y = 50) => {
    await view.update();
    return pixelAt(view.snapshot(), x, y);
  };
  return { view, element, events, pointer, value, pixel, root: view.document.documentElement };
}

describe('the element', () => {
  test.each([
    ['', 20, 50],
    ['value="25"', 70, 50],
    ['value="500"', 220, 50],
    ['min="10" max="0" value="2"', 180, 50],
    ['direction="90" value="50"', 20, 150],
    ['step="50" value="40"', 120, 50],
    ['min="3" max="3"', 20, 50],
  ])('with %s draws its thumb at %i, %i in a one-shot render', async (attributes, x, y) => {
    const picture = await render(page(slider(attributes)), options);
    expect([pixelAt(picture, x, y), picture.warnings]).toEqual([THUMB, []]);
  });

  test('warns of bad attributes, and uses the defaults', async () => {
    const picture = await render(page(slider('step="-1" max="lots" value="50"')), options);
    expect(picture.warnings.map(({ code }) => code)).toEqual(['bad-value', 'bad-value']);
    expect(pixelAt(picture, 120, 50)).toEqual(THUMB);
  });

  test('is set by a press, and dragged anywhere until the release', async () => {
    const { pointer, events, pixel } = await openSlider(slider());
    pointer('move', 60);
    pointer('down', 100, 50, 2);
    pointer('up', 100, 50, 2);
    pointer('down', 70);
    pointer('move', 70, 60);
    pointer('move', 900, -80);
    pointer('move', 120, 250);
    pointer('up', 120, 250);
    pointer('move', 40);
    expect(events).toEqual(['input 25', 'input 100', 'input 50', 'change 50']);
    expect(await pixel(120)).toEqual(THUMB);
  });

  test('follows the pointer under any direction, transform, zoom and pan', async () => {
    const { view, element, pointer, value } = await openSlider(`<g>${slider('min="7" max="-3"')}</g>`);
    const angle = fc.integer({ min: -720, max: 720 });
    const turn = (degrees: number, [x, y]: number[]) => {
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      return [x * cos - y * sin, x * sin + y * cos];
    };
    view.setTransform([2, 0, 0, 2, -30, 10]);
    const property = fc.property(angle, angle, fc.integer({ min: 0, max: 200 }), (direction, rotation, distance) => {
      element.setAttribute('direction', String(direction));
      element.parentElement!.setAttribute('transform', `translate(150 70) rotate(${rotation}) scale(0.25 0.125)`);
      const [along, across] = turn(direction, [distance, 2]);
      const [x, y] = turn(rotation, [(20 + along) / 4, (50 + across) / 8]);
      for (const type of ['down', 'up'] as const) pointer(type, (150 + x) * 2 - 30, (70 + y) * 2 + 10);
      expect(value()).toBeCloseTo(7 - distance / 20, 6);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test.each([
    ['value="50"', 'ArrowRight ArrowUp ArrowLeft PageDown End ArrowRight Home', [51, 52, 51, 41, 100, 100, 0]],
    ['max="1" step="0.1" value="0.1"', 'ArrowRight ArrowRight ArrowDown', [0.2, 0.3, 0.2]],
    ['min="10" max="0" step="3"', 'ArrowRight End Home', [7, 1, 10]],
  ])('with %s takes the keys %s once it has the focus', async (attributes, keys, expected) => {
    const { view, events, value } = await openSlider(slider(attributes));
    view.key({ type: 'down', key: 'End' });
    expect(events).toEqual([]);
    view.key({ type: 'down', key: 'Tab' });
    const values = keys.split(' ').map((key) => {
      for (const type of ['down', 'up'] as const) view.key({ type, key });
      return value();
    });
    expect(values).toEqual(expected);
    expect(events.slice(0, 2)).toEqual([`input ${expected[0]}`, `change ${expected[0]}`]);
  });

  test('follows its value attribute, and repaints only where the thumb was and is', async () => {
    const { view, element, events } = await openSlider('<w:slider id="s" x="20" y="50" length="600" value="50"/>');
    element.setAttribute('value', '52');
    expect((await view.update()).dirty).toEqual([{ x: 308, y: 38, width: 36, height: 24 }]);
    expect(view.elementAt(332, 50)).toBe(element);
    expect(events).toEqual([]);
    await expectFresh(view, options);
  });

  test('can have its value animated', async () => {
    const body = slider('value="0"', '<animate attributeName="value" from="0" to="100" dur="4s"/>');
    expect(pixelAt(await render(page(body), { ...options, time: 1 }), 70, 50)).toEqual(THUMB);
    const { view, pixel, value } = await openSlider(body);
    view.seek(3);
    expect([await pixel(170), value()]).toEqual([THUMB, 0]);
  });

  test('can have its direction animated', async () => {
    const body = slider('value="50"', '<animate attributeName="direction" from="0" to="180" dur="2s"/>');
    expect(pixelAt(await render(page(body), { ...options, time: 1 }), 20, 150)).toEqual(THUMB);
  });

  test('is restyled by pSVG, which follows edits', async () => {
    const { view, element, pixel } = await openSlider(
      `<linearGradient id="g"><stop stop-color="blue"/></linearGradient>${slider(
        'tint="red"',
        `<w:body><rect y="10" width="{$length / 2}" height="4" fill="url(#g)"/></w:body>
         <w:thumb><circle r="{4 + $value / 10}" fill="\${tint}"/></w:thumb>`,
      )}`,
    );
    expect([await pixel(118, 62), await pixel(122, 62), await pixel(28)]).toEqual([BLUE, CLEAR, CLEAR]);
    element.setAttribute('value', '100');
    expect(await pixel(230)).toEqual(RED);
    element.querySelector('circle')!.setAttribute('cy', '$size');
    expect(await pixel(230, 250)).toEqual(RED);
    element.firstChild!.remove();
    await expectFresh(view, options);
  });
});

describe('the class', () => {
  test('makes the element, and calls back when the user moves it', async () => {
    const { view, root, pointer } = await openSlider('');
    const callback = vi.fn();
    const made = new Slider(20, 50, 200, 0, callback);
    made.realize(root);
    await view.update();
    expect(differingBytes(view.snapshot(), await render(page(slider()), options), 40)).toBe(0);
    expect(made.nodes.parent).toBe(root);
    expect([made.nodes.body?.isConnected, made.nodes.thumb?.isConnected]).toEqual([true, true]);
    pointer('down', 70);
    expect(made.active).toBe(true);
    pointer('up', 70);
    expect([made.active, made.value, callback.mock.calls]).toEqual([false, 25, [[25]]]);
  });

  test.each([true, false])('keeps the value in range (realized: %s)', async (realized) => {
    const callback = vi.fn();
    const made = new Slider(20, 50, 200, 0, callback);
    if (realized) made.realize((await openSlider('')).root);
    const after = (change: () => void) => {
      change();
      return made.value;
    };
    expect([
      after(() => made.setMin(10)),
      after(() => made.setValue(500)),
      after(() => made.setMax(60)),
      after(() => made.setMax(100)),
      after(() => made.setMinmax(300, 200)),
      after(() => made.setPosition(50, true)),
      after(() => made.setValue(210, true)),
    ]).toEqual([10, 100, 60, 60, 200, 275, 210]);
    expect(callback.mock.calls).toEqual([[275], [210]]);
    expect(() => made.setValue(Number.NaN)).toThrow(/value must be a number/);
  });

  async function realized(bodyText: string, properties = {}) {
    const opened = await openSlider('');
    const made = Object.assign(new Slider(20, 50, 200, 0, null, bodyText), properties);
    made.realize(opened.root);
    await opened.view.update();
    return { ...opened, made, body: made.nodes.body!, warnings: opened.view.snapshot().warnings };
  }

  test.each([
    ['rgb($shade,$shade,$shade)', 'rgb(9,9,9)'],
    [`\${direction}-wise`, '0-wise'],
    [`{$size + 5} {\${shade} * (1 + 1) - -2}`, '205 20'],
    [`{$shade < 10 && !$value ? "a}" : 'b'}`, 'a}'],
    ['{$shade &gt; 10}', 'false'],
    ['{Math.max(1, sqrt($shade))} {Math.PI.toFixed(2)}', '3 3.14'],
    [`$$5 {'{'}`, '$5 {'],
  ])('works out %s', async (text, expected) => {
    const { body, warnings } = await realized(`<desc>${text}</desc>`, { shade: 9 });
    expect([body.textContent, warnings]).toEqual([expected, []]);
  });

  test.each([
    '{process.exit(1)}',
    `{$x.constructor.constructor('return 1')()}`,
    `{Math['constructor']}`,
    '{Math.constructor(1)}',
    '{this}',
    '{$x = 1}',
    '{1 / 0}',
    '$constructor',
    '$nodes',
    '$missing',
  ])('refuses %s with a warning', async (text) => {
    const { body, warnings } = await realized(`<desc>${text}</desc>`);
    expect([body.textContent, warnings.map(({ code }) => code)]).toEqual([text, ['bad-psvg']]);
  });

  test('keeps substituted values as text', async () => {
    const label = `"/><rect width="999" height="999"/>]]>&amp; $x {1 + 1} \uf8f00\uf8f1`;
    const { body, root } = await realized('<desc class="$label">{$label}</desc>', { label });
    expect([body.textContent, body.getAttribute('class'), root.querySelector('rect')]).toEqual([label, label, null]);
    await expect(realized('<$label/>', { label: 'script' })).rejects.toMatchObject({ code: 'malformed-xml' });
  });

  test('does not move markup that has placed itself, and refreshes it', async () => {
    const { pixel, made } = await realized('<rect x="$x" y="$y" width="{$value + 30}" height="40" fill="red"/>');
    expect([await pixel(21, 88), await pixel(60, 88)]).toEqual([RED, CLEAR]);
    made.setValue(50);
    expect(await pixel(60, 88)).toEqual(RED);
  });
});
