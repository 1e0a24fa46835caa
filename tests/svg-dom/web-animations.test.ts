import { describe, expect, test } from 'vitest';
import { frames } from '../../index.js';
import { differingBytes, openView, svg } from '../support/pictures.js';
import { page, thrownBy } from './page.js';

const LONG = 1e8;

async function circleInPage() {
  const { window, document, $, loaded } = page('<svg><circle r="1"/><rect/></svg>');
  await loaded;
  const frame = () => new Promise(window.requestAnimationFrame);
  const computed = (name: string, element = $('circle')) => window.getComputedStyle(element).getPropertyValue(name);
  return { window, document, circle: $('circle'), rect: $('rect'), frame, computed };
}

describe('an animation', () => {
  test('is pending until it is ready, and then starts at the time of the call', async () => {
    const { document, circle } = await circleInPage();
    const now = document.timeline.currentTime;
    const animation = circle.animate(null, LONG);
    expect([animation.pending, animation.startTime, animation.currentTime]).toEqual([true, null, 0]);
    expect(await animation.ready).toBe(animation);
    expect(animation.pending).toBe(false);
    expect(animation.startTime).toBeGreaterThanOrEqual(now);
    expect(animation.startTime).toBeLessThanOrEqual(document.timeline.currentTime);
    animation.updatePlaybackRate(2);
    expect(animation.playbackRate).toBe(1);
    await animation.ready;
    expect(animation.playbackRate).toBe(2);
    animation.pause();
    const { ready } = animation;
    animation.cancel();
    expect((await ready.catch((error: Error) => error)).name).toBe('AbortError');
  });

  test('takes another effect, target and timeline', async () => {
    const { window, document, circle, rect, computed } = await circleInPage();
    const first = circle.animate({ opacity: [0.2, 0.2] }, LONG);
    const second = new window.Animation(null, null);
    second.effect = first.effect;
    expect([first.effect, first.playState, computed('opacity')]).toEqual([null, 'finished', '1']);
    second.play();
    await null;
    expect([second.pending, computed('opacity')]).toEqual([true, '0.2']);
    second.effect.target = rect;
    expect([computed('opacity'), computed('opacity', rect)]).toEqual(['1', '0.2']);
    second.timeline = new window.DocumentTimeline({ originTime: -LONG });
    await second.ready;
    expect((second.startTime - document.timeline.currentTime) / LONG).toBeCloseTo(1);
  });

  test('is removed once another covers it, unless it persists', async () => {
    const { circle, frame, computed } = await circleInPage();
    const lower = circle.animate({ strokeWidth: '10px' }, { duration: 1, fill: 'forwards' });
    const upper = circle.animate({ strokeWidth: '5px' }, { duration: 1, fill: 'forwards', composite: 'add' });
    await new Promise((resolve) => (lower.onremove = resolve));
    expect([lower.replaceState, circle.getAnimations().length, computed('stroke-width')]).toEqual([
      'removed',
      1,
      '6px',
    ]);
    lower.persist();
    await frame();
    expect([lower.replaceState, upper.replaceState, computed('stroke-width')]).toEqual(['persisted', 'active', '15px']);
  });

  test('commits its own place in the stack to the style', async () => {
    const { circle } = await circleInPage();
    const lower = circle.animate({ opacity: [1, 0.25] }, LONG);
    circle.animate({ opacity: [0.9, 0.9] }, LONG);
    lower.finish();
    lower.commitStyles();
    expect(circle.style.opacity).toBe('0.25');
    circle.remove();
    expect(thrownBy(() => lower.commitStyles()).name).toBe('InvalidStateError');
  });

  test('is listed only while it is relevant, and by the document only while its target is in there', async () => {
    const { document, circle, rect } = await circleInPage();
    const waiting = circle.animate(null, { duration: LONG, delay: LONG });
    const [over, outside] = [circle.animate(null, LONG), rect.animate(null, LONG)];
    over.pause();
    over.currentTime = 2 * LONG;
    rect.remove();
    expect([...document.getAnimations(), ...rect.getAnimations()]).toEqual([waiting, outside]);
    waiting.playbackRate = -1;
    expect(circle.getAnimations().length).toBe(0);
  });
});

