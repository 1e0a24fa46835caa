import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { render } from '../../index.js';
import { BLUE, folderWith, LIME, pixelAt, RED, svg } from '../support/pictures.js';
import { startViewer } from '../support/viewer.js';
import { colorAt, paperOf, placeOf, show, showActualSize, showMarkup, soon, zoomOf } from './viewer-page.js';

const filled = (fill: string, attributes?: string) =>
  svg(`<rect width="100%" height="100%" fill="${fill}"/>`, attributes);
const middleOf = (page: Page) => soon(() => colorAt(page, 100, 50, 50));
const scrubberOf = (page: Page) =>
  page.locator('#scrubber').evaluate(({ valueAsNumber, max }: HTMLInputElement) => [valueAsNumber, Number(max)]);
const pixelsOfPng = (png: Buffer) => {
  const size = `width="${png.readUInt32BE(16)}" height="${png.readUInt32BE(20)}"`;
  return render(svg(`<image ${size} href="data:image/png;base64,${png.toString('base64')}"/>`, size));
};

test('dragging a slider of the colour picker changes the colour, and so do keys', async () => {
  const page = await show('examples/colour-picker.svg', ['--scripts']);
  const swatch = () => colorAt(page, 520, 100, 100);
  await soon(swatch).toEqual([232, 93, 117, 255]);
  await page.click('#zoom-out');
  await soon(() => page.textContent('#zoom')).toBe('106%');
  await page.mouse.move(...(await placeOf(page, 520, 222 + 93, 128)));
  await page.mouse.down();
  // The drag goes on below the slider, and off the document.
  await page.mouse.move(...(await placeOf(page, 520, 222 + 200, 260)), { steps: 5 });
  await page.mouse.up();
  await soon(swatch).toEqual([232, 200, 117, 255]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Home');
  await soon(swatch).toEqual([232, 200, 0, 255]);
});

test('the scrubber seeks, and play goes on from there', async () => {
  const steps =
    '<set attributeName="fill" to="lime" begin="100s" dur="100s"/><set attributeName="fill" to="blue" begin="200s" dur="100s"/>';
  const page = await showMarkup(svg(`<rect width="100" height="100" fill="red">${steps}</rect>`));
  const color = () => colorAt(page, 100, 50, 50);
  await soon(color).toEqual(RED);
  await page.locator('#scrubber').fill('199.8');
  await soon(color).toEqual(LIME);
  await page.selectOption('#limit', 'cpu 0.25');
  await page.getByRole('button', { name: 'Play' }).click();
  await soon(color).toEqual(BLUE);
  expect(await page.isVisible('#problems')).toBe(false);
});

test("a document's text is shown as text", async () => {
  const text = '<img src=x>';
  const escaped = text.replace('<', '&lt;');
  const page = await showMarkup(
    svg(
      `<a href="javascript:${escaped}"><title>${escaped}</title><rect width="100" height="100" rx="${escaped}"/></a>`,
    ),
  );
  await page.click('#problems-toggle');
  expect(await page.textContent('#problems')).toContain(text);
  await page.mouse.click(...(await placeOf(page, 100, 50, 80)));
  await soon(() => page.textContent('#toast')).toBe(`Link: javascript:${text}`);
  expect(await page.getAttribute('#picture', 'title')).toBe(text);
  expect(await page.locator('img, a').count()).toBe(0);
});

test.each([1, 2])('stripes are sharp at actual size in a window of odd size, at density %d', async (density) => {
  const stripes = Array.from({ length: 100 }, (_, row) => `M0 ${row * 2}h400v1H0z`).join('');
  const markup = svg(`<rect width="400" height="200" fill="#fff"/><path d="${stripes}"/>`, 'width="400" height="200"');
  const page = await showMarkup(markup, [], { viewport: { width: 1281, height: 721 }, deviceScaleFactor: density });
  await showActualSize(page);
  const { x, y } = await paperOf(page);
  const shot = await pixelsOfPng(await page.screenshot({ clip: { x: x + 9, y: y + 9, width: 40, height: 40 } }));
  expect(new Set(shot.pixels)).toEqual(new Set([0, 255]));
});

test('actual size outlasts a save, a resize and a reload', async () => {
  const page = await showMarkup(filled('red', 'width="400" height="200"'));
  await showActualSize(page);
  writeFileSync(page.file, filled('red', 'width="400" height="900"'));
  await soon(() => paperOf(page)).toMatchObject({ width: 400, height: 900 });
  await page.setViewportSize({ width: 1000, height: 700 });
  await soon(() => paperOf(page)).toMatchObject({ x: 300, width: 400, height: 900 });
  await page.reload();
  await soon(() => paperOf(page)).toMatchObject({ x: 300, width: 400, height: 900 });
  await zoomOf(page).toBe('100%');
});

test('a broken file opens with its error, and reloading outlasts its folder and follows its references', async () => {
  const page = await showMarkup('<svg>\n<g></svg>');
  expect(await page.textContent('#problems')).toContain('line 2');
  writeFileSync(page.file, filled('red'));
  await page.locator('#paper').waitFor();
  await middleOf(page).toEqual(RED);
  expect(await page.isVisible('#problems')).toBe(false);

  const folder = dirname(page.file);
  rmSync(folder, { recursive: true });
  await page.locator('#problems').waitFor();
  mkdirSync(folder);
  writeFileSync(join(folder, 'part.svg'), filled('lime'));
  writeFileSync(page.file, svg('<image href="part.svg" width="100" height="100"/>'));
  await middleOf(page).toEqual(LIME);
  writeFileSync(join(folder, 'part.svg'), filled('blue'));
  await middleOf(page).toEqual(BLUE);
});

test('an error in playback goes once frames paint again', async () => {
  const folder = folderWith({
    'a.svg': svg(
      `<rect width="100" height="100" fill="lime"/>
       <x:fault xmlns:x="urn:x"><set attributeName="opacity" to="0.5" begin="0.5s" dur="100s"/></x:fault>`,
    ),
    'fault.mjs': `import { AbstractGroupBridge } from '${new URL('../../dist/index.js', import.meta.url)}';
      class Fault extends AbstractGroupBridge {
        namespaceURI = 'urn:x';
        localName = 'fault';
        buildGraphicsNode({ style, context }) {
          if (style.opacity < 1) context.userAgent.budget.check('outputPixels', Infinity);
        }
      }
      export default { registerTags: (context) => context.putBridge(new Fault()) };`,
  });
  const page = await show(join(folder, 'a.svg'), ['--extension', join(folder, 'fault.mjs')]);
  await soon(() => page.textContent('#problems-toggle')).toBe('Error');
  await page.locator('#scrubber').fill('0.1');
  await soon(() => page.isVisible('#problems')).toBe(false);
});

test('a save takes away the tooltip and the cursor', async () => {
  const page = await showMarkup(svg('<rect width="100" height="100" cursor="help"><title>Old</title></rect>'));
  const hints = () => page.locator('#picture').evaluate(({ title, style }: HTMLElement) => [title, style.cursor]);
  await page.mouse.move(...(await placeOf(page, 100, 50, 50)));
  await soon(hints).toEqual(['Old', 'help']);
  writeFileSync(page.file, filled('red'));
  await soon(hints).toEqual(['', 'default']);
});

test('the scrubber rests at an end, keeps to a delayed loop, and has no length for a still', async () => {
  const moving = (timing: string) =>
    svg(`<rect width="9" height="9"><animate attributeName="x" to="90" ${timing}/></rect>`);
  const page = await showMarkup(moving('dur="0.3s" fill="freeze"'));
  await soon(() => scrubberOf(page)).toEqual([0.3, 0.3]);
  await page.waitForTimeout(450);
  expect(await scrubberOf(page)).toEqual([0.3, 0.3]);

  writeFileSync(page.file, moving('begin="7s" dur="0.4s" repeatCount="indefinite"'));
  await soon(async () => (await scrubberOf(page))[1]).toBe(7.4);
  await page.locator('#scrubber').fill('7.3');
  await page.getByRole('button', { name: 'Play' }).click();
  await page.waitForTimeout(700);
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.getByRole('button', { name: 'Play' }).waitFor();
  const [position] = await scrubberOf(page);
  expect(position).toBeGreaterThanOrEqual(7);
  await soon(() => colorAt(page, 100, ((position - 7) / 0.4) * 90 + 4.5, 4)).toEqual([0, 0, 0, 255]);

  writeFileSync(page.file, filled('red'));
  await soon(() => page.isDisabled('#scrubber')).toBe(true);
  expect(await scrubberOf(page)).toEqual([0, 0]);
});

test('scrubbing back runs a scripted document again', async () => {
  const script = `for (const [fill, time] of [['lime', 3000], ['blue', 6000]])
    setTimeout(() => document.querySelector('rect').setAttribute('fill', fill), time)`;
  const page = await showMarkup(svg(`<rect width="100" height="100" fill="red"/><script>${script}</script>`), [
    '--scripts',
  ]);
  for (const [seconds, color] of [
    ['7', BLUE],
    ['4', LIME],
    ['1', RED],
  ] as const) {
    await page.locator('#scrubber').fill(seconds);
    await middleOf(page).toEqual(color);
  }
});

test('the focused slider has a ring', async () => {
  const page = await showMarkup(svg('<w:slider xmlns:w="urn:tulis:widgets" x="20" y="50" length="60" value="50"/>'));
  const ring = () => soon(() => colorAt(page, 100, 50, 38.5));
  await ring().toEqual([0, 0, 0, 0]);
  await page.focus('#picture');
  await page.keyboard.press('Tab');
  await ring().toEqual([0x25, 0x63, 0xeb, 255]);
  await page.mouse.click(...(await placeOf(page, 100, 50, 90)));
  await ring().toEqual([0, 0, 0, 0]);
});

test('a document of 100% has the same CSS size at any density, and follows a change of it', async () => {
  const markup = svg('<rect width="100" height="100" fill="red"/>', 'width="100%" height="100%"');
  const page = await showMarkup(markup, [], { deviceScaleFactor: 1 });
  await showActualSize(page);
  const size = await page.textContent('#size');
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Emulation.setDeviceMetricsOverride', {
    width: 800,
    height: 500,
    deviceScaleFactor: 2,
    mobile: false,
  });
  await soon(() => page.getAttribute('#picture', 'width')).toBe('1600');
  expect([await page.textContent('#size'), await page.textContent('#zoom')]).toEqual([size, '100%']);
  expect([await colorAt(page, 800, 98, 98), await colorAt(page, 800, 102, 98)]).toEqual([RED, [0, 0, 0, 0]]);
});

