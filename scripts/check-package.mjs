// Installs the package into empty folders, from its tarball and from its git URL, and uses it as a user would.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const PROGRAM = `
import { frames, open, type Picture, render, renderPdf, TulisError } from 'tulis';
import { installSvgDom } from 'tulis/jsdom';
import { RenderQueue } from 'tulis/queue';
import { mermaidToSvg } from 'tulis/mermaid';
import { Slider, sliderExtension } from 'tulis/slider';

function check(what: string, holds: boolean): void {
  if (!holds) throw new Error(what + ' does not work');
}
const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="40"><text y="30" font-size="30">Tulis</text></svg>';
const fonts = { system: false };

const picture: Picture = await render(svg, { fonts });
check('text with no fonts', picture.pixels.some((level) => level === 255));
check('a Response', (await new Response(await picture.encode('png')).blob()).size > 99);
check('a Blob', new Blob([(await renderPdf(svg, { fonts })).bytes]).size > 99);
check('TulisError', await render('<svg').then(() => false, (error) => error instanceof TulisError));
check('the want of mermaid', await mermaidToSvg('pie').then(() => false, (error) => error.code === 'missing-package'));
let count = 0;
for await (const frame of frames(svg, { fonts, fps: 2, duration: 1 })) count += frame.width / 200;
check('frames', count === 2);

const view = await open(svg, { fonts, extensions: [sliderExtension] });
new Slider(100, 20, 80, 0).realize(view.document.documentElement);
check('the slider', (await view.update()).dirty.length > 0);
view.dispose();

// With its optional peers missing, the queue stops before it looks for a server.
check('leaving optional peers out', await import('ioredis' as string).then(() => false, () => true));
const refusal = await new RenderQueue('redis://queue.invalid').render(svg).then(() => '', (error) => error.message);
check('naming the missing peers', refusal.includes('npm install bullmq ioredis'));

// Without its types, which would bring Node's along and hide any need for them.
const { JSDOM } = await import('jsdom' as string);
const { window } = new JSDOM(svg);
installSvgDom(window, { fonts });
check('getBBox', window.document.querySelector('text')!.getBBox().width > 30);
window.close();

// @ts-expect-error: were the types lost, anything would pass.
export const wrong = () => render(svg, { width: 'wide' });
`;

const COMMON_JS_PROGRAM = `
import { type Picture, render } from 'tulis';
import { sliderExtension } from 'tulis/slider';

render('<svg width="9" height="9"/>', { extensions: [sliderExtension] }).then(({ width }: Picture) => {
  if (width !== 9) throw new Error('require does not work');
});

// @ts-expect-error: were the types lost, anything would pass.
export const wrong = () => render('', { width: 'wide' });
`;

const scratch = mkdtempSync(join(tmpdir(), 'tulis-package-'));
const run = (cwd, command, ...parts) =>
  execFileSync(command, parts, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function checkInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  writeFileSync(join(folder, 'required.cts'), COMMON_JS_PROGRAM);
  writeFileSync(join(folder, 'in.svg'), '<svg width="9" height="9"><circle r="9"/></svg>');
  run(folder, 'npm', 'install', '--prefer-offline', source);
  run(folder, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  run(folder, process.execPath, 'program.js');
  run(folder, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'node16', '--target', 'es2022', 'required.cts');
  run(folder, process.execPath, 'required.cjs');
  run(folder, 'node_modules/.bin/tulis', 'render', 'in.svg', '-o', 'out.png');
  run(folder, 'node_modules/.bin/tulis', 'render', 'in.svg', '--out-dir', 'batch');
  for (const output of ['out.png', 'batch/in.png']) {
    if (readFileSync(join(folder, output)).toString('latin1', 1, 4) !== 'PNG') throw new Error(`${output} is no PNG`);
  }
  console.log(`The package works when installed from its ${name}.`);
}

try {
  const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  checkInstall('tarball', join(scratch, tarball));
  checkInstall('repository', `git+${pathToFileURL('.')}`);
} catch (error) {
  console.error(error.stdout ?? '');
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
