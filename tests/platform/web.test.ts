// The browser's build, run on Node. scripts/check-deployments.mjs runs it in Chromium and workerd.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import * as slider from '../../extensions/slider/index.js';
import * as tulis from '../../index.js';
import { sampleFiles } from '../../scripts/deployments/files.mjs';
import { draw } from '../../scripts/deployments/programs/draw.js';

const files = await sampleFiles();

beforeAll(() => void execFileSync(process.execPath, ['scripts/build-web.mjs']), 120_000);

/** Gives what a program returns in a process of its own, with a copy of the build that lacks some assets. */
function onWeb(program: string, without: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'tulis-web-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync('dist/web', join(folder, 'web'), { recursive: true });
  cpSync('dist/assets', join(folder, 'assets'), { recursive: true });
  for (const name of without) rmSync(join(folder, 'assets', `${name}.packed.js`));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    join(folder, 'main.js'),
    `import * as tulis from './web/index.js';
    import * as slider from './web/slider.js';
    import { draw, svg, TEXT, bytesOf } from '${pathToFileURL(resolve('scripts/deployments/programs/draw.js'))}';
    const files = ${JSON.stringify(files)};
    const failure = async (call) => {
      try { await call(); } catch (error) { return error instanceof tulis.TulisError && error.code + ': ' + error.message; }
    };
    console.log(JSON.stringify(await (async () => { ${program} })()));`,
  );
  return JSON.parse(execFileSync(process.execPath, [join(folder, 'main.js')], { encoding: 'utf8' }));
}

test('it has the names of the build for Node, and draws the same bytes', async () => {
  const { names, drawn } = onWeb('return { names: Object.keys(tulis), drawn: await draw(tulis, slider, files) }');
  expect(names.sort()).toEqual(Object.keys(tulis).sort());
  expect(drawn).toEqual(await draw(tulis, slider, files));
});

test('it loads no more than a document needs, and says when that cannot be had', () => {
  const RARE = ['bold', 'italic', 'boldItalic', 'subsetter'];
  const drawing = (source: string, options = '{}') => `await failure(() => tulis.render(${source}, ${options}))`;
  expect(
    onWeb(`return [${drawing(`svg('<circle r="9"/>')`)}, ${drawing('TEXT')}]`, ['harfbuzz', 'regular', ...RARE]),
  ).toEqual([null, expect.stringMatching(/^not-loaded: Tulis cannot load its shaper/)]);
  const withOwnFont = drawing('TEXT', '{ fonts: { data: [bytesOf(files.woff2)] } }');
  expect(onWeb(`return [${withOwnFont}]`, ['regular', ...RARE])).toEqual([null]);
  expect(onWeb(`return [${drawing('TEXT')}]`, RARE)).toEqual([null]);
});

test('calls that overlap while parts arrive are all right, and load each resource once', () => {
  const { loads, sums } = onWeb(`
    const loads = [];
    const load = async (url) => { loads.push(url.pathname); return bytesOf(files.woff2); };
    const source = svg('<style>@font-face { font-family: A; src: url(a.woff2) }</style>' +
      '<text y="40" font-family="A">a<tspan font-family="serif" font-weight="bold">b</tspan></text>');
    const sum = async () => {
      const { pixels, warnings } = await tulis.render(source, { baseUrl: 'https://example.test/', resources: { load } });
      return warnings.length ? warnings : pixels.reduce((a, b) => a + b);
    };
    return { loads, sums: [...(await Promise.all([sum(), sum()])), await sum()] };`);
  expect(loads).toEqual(['/a.woff2', '/a.woff2', '/a.woff2']);
  expect(sums[2]).toBeGreaterThan(0);
  expect(sums).toEqual([sums[2], sums[2], sums[2]]);
});

test('what needs Node, or a codec, says so', () => {
  const { needingNode, decoding, encoding } = onWeb(`
    const calls = [
      () => tulis.open(TEXT),
      () => new tulis.RenderPool(),
      () => tulis.exportPicture(TEXT, 'a.png'),
      () => tulis.render(new URL('file:///a.svg')),
      ...[{ scripts: 'trusted' }, { fonts: { dirs: ['a'] } }, { resources: { roots: ['a'] } }, { baseUrl: 'a/b.svg' }]
        .map((options) => () => tulis.render(svg(''), options)),
    ];
    const picture = await tulis.render(svg('<image href="data:;base64,' + files.jpeg + '"/>'));
    const encoding = await failure(() => picture.encode('webp'));
    return { needingNode: await Promise.all(calls.map(failure)), decoding: picture.warnings[0].message, encoding };`);
  expect(needingNode).toEqual(Array(8).fill(expect.stringMatching(/^needs-node: .* needs Node\.js/)));
  expect(decoding).toContain('cannot decode jpeg; give the option codecs: { decode }');
  expect(encoding).toMatch(/^encoding-failed: .*give the option codecs: { encode }/);
});

test("Jest's conditions lead to the build for Node, and a bundler's to the web's or workerd's", async () => {
  const buildOf = async (options: BuildOptions) => {
    const stdin = { contents: "export { render } from 'tulis'", resolveDir: '.' };
    const settings = {
      stdin,
      bundle: true,
      write: false,
      metafile: true,
      external: ['*.wasm', '*.bin', '*.packed.js'],
    };
    const inputs = Object.keys((await build({ ...settings, format: 'esm', ...options })).metafile!.inputs);
    return inputs.filter((path) => /^dist\/(web\/index|workerd\/index|node\/\w+)\.js$/.test(path));
  };
  const asJest: BuildOptions = { platform: 'neutral', conditions: ['browser'], external: ['node:*'] };
  expect(await buildOf(asJest)).toEqual(['dist/node/installed.js']);
  expect(await buildOf({ platform: 'node' })).toEqual(['dist/node/inlined.js']);
  expect(await buildOf({ platform: 'browser' })).toEqual(['dist/web/index.js']);
  expect(await buildOf({ platform: 'browser', conditions: [] })).toEqual(['dist/web/index.js']);
  expect(await buildOf({ conditions: ['workerd', 'worker'] })).toEqual(['dist/workerd/index.js']);
});