test.each([
  ['--id', 'part'],
  ['--area', '100,200,60,40'],
])('%s has a true actual size', async (...flags) => {
  const part = '<rect id="part" x="100" y="200" width="60" height="40" fill="red"/>';
  const page = await showMarkup(svg(part, 'width="900" height="900"'), flags);
  await showActualSize(page);
  expect(await paperOf(page)).toMatchObject({ width: 60, height: 40 });
  expect([await colorAt(page, 60, 1, 1), await colorAt(page, 60, 59, 39)]).toEqual([RED, RED]);
});

test('on a phone every control is in reach, and the backdrop can be dark', async () => {
  const page = await showMarkup(svg('<circle r="bad"/>'), [], { viewport: { width: 375, height: 667 } });
  await page.locator('#problems-toggle').waitFor();
  const controls = await page.locator(':is(header, footer) :is(button, select, input)').all();
  expect(controls.length).toBeGreaterThan(10);
  for (const control of controls)
    await expect(control.boundingBox()).resolves.toSatisfy(
      ({ x, y, width, height }) => x >= 0 && x + width <= 375 && y + height <= 667 && width >= 24,
    );
  const backdrop = async () => {
    const { x, y } = await paperOf(page);
    return pixelAt(
      await pixelsOfPng(await page.screenshot({ clip: { x: x + 4, y: y + 4, width: 2, height: 2 } })),
      0,
      0,
    )[0];
  };
  expect(await backdrop()).toBeGreaterThan(230);
  await page.click('#backdrop');
  expect(await backdrop()).toBeLessThan(60);
});

