import { describe, expect, test } from 'vitest';
import { Animation, KeyframeEffect } from '../../index.js';
import { box, timeline } from './support.js';

const styled = (css: string, attributes = '') => timeline(`<style>${css}</style><g id="g">${box('', attributes)}</g>`);
const SLIDE = '@keyframes k { from { translate: 10px } to { translate: 110px } }';

describe('CSS animations', () => {
  test.each([
    ['2s linear', [0, 1, 2], [10, 60, 0]],
    ['2s', [1], [90.24]],
    ['2s linear 1s both', [0, 2, 9], [10, 60, 110]],
    ['2s linear -1s forwards', [0, 9], [60, 110]],
    ['1s linear 1.25 alternate forwards', [1.1, 9], [100, 85]],
    ['1s linear infinite alternate-reverse', [0.25, 3601.25], [85, 35]],
    ['4s steps(4)', [0.5, 1], [10, 35]],
    ['4s steps(4, jump-start) 1s backwards', [0, 1], [10, 35]],
    ['3s steps(3, jump-none)', [0.5, 1.5, 2.5], [10, 60, 110]],
    ['3s steps(3, jump-both)', [0.5, 2.5], [35, 85]],
    ['4s linear(0, .8 25%, 1)', [0.5, 2.5], [50, 100]],
    ['2s linear -1s paused', [0, 5], [60, 60]],
  ])('animation: k %s', async (timing, times, expected) => {
    const { matrix } = await styled(`${SLIDE} rect { animation: k ${timing} }`);
    expect(times.map((time) => matrix(time)[4])).toEqual(expected);
  });

  test.each([
    ['fill', 'transparent', 'blue', 'rgba(0, 0, 255, 0.5)'],
    ['stroke-dasharray', '10', '20 30', '15px, 20px'],
    ['stroke-width', 'var(--w)', '10%', 'calc(5% + 2px)'],
    ['visibility', 'visible', 'hidden', 'visible'],
    ['stroke-linejoin', 'bevel', 'round', 'round'],
    ['filter', 'none', 'blur(4px)', 'blur(2px)'],
    ['d', 'path("M0 0H10")', 'path("M0 0H20")', 'path("M 0 0 H 15")'],
    ['transform', 'none', 'rotate(720deg)', 'rotate(360deg)'],
  ])('%s from %s to %s', async (name, from, to, expected) => {
    const { style } = await styled(
      `@keyframes k { from { ${name}: ${from} } to { ${name}: ${to} } } rect { --w: 4px; animation: k 2s linear }`,
    );
    expect(style(name, 1)).toBe(expected);
  });

  test('a keyframe that is left out is the attribute', async () => {
    const { style } = await styled(
      '@keyframes k { to { x: 25px; transform: scale(4) } } rect { animation: k 2s linear }',
      'transform="scale(2)"',
    );
    expect([style('x', 1), style('transform', 1)]).toEqual(['15px', 'scale(3, 3)']);
  });

  test('unlike transforms mix as matrices, with their percentages', async () => {
    const { matrix } = await styled(
      '@keyframes k { from { transform: rotate(90deg) translateX(40%) } to { transform: scale(3) } } rect { animation: k 2s linear }',
    );
    expect(matrix(1)).toEqual([1.41, 1.41, -1.41, 1.41, 0, 20]);
  });

  test('an overshoot stays in range', async () => {
    const { style } = await styled(
      '@keyframes k { to { stroke-width: 50px } } rect { animation: k 2s cubic-bezier(.5, -2, .5, -2) }',
    );
    expect(style('stroke-width', 1)).toBe('0px');
  });

  test('offset-path moves and turns an element', async () => {
    const { matrix } = await styled(
      '@keyframes k { to { offset-distance: 100% } } rect { offset: path("M0 0H30V10"); animation: k 4s linear }',
    );
    expect(matrix(3.5)).toEqual([0, 1, -1, 0, 30, 5]);
  });

  test('an edit starts, pauses and cancels one at its own time, with events', async () => {
    const { engine, element, matrix } = await styled(
      `${SLIDE} .on rect { animation: k 2s linear 2 } .held rect { animation-play-state: paused }`,
    );
    const log: string[] = [];
    engine.onEvent(({ type }) => log.push(type));
    const setClass = (time: number, name: string) => {
      engine.advanceTo(time);
      element('g').setAttribute('class', name);
    };
    setClass(5, 'on');
    setClass(8, 'on held');
    expect(matrix(20)[4]).toBe(60);
    setClass(20, '');
    expect(matrix(20)[4]).toBe(0);
    await Promise.resolve();
    expect(log).toEqual(['animationstart', 'animationiteration', 'animationcancel']);
  });
});

