import { expect, test } from 'vitest';
import { frames, timelineOf } from '../../index.js';
import { svg } from '../support/pictures.js';

const sets = (...timings: string[]) =>
  svg(`<rect>${timings.map((timing) => `<set attributeName="x" to="1" ${timing}/>`).join('')}</rect>`);
const chain = (count: number, first: string, more = '') =>
  sets(
    ...Array.from({ length: count }, (_, i) => `id="s${i}" begin="${i ? `s${i - 1}.end` : first}" dur="50ms" ${more}`),
  );

test('a long chain lasts as long as its steps', async () => {
  expect(await timelineOf(chain(500, '0s'))).toMatchObject({ loops: false, duration: 25, end: 25 });
});

test('a long loop is seen as one', async () => {
  expect(await timelineOf(chain(2000, '0s;s1999.end'))).toMatchObject({
    loops: true,
    seamless: true,
    start: 0,
    duration: 100,
  });
});

test('a loop of steps that freeze starts once the last has run', async () => {
  expect(await timelineOf(chain(500, '0s;s499.end', 'fill="freeze"'))).toMatchObject({ start: 24.95, duration: 49.95 });
});

test('a ring that is held up for ever has no loop', async () => {
  const ring = sets(
    'id="a" begin="0s;c.end" dur=".5s"',
    'id="b" begin="a.end" dur="1e38s"',
    'id="c" begin="b.end" dur="1ms"',
  );
  expect(await timelineOf(ring)).toMatchObject({ loops: false, end: expect.toSatisfy((end) => end > 1e9) });
  await expect(frames(ring).next()).rejects.toThrow(/give a duration/);
});

test('loops of unrelated lengths that one element starts are loops, though they never meet', async () => {
  const loops = [1.000003, 2.000029, 3.000017].map((dur, i) => `id="l${i}" begin="go.end;l${i}.end" dur="${dur}s"`);
  expect(await timelineOf(sets('id="go" dur="2s"', ...loops))).toMatchObject({ loops: true, start: 2, end: 2 });
});

test('the repeats of one element count in the loop of another that they start', async () => {
  const markup = sets(
    'id="a" dur="3s" repeatCount="indefinite"',
    'begin="a.repeatEvent" dur=".5s"',
    'id="c" begin="a.begin;c.end" dur="1s"',
  );
  const { start, duration } = await timelineOf(markup);
  expect(duration - start).toBe(3);
});

test('where the end cannot be worked out, that is said', async () => {
  const markup = sets(
    'id="a" begin="0s;a.end" dur="1.000003s"',
    'id="b" begin="0s;b.end" dur="2.000029s"',
    'begin="a.end;b.end" dur="1ms"',
  );
  await expect(timelineOf(markup)).rejects.toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining('give a time or a duration'),
  });
  expect((await frames(markup, { duration: 1 }).next()).done).toBe(false);
});
