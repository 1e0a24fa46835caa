import { expect, test } from 'vitest';
import { click, press, recordEvents } from '../../support/input.js';
import { BLACK, expectPixel, LIME, openView, svg } from '../../support/pictures.js';

const box = (id: string, x: number, more = '') => `<rect id="${id}" x="${x}" width="10" height="10" ${more}/>`;
const DOCUMENT = svg(
  `<style>rect:focus { fill: lime }</style>
  ${box('zero', 0, 'tabindex="0"')} ${box('minus', 10, 'tabindex="-1"')}
  <a id="link" href="next.svg">${box('inside', 20)}</a>
  ${box('two', 30, 'tabindex="2"')} ${box('one', 40, 'tabindex="1"')}
  ${box('hidden', 50, 'tabindex="0" visibility="hidden"')} <g display="none">${box('gone', 60, 'tabindex="0"')}</g>
  <defs>${box('unused', 70, 'tabindex="0"')}</defs><use href="#unused"/>`,
  'id="root" width="100" height="100"',
);

test('Tab visits positive indexes first, then the rest in order, and then leaves', async () => {
  const view = await openView(DOCUMENT);
  const tab = () => {
    press(view, 'Tab');
    return view.document.activeElement?.id;
  };
  expect([tab(), tab(), tab(), tab(), tab()]).toEqual(['one', 'two', 'zero', 'link', undefined]);
  click(view, 15, 5);
  expect(tab()).toBe('link');
  view.key({ type: 'down', key: 'Shift' });
  expect([tab(), tab()]).toEqual(['zero', 'two']);
});

test('a press moves the focus, with its events and :focus', async () => {
  const view = await openView(DOCUMENT);
  const take = recordEvents(view, 'focus blur focusin focusout');
  click(view, 5, 5);
  await view.update();
  expectPixel(view.snapshot(), 5, 5, LIME);
  click(view, 25, 5);
  click(view, 90, 90);
  expect(take()).toBe(
    'focus@zero focusin@zero blur@zero focusout@zero focus@link focusin@link blur@link focusout@link',
  );
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLACK);
});

test('keys go to the focus, or else to the root', async () => {
  const view = await openView(DOCUMENT);
  const take = recordEvents(view, 'keydown keypress keyup');
  const two = view.document.getElementById('two')!;
  two.focus();
  press(view, 'a');
  two.remove();
  press(view, 'ArrowUp');
  expect(take()).toBe('keydown@two keypress@two keyup@two keydown@root keyup@root');
  expect(view.document.activeElement).toBeNull();
});

test('Enter follows a link, and a cancelled Tab stays', async () => {
  const view = await openView(DOCUMENT);
  const links: string[] = [];
  view.on('link', ({ href }) => links.push(href));
  const focus = view.context.getFocusManager();
  expect(focus.focus(view.document.getElementById('inside'))).toBe(false);
  expect(focus.focus(view.document.getElementById('link'))).toBe(true);
  press(view, 'Enter');
  view.document.addEventListener('keydown', (event) => event.preventDefault());
  press(view, 'Tab');
  expect([links, focus.focused?.id]).toEqual([['next.svg'], 'link']);
});
