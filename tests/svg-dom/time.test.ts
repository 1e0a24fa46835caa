import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { page, SVG, thrownBy } from './page.js';

const next = (target: EventTarget, type: string) =>
  new Promise<any>((resolve) => target.addEventListener(type, resolve, { once: true }));

const GROWING = `<svg><rect width="10" height="1" fill="#000">
  <animate attributeName="width" to="50" begin="1s" dur="4s"/><set attributeName="fill" to="lime" begin="click"/></rect></svg>`;

describe('the timeline', () => {
  test('stands still until load, and keeps a pause and a seek from before', async () => {
    const { window, $, loaded } = page(`${GROWING}<script>
      const root = document.querySelector('svg');
      before = [root.getCurrentTime(), root.animationsPaused()];
      root.pauseAnimations();
      root.setCurrentTime(3);</script>`);
    const begun = next($('animate'), 'beginEvent');
    await loaded;
    expect(await begun).toBeInstanceOf(window.TimeEvent);
    expect([...window.before, $('svg').getCurrentTime()]).toEqual([0, false, 3]);
    const { animVal, baseVal } = $('rect').width;
    expect([animVal.value, baseVal.value, $('g, rect').getBBox().width]).toEqual([30, 10, 30]);
    baseVal.value = 30;
    expect(animVal.value).toBe(40);
  });

  test('runs in real time, with events in order', async () => {
    const { window, $ } =
      page(`<script>seen = []</script><svg><set attributeName="opacity" to="0" dur="30ms" repeatCount="2"
      onbegin="seen.push(evt.type)" onrepeat="seen.push(event.detail)"/></svg>`);
    await new Promise((resolve) => Object.assign($('set'), { onend: resolve }));
    expect([...window.seen]).toEqual(['beginEvent', 1]);
    expect($('svg').getCurrentTime()).toBeGreaterThanOrEqual(0.059);
  });

  test('belongs to one svg, and starts when that is added', async () => {
    const { window, document, $, loaded } = page(GROWING);
    await loaded;
    const first = $('svg');
    first.pauseAnimations();
    first.setCurrentTime(3);
    const fade = first.animate({ opacity: 0 }, 20);
    document.body.insertAdjacentHTML('afterbegin', GROWING);
    expect([$('svg').getCurrentTime(), $('svg').animationsPaused(), $('rect').width.animVal.value]).toEqual([
      0,
      false,
      10,
    ]);
    await fade.finished;
    document.body.prepend(first);
    await new Promise(window.requestAnimationFrame);
    expect([first.getCurrentTime(), $('rect').width.animVal.value]).toEqual([3, 30]);
  });

  test('starts at the time that the options give', () => {
    expect(page(GROWING, { time: 2 }).$('rect').width.animVal.value).toBe(20);
  });

  test('of an SVG document keeps a pause from before load too', async () => {
    const markup = GROWING.replace('<svg', `<svg xmlns="${SVG}"`);
    const { window, $, loaded } = page(markup, {}, { contentType: 'image/svg+xml' });
    $('svg').pauseAnimations();
    await loaded;
    await new Promise(window.requestAnimationFrame);
    expect([$('svg').getCurrentTime(), $('svg').animationsPaused()]).toEqual([0, true]);
  });

  test('keeps no process alive', () => {
    const script = `
      import { JSDOM } from 'jsdom';
      import { installSvgDom } from 'tulis/jsdom';
      const html = '<svg><set attributeName="opacity" to="0" dur="10ms" repeatCount="indefinite"/></svg>';
      const { window } = new JSDOM(html, { beforeParse: installSvgDom });
      const timer = setTimeout(() => {}, 20_000);
      window.document.querySelector('set').onrepeat = ({ detail }) => {
        if (detail === 2) console.log('repeated', clearTimeout(timer) ?? '');
      };`;
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 50_000 });
    expect(String(output).trim()).toBe('repeated');
  });
});

test('an animation element tells its times, and can be begun and ended', async () => {
  const { window, $, loaded } = page(GROWING);
  await loaded;
  const [svg, animate, set] = ['svg', 'animate', 'set'].map($);
  const fill = () => window.getComputedStyle($('rect')).fill;
  svg.pauseAnimations();
  svg.setCurrentTime(2);
  expect([animate.getStartTime(), animate.getSimpleDuration(), animate.targetElement]).toEqual([1, 4, $('rect')]);
  expect(thrownBy(() => set.getStartTime()).name).toBe('InvalidStateError');
  expect(thrownBy(() => set.getSimpleDuration()).name).toBe('NotSupportedError');
  expect(thrownBy(() => set.beginElementAt(Number.NaN))).toBeInstanceOf(window.TypeError);
  set.beginElementAt(1);
  expect([fill(), set.getStartTime()]).toEqual(['rgb(0, 0, 0)', 3]);
  svg.setCurrentTime(4);
  expect(fill()).toBe('rgb(0, 255, 0)');
  set.endElement();
  expect(fill()).toBe('rgb(0, 0, 0)');
});

test('an event begins an animation that was added in the same task', async () => {
  const { window, $, loaded } = page('<body>');
  await loaded;
  $('body').innerHTML = GROWING;
  $('rect').dispatchEvent(new window.Event('click'));
  expect(window.getComputedStyle($('rect')).fill).toBe('rgb(0, 255, 0)');
});

describe('Web Animations', () => {
  test('animate drives styles and geometry, and finishes', async () => {
    const { window, $, loaded } = page('<svg><circle r="1"/></svg>');
    await loaded;
    const circle = $('circle');
    const animation = circle.animate({ r: ['10px', '30px'] }, { duration: 60_000, id: 'grow' });
    animation.pause();
    animation.currentTime = 15_000;
    expect([window.getComputedStyle(circle).r, circle.getBBox().width]).toEqual(['15px', 30]);
    expect(circle.getAnimations()[0]).toBe(animation);
    expect([animation.id, animation.effect.target]).toEqual(['grow', circle]);
    const finish = next(animation, 'finish');
    animation.finish();
    expect(await animation.finished).toBe(animation);
    expect((await finish).currentTime).toBe(60_000);
    expect(circle.getBBox().width).toBe(2);
  });

  test('failures are the window’s own', async () => {
    const { window, $ } = page('<p>');
    expect(thrownBy(() => $('p').animate(null, -1))).toBeInstanceOf(window.TypeError);
    const endless = $('p').animate({ opacity: [0.5, 0.5] }, { duration: 10, iterations: Infinity });
    expect(window.getComputedStyle($('p')).opacity).toBe('0.5');
    expect(thrownBy(() => endless.finish()).name).toBe('InvalidStateError');
    const { finished } = endless;
    endless.cancel();
    expect((await finished.catch((error: Error) => error)).name).toBe('AbortError');
  });

  test('CSS animations are listed, and their events bubble', async () => {
    const { window, document, $ } = page(
      '<style>@keyframes fade { to { opacity: 0 } } g { animation: fade 40ms }</style><svg><g/></svg>',
    );
    const [animation] = document.getAnimations();
    expect(animation).toBeInstanceOf(window.CSSAnimation);
    expect((await next($('svg'), 'animationend')).animationName).toBe(animation.animationName);
  });
});