describe('transitions', () => {
  test('follow an edit, and reverse in the time that they have run', async () => {
    const { engine, element, style } = await styled(
      'rect { opacity: 0; transition: opacity 4s linear } .on { opacity: 1 }',
    );
    engine.setCurrentTime(1);
    element().setAttribute('class', 'on');
    expect([style('opacity', 1), style('opacity', 3)]).toEqual(['0', '0.5']);
    element().setAttribute('class', '');
    expect([style('opacity', 4), style('opacity', 5)]).toEqual(['0.25', '0']);
  });

  test('start where the edit itself asks for one, and on an inherited value', async () => {
    const { element, style } = await styled('.on { fill: red } .on rect { transition: all 2s linear }');
    element('g').setAttribute('class', 'on');
    expect(style('fill', 1)).toBe('rgb(128, 0, 0)');
  });
});

describe('KeyframeEffect', () => {
  test('has the whole timing model', async () => {
    const { engine, element, style } = await styled('');
    const timing = { duration: 1000, delay: 500, endDelay: -250, iterationStart: 0.5, fill: 'both' } as const;
    const effect = new KeyframeEffect(element(), { strokeWidth: [0, 100] }, timing);
    new Animation(effect, engine).play();
    expect([0, 0.75, 9].map((time) => style('stroke-width', time))).toEqual(['50px', '75px', '25px']);
    expect(effect.getComputedTiming()).toMatchObject({ endTime: 1250, currentIteration: 1 });
  });

  test('can be paused, reversed, awaited and cancelled', async () => {
    const { engine, element, style } = await styled('');
    const animation = engine.animate(element(), [{ opacity: 0 }, { opacity: 1 }], { duration: 2000, fill: 'both' });
    engine.setCurrentTime(1);
    animation.pause();
    expect(style('opacity', 5)).toBe('0.5');
    animation.reverse();
    expect([style('opacity', 5.5), style('opacity', 7)]).toEqual(['0.25', '0']);
    expect(await animation.finished).toBe(animation);
    expect(engine.getAnimations(element())).toEqual([animation]);
    animation.cancel();
    expect([style('opacity', 7), engine.getAnimations()]).toEqual(['1', []]);
  });

  test.each([{ duration: -1 }, { easing: 'bouncy' }, { iterations: Number.NaN }])('rejects %o', async (timing) => {
    const { engine, element } = await styled('');
    expect(() => engine.animate(element(), null, timing)).toThrow(/must be/);
  });
});

describe('a value that lies over the style', () => {
  const fade = '@keyframes fade { from { opacity: 0; stroke-width: 0 } to { opacity: 1; stroke-width: 8px } }';

  test('reaches the children that inherit it, by nature or by name', async () => {
    const { style } = await styled(`${fade} g { animation: fade 4s linear } rect { opacity: inherit }`);
    expect([1, 3].flatMap((time) => [style('opacity', time), style('stroke-width', time)])).toEqual([
      '0.25',
      '2px',
      '0.75',
      '6px',
    ]);
  });

  test('yields to an important declaration', async () => {
    const { style } = await styled(`${fade} rect { animation: fade 4s linear; opacity: .9 !important }`);
    expect([style('opacity', 1), style('stroke-width', 1), style('stroke-width', 9)]).toEqual(['0.9', '2px', '1px']);
  });
});
