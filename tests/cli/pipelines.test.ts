import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BLUE, expectPixel, folderWith, LIME, pixelAt, RED, svg } from '../support/pictures.js';
import { COMMAND, decode, filesIn, square, tulis } from './run.js';

const onUnix = test.skipIf(process.platform === 'win32');
const onLinux = test.skipIf(process.platform !== 'linux');
const FAULTY = svg('\n<rect width="wide"/>');

function run(words: string, files: Record<string, string> = {}) {
  const folder = folderWith({ 'in.svg': square('red'), ...files });
  return { folder, ...tulis(folder, words) };
}

async function sizesIn(folder: string) {
  const names = filesIn(folder).filter((name) => !name.endsWith('.svg'));
  const sizeOf = async (name: string) => decode(folder, name).then(({ width, height }) => `${name} ${width}x${height}`);
  return Promise.all(names.map(sizeOf));
}

describe('sizes', () => {
  test.each([
    ['-w 100 -h 100 -o x.png', ['x.png 100x100']],
    ['-h10 -o x.png', ['x.png 20x10']],
    ['-w 100 -h 100 --fit inside -o x.png', ['x.png 100x50']],
    ['-s 10 --max-width 1in -o x.tif', ['x.tif 96x48']],
    ['-w 25.4mm --dpi 300 -o x.png', ['x.png 300x150']],
    ['-w 16 -w 32 -o {name}-{width}.png', ['in-16.png 16x8', 'in-32.png 32x16']],
    ['-w 16,32px -h 8,20 -o {width}x{height}/a.png', ['16x8/a.png 16x8', '32x20/a.png 32x20']],
    ['-s 1,1.5 -d out --name {name}@{scale}x -q', ['out/in@1.5x.png 60x30', 'out/in@1x.png 40x20']],
    ['-w 8,10 -d out --name {width}/{name}.webp -q --timeout 30', ['out/10/in.webp 10x5', 'out/8/in.webp 8x4']],
  ])('%s', async (flags, expected) => {
    const { folder, status, lines } = run(`render in.svg ${flags}`);
    expect({ status, lines, sizes: await sizesIn(folder) }).toEqual({ status: 0, lines: [], sizes: expected });
  });

  test('a length is the size of a page, whatever the resolution', () => {
    const { stdout } = run('render in.svg -w 210mm -h 297mm --dpi 600 -o x.pdf --json');
    expect(JSON.parse(String(stdout)).results).toMatchObject([
      { width: expect.closeTo(595.28), height: expect.closeTo(841.89) },
    ]);
  });

  test('several go into one ICO', () => {
    const file = run('render in.svg -w 16,24 -w 64 -f ico').stdout;
    expect([file[4], file[6], file[22], file[38]]).toEqual([3, 16, 24, 64]);
  });

  test('--colors makes a palette', async () => {
    expect(await sharp(run('render in.svg --colors 4 --no-dither').stdout).metadata()).toMatchObject({
      isPalette: true,
    });
  });

  test.each(['render -h', 'render -h in.svg', 'animate in.svg -h -w 5'])('%s is still help', (words) => {
    const { status, stdout } = run(words);
    expect([status, String(stdout).slice(0, 6)]).toEqual([0, 'Usage:']);
  });

  test.each([
    ['-w 16 -w 32 -o x.png', /warning: Only the last --width.*\{width\}/, ['x.png 32x16']],
    ['-d 300', /warning: -d makes a folder named 300.*--dpi 300/, ['300/in.png 40x20']],
  ])('%s does as it did, with a warning', async (flags, message, sizes) => {
    const { folder, status, lines } = run(`render in.svg ${flags}`);
    expect([status, lines[0], await sizesIn(folder)]).toEqual([0, expect.stringMatching(message), sizes]);
  });

  test.each([
    ['-w 16,32 -o x.png', /several sizes/],
    ['-w 16 -o {height}.png', /--height, which is not given/],
    ['-w 1,2 -h 1,2,3 -o {width}.png', /equally many/],
    ['-w 5 -h 1,2 -o {width}.png', /would have the name 5\.png/],
    ['-w 5em -o x.png', /210mm/],
    ['-d 300 -o x.png', /--dpi 300/],
    ['-d 300 --strict', /--dpi 300/],
    ['--name x -o x.png', /needs --out-dir/],
    ['--watch', /needs -o/],
  ])('%s fails in one line', (flags, message) => {
    const { folder, status, lines } = run(`render in.svg ${flags}`);
    expect([status, lines, readdirSync(folder)]).toEqual([1, [expect.stringMatching(message)], ['in.svg']]);
  });
});

