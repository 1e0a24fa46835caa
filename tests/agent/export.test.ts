import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { exportAnimation, exportPicture, TulisError } from '../../index.js';
import { decode, filesIn, square } from '../cli/run.js';
import { readAnimation } from '../formats/read-back.js';
import { expectPixel, folderWith, RED, svg } from '../support/pictures.js';

const onUnix = test.skipIf(process.platform === 'win32');
const moving = (seconds = 1, side = 20) =>
  svg(
    `<rect width="5" height="5"><animate attributeName="x" to="10" dur="${seconds}s" fill="freeze"/></rect>`,
    `width="${side}" height="${side}"`,
  );

async function expectError(work: Promise<unknown>, fields: object) {
  const error = await work.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TulisError);
  expect(error).toMatchObject(fields);
}

describe.each([
  ['a picture', exportPicture],
  ['an animation', exportAnimation],
])('%s', (_, write) => {
  test.each(['file/a.png', `${'n'.repeat(300)}.png`, 'file/%d.png'])(
    'cannot be written under a file, or by too long a name (%#)',
    (name) => expectError(write(moving(), join(folderWith({ file: '' }), name)), { code: 'unwritable-output' }),
  );

  test.each(['a\0.png', new URL('https://example.test/a.png'), null])(
    'needs an output that names a file (%#)',
    (output) => expectError(write(moving(), output as string), { code: 'bad-option' }),
  );

  test.each([
    ['destroyed', () => new PassThrough().destroy()],
    ['ended', () => new PassThrough().end()],
    [
      'closed at the first write',
      () =>
        new Writable({
          highWaterMark: 1,
          write() {
            this.destroy();
          },
        }),
    ],
    [
      'failing',
      () => new Writable({ highWaterMark: 1, write: (_chunk, _encoding, done) => done(new Error('no room')) }),
    ],
  ])('cannot be written to a stream that is %s', (_name, create) =>
    expectError(write(moving(), create()), { code: 'unwritable-output' }),
  );

  test('never replaces its source', async () => {
    const path = join(folderWith({ 'in.png': moving() }), 'in.png');
    await expectError(write(pathToFileURL(path), path), { code: 'unwritable-output' });
    expect(readFileSync(path, 'utf8')).toBe(moving());
  });

  test('with strict, fails at the place of a warning and leaves the old file', async () => {
    const folder = folderWith({ 'a.png': 'old' });
    const faulty = moving().replace('<rect', '\n<rect rx="round"');
    await expectError(write(faulty, join(folder, 'a.png'), { strict: true }), { code: 'warning', line: 2 });
    expect([filesIn(folder), readFileSync(join(folder, 'a.png'), 'utf8')]).toEqual([['a.png'], 'old']);
  });
});

onUnix('a dangling chain of links stays whole, and a circle of them is an error', async () => {
  const folder = folderWith({ 'sub/keep': '' });
  for (const [name, target] of [
    ['a.png', 'sub/b.png'],
    ['sub/b.png', '../c.png'],
    ['ring.png', 'ring.png'],
  ]) {
    symlinkSync(target, join(folder, name));
  }
  await exportPicture(square('red'), join(folder, 'a.png'));
  await expectError(exportPicture(square('red'), join(folder, 'ring.png')), { code: 'unwritable-output' });
  for (const link of ['a.png', 'sub/b.png', 'ring.png'])
    expect(lstatSync(join(folder, link)).isSymbolicLink()).toBe(true);
  expectPixel(await decode(folder, 'c.png'), 5, 5, RED);
});

test('numbered frames do not replace the source, nor is any of them written', async () => {
  const folder = folderWith({ '2.png': moving() });
  await expectError(exportAnimation(pathToFileURL(join(folder, '2.png')), join(folder, '%d.png')), {
    code: 'unwritable-output',
  });
  expect(filesIn(folder)).toEqual(['2.png']);
});

test('a shorter run names the frames that the longer one left', async () => {
  const output = join(folderWith(), '%d.png');
  expect((await exportAnimation(moving(), output, { fps: 4 })).warnings).toEqual([]);
  expect((await exportAnimation(moving(), output, { fps: 2 })).warnings).toMatchObject([
    { code: 'old-frames', message: expect.stringMatching(/^2 frames, .*3\.png to .*4\.png/) },
  ]);
});

test.each(['a.gif', 'a.png', 'a.webp'])('%s holds its last frame', async (name) => {
  const path = join(folderWith(), name);
  expect(await exportAnimation(moving(), path, { fps: 2, hold: 2 })).toMatchObject({ frames: 3, duration: 3.5 });
  expect((await readAnimation(readFileSync(path))).delays).toEqual([500, 500, 2500]);
});

describe('a whole animation', () => {
  test.each([
    [moving(600, 4000), {}, 'animationPixels'],
    [moving(), { duration: 1, limits: { animationPixels: 1000 } }, 'animationPixels'],
    [moving(500), { limits: { animationMilliseconds: 1 } }, 'animationMilliseconds'],
    [moving(), { duration: 1e6, timeout: 200 }, 'timeout'],
    [moving(), { timeout: 0.001 }, 'timeout'],
  ])('is bounded (%#)', async (markup, options, limit) => {
    const folder = folderWith();
    await expectError(exportAnimation(markup, join(folder, 'a.gif'), options), { code: 'limit-exceeded', limit });
    expect(filesIn(folder)).toEqual([]);
  });

  test('may be as long as the host says', async () => {
    const stop = new AbortController();
    const options = { duration: 1e7, signal: stop.signal, onProgress: () => stop.abort() };
    await expectError(exportAnimation(moving(), join(folderWith(), 'a.gif'), options), { code: 'aborted' });
  });
});

test("a load that is written for a pool's signal gets one here too", async () => {
  const load = async (_url: URL, { signal }: { signal: AbortSignal }) =>
    signal.aborted ? undefined : Buffer.from(square('red'));
  const path = join(folderWith(), 'a.png');
  expect((await exportPicture(svg('<image href="app:a"/>'), path, { resources: { load } })).warnings).toEqual([]);
});
