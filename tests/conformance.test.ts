import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { draw, folderWith, svg } from './support/pictures.js';

const box = (x: number) => `<rect x="${x}" y="20" width="30" height="30"/>`;
const pictureOf = async (body: string) => (await draw(body)).encode('png');
const score = (...words: string[]) =>
  spawnSync(process.execPath, ['scripts/conformance.mjs', ...words], { encoding: 'utf8' });

test('the scorer forgives a softer edge, and not a moved shape', async () => {
  const png = await pictureOf(box(20));
  const folder = folderWith({
    'tests/shapes/soft.svg': svg(box(20.3)),
    'tests/shapes/soft.png': png,
    'tests/shapes/moved.svg': svg(box(23)),
    'tests/shapes/moved.png': png,
  });
  const { status, stdout } = score(folder, '--min', '51', '--diff', join(folder, 'diff'));
  expect(stdout).toMatch(/^FAIL shapes\/moved: \d+ wrong pixels\nshapes 1\/2\n.*\(50\.0%\)\n$/);
  expect(status).toBe(1);
  expect(readdirSync(join(folder, 'diff'))).toEqual(['shapes_moved.png']);
  expect(score(folder, 'soft', '--min', '100').status).toBe(0);
  expect(score(folder, 'no such case').status).toBe(2);
});

test('a listed case may have times, and several references', async () => {
  const shots = [{ time: 2, accept: ['before.png', 'after.png'] }];
  const folder = folderWith({
    'cases.json': JSON.stringify({ name: 'moves', cases: [{ name: 'set/x', svg: 'a.svg', shots }] }),
    'a.svg': svg(`<g>${box(0).replace('/>', '><set attributeName="x" to="60" begin="1s"/></rect>')}</g>`),
    'before.png': await pictureOf(box(30)),
    'after.png': await pictureOf(box(60)),
  });
  expect(score(folder).stdout).toBe('set 1/1\nmoves: 1/1 (100.0%)\n');
});
