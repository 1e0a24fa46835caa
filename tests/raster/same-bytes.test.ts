import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { copyPixels, createBitmap } from '../../formats/bitmap.js';
import { createBridgeContext, open, render, StaticRenderer, streamPng } from '../../index.js';
import { differingBytes, folderWith, svg } from '../support/pictures.js';
import { DEFINITIONS, scene } from '../support/random-scenes.js';

const OPTIONS = { fonts: { system: false } };
const documents = scene.map((body) => svg(DEFINITIONS + body, 'width="201" height="200"'));
const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

test('any rectangle that is painted alone equals that part of the whole', async () => {
  const area = fc.record({
    x: fc.nat(150),
    y: fc.nat(150),
    width: fc.integer({ min: 1, max: 51 }),
    height: fc.integer({ min: 1, max: 50 }),
  });
  const property = fc.asyncProperty(
    documents,
    fc.array(area, { minLength: 5, maxLength: 5 }),
    async (markup, areas) => {
      const context = await createBridgeContext(markup, OPTIONS);
      const renderer = new StaticRenderer();
      renderer.setTree(await context.getGVTBuilder().buildWhenLoaded());
      renderer.updateOffScreen(201, 200);
      renderer.repaint();
      for (const part of areas) {
        const expected = createBitmap(part.width, part.height);
        copyPixels(renderer.getOffScreen()!, part, expected, 0, 0);
        expect(differingBytes({ ...part, pixels: renderer.paintRegion(part) }, expected)).toBe(0);
      }
      renderer.dispose();
      context.dispose();
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 150 * RUNS });
});

test('a still, a streamed PNG and a view have the same bytes', async () => {
  const property = fc.asyncProperty(documents, async (markup) => {
    const still = await render(markup, OPTIONS);
    const pieces = [];
    // So low a limit makes strips of 17 rows.
    for await (const piece of await streamPng(markup, { ...OPTIONS, limits: { outputPixels: 3500 } }))
      pieces.push(piece);
    const streamed = new Uint8ClampedArray(await sharp(Buffer.concat(pieces)).raw().toBuffer());
    expect(differingBytes({ ...still, pixels: streamed }, still)).toBe(0);
    const view = await open(markup, OPTIONS);
    expect(differingBytes(view.snapshot(), still)).toBe(0);
    view.dispose();
  });
  await fc.assert(property, { seed: 12, numRuns: 25 * RUNS });
});

test('a mark does not depend on how many others there are', async () => {
  const marks = (count: number) =>
    Array.from(
      { length: count },
      (_, at) => `<circle cx="${(at % 16) * 6.1 + 3}" cy="${(at >> 4) * 5.3 + 3}" r="2.2"/>`,
    ).join('');
  const [fewer, more] = await Promise.all([255, 256].map((count) => render(svg(marks(count)), OPTIONS)));
  const rowsAbove = 78 * 100 * 4;
  expect(more.pixels.subarray(0, rowsAbove)).toEqual(fewer.pixels.subarray(0, rowsAbove));
});

test('threads give the bytes of one core, and keep no process alive', () => {
  const body = fc.sample(scene, { seed: 13, numRuns: 12 }).join('');
  const script = `
    import { createHash } from 'node:crypto';
    import { readFileSync } from 'node:fs';
    import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
    const { render } = await import(workerData?.library ?? process.argv[2]);
    const markup = workerData?.markup ?? readFileSync(0, 'utf8');
    const digest = async () => createHash('sha256').update((await render(markup, { width: 1400, fonts: { system: false } })).pixels).digest('hex');
    if (isMainThread) {
      // A worker paints alone.
      const worker = new Worker(process.argv[1], { workerData: { markup, library: process.argv[2] } });
      const alone = await new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
      let threads = 0;
      process.on('worker', () => threads++);
      const shared = [];
      for (let run = 0; run < 5; run++) shared.push(await digest());
      console.log(JSON.stringify({ alone, shared, threads, cores: (await import('node:os')).availableParallelism() }));
    } else parentPort.postMessage(await digest());`;
  const file = join(folderWith({ 'threads.mjs': script }), 'threads.mjs');
  const library = new URL('../../dist/index.js', import.meta.url).href;
  const output = execFileSync(process.execPath, [file, library], {
    input: svg(DEFINITIONS + body, 'viewBox="0 0 200 200"'),
    encoding: 'utf8',
    timeout: 50_000,
  });
  const { alone, shared, threads, cores } = JSON.parse(output);
  expect(shared).toEqual(Array(5).fill(alone));
  expect(threads).toBe(Math.min(cores - 1, 3));
});
