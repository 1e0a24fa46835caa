import { expect, test } from 'vitest';
import { click, move, press } from '../support/input.js';
import { BLACK, expectPixel, LIME, openView, svg } from '../support/pictures.js';

const turningLime = (timing: string, more = '') =>
  svg(`<rect id="r" width="50" height="50"><set id="s" attributeName="fill" to="lime" ${timing}/></rect>${more}`);

test('events start and end an animation', async () => {
  const view = await openView(turningLime('begin="mouseover" end="accessKey(q)"'));
  view.seek(1);
  move(view, 5, 5);
  view.seek(2);
  await view.update();
  expectPixel(view.snapshot(), 5, 5, LIME);
  press(view, 'q');
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLACK);
});

test.each([
  ['indefinite', 0],
  ['7s', 7],
])('a link to an animation with begin="%s" starts it', async (begin, time) => {
  const view = await openView(turningLime(`begin="${begin}"`, '<a href="#s"><rect x="50" width="9" height="9"/></a>'));
  view.on('link', () => expect.unreachable());
  click(view, 55, 5);
  await view.update();
  expectPixel(view.snapshot(), 5, 5, LIME);
  expect(view.currentTime).toBe(time);
});

test('a playing view paints what input and timers change, unasked', async () => {
  const onclick = "setTimeout(() => requestAnimationFrame(() => this.setAttribute('fill', 'lime')), 20)";
  const view = await openView(svg(`<rect width="50" height="50" onclick="${onclick}"/>`), { scripts: 'trusted' });
  view.play();
  const frame = new Promise((resolve) => view.on('frame', resolve));
  click(view, 5, 5);
  expect(await frame).toMatchObject({ dirty: [{ x: 0, y: 0 }] });
  expectPixel(view.snapshot(), 5, 5, LIME);
});

test('a playing view that has gone idle paints the edit of a listener', async () => {
  const view = await openView(svg('<rect width="50" height="50"/>'));
  move(view, 5, 5);
  view.document.addEventListener('mousemove', (event) => (event.target as Element).setAttribute('fill', 'lime'));
  view.play();
  await new Promise((resolve) => setTimeout(resolve, 100));
  const frame = new Promise((resolve) => view.on('frame', resolve));
  move(view, 6, 6);
  await frame;
  expectPixel(view.snapshot(), 5, 5, LIME);
});

test('scripts hear of animations, measure with the SVG DOM, and may rewind the timeline', async () => {
  const onbegin = `onbegin="log.push(document.getElementById('r').getBBox().width)"`;
  const code = '<script>var log = []; setInterval(() => document.documentElement.setCurrentTime(0), 1000)</script>';
  const view = await openView(turningLime(`begin="0.5s" ${onbegin}`, code), { scripts: 'trusted', time: 2.75 });
  expect([...(view.document.defaultView as any).log]).toEqual([50, 50, 50]);
  expect(view.currentTime).toBeCloseTo(0.75);
});

test('client coordinates undo getScreenCTM, under any zoom', async () => {
  const view = await openView(svg('<rect id="r" width="50" height="50" transform="translate(10)"/>'), { scale: 2 });
  view.setTransform([2, 0, 0, 2, 20, 0]);
  const rect = view.document.querySelector('rect')!;
  const points: number[] = [];
  rect.addEventListener('click', ({ clientX, clientY }) => {
    const { x, y } = new view.document.defaultView!.DOMPoint(clientX, clientY).matrixTransform(
      rect.getScreenCTM()!.inverse(),
    );
    points.push(x, y);
  });
  click(view, 100, 40);
  expect(points).toEqual([10, 10]);
});

test('a listener may dispose the view', async () => {
  const view = await openView(turningLime('begin="click"'));
  view.document.addEventListener('pointerdown', () => view.dispose());
  view.pointer({ type: 'down', x: 5, y: 5 });
  await expect(view.update()).rejects.toMatchObject({ code: 'disposed' });
});