describe('a keyframe effect', () => {
  test('reads and reports keyframes as a browser does', async () => {
    const { window } = await circleInPage();
    const effect = new window.KeyframeEffect(null, {
      opacity: [0, 'wrong', 1],
      strokeWidth: ['1px', '2px'],
      'fill-opacity': [0, 1],
      offset: [null, 0.8],
      easing: ['ease', 'steps(2, end)'],
    });
    expect(effect.getKeyframes()).toEqual([
      { offset: null, computedOffset: 0, easing: 'ease', composite: 'auto', opacity: '0', strokeWidth: '1px' },
      { offset: 0.8, computedOffset: 0.8, easing: 'steps(2)', composite: 'auto' },
      { offset: null, computedOffset: 1, easing: 'ease', composite: 'auto', opacity: '1', strokeWidth: '2px' },
    ]);
    const copy = new window.KeyframeEffect(effect);
    effect.setKeyframes(null);
    expect([copy.getKeyframes().length, copy.getTiming().duration, copy.getComputedTiming().duration]).toEqual([
      3,
      'auto',
      0,
    ]);
    for (const keyframes of [[{ offset: 1 }, { offset: 0 }], [1], { easing: 'bouncy' }, [{ composite: 'under' }]])
      expect(thrownBy(() => effect.setKeyframes(keyframes))).toBeInstanceOf(window.TypeError);
    expect(thrownBy(() => (effect.pseudoElement = 'before')).name).toBe('SyntaxError');
  });

  test('builds each iteration on the last, within the range of the property', async () => {
    const { circle, computed } = await circleInPage();
    const options = { duration: LONG, iterations: 9, iterationComposite: 'accumulate' };
    const animation = circle.animate({ strokeWidth: ['0px', '10px'], opacity: [0, 0.4] }, options);
    animation.pause();
    animation.currentTime = 5.5 * LONG;
    expect([computed('stroke-width'), computed('opacity')]).toEqual(['55px', '1']);
  });
});

test('a seek back in time brings back what was replaced', async () => {
  const view = await openView(svg('<rect width="10" height="10"/>'));
  const rect = view.document.querySelector('rect')!;
  const first = rect.animate({ x: '40px' }, { duration: 1000, fill: 'forwards' });
  rect.animate({ x: '80px' }, { duration: 1000, delay: 2000, fill: 'forwards' });
  const xAt = (time: number) => [view.seek(time), rect.getBBox().x, first.replaceState].slice(1);
  expect([2.5, 4, 2.5].map(xAt)).toEqual([
    [60, 'active'],
    [80, 'removed'],
    [60, 'active'],
  ]);
});

test('an export of a scripted animation is the same at any frame rate', async () => {
  const script = `setTimeout(async () => {
    const animation = document.querySelector('rect').animate({ x: ['0px', '90px'] }, 900);
    await animation.ready;
    animation.updatePlaybackRate(0.5);
  }, 130)`;
  const markup = svg(`<rect width="10" height="10"/><script>${script}</script>`);
  const atOneSecond = async (fps: number) => {
    for await (const frame of frames(markup, { fps, duration: 2, scripts: 'trusted' }))
      if (frame.time === 1) return frame;
  };
  const [slow, fast] = [(await atOneSecond(1))!, (await atOneSecond(25))!];
  expect(differingBytes(slow, fast)).toBe(0);
  expect([42, 48, 55].map((x) => slow.pixels[x * 4 + 3])).toEqual([0, 255, 0]);
});

describe('a time of an animation element', () => {
  const markup = svg(`<rect id="r" width="9" height="9"><set id="a" attributeName="y" to="1" begin="1s" dur="2s"/>
    <set id="b" attributeName="x" to="50" begin="a.end+1s" dur="1s"/><set id="c" attributeName="rx" to="1" begin="r.click" dur="9s"/></rect>`);

  test('times the element anew when it is set', async () => {
    const view = await openView(markup);
    const [r, a, b, c] = ['r', 'a', 'b', 'c'].map((id) => view.document.getElementById(id)!);
    const timed = (element: Element) => view.context.getAnimationEngine().timedElementOf(element)!;
    const [time] = timed(b).beginTimes;
    expect([time.baseElement?.element, time.base, timed(b).startTime]).toEqual([a, a, 4]);
    time.baseBegin = true;
    time.offset = 0.5;
    expect(timed(b).startTime).toBe(1.5);
    timed(a).beginTimes[0].offset = 3;
    b.setAttribute('dur', '2s');
    expect([timed(b).startTime, timed(b).endTime]).toEqual([3.5, 5.5]);
    time.baseElement = timed(c);
    expect(timed(b).startTime).toBeUndefined();
    timed(c).beginTimes[0].event = 'focusin';
    r.dispatchEvent(new view.document.defaultView!.Event('focusin'));
    expect(timed(b).startTime).toBe(0.5);
    expect(() => (time.event = 'click')).toThrow(/has no event/);
  });

  test('is paused, resumed and moved through the DOM', async () => {
    const view = await openView(
      svg('<rect width="9" height="9"><animate attributeName="x" to="100" dur="10s"/></rect>'),
    );
    const animate: any = view.document.querySelector('animate');
    const xAt = (time: number) => [view.seek(time), animate.targetElement.getBBox().x][1];
    xAt(2);
    animate.pauseElement();
    expect(xAt(5)).toBe(20);
    animate.resumeElement();
    expect(xAt(6)).toBe(30);
    animate.seekElement(8);
    expect(xAt(7)).toBe(90);
  });
});
