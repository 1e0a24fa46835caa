import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
// A worker runs the bundle, so the pool must come from there too.
import { RenderPool, TulisError } from '../../../dist/index.js';
import { decode, filesIn, MARK_EXTENSION, MARKED, square } from '../../cli/run.js';
import { BLUE, expectPixel, folderWith, inkBounds, LIME, RED, svg } from '../../support/pictures.js';

const HANGING = MARKED.replace('<x:mark', '<x:mark hang=""');

function poolWith(options = {}) {
  const extensionModules = [join(folderWith({ 'mark.mjs': MARK_EXTENSION }), 'mark.mjs')];
  const pool = new RenderPool({ workers: 1, extensionModules, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

test('jobs of every kind of source run side by side, each with its own options', async () => {
  const pool = poolWith({ workers: 2 });
  const file = pathToFileURL(join(folderWith({ 'blue.svg': square('blue') }), 'blue.svg'));
  const [text, bytes, url, based] = await Promise.all([
    pool.render(square('red'), { width: 80 }),
    pool.render(Buffer.from(MARKED), { format: 'webp', quality: 100 }),
    pool.render(file),
    pool.render(svg('<image href="blue.svg"/>\n<rect width="wide"/>'), { baseUrl: file }),
  ]);
  expect(text).toMatchObject({ width: 80, height: 40, warnings: [] });
  expectPixel(await decode(text.bytes), 70, 30, RED);
  expectPixel(await decode(bytes.bytes), 5, 5, LIME);
  expectPixel(await decode(url.bytes), 5, 5, BLUE);
  expectPixel(await decode(based.bytes), 5, 5, BLUE);
  expect(based.warnings).toMatchObject([{ line: 2 }]);
});

test('an error keeps its class, its code and its place', async () => {
  const error = await poolWith()
    .render('<svg>\n<g')
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TulisError);
  expect(error).toMatchObject({ code: 'malformed-xml', line: 2 });
});

test('the timeout ends an endless job, leaves its file alone, and does not count waiting', async () => {
  const pool = poolWith({ timeout: 3000 });
  const folder = folderWith({ 'old.png': 'old' });
  const endless = pool.exportPicture(HANGING, join(folder, 'old.png'), { timeout: 3500 });
  await expect.poll(() => filesIn(folder).length).toBe(2);
  const next = pool.render(square('red'));
  await expect(endless).rejects.toMatchObject({ code: 'limit-exceeded', limit: 'timeout' });
  expectPixel(await decode((await next).bytes), 5, 5, RED);
  expect(filesIn(folder)).toEqual(['old.png']);
  expect(readFileSync(join(folder, 'old.png'), 'utf8')).toBe('old');
});

test('a signal stops a job, before or after it has begun', async () => {
  const pool = poolWith();
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(700)]) {
    await expect(pool.render(HANGING, { signal })).rejects.toMatchObject({ code: 'aborted' });
  }
});

test('what cannot be sent to a thread is refused by name', async () => {
  const job = poolWith().render(square('red'), { configure: () => {} } as never);
  await expect(job).rejects.toMatchObject({ code: 'bad-option', message: expect.stringContaining('configure') });
  expect(() => new RenderPool({ workers: 0 })).toThrow(/workers/);
});

test('closing finishes the jobs that were given, and takes no more', async () => {
  const pool = poolWith();
  const jobs = Promise.all([pool.render(square('red')), pool.render(square('blue'))]);
  await pool.close();
  expect(await jobs).toHaveLength(2);
  await expect(pool.render(square('red'))).rejects.toMatchObject({ code: 'disposed' });
});

test('a pool that is never closed lets the process end', () => {
  const program = `import { RenderPool } from '${pathToFileURL(resolve('dist/index.js'))}';
    console.log((await new RenderPool().render('${square('red')}')).width + '');`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { timeout: 20_000 });
  expect([status, String(stdout)]).toEqual([0, '40\n']);
});

test('resources.load is called on this thread, and its refusals and failures are warnings', async () => {
  const load = async ({ pathname }: URL) => {
    if (pathname === '/broken') throw new Error('it broke');
    return pathname === '/blue' ? Buffer.from(square('blue')) : undefined;
  };
  const images = ['blue', 'declined', 'broken'].map((name) => `<image href="store:/${name}"/>`).join('');
  const { bytes, warnings } = await poolWith().render(svg(images), { resources: { load } });
  expectPixel(await decode(bytes), 5, 5, BLUE);
  expect(warnings).toMatchObject([
    { code: 'blocked-resource' },
    { code: 'bad-resource', message: expect.stringContaining('it broke') },
  ]);
});

test('a load that outlasts its job is told so', async () => {
  const stop = new AbortController();
  let given: AbortSignal | undefined;
  const load = (_url: URL, { signal }: { signal: AbortSignal }) => {
    given = signal;
    expect(signal.aborted).toBe(false);
    stop.abort();
    return new Promise<undefined>(() => {});
  };
  const job = poolWith().render(svg('<image href="store:/slow"/>'), { resources: { load }, signal: stop.signal });
  await expect(job).rejects.toMatchObject({ code: 'aborted' });
  expect(given?.aborted).toBe(true);
});

test('each job is drawn with its own fonts.data', async () => {
  const pool = poolWith();
  const [mono, sans] = ['SansMono', 'Sans'].map((name) =>
    readFileSync(`node_modules/dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`),
  );
  const markup = svg('<text y="50" font-size="20" font-family="DejaVu Sans Mono, DejaVu Sans">iiiiii</text>');
  const widths = [];
  for (const font of [mono, sans, mono]) {
    const { bytes } = await pool.render(markup, { fonts: { system: false, data: [font] } });
    widths.push(Math.round(inkBounds(await decode(bytes))!.width / 10));
  }
  expect(widths).toEqual([7, 3, 7]);
});

test('warming up starts every thread, and a full queue refuses at once', async () => {
  const pool = poolWith({ workers: 2, maxQueue: 1 });
  await pool.warmUp();
  expect(pool.statistics()).toMatchObject({ threads: 2, running: 0, waiting: 0, completed: 0, runMilliseconds: 0 });
  const stop = new AbortController();
  const jobs = [HANGING, HANGING].map((markup) => pool.render(markup, { signal: stop.signal }).catch(() => {}));
  const queued = pool.render(square('red'));
  await expect(pool.render(square('red'))).rejects.toMatchObject({ code: 'queue-full' });
  await expect.poll(() => pool.statistics(), { timeout: 20_000 }).toMatchObject({ running: 2, waiting: 1 });
  stop.abort();
  await Promise.all([...jobs, queued]);
  expect(pool.statistics()).toMatchObject({ running: 0, waiting: 0, completed: 1, failed: 2, refused: 1 });
  expect(pool.statistics().runMilliseconds).toBeGreaterThan(0);
});

test.each([
  [null, {}, 'bad-option'],
  [square('red'), null, 'bad-option'],
  [square('red'), { background: () => 'red' }, 'bad-option'],
  [MARKED.replace('<x:mark', '<x:mark exit=""'), {}, 'worker-failed'],
])(
  'a job that cannot be sent, or whose thread dies, gives a TulisError and stops no other (%#)',
  async (source, options, code) => {
    const pool = poolWith();
    const error = await pool.render(source as string, options as object).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TulisError);
    expect(error.code).toBe(code);
    expect(await pool.render(square('red'))).toMatchObject({ width: 40 });
  },
);
