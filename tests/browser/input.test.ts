import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { openView, svg } from '../support/pictures.js';

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function inChromium(markup: string) {
  const page = await browser.newPage({ viewport: { width: 400, height: 200 } });
  await page.goto(`data:image/svg+xml,${encodeURIComponent(markup)}`);
  return page;
}

/** Runs in both user agents. */
function listen(document: Document, log: string[]) {
  const families = 'over out enter leave down up move'.split(' ').flatMap((name) => [`pointer${name}`, `mouse${name}`]);
  const others = 'click dblclick auxclick contextmenu gotpointercapture lostpointercapture keydown keypress keyup';
  for (const element of document.querySelectorAll('[id]')) {
    // In Chromium a focus listener makes an element focusable.
    const focus = element.hasAttribute('tabindex') ? ['focus', 'blur', 'focusin', 'focusout'] : [];
    for (const type of [...families, ...others.split(' '), ...focus]) {
      element.addEventListener(type, (event: any) => {
        if (event.target !== element) return;
        const { relatedTarget, button, buttons, detail, clientX, bubbles, cancelable, keyCode } = event;
        log.push(
          [type, element.id, relatedTarget?.id, button, buttons, detail, clientX, bubbles, cancelable, keyCode].join(),
        );
      });
    }
  }
  const grip = document.getElementById('grip')!;
  grip.addEventListener('pointerdown', (event) => grip.setPointerCapture(event.pointerId));
  document.getElementById('mute')!.addEventListener('pointerdown', (event) => event.preventDefault());
}

test('events come as they do in Chromium', async () => {
  const box = (x: number, more: string) => `<rect x="${x}" width="50" height="50" ${more}/>`;
  const markup = svg(
    `<g id="g">${box(0, 'id="a" tabindex="0"')}${box(50, 'id="b"')}</g>${box(100, 'id="grip" tabindex="0"')}
    ${box(150, 'id="mute"')}<use id="use" href="#thing"/><defs><g id="thing">${box(200, '')}</g></defs>`,
    'id="root" width="400" height="200"',
  );
  const steps = `move 10, down 0, move 60, up 0, move 70, down 0, up 0, down 0 2, up 0 2, move 20, down 2, up 2, move 30,
    down 0, down 1, up 1, up 0, move 110, down 0, move 60, move 210, up 0, move 160, down 0, move 170, up 0, move 210,
    down 0, up 0, move 300, move 10, down 0, up 0, key a, key ArrowLeft, key Tab, key Enter`;
  const page = await inChromium(markup);
  await page.evaluate(`(${listen})(document, (window.log = []))`);
  const view = await openView(markup);
  const log: string[] = [];
  listen(view.document, log);
  let x = 0;
  for (const step of steps.split(/,\s+/)) {
    const [type, value, clicks = '1'] = step.split(' ');
    if (type === 'key') {
      await page.keyboard.press(value);
      for (const half of ['down', 'up'] as const) view.key({ type: half, key: value });
    } else if (type === 'move') {
      x = Number(value);
      await page.mouse.move(x, 10);
      view.pointer({ type, x, y: 10 });
    } else if (type === 'down' || type === 'up') {
      await page.mouse[type]({ button: (['left', 'middle', 'right'] as const)[+value], clickCount: +clicks });
      view.pointer({ type, x, y: 10, button: +value });
    }
    expect.soft(log.splice(0), `${step} at ${x}`).toEqual(await page.evaluate('log.splice(0)'));
  }
});

test('hit testing agrees with Chromium away from edges', async () => {
  const rules = 'visiblePainted visibleFill visibleStroke visible painted fill stroke all none bounding-box'.split(' ');
  const looks = [
    'stroke="red"',
    'fill="none" stroke="red" stroke-dasharray="12"',
    'visibility="hidden"',
    'clip-path="url(#c)" stroke="red"',
    'fill="none" mask="url(#m)"',
  ];
  const shapes = rules.flatMap((rule, column) =>
    looks.map(
      (look, row) => `<path id="s${column}-${row}" d="M6 6H34V20L20 34H6Z" stroke-width="8" pointer-events="${rule}"
        transform="translate(${column * 40} ${row * 40})" ${look}/>`,
    ),
  );
  const resources = '<clipPath id="c"><circle cx="12" cy="12" r="14"/></clipPath><mask id="m"/>';
  const markup = svg(resources + shapes.join(''), 'id="root" width="400" height="200"');
  const points = Array.from({ length: 100 * 50 }, (_, at) => [(at % 100) * 4 + 1, Math.floor(at / 100) * 4 + 1]);
  const page = await inChromium(markup);
  const expected = await page.evaluate((all) => all.map(([x, y]) => document.elementFromPoint(x, y)?.id), points);
  const view = await openView(markup);
  const near = (x: number, y: number) =>
    [-0.2, 0.2].flatMap((dx) => [-0.2, 0.2].map((dy) => view.elementAt(x + dx, y + dy)?.id ?? 'root'));
  const wrong = points.flatMap(([x, y], at) => (near(x, y).includes(expected[at]!) ? [] : `${x},${y} ${expected[at]}`));
  expect(wrong).toEqual([]);
  expect(new Set(expected).size).toBeGreaterThan(30);
});
