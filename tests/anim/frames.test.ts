import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Frame, type FramesOptions, frames, timelineOf } from '../../index.js';
import { differingBytes, draw, inkBounds, openView, svg } from '../support/pictures.js';
import { box, moveX } from './support.js';

const fonts = { system: false };
const ramp = (timing: string) => moveX(`from="0" to="80" ${timing}`);

async function all(markup: string, options: FramesOptions) {
  const list: Frame[] = [];
  for await (const frame of frames(markup, { fonts, ...options })) list.push(frame);
  return list;
}

describe('frames', () => {
  test('gives fps × duration frames from `time` on, each as render draws it', async () => {
    const body = box(ramp('dur="4s"'));
    const list = await all(svg(body), { fps: 2, duration: 1.5, time: 1 });
    expect(list.map((frame) => [frame.time, frame.count, inkBounds(frame)?.x])).toEqual([
      [1, 3, 20],
      [1.5, 3, 30],
      [2, 3, 40],
    ]);
    expect(differingBytes(list[2], await draw(body, { time: 2 }))).toBe(0);
  });

  test('repaints only what changes', async () => {
    const [first, second, third] = await all(
      svg(box('<set attributeName="x" to="20" begin="2s"/>'), 'width="600" height="600"'),
      { fps: 1, duration: 3 },
    );
    const area = ({ dirty }: Frame) => dirty.reduce((sum, { width, height }) => sum + width * height, 0);
    expect([area(first), area(second)]).toEqual([360_000, 0]);
    expect(area(third)).toBeGreaterThan(0);
    expect(area(third)).toBeLessThan(36_000);
  });

  test.each([
    ['', 1],
    [ramp('dur="1s" fill="freeze"'), 11],
    [ramp('dur="1s" repeatCount="indefinite"'), 10],
  ])('with no duration, %s takes %d', async (animation, count) => {
    expect(await all(svg(box(animation)), { fps: 10 })).toHaveLength(count);
  });

  test('a very long animation needs a duration', async () => {
    await expect(all(svg(box(ramp('dur="9h"'))), {})).rejects.toThrow(/give a duration/);
  });

  test.each([{ fps: 0 }, { duration: -1 }])('rejects %o', async (options) => {
    await expect(all(svg(''), options)).rejects.toMatchObject({ code: 'bad-option' });
  });
});

const loop = (seconds: number) => ramp(`dur="${seconds}s" repeatCount="indefinite"`);

test.each([
  ['', { animated: false, duration: 0 }],
  [ramp('begin="1s" dur="1s" repeatCount="2"') + ramp('begin="click" dur="9s"'), { loops: false, duration: 3, end: 3 }],
  [loop(2) + loop(3), { seamless: true, start: 0, duration: 6 }],
  [loop(2) + ramp('dur="0.5s"'), { start: 0.5, duration: 2.5, end: 0.5 }],
  [loop(7.13) + loop(9.71), { seamless: false, duration: 9.71 }],
  [ramp('id="a" begin="0;b.end+0.5s" dur="1s"') + ramp('id="b" begin="a.end" dur="1s"'), { start: 0, duration: 2.5 }],
  ['<style>@keyframes k { to { opacity: 0 } } rect { animation: k 1.5s infinite alternate }</style>', { duration: 3 }],
])('the timeline of %s', async (inside, expected) => {
  expect(await timelineOf(svg(box(inside)), { fonts })).toMatchObject(expected);
});

test('seeking in any order gives the bytes of a view that was opened at that time', async () => {
  const { constantFrom: oneOf } = fc;
  const animation = fc
    .tuple(
      oneOf(
        'animate attributeName="x" values="0;60;20"',
        'animate attributeName="width" by="2em" additive="sum" accumulate="sum"',
        'animate attributeName="fill" to="currentColor"',
        'animate attributeName="color" to="red" href="#g"',
        'animate attributeName="font-size" to="30" href="#g"',
        'animate attributeName="offset" to="1" href="#s"',
        'set attributeName="class" to="spin"',
        'set attributeName="display" to="none" href="#g"',
        'animateTransform attributeName="transform" type="rotate" by="40"',
        'animateMotion path="M0 0Q50 0 50 50" rotate="auto"',
      ),
      oneOf('0s', '-0.3s', '0s;1.2s', 'a0.end', '0.5s;a1.end-0.2s', 'a2.begin+0.4s', '0s;a3.end', 'a0.repeat(1)'),
      oneOf(
        'dur="0.7s"',
        'dur="1s" repeatCount="2.5"',
        'dur="0.4s" repeatCount="indefinite" end="a1.end"',
        'dur="2s" max="1.1s"',
      ),
      oneOf('', 'fill="freeze"', 'restart="whenNotActive" fill="freeze"', 'restart="never"'),
    )
    .map(([what, begin, length, more]) => `${what} begin="${begin}" ${length} ${more}`);
  const times = fc.array(
    fc.integer({ min: 0, max: 60 }).map((tenths) => tenths / 10),
    { minLength: 2, maxLength: 6 },
  );
  const property = fc.asyncProperty(
    fc.array(animation, { minLength: 2, maxLength: 6 }),
    times,
    async (animations, stops) => {
      const markup =
        svg(`<style>@keyframes k { to { rotate: 30deg; stroke: currentColor } } @keyframes c { to { stroke-width: 6px } }
      .spin { animation: k 1.3s infinite alternate } g { animation: c 2s infinite; stroke: lime }</style>
      <linearGradient id="p"><stop id="s" stop-color="blue"/><stop offset="1"/></linearGradient>
      <g id="g" fill="url(#p)">${box(animations.map((text, index) => `<${text} id="a${index}"/>`).join(''))}</g><use href="#t" y="50"/>`);
      const view = await openView(markup);
      for (const time of stops) {
        view.seek(time);
        await view.update();
      }
      const direct = await openView(markup, { time: stops.at(-1) });
      expect(differingBytes(view.snapshot(), direct.snapshot())).toBe(0);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 20 });
}, 60_000);
