import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { decode } from '../cli/run.js';
import { BLUE, CLEAR, expectPixel, folderWith, WHITE } from '../support/pictures.js';
import { blocksOf } from './blocks.js';

/** `+++` names a file, and `@@` parts its hunks. What a hunk keeps or removes must stand in the file exactly once. */
function apply(diff: string, folder: string) {
  for (const [, name, hunks] of diff.matchAll(/^\+\+\+ (.*)\n((?:(?!\+\+\+).*\n)*)/gm)) {
    const file = join(folder, name);
    let text = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
    for (const hunk of hunks.split('@@\n')) {
      const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) => hunk.replace(other, '').replace(/^./gm, ''));
      if (text === undefined) expect(before, `${name} is new`).toBe('');
      else expect(text.split(before).length - 1, `${name} has:\n${before}`).toBe(1);
      text = (text ?? '').replace(before, () => after);
    }
    writeFileSync(file, text!);
  }
}

test('the worked examples of CONTRIBUTING.md compile and draw', async () => {
  const folder = folderWith();
  const isSource = (name: string) => !/^(\.|node_modules$|dist$|docs$|tests$)/.test(name);
  for (const name of [...readdirSync('.').filter(isSource), 'tests/pictures'])
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  for (const { code } of blocksOf('change')) apply(code, folder);

  const run = (command: string, ...words: string[]) => {
    const { status, stdout, stderr } = spawnSync(command, words, { cwd: folder, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  };
  run('npm', 'run', 'typecheck');
  run('npm', 'run', 'pictures');
  const picture = await decode(folder, 'tests/pictures/diamond.png');
  expectPixel(picture, 50, 50, BLUE);
  expectPixel(picture, 67, 67, WHITE);
  expectPixel(picture, 75, 75, CLEAR);
}, 600_000);