test('the rate counts the frames that are shown', async () => {
  const spin =
    '<rect width="2" height="2"><animate attributeName="x" to="90" dur="1s" repeatCount="indefinite"/></rect>';
  const page = await showMarkup(svg(spin));
  await page.selectOption('#limit', 'none');
  // A slow browser, which draws five frames a second.
  await page.evaluate('void (requestAnimationFrame = (callback) => setTimeout(callback, 200))');
  await page.waitForTimeout(1500);
  await soon(() => page.textContent('#rate')).toMatch(/^[1-5] fps$/);
});

test('the controls are dead while the server is gone, and the page connects again', async () => {
  const page = await showMarkup(filled('red'));
  await page.viewer.stop();
  await soon(() => page.locator('button:enabled, select:enabled, input:enabled').count()).toBe(0);
  writeFileSync(page.file, filled('blue'));
  await startViewer(page.file, '--port', page.viewer.port);
  await middleOf(page).toEqual(BLUE);
  expect([await page.isEnabled('#zoom'), await page.isVisible('#toast')]).toEqual([true, false]);
});

const CLAIMING = svg(`<rect width="50" height="100" fill="red"/><script>
  const rect = document.querySelector('rect');
  for (const [type, fill] of [['wheel', 'lime'], ['touchmove', 'blue']])
    rect.addEventListener(type, (event) => { event.preventDefault(); rect.setAttribute('fill', fill) }, { passive: false });
</script>`);