test('ids lists ids with their boxes, as text or JSON', () => {
  const files = { 'a.svg': svg('<mask id="m"/><rect id="r" x="1.5" y="2" width="3" height="4"/>') };
  expect(String(run('ids a.svg', files).stdout)).toBe('m\tmask\nr\trect\t1.5\t2\t3\t4\n');
  expect(JSON.parse(String(run('ids a.svg --json', files).stdout)).ids[1]).toMatchObject({ id: 'r', box: { x: 1.5 } });
});

describe('reports', () => {
  test('--json gives every result in order, with its warnings or its error', () => {
    const { status, stdout } = run('render . -d out --json', { 'a.svg': FAULTY, 'b.svg': '<svg>\n<g' });
    expect(status).toBe(1);
    expect(JSON.parse(String(stdout))).toMatchObject({
      ok: false,
      results: [
        { input: 'a.svg', output: join('out', 'a.png'), width: 100, warnings: [{ line: 2 }] },
        { input: 'b.svg', error: { code: 'malformed-xml', line: 2 } },
        { input: 'in.svg', width: 40, height: 20, warnings: [] },
      ],
    });
  });

  test.each([
    ['animate in.svg -o a.gif', { ok: true, results: [{ frames: 1, warnings: [{ code: 'not-animated' }] }] }],
    ['render in.svg', { ok: false, error: { message: expect.stringContaining('-o FILE') }, results: [] }],
    ['render in.svg -d 300', { ok: true, warnings: [expect.stringContaining('--dpi')] }],
  ])('%s --json', (words, expected) => {
    expect(JSON.parse(String(run(`${words} --json`).stdout))).toMatchObject(expected);
  });

  test.each([
    'render a.svg -o a.png',
    'render a.svg -d . -q',
    'render a.svg -d . -j 2 --timeout 30',
    'animate a.svg -o a.png --duration 1',
  ])('%s --strict fails on a warning', (words) => {
    const { folder, status, lines } = run(`${words} --strict`, { 'a.svg': FAULTY, 'a.png': 'old' });
    expect([status, lines[0]]).toEqual([1, expect.stringMatching(/^a\.svg:2:\d+: error: .*wide/)]);
    expect(readFileSync(join(folder, 'a.png'), 'utf8')).toBe('old');
  });

  test.each(['render a.svg -o x.png', 'render a.svg -o x.png --json', 'ids a.svg', 'render a.svg -w a\u202eb'])(
    '%s lets no direction override reach the terminal',
    (words) => {
      const { stdout, lines } = run(words, { 'a.svg': svg('<rect id="a\u202eb" width="a\u202eb"/>') });
      expect(stdout + lines.join()).toMatch(/a( |\\u202e)b/);
      expect(stdout + lines.join()).not.toContain('\u202e');
    },
  );

  test('animate --timeout ends the whole job', () => {
    const { folder, status, lines } = run('animate in.svg -o a.gif --duration 1e6 --timeout 0.3');
    expect([status, lines, filesIn(folder)]).toEqual([1, [expect.stringMatching(/timeout of 300 ms/)], ['in.svg']]);
  });
});

