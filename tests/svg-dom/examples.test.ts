import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { render } from '../../index.js';
import { draw, expectPixel } from '../support/pictures.js';
import { layOutInJsdom, viewBoxSize } from './diagrams.js';
import { FONTS } from './fonts.js';

describe('mermaid in jsdom', () => {
  let diagrams: Record<string, string>;

  beforeAll(() => {
    diagrams = layOutInJsdom();
  }, 120_000);

  // As Chromium lays them out with the same fonts. tests/browser/mermaid.test.ts asks it afresh.
  test.for([
    ['flowchart', 497.7, 664.8],
    ['sequence', 688, 468],
    ['state', 442.5, 562],
    ['class', 360, 378],
  ] as const)('a %s diagram has its size in a browser, and is drawn with its labels', async ([name, ...expected]) => {
    const svg = diagrams[name];
    const errors = viewBoxSize(svg).map((side, axis) => Math.abs(side / expected[axis] - 1));
    expect(Math.max(...errors)).toBeLessThan(0.03);
    const darkPixels = async (stylesheet: string) => {
      const { pixels } = await render(svg, {
        fonts: { ...FONTS, families: { sansSerif: 'Arimo' } },
        background: 'white',
        stylesheet,
      });
      return pixels.filter((level, index) => index % 4 === 2 && level < 128).length;
    };
    const unlabelled = await darkPixels('text, foreignObject { display: none !important }');
    expect(unlabelled).toBeGreaterThan(100);
    expect(await darkPixels('')).toBeGreaterThan(unlabelled + 500);
  });
});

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
