import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { exportAnimation } from '../../index.js';
import { hasFfmpeg, readAnimation, readWithFfmpeg } from '../formats/read-back.js';
import { expectPixel, folderWith, inkBounds, pixelAt, RED, svg, WHITE } from '../support/pictures.js';
import { COMMAND, decode, filesIn, square, tulis } from './run.js';

const onUnix = test.skipIf(process.platform === 'win32');

/** A red box that moves 40 pixels to the right in a second. */
const moving = (timing = 'repeatCount="indefinite"') =>
  svg(
    `<rect width="20" height="21" fill="red"><animate attributeName="x" from="0" to="40" dur="1s" ${timing}/></rect>`,
    'width="61" height="21"',
  );
const leftEdges = (frames: Parameters<typeof inkBounds>[0][]) => frames.map((frame) => inkBounds(frame)?.x);

function animate(markup: string, flags: string) {
  const folder = folderWith({ 'in.svg': markup });
  return { folder, ...tulis(folder, `animate in.svg ${flags}`) };
}

test.each(['out.gif', 'out.png', 'out.apng', 'out.webp'])(
  '%s holds one loop, on a transparent ground',
  async (name) => {
    const { folder, status, lines } = animate(moving(), `-o ${name} --fps 4`);
    expect({ status, lines, files: filesIn(folder) }).toEqual({ status: 0, lines: [], files: ['in.svg', name] });
    const { frames, delays, plays } = await readAnimation(readFileSync(join(folder, name)));
    expect({ edges: leftEdges(frames), delays, plays }).toEqual({
      edges: [0, 10, 20, 30],
      delays: [250, 250, 250, 250],
      plays: 0,
    });
  },
);

test('--time, --duration and --plays choose the part, here on standard output', async () => {
  const { frames, plays } = await readAnimation(
    animate(moving(), '-f webp --fps 10 -t 500ms --duration 0.3 --plays 2').stdout,
  );
  expect({ edges: leftEdges(frames), plays }).toEqual({ edges: [20, 24, 28], plays: 2 });
});

test('a loop that begins late is exported without the wait, unless --time asks for it', async () => {
  const late = moving('begin="2s" repeatCount="indefinite"');
  expect((await readAnimation(animate(late, '--fps 2').stdout)).delays).toEqual([500, 500]);
  expect((await readAnimation(animate(late, '--fps 2 --time 0').stdout)).delays).toEqual([2500, 500]);
});

test('a loop keeps its exact length at the default rate', async () => {
  const { delays } = await readAnimation(animate(moving().replace('1s', '0.5s'), '-f gif').stdout);
  expect(delays.reduce((sum, delay) => sum + delay)).toBe(500);
});

test('an animation that ends is exported up to its final state', async () => {
  const { frames } = await readAnimation(animate(moving('fill="freeze"'), '--fps 2').stdout);
  expect(leftEdges(frames)).toEqual([0, 20, 40]);
});

test.each([
  ['new/été %03d.png', ['new/été 000.png', 'new/été 001.png']],
  ['new/', ['new/frame-0000.png', 'new/frame-0001.png']],
])('-o %s writes numbered frames', async (output, names) => {
  const folder = folderWith({ 'in.svg': moving() });
  tulis(folder, ['animate', 'in.svg', '--fps', '2', '-o', output]);
  expect(filesIn(folder)).toEqual(['in.svg', ...names]);
  expect(leftEdges(await Promise.all(names.map((name) => decode(folder, name))))).toEqual([0, 20]);
});

test.each([
  ['0.25', 10],
  ['end', 40],
])('render --time %s draws that moment, alone and in a batch', async (time, left) => {
  const folder = folderWith({ 'in.svg': moving('fill="freeze"') });
  tulis(folder, `render in.svg -d out --time ${time}`);
  const alone = await decode(tulis(folder, `render in.svg --time ${time}`).stdout);
  expect(leftEdges([alone, await decode(folder, 'out/in.png')])).toEqual([left, left]);
});

test.each([
  [square('red'), '-o out.gif', /Nothing in the document moves/],
  [
    moving('repeatCount="indefinite"/><animate attributeName="y" to="5" dur="1.013s" repeatCount="indefinite"'),
    '-o out.gif --fps 1',
    /do not end together/,
  ],
  [moving(), '-o out.gif --fps 60', /50 frames a second/],
  [moving().replace('fill="red"', 'opacity=".3"'), '-o out.gif', /no partial transparency/],
])('what a format loses is a warning (%#)', (markup, flags, message) => {
  expect(animate(markup, flags)).toMatchObject({ status: 0, lines: [expect.stringMatching(message)] });
});

