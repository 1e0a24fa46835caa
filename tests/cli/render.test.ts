import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { BLUE, CLEAR, expectPixel, folderWith, inkBounds, LIME, RED, svg, WHITE } from '../support/pictures.js';
import { COMMAND, decode, filesIn, MARK_EXTENSION, MARKED, square, tulis } from './run.js';

const onUnix = test.skipIf(process.platform === 'win32');

/** Draws `in.svg` to standard output, and expects no complaint. */
function drawn(markup: string, flags: string, files: Record<string, string | Uint8Array> = {}) {
  const { status, stdout, lines } = tulis(folderWith({ 'in.svg': markup, ...files }), `render in.svg ${flags}`);
  expect({ status, lines }).toEqual({ status: 0, lines: [] });
  return decode(stdout);
}

describe('input and output', () => {
  test('paths may have spaces, accents, and what URLs reserve', async () => {
    const folder = folderWith({
      'mes dessins/été #1 100%.svg': svg('<image href="côté%20b.svg" width="100" height="100"/>'),
      'mes dessins/côté b.svg': svg('<rect width="100" height="100" fill="red"/>'),
    });
    const { status, lines } = tulis(folder, ['render', 'mes dessins/été #1 100%.svg', '-o', 'résultat final.png']);
    expect({ status, lines }).toEqual({ status: 0, lines: [] });
    expectPixel(await decode(folder, 'résultat final.png'), 50, 50, RED);
  });

  test('gzip on standard input becomes a picture on standard output', async () => {
    const { stdout } = tulis(folderWith(), 'render - -o -', { input: gzipSync(square('blue')) });
    expectPixel(await decode(stdout), 5, 5, BLUE);
  });

  test.each([
    ['-o out.JPG', 'out.JPG', 'jpeg'],
    ['-o out.webp', 'out.webp', 'webp'],
    ['-o out.avif', 'out.avif', 'heif'],
    ['-o out.png --format jpg', 'out.png', 'jpeg'],
    ['-o out', 'out', 'png'],
  ])('%s chooses the format', async (flags, name, format) => {
    const folder = folderWith({ 'in.svg': square('red') });
    tulis(folder, `render in.svg ${flags}`);
    expect(await sharp(join(folder, name)).metadata()).toMatchObject({ format, width: 40, height: 20 });
  });

  test.each([
    ['-f jpeg --quality 5', '-f jpeg --quality 99'],
    ['--compression 9', '--compression 0'],
  ])('%s is smaller than %s', (small, large) => {
    const folder = folderWith({ 'in.svg': svg('<circle cx="50" cy="50" r="40" fill="teal"/>') });
    const size = (flags: string) => tulis(folder, `render in.svg ${flags}`).stdout.length;
    expect(size(small) * 1.3).toBeLessThan(size(large));
  });

  test('-o out.pdf writes a PDF', () => {
    const folder = folderWith({ 'in.svg': square('red') });
    tulis(folder, 'render in.svg -o out.pdf');
    expect(readFileSync(join(folder, 'out.pdf'), 'latin1')).toMatch(/^%PDF-[\s\S]+%%EOF\s*$/);
  });

  test('a PNG too large for memory is written in strips', async () => {
    expectPixel(await drawn(square('red'), '-w 400 --limit outputPixels=10000'), 399, 199, RED);
  });

  onUnix('replacing a file keeps its mode and the link to it', async () => {
    const folder = folderWith({ 'in.svg': square('red'), 'real.png': 'old' });
    chmodSync(join(folder, 'real.png'), 0o600);
    symlinkSync('real.png', join(folder, 'link.png'));
    tulis(folder, 'render in.svg -o link.png');
    expect(lstatSync(join(folder, 'link.png')).isSymbolicLink()).toBe(true);
    expect(statSync(join(folder, 'real.png')).mode & 0o777).toBe(0o600);
    expectPixel(await decode(folder, 'real.png'), 5, 5, RED);
  });

  onUnix('a reader that stops early is no error', () => {
    const script = '"$0" "$1" render in.svg -w 3000 --compression 0 | head -c 4';
    const cwd = folderWith({ 'in.svg': square('red') });
    const { stdout, stderr } = spawnSync('sh', ['-c', script, process.execPath, COMMAND], { cwd, encoding: 'latin1' });
    expect([stdout, stderr]).toEqual(['\x89PNG', '']);
  });
});

