import { describe, expect, test } from 'vitest';
import { TimeType } from '../../index.js';
import { draw } from '../support/pictures.js';
import { box, moveX, timeline } from './support.js';

const ramp = (timing: string) => moveX(`id="a" from="10" to="20" ${timing}`);

describe('intervals', () => {
  test.each([
    ['begin="1s" dur="2s"', [0, 1, 2, 3], [5, 10, 15, 5]],
    ['begin="00:01" dur="2000ms" fill="freeze"', [0.5, 2, 9], [5, 15, 20]],
    ['begin="-1s" dur="2s"', [0, 1], [15, 5]],
    ['begin="-3s" dur="2s" fill="freeze"', [0], [5]],
    ['dur="1s" repeatCount="2.5" fill="freeze"', [1, 1.5, 9], [10, 15, 15]],
    ['dur="1s" repeatCount="9" repeatDur="2s" fill="freeze"', [1.5, 9], [15, 20]],
    ['dur="0.1s" repeatCount="indefinite"', [0.3, 3600.05], [10, 15]],
    ['dur="4s" end="1s" fill="freeze"', [3], [12.5]],
    ['dur="4s" max="2s"', [1, 2], [12.5, 5]],
    ['dur="4s" end="1s" min="3s"', [2, 3], [15, 5]],
    ['dur="4s" min="3s" max="1s"', [2], [15]],
    ['begin="0s;1s" dur="2s"', [1.5, 2.5], [12.5, 17.5]],
    ['begin="0s;1s;3s" dur="2s" restart="whenNotActive"', [1.5, 2.5, 4], [17.5, 5, 15]],
    ['begin="0s;3s" dur="2s" restart="never"', [4], [5]],
    ['begin="0s;3s" end="1s" dur="2s"', [0.5, 4], [12.5, 5]],
    ['begin="0s;a.end+1s" dur="1s"', [1.5, 2.5, 3600.5], [5, 15, 15]],
    ['begin="indefinite" dur="1s"', [0], [5]],
    ['begin="-1e12s;1s" dur="0.000002s"', [1.000001], [15]],
    ['', [0, 50], [10, 10]],
  ])('%s', async (timing, times, expected) => {
    expect((await timeline(box(ramp(timing)))).xs(...times)).toEqual(expected);
  });

  test.each([
    ['my-base.begin+1s', 2],
    ['my-base.end - 0.5s', 3.5],
    ['my-base.repeat(2)', 3],
    ['my-base.endEvent', 4],
    ['my-base.repeatEvent', 2],
  ])('begin="%s"', async (begin, start) => {
    const { xs } = await timeline(
      `<set id="my-base" attributeName="fill" to="red" begin="1s" dur="1s" repeatCount="3"/>${box(ramp(`begin="${begin}" dur="1s"`))}`,
    );
    expect(xs(start - 0.01, start + 0.5)).toEqual([5, 15]);
  });

  test('a cycle that pulls itself ever earlier comes to rest', async () => {
    const { xs } = await timeline(
      box(ramp('begin="9s;b.begin-0.000001s" dur="1s"') + moveX('id="b" by="0" begin="a.begin-0.000001s" dur="1s"')),
    );
    expect(xs(1)).toEqual([5]);
  });

  test('a chain with too many intervals exceeds its limit', async () => {
    const job = draw(box(ramp('begin="0;a.end" dur="1ms"')), { time: 10, limits: { animationIntervals: 1000 } });
    await expect(job).rejects.toMatchObject({ code: 'limit-exceeded', limit: 'animationIntervals' });
  });

  test('a bad time is skipped with a warning', async () => {
    const { warnings } = await draw(box(ramp('begin="1 2;0s" dur="-1s" fill="freeze"')));
    expect(warnings.map(({ message }) => message)).toEqual([
      '"-1s" is not a valid value of dur',
      '"1 2" is not a valid value of begin',
    ]);
  });
});

