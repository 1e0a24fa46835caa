import { expect, test } from 'vitest';
import { createBridgeContext } from '../../index.js';
import { inkBounds, openView, svg } from '../support/pictures.js';
import { page } from '../svg-dom/page.js';
import { box, FakeClock, moveX, timeline } from './support.js';

/** Plays on a fake clock, on which each frame takes `cost` milliseconds. */
async function play(timing: string, cost = 0) {
  const clock = new FakeClock();
  const view = await openView(svg(box(moveX(`from="0" to="80" ${timing}`))), { clock });
  const times: number[] = [];
  view.on('frame', () => {
    times.push(clock.time);
    clock.time += cost;
  });
  view.play();
  return { clock, view, times };
}

const ENDLESS = 'dur="4s" repeatCount="indefinite"';

test('a limit on the frame rate takes effect at once', async () => {
  const { clock, view, times } = await play(ENDLESS);
  view.context.setAnimationLimitingFPS(0.01);
  await clock.run(50);
  view.context.setAnimationLimitingFPS(10);
  await clock.run(500);
  expect(times).toEqual([100, 200, 300, 400, 500]);
});

test('a limit on the CPU counts the whole frame', async () => {
  const { clock, view, times } = await play(ENDLESS, 10);
  await clock.run(20);
  view.context.setAnimationLimitingCPU(0.25);
  await clock.run(200);
  expect(times.slice(1, 4).map((time, index) => Math.round(time - times[index]))).toEqual([40, 40, 40]);
});

test('slow frames are dropped, and the timeline keeps its pace', async () => {
  const { clock, view, times } = await play(ENDLESS, 500);
  await clock.run(20);
  view.context.setAnimationLimitingNone();
  await clock.run(1500);
  expect(times).toHaveLength(5);
  expect(inkBounds(view.snapshot())?.x).toBe(40);
});

test('with nothing active it sleeps until the next begin, an event or an edit', async () => {
  const { clock, view, times } = await play('begin="10s;click" dur="0.1s"');
  await clock.run(9000);
  expect([times, [...clock.timers].map(({ at }) => at)]).toEqual([[], [10_000]]);
  await clock.run(6000);
  expect([times[0], clock.timers.size]).toEqual([10_000, 0]);
  times.length = 0;
  view.pointer({ type: 'down', x: 10, y: 5 });
  view.pointer({ type: 'up', x: 10, y: 5 });
  await clock.run(1000);
  expect(times[0]).toBe(15_000);
  view.document.querySelector('rect')!.setAttribute('x', '50');
  await clock.run(100);
  expect(inkBounds(view.snapshot())?.x).toBe(50);
});

test('pausing holds the time and leaves no timer', async () => {
  const { clock, view } = await play(ENDLESS);
  await clock.run(250);
  view.pause();
  await clock.run(1000);
  expect([view.context.getAnimationEngine().currentTime, clock.timers.size]).toEqual([0.25, 0]);
});

test('limits out of range are rejected', async () => {
  const { context } = await timeline('');
  for (const fps of [0, -1, Number.NaN]) expect(() => context.setAnimationLimitingFPS(fps)).toThrow(/frame rate/);
  for (const share of [0, 1.5, Number.NaN]) expect(() => context.setAnimationLimitingCPU(share)).toThrow(/share/);
});

test('in the background, events and timers come at their times', async () => {
  const clock = new FakeClock();
  const { engine } = await timeline(box(moveX('by="1" begin="1s" dur="1s"')), { clock });
  const log: string[] = [];
  engine.onEvent(({ type }) => log.push(`${type} ${clock.time}`));
  engine.timers.set(() => log.push(`timer ${clock.time}`), 1.5);
  engine.runInBackground();
  await clock.run(5000);
  expect([log, clock.timers.size]).toEqual([['beginEvent 1000', 'timer 1500', 'endEvent 2000'], 0]);
});

test('each outermost svg of a page has a clock of its own', async () => {
  const moving = (id: string) => svg(`<rect id="${id}">${moveX('from="0" to="10" dur="10s"')}</rect>`);
  const context = await createBridgeContext(
    svg(`<p id="page" xmlns="http://www.w3.org/1999/xhtml">${moving('a')}${moving('b')}</p>`),
  );
  const { document } = context;
  const [page, a, b] = ['page', 'a', 'b'].map((id) => document.getElementById(id)!);
  const late = b.parent!;
  page.removeChild(late);
  document.root.removeChild(page);
  document.root = page;
  context.setDynamic(true);
  const engine = context.getAnimationEngine();
  engine.advanceTo(2);
  page.insertBefore(late);
  engine.advanceTo(3);
  engine.clockOf(a).pause();
  engine.advanceTo(7);
  engine.sample();
  expect([a.get('x'), b.get('x'), engine.clockOf(b).currentTime]).toEqual(['3', '5', 5]);
  context.dispose();
});

test('a window tells of each repeat, even if a script reads the time before the clock has called back', async () => {
  const clock = new FakeClock();
  const { $, loaded } = page('<svg><set attributeName="x" to="1" dur="1s" repeatCount="4"/></svg>', { clock });
  await loaded;
  const repeats: number[] = [];
  $('set').onrepeat = ({ detail }) => repeats.push(detail);
  await clock.run(100);
  clock.time += 9000;
  expect($('svg').getCurrentTime()).toBeGreaterThan(9);
  await clock.run(100);
  expect(repeats).toEqual([1, 2, 3]);
});
