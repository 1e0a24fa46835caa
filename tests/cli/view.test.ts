import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { BLUE, folderWith, LIME, pixelAt, RED, svg } from '../support/pictures.js';
import { startViewer } from '../support/viewer.js';

const SLOW = { timeout: 30_000 };
const drawing = (fill: string) =>
  svg(
    `<style>rect:hover { fill: lime }</style><rect width="50" height="50" fill="${fill}"/>`,
    'width="400" height="300"',
  );

async function start() {
  const file = join(folderWith({ 'a.svg': drawing('red') }), 'a.svg');
  return { file, url: await startViewer(file) };
}

/** Stands for the page: it keeps the picture, and what it was told. */
async function connect(url: URL) {
  const socket = new WebSocket(`ws://${url.host}/view`, { origin: url.origin });
  onTestFinished(() => socket.terminate());
  const send = (command: unknown) => socket.send(JSON.stringify(command));
  const picture = { width: 400, height: 300, pixels: new Uint8ClampedArray(400 * 300 * 4) };
  const page = { send, notices: {} as Record<string, any>, rects: [] as any[], corner: () => pixelAt(picture, 5, 5) };
  socket.on('message', (data: Buffer, isBinary) => {
    if (!isBinary)
      return void Object.assign(page.notices, { [JSON.parse(String(data)).type]: JSON.parse(String(data)) });
    let at = 4 + data.readUInt32BE();
    page.rects = JSON.parse(String(data.subarray(4, at))).rects;
    for (const { x, y, width, height } of page.rects) {
      for (let row = y; row < y + height; row++, at += width * 4) {
        picture.pixels.set(data.subarray(at, at + width * 4), (row * 400 + x) * 4);
      }
    }
    send({ type: 'shown' });
  });
  await once(socket, 'open');
  send({ type: 'viewport', width: 400, height: 300, zoom: [1, 0, 0, 1, 0, 0] });
  await soon(() => expect(page.corner()).toEqual(RED));
  return page;
}

const soon = (check: () => void) => vi.waitFor(check, 10_000);

test('it serves its page to itself, and nothing else to anyone', SLOW, async () => {
  const { url } = await start();
  const status = async (path: string, headers = {}) => {
    const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), 'response');
    return response.resume().statusCode;
  };
  expect([await status('/'), await status('/page.js'), await status('/style.css')]).toEqual([200, 200, 200]);
  expect([await status('/a.svg'), await status('/../cli.cjs')]).toEqual([404, 404]);
  expect(await status('/', { host: `other.test:${url.port}` })).toBe(403);
  expect(await status('/', { origin: 'http://other.test' })).toBe(403);
  for (const origin of ['http://other.test', 'null', undefined]) {
    const [error] = await once(new WebSocket(`ws://${url.host}/view`, { origin }), 'error');
    expect(error.message).toContain('403');
  }
});

test('input sends back only the dirty rectangle, and bad commands do no harm', SLOW, async () => {
  const page = await connect((await start()).url);
  for (const bad of [null, { type: 'seek' }, { type: 'limit' }, { type: 'viewport', width: 1e9, height: 1e9 }, {}])
    page.send(bad);
  await soon(() => expect(page.notices.problems.error?.message).toContain('unknown command'));
  page.send({ type: 'pointer', input: { type: 'move', x: 5, y: 5 } });
  await soon(() => expect(page.corner()).toEqual(LIME));
  expect(page.rects).toMatchObject([{ x: 0, y: 0 }]);
  expect(page.rects[0].width * page.rects[0].height).toBeLessThan(55 * 55);
});

test('it reloads a saved file, and keeps the picture when that is broken', SLOW, async () => {
  const { file, url } = await start();
  const page = await connect(url);
  writeFileSync(file, '<svg>\n<g></svg>');
  await soon(() => expect(page.notices.problems.error).toMatchObject({ code: 'malformed-xml', line: 2 }));
  expect(page.corner()).toEqual(RED);
  writeFileSync(`${file}~`, drawing('blue'));
  renameSync(`${file}~`, file);
  await soon(() => expect([page.corner(), page.notices.problems.error]).toEqual([BLUE, null]));
});

test('a file that is not there is an error', SLOW, async () => {
  await expect(startViewer(join(folderWith(), 'none.svg'))).rejects.toThrow(/none.svg: error:/);
});
