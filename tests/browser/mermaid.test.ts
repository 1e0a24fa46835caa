import { createRequire } from 'node:module';
import type { Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { mermaidToSvg } from '../../agent/mermaid.js';
import { DIAGRAM_FONTS, DIAGRAMS, viewBoxSize } from '../svg-dom/diagrams.js';
import { useChromium } from './oracle.js';

/** scripts/check-hosts.mjs names the newest release. */
const script = process.env.TEST_MERMAID ?? createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js');
const openPage = useChromium();
let page: Page;

beforeAll(async () => {
  page = await openPage('<!doctype html><style>* { text-rendering: geometricPrecision }</style>');
  await page.addScriptTag({ path: script });
});

test.for(Object.entries(DIAGRAMS))('%s: within one percent of its size in Chromium', async ([, text], { skip }) => {
  const given = JSON.stringify(text);
  skip(!(await page.evaluate(`mermaid.parse(${given}, { suppressErrors: true })`)), 'This release has no such type');
  const { svg } = await page.evaluate<{ svg: string }>(`mermaid.render('diagram', ${given})`);
  const expected = viewBoxSize(svg);
  const ours = viewBoxSize(await mermaidToSvg(text, { fonts: DIAGRAM_FONTS, script }));
  const errors = ours.map((side, axis) => Math.abs(side / expected[axis] - 1));
  expect(Math.max(...errors), `${ours} against ${expected}`).toBeLessThan(0.01);
});
