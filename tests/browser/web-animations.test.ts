import fc from 'fast-check';
import { expect, test } from 'vitest';
import { page } from '../svg-dom/page.js';
import { useChromium } from './oracle.js';

const inChromium = useChromium();

const call = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constantFrom('play', 'play', 'pause', 'reverse', 'finish', 'finish', 'cancel')) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('currentTime'), fc.constantFrom(-2, 0, 1, 3, 4, 9, null)) },
  fc.tuple(fc.constant('startTime'), fc.constantFrom(-9, -3, -1, 2, null)),
  fc.tuple(fc.constant('playbackRate'), fc.constantFrom(-2, -1, 0, 0.5, 1)),
  fc.tuple(fc.constant('updatePlaybackRate'), fc.constantFrom(-1, 0.5, 2)),
  fc.tuple(fc.constant('duration'), fc.constantFrom(2, 4, 8)),
  fc.tuple(
    fc.constant('timing'),
    fc.constantFrom<object>({ fill: 'none' }, { iterations: 2 }, { direction: 'reverse' }),
  ),
  fc.tuple(fc.constant('composite'), fc.constantFrom('add', 'replace')),
  fc.tuple(fc.constantFrom('persist', 'commitStyles')),
);
const step = fc.record({ which: fc.nat(1), call });
/** The calls of one sequence, in groups with some frames between them. */
const sequence = fc.array(fc.array(step, { maxLength: 4 }), { minLength: 4, maxLength: 4 });

/**
 * Runs in both. Time is counted in units so long that the real time between frames is lost in the rounding, and after
 * those frames each animation is put back on a whole part of a unit.
 */
async function drive(window, sequences) {
  const UNIT = 1e7;
  const { document } = window;
  const units = (time) => (time === null ? null : Math.round((time / UNIT) * 64) / 64 + 0);
  const runs = sequences.map((groups) => {
    const element = document
      .querySelector('svg')
      .appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'rect'));
    const [log, events] = [[], []];
    const animations = [
      ['10px', '50px'],
      ['100px', '300px'],
    ].map((strokeDashoffset, index) => {
      const effect = new window.KeyframeEffect(element, { strokeDashoffset }, { duration: 4 * UNIT, fill: 'both' });
      const animation = new window.Animation(effect);
      animation.id = `${index}`;
      for (const type of ['finish', 'cancel', 'remove'])
        animation.addEventListener(type, () => events.push(`${index} ${type}`));
      return animation;
    });
    const promises = new Map();
    // The `ready` of a cancelled animation is resolved by the specification, and left waiting by Chromium.
    const nameOf = (promise, isHeard = true) => {
      if (!promises.has(promise)) {
        const name = promises.size;
        promises.set(promise, name);
        if (isHeard)
          promise.then(
            () => events.push(`promise ${name} kept`),
            ({ name: why }) => events.push(`promise ${name} ${why}`),
          );
      }
      return promises.get(promise);
    };
    const stateOf = (animation) => {
      const { playState, pending, playbackRate, currentTime, startTime, replaceState, ready, finished } = animation;
      const since = startTime === null ? null : units(document.timeline.currentTime - startTime);
      return `${playState} ${pending} ${replaceState} rate ${playbackRate + 0} at ${units(currentTime)} since ${since} ${nameOf(ready, pending)} ${nameOf(finished)}`;
    };
    const note = (what) => {
      const offset = Math.round(Number.parseFloat(window.getComputedStyle(element).strokeDashoffset) + 0.01);
      log.push(
        `${what}: ${animations.map(stateOf).join(' | ')} | ${element.getAnimations().map(({ id }) => id)} ${offset}`,
      );
    };
    return { groups, animations, log, events, note };
  });
  const perform = (animation, [name, value]) => {
    if (name === 'currentTime') animation.currentTime = value === null ? null : value * UNIT;
    else if (name === 'startTime')
      animation.startTime = value === null ? null : document.timeline.currentTime + value * UNIT;
    else if (name === 'playbackRate') animation.playbackRate = value;
    else if (name === 'duration') animation.effect.updateTiming({ duration: value * UNIT });
    else if (name === 'timing') animation.effect.updateTiming(value);
    else if (name === 'composite') animation.effect.composite = value;
    else animation[name](value);
  };
  const cancelled = new Set();
  /** Leaves out what depends on the real time that has passed, and where Chromium departs from the specification. */
  const isComparable = (animation, [name, value], groups) => {
    const { playState } = animation;
    if (name === 'cancel') cancelled.add(animation);
    if (name === 'play' || name === 'reverse') cancelled.delete(animation);
    if (/rate$/i.test(name) && !cancelled.has(animation)) return playState !== 'finished';
    // Chromium settles no promise of a cancelled animation until that is played again.
    if (cancelled.has(animation) && name !== 'cancel') return false;
    if (name === 'commitStyles') return playState !== 'idle';
    // It works out no new phase when only the sign of the rate has changed.
    const turns = ({ call }) => call[0] === 'reverse' || (/rate$/i.test(call[0]) && call[1] < 0);
    return value?.fill !== 'none' || !groups.flat().some(turns);
  };
  const frames = async () => {
    for (let count = 0; count < 4; count++) await new Promise(window.requestAnimationFrame);
  };
  await frames();
  for (let group = 0; group < sequences[0].length; group++) {
    for (const { groups, animations, note } of runs) {
      for (const animation of animations) {
        if (animation.playState === 'running' || animation.playState === 'paused')
          animation.currentTime = units(animation.currentTime) * UNIT;
      }
      for (const { which, call } of groups[group]) {
        if (!isComparable(animations[which], call, groups)) continue;
        let failure = '';
        try {
          perform(animations[which], call);
        } catch (error) {
          failure = error.name;
        }
        note(`${which} ${JSON.stringify(call)} ${failure}`);
      }
    }
    await frames();
    for (const { note, events } of runs) note(`frames ${events.splice(0).sort()}`);
  }
  return runs.map(({ log }) => log);
}