describe('files', () => {
  onUnix.each([
    ['render - -f png -o 0.svg', 'r', 0],
    ['animate - -f frames -o %d.svg', 'r', 0],
    ['animate 0.svg -f frames -o %d.svg', 'r', 0],
    ['render 0.svg', 'a', 1],
  ])('%s does not replace the input', (words, mode, stream) => {
    const folder = folderWith({ '0.svg': square('red') });
    const file = openSync(join(folder, '0.svg'), mode);
    const { status, lines } = tulis(folder, words, {
      stdio: ['pipe', 'pipe', 'pipe'].with(stream, file as never) as never,
    });
    closeSync(file);
    expect([status, lines]).toEqual([1, [expect.stringMatching(/would replace the input/)]]);
    expect(readFileSync(join(folder, '0.svg'), 'utf8')).toBe(square('red'));
  });

  onLinux.each(['in', 'in/**/*.svg', 'in/\ufffd/caf\ufffd.svg', 'in -j 2'])(
    'names that are not UTF-8 keep their bytes, from %s',
    async (input) => {
      const folder = folderWith();
      const latin1 = (name: string) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'latin1')]);
      mkdirSync(latin1('in/ü'), { recursive: true });
      writeFileSync(latin1('in/ü/café.svg'), square('red'));
      writeFileSync(latin1('in/ü/cafè.svg'), square('blue'));
      expect(tulis(folder, `render ${input} -d out`)).toMatchObject({
        status: 0,
        lines: ['Wrote 2 of 2 files to out'],
      });
      const under = input.includes('\ufffd') ? 'out' : 'out/ü';
      expectPixel(await decode(readFileSync(latin1(`${under}/café.png`))), 5, 5, RED);
      expectPixel(await decode(readFileSync(latin1(`${under}/cafè.png`))), 5, 5, BLUE);
    },
  );

  onUnix('an interrupt ends a batch, and leaves only whole files', async () => {
    const cwd = folderWith({ 'in.svg': square('red'), 'out/keep': '' });
    const widths = Array.from({ length: 5000 }, (_, index) => 50 + index / 100).join();
    const child = spawn(
      process.execPath,
      [COMMAND, ...`render in.svg -d out --name {width} -j 1 -w ${widths}`.split(' ')],
      { cwd },
    );
    const exit = once(child, 'exit');
    await expect
      .poll(() => readdirSync(join(cwd, 'out')).length, { timeout: 30_000, interval: 5 })
      .toBeGreaterThan(5)
      .finally(() => child.kill('SIGINT'));
    expect(await exit).toEqual([null, 'SIGINT']);
    expect(filesIn(join(cwd, 'out')).filter((name) => !name.endsWith('.png'))).toEqual(['keep']);
  });
});

test.each(['art/a.svg -o out/a.png', 'art -d out'])(
  '--watch %s follows the input and what it refers to',
  async (words) => {
    const cwd = folderWith({ 'art/a.svg': square('red'), 'art/b.svg': square('red'), 'out/keep': '' });
    const child = spawn(process.execPath, [COMMAND, 'render', ...words.split(' '), '--watch', '--json'], { cwd });
    onTestFinished(() => void child.kill());
    let printed = '';
    child.stdout.on('data', (text) => {
      printed += text;
    });
    const shows = (color: number[], name = 'out/a.png') =>
      expect.poll(async () => pixelAt(await decode(cwd, name), 5, 5), { timeout: 30_000 }).toEqual(color);
    await shows(RED);
    writeFileSync(join(cwd, 'art/a.svg'), '<svg');
    await expect.poll(() => printed, { timeout: 30_000 }).toContain('malformed-xml');
    const other = () => statSync(join(cwd, 'out/b.png'), { throwIfNoEntry: false })?.mtimeMs;
    const before = other();
    writeFileSync(join(cwd, 'art/part.xml'), square('blue'));
    writeFileSync(join(cwd, 'art/a.svg'), svg('<image href="part.xml"/>'));
    await shows(BLUE);
    writeFileSync(join(cwd, 'art/part.xml'), square('lime'));
    await shows(LIME);
    expect(other()).toBe(before);
    if (before === undefined) return;
    writeFileSync(join(cwd, 'art/new.svg'), square('blue'));
    await shows(BLUE, 'out/new.png');
  },
);
