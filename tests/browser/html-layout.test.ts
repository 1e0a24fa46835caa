import { expect, test } from 'vitest';
import { FONTS } from '../svg-dom/fonts.js';
import { page as pageInJsdom } from '../svg-dom/page.js';
import { generateLayout } from './generated-layouts.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();
const SEEDS = 100;

/** Runs in both windows. */
function measure(html: string, { body }: Document = document) {
  body.innerHTML = html;
  return [...body.querySelectorAll('.m')].flatMap((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x, y, width, height];
  });
}

test.for([
  ['block', 97],
  ['flex', 95],
  ['grid', 95],
  ['table', 85],
] as const)(
  'generated %s layouts: at least %i of 100 have every box within a pixel of Chromium',
  async ([kind, least]) => {
    const browser = await openPage('<!doctype html><body>');
    const { document } = pageInJsdom('<!doctype html><body>', { fonts: FONTS });
    const different: number[] = [];
    for (let seed = 0; seed < SEEDS; seed++) {
      const html = generateLayout(kind, seed);
      const [ours, theirs] = [measure(html, document), await browser.evaluate(measure, html)];
      if (!theirs.every((value, index) => Math.abs(value - ours[index]) <= 1)) different.push(seed);
    }
    expect(SEEDS - different.length, `seeds ${different}`).toBeGreaterThanOrEqual(least);
  },
);