test('random sequences of Web Animations calls go as in Chromium', async () => {
  const sequences = fc.sample(sequence, {
    seed: Number(process.env.SEED ?? 5),
    numRuns: Number(process.env.RUNS ?? 300),
  });
  const html = '<!doctype html><svg></svg>';
  const theirs: string[][] = await (await inChromium(html)).evaluate(
    `(${drive})(window, ${JSON.stringify(sequences)})`,
  );
  const { window, loaded } = page(html);
  await loaded;
  const ours = await drive(window, sequences);
  const differences = theirs.flatMap((log, index) => {
    const at = log.findIndex((line, place) => line !== ours[index][place]);
    return at < 0 ? [] : [[...log.slice(Math.max(0, at - 6), at), `theirs ${log[at]}`, `ours   ${ours[index][at]}`]];
  });
  expect(differences.slice(0, 3)).toEqual([]);
  expect(theirs.flat().length).toBeGreaterThan(sequences.length * 8);
});

/** Each gives something to compare. `effect` makes an effect on the rectangle, and `at` samples one half way. */
const PROBES = [
  ...[
    `{ opacity: [0, 1], strokeWidth: ['1px', '2px', '3px'], easing: ['ease', 'linear'], composite: ['add', 'auto'] }`,
    `{ opacity: '0.50', fill: 'RED', offset: 0.5 }`,
    `{ opacity: [0, 0.5, 1], offset: [0.2] }`,
    `{ left: [], easing: 'ease' }`,
    `{ left: ['10px', 'wrong'], margin: ['1px', '2px 3px'], '--own': ['a', ' b '], cssFloat: 'left', float: 'left' }`,
    `{ left: 'calc(var(--a) + 1px)', top: null, 'font-size': '1px', animationName: 'a', direction: 'rtl' }`,
    `[{}, { offset: '0.5', opacity: 1 }, null, { easing: 'steps(2, jump-end)', composite: 'accumulate' }]`,
    `[{ offset: 0 }, { offset: 0 }, {}, {}, { offset: 0.75 }]`,
    `[{ transform: 'translate(10px,2px) ROTATE(0.5turn)', color: '#f00' }]`,
    `new Set([{ opacity: 0 }, { opacity: 1 }])`,
    ...[`[{ offset: -1 }]`, `[{ offset: NaN }]`, `{ offset: [1, 0], opacity: [0, 1] }`, `[{ easing: null }]`, `'a'`],
    ...[`{ easing: ['ease', 'bad'] }`, `[{ composite: null }]`, `{ [Symbol.iterator]: 1 }`, `undefined`],
  ].map((keyframes) => `effect(${keyframes}).getKeyframes()`),
  ...[
    ...['undefined', 'null', `'250'`, 'NaN', 'Infinity', '-Infinity', `{ duration: 'auto' }`, `{ duration: '5' }`],
    ...[`{ delay: null, iterations: '2' }`, '{ delay: Infinity }', '{ iterationStart: -1 }', `{ fill: 'all' }`],
    ...['{ duration: 0, iterations: Infinity }', '{ duration: 10, delay: -50, endDelay: 5 }', `{ composite: 'auto' }`],
    ...[`{ pseudoElement: 'before' }`, `{ pseudoElement: '::nothing' }`, `{ pseudoElement: '' }`],
    ...[
      'step-start',
      'steps(3,start)',
      'Ease\\\\2d in-out',
      'ease /**/',
      'cubic-bezier(0,0,1.0,2)',
      'linear(0, 1)',
      'inherit',
      '',
    ].map((easing) => `{ easing: '${easing}' }`),
  ].map((options) => `(({ progress, ...rest }) => rest)(effect(null, ${options}).getComputedTiming())`),
  ...[
    `{ opacity: [0.5, 0.75] }, { composite: 'add' }`,
    `{ opacity: [0, 1] }, { easing: 'cubic-bezier(0, 3, 1, 3)' }`,
    `{ strokeWidth: ['9px', '0px'] }, { easing: 'cubic-bezier(0, 3, 1, 3)' }`,
    `{ fill: ['rgba(250, 0, 0, 0.2)', 'rgb(0, 0, 250)'] }`,
    `{ fill: ['rgb(100, 0, 0)', 'rgb(200, 0, 9)'], color: 'red' }, { composite: 'accumulate' }`,
    `{ strokeDasharray: ['1px 2px 3px', '4px 6px'] }`,
    `{ transform: ['scale(2)', 'scale(4)'] }, { composite: 'accumulate' }`,
    `{ transform: ['translateX(10px)', 'scale(3)'] }`,
    `{ visibility: ['hidden', 'visible'], strokeLinecap: ['round', 'square'] }, { iterationStart: 0.75 }`,
    `{ filter: ['none', 'blur(4px)'] }`,
    `[{ strokeWidth: '1em', fontSize: '10px' }, { strokeWidth: '1em', fontSize: '10px' }]`,
    `[{ marginLeft: '8px', margin: '2px' }, { marginLeft: '8px', margin: '2px' }]`,
    `[{ opacity: 0.2, offset: 0.5 }, { opacity: 0.4, offset: 0.5 }]`,
  ].map((given) => `at(${given})`),
  `effect(null, { pseudoElement: ':after' }).pseudoElement`,
  `new KeyframeEffect(effect({ opacity: 0 }, { duration: 5, composite: 'add' })).composite`,
  'new KeyframeEffect(null)',
  'new AnimationEffect()',
  'new Animation(null, null).timeline',
  'new Animation().timeline === document.timeline',
  'new DocumentTimeline({ originTime: NaN })',
  `document.implementation.createHTMLDocument('').timeline.currentTime`,
  'document.timeline instanceof AnimationTimeline',
  `rect.animate(null, { id: 7, timeline: null }).timeline`,
  `new AnimationPlaybackEvent('finish', { currentTime: '5' }).currentTime`,
  `styled('animation: turn 9s steps(2) -1s 2 both').effect.getTiming()`,
  `styled('animation: turn 9s').effect.getKeyframes()`,
  `(({ pending, playState }) => [pending, playState])(styled('animation: turn 9s paused'))`,
];