describe('flags', () => {
  test.each([
    ['-w 80px', 80, 40],
    ['-H 10', 20, 10],
    ['--width 30 --height 30', 30, 30],
    ['--scale 2.5', 100, 50],
  ])('%s sets the size', async (flags, width, height) => {
    expect(await drawn(square('red'), flags)).toMatchObject({ width, height });
  });

  test('--dpi scales a physical size', async () => {
    expect(await drawn(svg('', 'width="1in" height="2in"'), '--dpi 30')).toMatchObject({ width: 30, height: 60 });
  });

  const box = (attributes = '') => `<rect width="100" height="100" ${attributes}/>`;
  test.each([
    ['--background white', '', WHITE],
    ['--stylesheet user.css', box('class="a"'), LIME],
    ['--language fr,de', `<switch>${box('systemLanguage="de" fill="lime"')}${box()}</switch>`, LIME],
    ['--color-scheme dark', `<style>@media (prefers-color-scheme: dark) { rect { fill: lime } }</style>${box()}`, LIME],
    ['--base-url parts/page.svg', '<image href="blue.svg"/>', BLUE],
    ['--root parts', '<image href="parts/blue.svg"/>', BLUE],
  ])('%s changes the picture', async (flags, body, color) => {
    const files = { 'user.css': '\uFEFF.a { fill: lime }', 'parts/blue.svg': square('blue') };
    expectPixel(await drawn(svg(body), flags, files), 5, 5, color);
  });

  test.each([
    ['--area 40,10,30,20', 30, 20],
    ['--id b --scale 2', 60, 40],
  ])('%s draws one part', async (flags, width, height) => {
    const picture = await drawn(svg(`${box()}<rect id="b" x="40" y="10" width="30" height="20" fill="lime"/>`), flags);
    expect(picture).toMatchObject({ width, height });
    for (const corner of [0, 1]) expectPixel(picture, corner * (width - 1), corner * (height - 1), LIME);
  });

  const fonts = resolve('node_modules/dejavu-fonts-ttf/ttf');
  test.each(['serif', 'sans-serif', 'monospace', 'cursive', 'fantasy'])(
    '--%s and the font flags choose a font',
    async (generic) => {
      const folder = folderWith({
        'in.svg': svg(`<text y="50" font-size="20" font-family="${generic}">iiiiii</text>`),
        'fonts/mono.ttf': readFileSync(join(fonts, 'DejaVuSansMono.ttf')),
      });
      const flags = ['--no-system-fonts', '--font-dir', 'fonts', '--font-file', join(fonts, 'DejaVuSans.ttf')];
      const widthIn = async (family: string) =>
        inkBounds(await decode(tulis(folder, ['render', 'in.svg', ...flags, `--${generic}`, family]).stdout))?.width;
      // The advance of an i is 0.602 and 0.278 em.
      expect(await widthIn('DejaVu Sans Mono')).toBeCloseTo(70, -1);
      expect(await widthIn('DejaVu Sans')).toBeCloseTo(30, -1);
    },
  );

  test('a slider needs no flag, alone or in a batch', async () => {
    const markup = svg('<w:slider xmlns:w="urn:tulis:widgets" x="10" y="50" length="80"/>');
    const folder = folderWith({ 'in.svg': markup });
    tulis(folder, 'render in.svg -d out');
    expect(inkBounds(await drawn(markup, '-q'))?.width).toBeGreaterThan(79);
    expect(inkBounds(await decode(folder, 'out/in.png'))?.width).toBeGreaterThan(79);
  });

  test('scripts run with --scripts, and not without', async () => {
    const script = `<script>document.querySelector('rect').setAttribute('fill', 'lime')</script>`;
    const folder = folderWith({ 'in.svg': svg(box('fill="red"') + script) });
    expectPixel(await decode(tulis(folder, 'render in.svg').stdout), 5, 5, RED);
    expectPixel(await decode(tulis(folder, 'render in.svg --scripts').stdout), 5, 5, LIME);
  });

  test('--extension adds an element', async () => {
    expectPixel(await drawn(MARKED, '--extension mark.mjs', { 'mark.mjs': MARK_EXTENSION }), 5, 5, LIME);
  });

  test.each(['render', 'animate'])('%s --help names the flags and has examples, in 80 columns', (command) => {
    const { status, stdout } = tulis('.', [command, '--help']);
    expect(status).toBe(0);
    expect(String(stdout)).toMatch(/--width <pixels>[\s\S]+Examples:\n {2}tulis /);
    expect(
      String(stdout)
        .split('\n')
        .filter((line) => line.length > 80),
    ).toEqual([]);
  });

  test('--version is that of the package', () => {
    expect(String(tulis('.', '--version').stdout).trim()).toBe(
      JSON.parse(readFileSync('package.json', 'utf8')).version,
    );
  });
});