test('each kind of time can be inspected', async () => {
  const begin = 'indefinite;2s;b.end+1s;click;wallclock(2999-01-01T00:00Z);b.marker(m);b.repeat(5);accessKey(k)';
  const { timed, engine } = await timeline(box(ramp(`begin="${begin}" dur="1s"`) + moveX('id="b" by="0" dur="3s"')));
  const times = timed('a').beginTimes;
  expect(times.map(({ timeType }) => timeType)).toEqual(Object.values(TimeType));
  expect(times.map(({ resolved }) => resolved)).toEqual([false, true, true, false, true, false, false, false]);
  expect(times[2]).toMatchObject({ baseBegin: false, offset: 1, resolvedOffset: 4, baseElement: timed('b') });
  engine.setCurrentTime(7);
  engine.handleKey('k');
  expect(times[7].resolvedOffset).toBe(7);
});

describe('control', () => {
  test('beginElement and endElement report success, and outlast a seek', async () => {
    const { timed, xs, engine } = await timeline(box(ramp('begin="indefinite" dur="2s" restart="whenNotActive"')));
    engine.setCurrentTime(1);
    expect([
      timed('a').endElement(),
      timed('a').beginElement(),
      timed('a').beginElement(),
      timed('a').endElementAt(1.5),
    ]).toEqual([false, true, false, true]);
    expect(xs(3, 0.5, 2)).toEqual([5, 5, 15]);
  });

  test('an element can begin and end while the timeline stands still', async () => {
    const { engine, element, xs } = await timeline(
      box('<set attributeName="x" to="50" begin="mouseover" end="mouseout"/>'),
    );
    const seen = ['mouseover', 'mouseout', 'mouseover'].flatMap((type) => {
      engine.handleEvent(element(), type);
      return xs(0);
    });
    expect(seen).toEqual([50, 5, 50]);
  });

  test('pausing an element puts off its end and what follows it', async () => {
    const { timed, engine, xs } = await timeline(box(ramp('dur="2s"') + moveX('values="99" begin="a.end" dur="1s"')));
    engine.setCurrentTime(1);
    expect([timed('a').pauseElement(), timed('a').pauseElement()]).toEqual([true, false]);
    expect(xs(5)).toEqual([15]);
    timed('a').resumeElement();
    expect(xs(0.5, 6.5, 5.5)).toEqual([12.5, 99, 17.5]);
    timed('a').seekElement(0);
    expect(xs(6.5)).toEqual([15]);
  });

  test('playing reports every event in order, and seeking only the difference', async () => {
    const { engine } = await timeline(
      box(ramp('dur="1s" repeatCount="3"') + moveX('id="b" by="1" begin="a.end" dur="1s"')),
    );
    const log: string[] = [];
    engine.onEvent(({ element, type, detail }) => log.push(`${element.get('id')} ${type} ${detail}`));
    engine.advanceTo(5);
    expect(log.splice(0)).toEqual([
      'a beginEvent 0',
      'a repeatEvent 1',
      'a repeatEvent 2',
      'a endEvent 0',
      'b beginEvent 0',
      'b endEvent 0',
    ]);
    for (const time of [0.5, 2.5, 9]) engine.setCurrentTime(time);
    expect(log).toEqual([]);
    await Promise.resolve();
    expect(log).toEqual(['a beginEvent 0', 'a endEvent 0']);
  });

  test('edits of timing, values and targets apply at once', async () => {
    const { element, xs, attribute } = await timeline(`${box(ramp('dur="2s"'))}<rect id="u" x="1"/>`);
    expect(xs(1)).toEqual([15]);
    element('a').setAttribute('dur', '4s');
    expect(xs(1)).toEqual([12.5]);
    element('a').setAttribute('to', '50');
    expect(xs(1)).toEqual([20]);
    element('a').setAttribute('href', '#u');
    expect([...xs(1), attribute('x', 1, 'u')]).toEqual([5, '20']);
    element().removeChild(element('a'));
    expect(attribute('x', 1, 'u')).toBe('1');
  });
});
