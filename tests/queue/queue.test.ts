import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
// Workers run the bundle.
import { render, renderPdf, TulisError } from '../../dist/index.js';
import { RenderQueue, startWorker } from '../../dist/queue.js';
import { hasRedis, startRedis } from '../../scripts/redis-server.mjs';
import { COMMAND, decode, filesIn, MARKED, square, tulis } from '../cli/run.js';
import { BLUE, CLEAR, differingBytes, expectPixel, folderWith, LIME, RED, svg } from '../support/pictures.js';

const SOON = { timeout: 40_000, interval: 20 };

/** Draws `<x:mark>`, and first notes in a file that it began, waits for a file, or ends its thread or process. */
const EXTENSION = `import { appendFileSync, existsSync } from 'node:fs';
import { AbstractShapeBridge, rectPath } from '${pathToFileURL('dist/index.js')}';
class MarkBridge extends AbstractShapeBridge {
  namespaceURI = 'urn:test';
  localName = 'mark';
  createPath({ element }) {
    appendFileSync(new URL('began', import.meta.url), '.');
    const act = element.get('act');
    while (act === 'wait' && !existsSync(new URL('go', import.meta.url))) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    if (act === 'exit') process.exit(1);
    if (act === 'kill') process.kill(process.pid, 'SIGKILL');
    return rectPath({ x: 0, y: 0, width: 20, height: 20 });
  }
}
export default { registerTags: (context) => context.putBridge(new MarkBridge()) };`;
const acting = (act: string) => MARKED.replace('<x:mark', `<x:mark act="${act}"`);