describe('problems', () => {
  test('a warning has the file and the line, the rest is drawn, and --quiet hides it', async () => {
    const folder = folderWith({ 'a/in.svg': svg('\n\n<image href="../secret.svg"/>'), 'secret.svg': square('red') });
    const { status, stdout, lines } = tulis(folder, 'render a/in.svg');
    expect(status).toBe(0);
    expect(lines).toEqual([expect.stringMatching(/^a\/in\.svg:3:\d+: warning: .*secret\.svg/)]);
    expectPixel(await decode(stdout), 5, 5, CLEAR);
    expect(tulis(folder, 'render a/in.svg -q').lines).toEqual([]);
  });

  test.each([
    ['cut.svg -o old.png', /^cut\.svg:2:\d+: error: /],
    ['page.html -o old.png', /^page\.html.*error: .*SVG/],
    ['missing.svg -o old.png', /^missing\.svg: error: .*no such file/],
    ['. -o old.png', /^\.: error: .*folder/],
    ['- -o old.png', /^<stdin>.*error: /],
    ['in.svg old.png', /--out-dir.*-o/],
    ['in.svg -o in.svg -f png', /would replace the input/],
    ['in.svg -o out.bmp', /"\.bmp".*\.png/],
    ['in.svg -o nowhere/out.png', /^tulis: error: Cannot write nowhere\/out\.png: no such file/],
    ['in.svg -o .', /it is a folder/],
    ['in.svg -o old.png -w wide', /--width.*pixels/],
    ['in.svg -o old.png -b nocolor', /background.*"nocolor"/],
    ['in.svg -o old.png --area 1,2,3', /X,Y,WIDTH,HEIGHT/],
    ['in.svg -o old.png --compression 12', /0 to 9/],
    ['in.svg -o old.png -f webp -w 17000 -H 2', /at most 16383 pixels/],
    ['in.svg -o old.png --limit elements=0', /^in\.svg.*"elements" limit/],
    ['in.svg -o old.png --limit size=1', /no limit named "size"/],
    ['in.svg -o old.png --timeout 0.000001', /"milliseconds" limit/],
    ['in.svg -o old.png --stylesheet none.css', /style sheet none\.css/],
    ['in.svg -o old.png --extension none.mjs', /extension none\.mjs: there is no such file/],
    ['in.svg -o old.png --extension empty.mjs', /empty\.mjs: its default export/],
  ])('render %s fails in one line, and touches no file', (words, message) => {
    const files = {
      'cut.svg': '<svg>\n<g',
      'empty.mjs': '',
      'in.svg': square('red'),
      'old.png': 'old',
      'page.html': '<html><p>Hello</p></html>',
    };
    const folder = folderWith(files);
    const { status, stdout, lines } = tulis(folder, `render ${words}`);
    expect({ status, lines, written: stdout.length }).toEqual({
      status: 1,
      lines: [expect.stringMatching(message)],
      written: 0,
    });
    const left = filesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
    expect(Object.fromEntries(left)).toEqual(files);
  });
});
