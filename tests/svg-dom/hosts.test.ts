import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { installSvgDom } from '../../agent/jsdom.js';
import { open } from '../../index.js';
import { expectPixel, openView, RED, svg } from '../support/pictures.js';
import { FONTS } from './fonts.js';
import { boxOf, entriesOf, page, thrownBy } from './page.js';

describe('a view', () => {
  test('answers through its own scene, and shows edits made through the SVG DOM', async () => {
    const view = await openView(svg('<rect width="10" height="10" fill="red"/>', 'viewBox="0 0 50 50"'), {
      width: 100,
    });
    const rect = view.document.querySelector('rect')!;
    rect.x.baseVal.value = 20;
    expect(boxOf(rect.getBoundingClientRect())).toEqual([40, 0, 20, 20]);
    await view.update();
    expectPixel(view.snapshot(), 50, 10, RED);
    expect(view.document.elementFromPoint(50, 10)).toBe(rect);
  });

  test('shares its zoom with currentScale and currentTranslate', async () => {
    const view = await openView(svg('<rect width="10" height="10" fill="red"/>'));
    const root = view.document.querySelector('svg')!;
    view.setTransform([2, 0, 0, 2, 5, 0]);
    expect([root.currentScale, root.currentTranslate.x]).toEqual([2, 5]);
    root.currentScale = 8;
    expect(entriesOf(view.document.querySelector('rect')!.getScreenCTM()!)).toEqual([8, 0, 0, 8, 5, 0]);
    await view.update();
    expectPixel(view.snapshot(), 80, 70, RED);
  });

  test.for(['static', 'interactive'] as const)('measures in the %s mode too', async (mode) => {
    const view = await openView(svg('<g transform="scale(2)"><circle r="4"/><text>ab</text></g>'), {
      mode,
      fonts: FONTS,
    });
    expect(boxOf(view.document.querySelector('circle')!.getBoundingClientRect())).toEqual([-8, -8, 16, 16]);
    expect(view.document.querySelector('text')!.getNumberOfChars()).toBe(2);
  });

  test('hands a caller’s document back when it is disposed', async () => {
    const { document, $ } = page(svg('<rect width="10" height="10"/>'), {}, { contentType: 'image/svg+xml' });
    const view = await open(document, { width: 300 });
    expect($('rect').getScreenCTM().a).toBe(3);
    view.dispose();
    $('rect').setAttribute('width', '7');
    expect([$('rect').getScreenCTM().a, $('rect').getBBox().width]).toEqual([1, 7]);
  });
});

test('text is measured character by character', () => {
  const { window, $ } = page(
    '<svg font-size="100" font-family="Arimo"><text x="10" y="90"> n\n n<tspan>nn</tspan></text></svg>',
    { fonts: FONTS },
  );
  const [text, tspan] = [$('text'), $('tspan')];
  // The advances of Arimo, in units of 1/2048 em.
  const [n, space] = [1139, 569].map((units) => (units * 100) / 2048);
  expect([text.getNumberOfChars(), tspan.getNumberOfChars()]).toEqual([5, 2]);
  expect(text.getComputedTextLength()).toBeCloseTo(4 * n + space);
  expect(tspan.getBBox().x).toBeCloseTo(10 + 2 * n + space);
  expect(tspan.textLength.baseVal.value).toBeCloseTo(2 * n);
  expect([text.getCharNumAtPosition(tspan.getExtentOfChar(1)), text.getCharNumAtPosition({ x: 0 })]).toEqual([4, -1]);
  expect(thrownBy(() => text.getSubStringLength(5, 1)).name).toBe('IndexSizeError');
  text.selectSubString(2, 2);
  expect(String(window.getSelection())).toBe('nn');
});

describe('SVG scripts in a window', () => {
  const html =
    '<script>log = []</script><svg onload="log.push(2)"><script>log.push(1)</script><script>fail()</script></svg>';

  test('stay off by default', async () => {
    const { window, loaded } = page(html);
    await loaded;
    expect([...window.log]).toEqual([2]);
  });

  test('run before load when they are trusted, and an error is a warning', async () => {
    const codes: string[] = [];
    const { window, loaded } = page(html, { scripts: 'trusted', onWarning: ({ code }) => codes.push(code) });
    await loaded;
    expect([[...window.log], codes]).toEqual([[1, 2], ['script-error']]);
    expect(() => installSvgDom(new JSDOM().window, { scripts: 'trusted' })).toThrow('runScripts');
  });
});
