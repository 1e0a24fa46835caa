import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mermaidToSvg } from '../../agent/mermaid.js';
import { render } from '../../index.js';
import { DIAGRAMS, DIAGRAM_FONTS as fonts, viewBoxSize } from './diagrams.js';

// As Chromium lays them out with the same fonts. tests/browser/mermaid.test.ts asks it afresh, for every type.
test.for([
  ['flowchart', 497.7, 664.8],
  ['sequence', 688, 468],
] as const)('a %s diagram has its size in a browser, and is drawn with its labels', async ([name, ...expected]) => {
  const globals = Object.getOwnPropertyNames(globalThis);
  const svg = await mermaidToSvg(DIAGRAMS[name], { fonts });
  expect(Object.getOwnPropertyNames(globalThis)).toEqual(globals);
  const errors = viewBoxSize(svg).map((side, axis) => Math.abs(side / expected[axis] - 1));
  expect(Math.max(...errors)).toBeLessThan(0.01);
  const darkPixels = async (stylesheet: string) => {
    const { pixels } = await render(svg, { fonts, background: 'white', stylesheet });
    return pixels.filter((level, index) => index % 4 === 2 && level < 128).length;
  };
  const unlabelled = await darkPixels('text, foreignObject { display: none !important }');
  expect(unlabelled).toBeGreaterThan(100);
  expect(await darkPixels('')).toBeGreaterThan(unlabelled + 500);
});

test('a fault in a diagram is an error with its line', async () => {
  await expect(mermaidToSvg('flowchart LR\na --> b\nc --> --> d', { fonts })).rejects.toMatchObject({
    code: 'bad-diagram',
    line: 3,
  });
});

test('the command draws a .mmd file, in a batch too', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tulis-mermaid-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [input, output] = [join(folder, 'a.mmd'), join(folder, 'a.png')];
  writeFileSync(input, `\ufeff${DIAGRAMS.sequence.replaceAll('\n', '\r\n')}`);
  execFileSync(process.execPath, ['dist/cli.cjs', 'render', input, '-o', output, '--no-system-fonts', '-q']);
  expect(readFileSync(output).readUInt32BE(16) / 688).toBeCloseTo(1);
  execFileSync(process.execPath, [
    'dist/cli.cjs',
    'render',
    input,
    '-d',
    join(folder, 'out'),
    '--no-system-fonts',
    '-q',
  ]);
  expect(readFileSync(join(folder, 'out/a.png'))).toEqual(readFileSync(output));
});