async function setUp(...settings: string[]) {
  const redis = await startRedis(...settings);
  onTestFinished(redis.stop);
  const home = folderWith({ 'mark.mjs': EXTENSION });
  const command = (cwd: string, words: string) => {
    const child = spawn(process.execPath, [COMMAND, ...words.split(' '), '--queue', redis.url], { cwd });
    const run = { child, log: '', exit: once(child, 'close') };
    child.stderr.on('data', (text) => {
      run.log += text;
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    return run;
  };
  return {
    redis,
    home,
    command,
    began: () => (existsSync(join(home, 'began')) ? readFileSync(join(home, 'began')).length : 0),
    client() {
      const client = new Redis(redis.url, { maxRetriesPerRequest: null }).on('error', () => {});
      onTestFinished(() => client.disconnect());
      return client;
    },
    queue(options = {}) {
      const queue = new RenderQueue(redis.url, options);
      onTestFinished(() => queue.close());
      return queue;
    },
    async worker(options = {}) {
      const worker = await startWorker(redis.url, {
        workers: 1,
        extensionModules: [join(home, 'mark.mjs')],
        ...options,
      });
      onTestFinished(() => worker.close());
      return worker;
    },
    async workerProcess() {
      const run = command(home, 'worker -j 1 --lease 1 --extension mark.mjs');
      await expect.poll(() => run.log, SOON).toContain('Taking jobs');
      return run;
    },
  };
}

describe.skipIf(!hasRedis)('a queue', () => {
  test('makes the PDF that renderPdf does', async () => {
    const { queue, worker } = await setUp();
    await worker();
    const source = svg('<text y="20">Words</text>');
    const metadata = { author: 'Finance', creationDate: new Date(0) };
    const options = { page: 'a5', orientation: 'landscape', margin: '1cm', text: 'embed', metadata } as const;
    const sent = await queue().render(source, { ...options, format: 'pdf' });
    expect(Buffer.compare(sent.bytes, (await renderPdf(source, options)).bytes)).toBe(0);
  });

  test('draws as render does, with the files and fonts that the sender read, and leaves nothing behind', async () => {
    const { queue, worker, client } = await setUp();
    await worker();
    const folder = folderWith({
      'art/in.svg': svg(`<style>@import "a.css";</style><image href="blue.svg"/><image x="50" href="../secret.svg"/>
        <image y="25" href="store:/lime"/><text y="90" font-family="DejaVu Sans Mono">iii</text>`),
      'art/a.css': '@import "b.css";',
      'art/b.css': 'text { font-size: 40px }',
      'art/blue.svg': square('blue'),
      'secret.svg': square('red'),
    });
    const source = pathToFileURL(join(folder, 'art/in.svg'));
    const options = {
      fonts: { system: false, files: [resolve('node_modules/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf')] },
      resources: { load: async () => Buffer.from(square('lime')) },
    };
    const [sent, local] = [await queue().render(source, options), await render(source, options)];
    const picture = await decode(sent.bytes);
    expect(differingBytes(picture, local, 1)).toBe(0);
    expect([sent.warnings, sent.warnings.length]).toEqual([local.warnings, 1]);
    for (const [x, y, color] of [
      [5, 5, BLUE],
      [55, 5, CLEAR],
      [5, 30, LIME],
    ] as const)
      expectPixel(picture, x, y, color);
    const redis = client();
    await expect.poll(() => redis.keys('tulis:render:*-*-*')).toEqual([]);
    expect(await redis.pttl((await redis.keys('tulis-font:*'))[0])).toBeGreaterThan(0);
  });

  test('fails a bad document once, with its code and place', async () => {
    const { queue, worker } = await setUp();
    const { statistics } = await worker();
    const error = await queue()
      .render('<svg>\n<g')
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TulisError);
    expect([error.code, error.line, statistics().failed]).toEqual(['malformed-xml', 2, 1]);
  });

  test("lets a job lower the worker's limits, and not raise them", async () => {
    const { queue, worker } = await setUp();
    await worker({ limits: { elements: 5 }, timeout: 4000 });
    const sender = queue();
    const jobs = [
      sender.render(svg('<g/>'.repeat(9)), { limits: { elements: 100 } }),
      sender.render(svg('<g/>'.repeat(3)), { limits: { elements: 2 } }),
      sender.render(acting('wait'), { timeout: 1e9 }),
      sender.render(square('red'), { scripts: 'trusted' }),
    ];
    const errors = await Promise.all(jobs.map((job) => job.catch(({ limit, code }) => limit ?? code)));
    expect(errors).toEqual(['elements', 'elements', 'timeout', 'bad-option']);
  });

  test('reads a job of version 1, refuses what a job must not ask, and lets replies expire', async () => {
    const { worker, client, home } = await setUp();
    await worker({ keepResults: 50_000 });
    const [connection, local] = [client(), folderWith({ 'red.svg': square('red') })];
    const raw = new Queue('render', { connection, prefix: 'tulis' });
    onTestFinished(() => raw.close());
    const replyTo = async (changes: object) => {
      await raw.add('render', {
        version: 1,
        sender: 's',
        source: { text: square('red') },
        options: {},
        fonts: [],
        resources: {},
        ...changes,
      });
      await expect.poll(() => connection.pttl('tulis-replies:s'), SOON).toBeGreaterThan(0);
      return JSON.parse((await connection.lpop('tulis-replies:s'))!.split('\n')[0]);
    };
    expect(await replyTo({ options: { width: 80 } })).toMatchObject({ version: 1, picture: { width: 80, height: 40 } });
    expect(await replyTo({ version: 2 })).toMatchObject({ failure: { message: expect.stringMatching(/version 2/) } });
    for (const changes of [
      { options: { scripts: 'trusted' } },
      { options: { extensionModules: [join(home, 'mark.mjs')] } },
      { options: { resources: { roots: [local] } } },
      { options: { fonts: { dirs: [local] } } },
      { source: { href: pathToFileURL(join(local, 'red.svg')) } },
    ]) {
      expect(await replyTo(changes)).toMatchObject({ failure: { code: 'bad-option' } });
    }
    const beside = { source: { text: svg('<image href="red.svg"/>') }, options: { baseUrl: join(local, 'in.svg') } };
    expect(await replyTo(beside)).toMatchObject({ needs: { urls: [pathToFileURL(join(local, 'red.svg')).href] } });
  });

  test('keeps a bounded number in flight, and withdraws a job that is aborted', async () => {
    const { queue, worker } = await setUp();
    const sender = queue({ maxInFlight: 3 });
    const stop = new AbortController();
    const dropped = sender.render(square('red'), { signal: stop.signal });
    const jobs = Array.from({ length: 9 }, () => sender.render(square('red')));
    await expect.poll(() => sender.statistics(), SOON).toEqual({ workers: 0, waiting: 3, active: 0 });
    stop.abort();
    await expect(dropped).rejects.toMatchObject({ code: 'aborted' });
    const { statistics } = await worker();
    await Promise.all(jobs);
    expect(statistics().completed).toBe(9);
  });

  test('gives up a document that ends its thread', async () => {
    const { queue, worker, began } = await setUp();
    await worker({ tries: 2 });
    await expect(queue().render(acting('exit'))).rejects.toMatchObject({ code: 'worker-failed' });
    expect(began()).toBe(2);
  });

  test('gives up a document that kills workers after three tries, and none of those beside it', async () => {
    const { queue, workerProcess, began } = await setUp();
    const sender = queue();
    const killer = sender.render(acting('kill')).catch((error) => error);
    const others = Promise.all(['red', 'blue', 'lime'].map((fill) => sender.render(square(fill))));
    for (let death = 0; death < 3; death++) await (await workerProcess()).exit;
    await workerProcess();
    expect(await killer).toMatchObject({ code: 'worker-failed', message: expect.stringContaining('3 times') });
    expect([began(), (await others).length]).toEqual([3, 3]);
  });

  test('on SIGTERM a worker finishes the job in hand', async () => {
    const { queue, workerProcess, began, home } = await setUp();
    const worker = await workerProcess();
    const job = queue().render(acting('wait'));
    await expect.poll(began, SOON).toBe(1);
    worker.child.kill('SIGTERM');
    await expect.poll(() => worker.log, SOON).toContain('Finishing');
    writeFileSync(join(home, 'go'), '');
    expectPixel(await decode((await job).bytes), 5, 5, LIME);
    expect(await worker.exit).toEqual([0, null]);
  });

  test('survives a restart of Redis that loses everything', async () => {
    const { redis, queue, worker, began, home } = await setUp();
    const notices: string[] = [];
    await worker({ onNotice: (line: string) => notices.push(line) });
    const sender = queue();
    const jobs = Promise.all(Array.from({ length: 6 }, () => sender.render(acting('wait'))));
    await expect.poll(began, SOON).toBe(1);
    await redis.stop();
    writeFileSync(join(home, 'go'), '');
    await redis.start();
    for (const { bytes } of await jobs) expectPixel(await decode(bytes), 5, 5, LIME);
    expect(notices.slice(0, 2)).toEqual([expect.stringMatching(/^Lost Redis/), expect.stringMatching(/is back$/)]);
  });

  test('gives up on a Redis that stays away, and connects afresh later', async () => {
    const { redis, queue, worker, workerProcess } = await setUp();
    const sender = queue({ patience: 1000 });
    await sender.connect();
    const stranded = await workerProcess();
    await redis.stop();
    stranded.child.kill('SIGTERM');
    await expect(sender.render(square('red'))).rejects.toMatchObject({ code: 'queue-unavailable' });
    expect(await stranded.exit).toEqual([0, null]);
    await redis.start();
    await worker();
    expectPixel(await decode((await sender.render(square('red'))).bytes), 5, 5, RED);
  });

  test.each(['worker', 'render . -d out'])('%s says in one line that Redis refuses or is not there', async (words) => {
    const { redis } = await setUp('--requirepass', 'right');
    const folder = folderWith({ 'a.svg': square('red'), 'b.svg': square('red') });
    const attempt = () => tulis(folder, `${words} --queue ${redis.url.replace('//', '//:hush@')}`);
    expect(attempt()).toMatchObject({ status: 1, lines: [expect.stringMatching(/Redis at 127[\d.:]+: WRONGPASS/)] });
    await redis.stop();
    const { status, lines } = attempt();
    expect([status, lines]).toEqual([
      1,
      [expect.stringMatching(/^tulis: error: Cannot reach Redis at 127.*ECONNREFUSED/)],
    ]);
    expect([lines[0].includes('hush'), readdirSync(folder).length]).toEqual([false, 2]);
  });

  test('writes all of 2,000 files, although one of two workers is killed', { timeout: 240_000 }, async () => {
    const { command, workerProcess } = await setUp();
    const colorOf = (index: number) => [index & 255, index >> 8, 99, 255];
    const names = Array.from({ length: 2000 }, (_, index) => [
      `in/${index}.svg`,
      square(`rgb(${colorOf(index).slice(0, 3)})`),
    ]);
    const folder = folderWith({ ...Object.fromEntries(names), 'out/.keep': '' });
    const [victim] = await Promise.all([workerProcess(), workerProcess()]);
    const sender = command(folder, 'render in -d out');
    await expect.poll(() => readdirSync(join(folder, 'out')).length, SOON).toBeGreaterThan(300);
    victim.child.kill('SIGKILL');
    expect(readdirSync(join(folder, 'out')).length).toBeLessThan(2000);
    expect([await sender.exit, sender.log]).toEqual([[0, null], 'Wrote 2000 of 2000 files to out\n']);
    expect(filesIn(join(folder, 'out'))).toHaveLength(2001);
    for (let index = 0; index < 2000; index++)
      expectPixel(await decode(folder, `out/${index}.png`), 5, 5, colorOf(index), 0);
    // So many files can take a busy machine longer than a hook may last.
    rmSync(folder, { recursive: true });
  });
});