test.each([
  ['-o out.jpg', /"\.jpg".*\.gif/],
  ['-o out.gif --fps 0', /--fps/],
  ['-o out.gif --duration soon', /--duration/],
  ['-o out.gif --plays 1.5', /plays/],
  ['-f frames', /numbered frames must be a path/],
  ['-o nowhere/out.gif', /Cannot write nowhere/],
])('animate %s fails in one line', (flags, message) => {
  const { folder, status, lines } = animate(moving(), flags);
  expect({ status, lines, files: filesIn(folder) }).toEqual({
    status: 1,
    lines: [expect.stringMatching(message)],
    files: ['in.svg'],
  });
});

test.skipIf(!hasFfmpeg)('an MP4 has every frame, on white and at an even size', () => {
  const frames = readWithFfmpeg(join(animate(moving(), '-o a:b.mp4 --fps 4').folder, 'a:b.mp4'), 62, 22);
  expect(frames).toHaveLength(4);
  expectPixel(frames[3], 10, 10, WHITE, 6);
  expectPixel(frames[3], 40, 10, RED, 6);
});

test.skipIf(!hasFfmpeg)('a WebM keeps its transparency', () => {
  const frames = readWithFfmpeg(join(animate(moving(), '-o out.webm --fps 4').folder, 'out.webm'), 61, 21);
  expect(leftEdges(frames)).toEqual([0, 10, 20, 30]);
  expectPixel(frames[3], 40, 10, RED, 6);
});

test.skipIf(!hasFfmpeg).each(['out.mp4', 'out.webm'])('%s says what its colours mean', (name) => {
  const path = join(animate(moving(), `-o ${name} --fps 2`).folder, name);
  expect(String(spawnSync('ffmpeg', ['-i', path]).stderr)).toMatch(/tv, bt709\/bt709\/iec61966-2-1/);
});

test('the flags of a GIF reach it', async () => {
  const shaded = moving().replace('fill="red"', 'rx="9" fill="red" stroke="blue"');
  const { frames, delays } = await readAnimation(
    animate(shaded, '-b white --fps 2 --colors 4 --no-dither --lossy 5 --hold 1s').stdout,
  );
  expect([new Set(new Int32Array(frames[0].pixels.buffer)).size, delays]).toEqual([3, [500, 1500]]);
});

onUnix.each([
  ['none', /needs ffmpeg, and there is none on the PATH/],
  ['broken', /ffmpeg could not write the mp4: Unknown encoder/],
])('with an ffmpeg that is %s, the message says so and the old file stays', (bin, message) => {
  const folder = folderWith({
    'in.svg': moving(),
    'out.mp4': 'old',
    'broken/ffmpeg': '#!/bin/sh\necho Unknown encoder >&2; exit 1',
  });
  chmodSync(join(folder, 'broken/ffmpeg'), 0o755);
  const { status, lines } = tulis(folder, 'animate in.svg -o out.mp4 -w 400', { env: { PATH: join(folder, bin) } });
  expect({ status, lines }).toEqual({ status: 1, lines: [expect.stringMatching(message)] });
  expect(filesIn(folder)).toEqual(['broken/ffmpeg', 'in.svg', 'out.mp4']);
  expect(readFileSync(join(folder, 'out.mp4'), 'utf8')).toBe('old');
});

onUnix('an interrupt leaves the old file, and no draft', async () => {
  const cwd = folderWith({ 'in.svg': moving(), 'out.gif': 'old' });
  const child = spawn(process.execPath, [COMMAND, ...'animate in.svg -o out.gif --duration 3000'.split(' ')], { cwd });
  try {
    await expect.poll(() => filesIn(cwd).length, { timeout: 20_000 }).toBe(3);
  } finally {
    child.kill('SIGINT');
  }
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(filesIn(cwd)).toEqual(['in.svg', 'out.gif']);
  expect(readFileSync(join(cwd, 'out.gif'), 'utf8')).toBe('old');
});

test('the library writes to a stream, reports progress, and says what it made', async () => {
  const stream = new PassThrough();
  const bytes = buffer(stream);
  const steps: number[][] = [];
  const result = await exportAnimation(moving(), stream, {
    format: 'apng',
    fps: 2,
    onProgress: (...step) => steps.push(step),
  });
  stream.end();
  expect(result).toEqual({ width: 61, height: 21, frames: 2, duration: 1, warnings: [] });
  expect(steps).toEqual([
    [1, 2],
    [2, 2],
  ]);
  expect(pixelAt((await readAnimation(await bytes)).frames[1], 30, 10)).toEqual(RED);
});

test('an aborted export leaves no file', async () => {
  const folder = folderWith();
  const stop = new AbortController();
  const work = exportAnimation(moving(), join(folder, 'out.webp'), {
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  await expect(work).rejects.toMatchObject({ code: 'aborted' });
  expect(filesIn(folder)).toEqual([]);
});