test('the wheel and a pinch go to the document, and zoom where it lets them pass', async () => {
  const page = await showMarkup(CLAIMING, ['--scripts'], { hasTouch: true });
  const devTools = await page.context().newCDPSession(page);
  const pinch = async (x: number) => {
    const [left, top] = await placeOf(page, 100, x, 50);
    for (let reach = 10; reach <= 60; reach += 10) {
      const touchPoints = [-1, 1].map((side, id) => ({ id, x: left, y: top + side * reach }));
      await devTools.send('Input.dispatchTouchEvent', { type: reach === 10 ? 'touchStart' : 'touchMove', touchPoints });
      await page.waitForTimeout(100);
    }
    await devTools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  const turnWheel = async (x: number) => {
    await page.mouse.move(...(await placeOf(page, 100, x, 50)));
    await page.mouse.wheel(0, 200);
  };
  const width = async () => (await paperOf(page)).width;
  const fitted = await width();
  await turnWheel(25);
  await soon(() => colorAt(page, 100, 25, 50)).toEqual(LIME);
  await pinch(25);
  await soon(() => colorAt(page, 100, 25, 50)).toEqual(BLUE);
  expect(await width()).toBe(fitted);
  await turnWheel(75);
  await soon(width).toBeLessThan(fitted * 0.8);
  await pinch(75);
  await soon(width).toBeGreaterThan(fitted * 0.8);
});

const factsOf = (page: Page) =>
  page
    .locator('#facts dt')
    .evaluateAll((names) =>
      Object.fromEntries(names.map((name) => [name.textContent, name.nextElementSibling!.textContent])),
    );

test('the inspector outlines the element under the pointer, and tells what was made of it', async () => {
  const rect = '<rect id="box" x="5" y="10" width="20" height="30" stroke="blue"/>';
  const page = await showMarkup(svg(`\n<g fill="lime" transform="translate(5 10)">\n  ${rect}\n</g>`));
  await page.click('#inspect');
  await page.mouse.move(...(await placeOf(page, 100, 20, 30)));
  await soon(() => factsOf(page)).toMatchObject({
    'Line 3': rect,
    Bridge: expect.stringMatching(/^\w+Bridge$/),
    Node: expect.stringMatching(/^ShapeNode/),
    Bounds: '5, 10, 20 × 30',
    fill: 'rgb(0, 255, 0)',
    stroke: 'rgb(0, 0, 255)',
  });
  const outline = (await page.locator('#outline').boundingBox())!;
  const [left, top] = await placeOf(page, 100, 10, 20);
  expect(Math.hypot(outline.x - left, outline.y - top)).toBeLessThan(7);

  await page.mouse.click(...(await placeOf(page, 100, 20, 30)));
  await page.locator('#path button', { hasText: /^g$/ }).click();
  await soon(async () => (await factsOf(page)).Node).toBe('CompositeGraphicsNode, matrix(1 0 0 1 5 10)');
});

test('a warning leads to its element, and the frame can be saved', async () => {
  const page = await showMarkup(
    svg('<rect width="50" height="100" fill="red"/>\n<g/><rect id="odd" width="9" height="9" rx="?"/><g/>'),
  );
  await page.click('#problems-toggle');
  await page.click('#problems button');
  await soon(() => page.locator('#path button').allTextContents()).toEqual(['svg', 'rect#odd']);

  await showActualSize(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  const saved = await pixelsOfPng(readFileSync(await download.path()));
  expect([download.suggestedFilename(), saved.width, saved.height]).toEqual(['a.png', 150, 150]);
  expect([pixelAt(saved, 74, 99), pixelAt(saved, 75, 99)]).toEqual([RED, [0, 0, 0, 0]]);
});