function probe(window, sources) {
  const { document } = window;
  const sorted = (_, value) =>
    value?.constructor?.name === 'Object' ? Object.fromEntries(Object.entries(value).sort()) : value;
  return sources.map((source) => {
    const rect = document
      .querySelector('svg')
      .appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'rect'));
    const effect = (keyframes, options) => new window.KeyframeEffect(rect, keyframes, options);
    const at = (keyframes, options) => {
      const animation = rect.animate(keyframes, { duration: 1000, ...options });
      animation.pause();
      animation.currentTime = 500;
      return Object.keys(keyframes[0] ?? keyframes)
        .filter((name) => name !== 'offset' && name !== 'margin')
        .map((name) => window.getComputedStyle(rect)[name]);
    };
    const styled = (style) => [rect.setAttribute('style', style), rect.getAnimations()[0]][1];
    try {
      const run = new window.Function('rect', 'effect', 'at', 'styled', `return ${source}`);
      return `${source} gives ${JSON.stringify(run(rect, effect, at, styled), sorted)}`;
    } catch (error) {
      return `${source} throws ${error.name}`;
    }
  });
}

test('keyframes, timing and values are read and mixed as in Chromium', async () => {
  const html = '<!doctype html><style>@keyframes turn { 50% { opacity: .5; fill: #f00 } }</style><svg></svg>';
  const theirs = await (await inChromium(html)).evaluate(`(${probe})(window, ${JSON.stringify(PROBES)})`);
  expect(probe(page(html).window, PROBES)).toEqual(theirs);
});
