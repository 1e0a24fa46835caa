import { createRequire } from 'node:module';
import { beforeAll, expect, test } from 'vitest';
import { DIAGRAMS, layOutInJsdom, viewBoxSize } from '../svg-dom/diagrams.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();
let ours: Record<string, string>;

beforeAll(() => {
  ours = layOutInJsdom();
}, 120_000);

test.for(Object.keys(DIAGRAMS) as (keyof typeof DIAGRAMS)[])(
  '%s: within three percent of its size in Chromium',
  async (name) => {
    const page = await openPage('<!doctype html>');
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js') });
    const { svg } = await page.evaluate<{ svg: string }>(
      `mermaid.render('diagram', ${JSON.stringify(DIAGRAMS[name])})`,
    );
    const expected = viewBoxSize(svg);
    const errors = viewBoxSize(ours[name]).map((side, axis) => Math.abs(side / expected[axis] - 1));
    expect(Math.max(...errors), `${viewBoxSize(ours[name])} against ${expected}`).toBeLessThan(0.03);
  },
);
