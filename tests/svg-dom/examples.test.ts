import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { draw, expectPixel } from '../support/pictures.js';

test('the d3 example grows its bars in a view', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tulis-d3-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'chart.png');
  execFileSync(process.execPath, ['examples/d3-chart.mjs', file]);
  const href = `data:image/png;base64,${readFileSync(file, 'base64')}`;
  const picture = await draw(`<image href="${href}" x="-350" y="-60"/>`);
  expectPixel(picture, 50, 50, [0, 128, 128, 255]);
  expectPixel(picture, 50, 20, [255, 255, 255, 255]);
});
