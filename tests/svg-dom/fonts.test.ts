import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { FONT_FILES, FONTS } from './fonts.js';
import { page } from './page.js';

test('document.fonts waits for the fonts that the text needs', async () => {
  const text = (family: string) => `<svg><text font-family="${family}">Waiting</text></svg>`;
  const url = pathToFileURL(FONT_FILES[0]).href;
  const { document, $ } = page(
    `<style>@font-face { font-family: Late; src: url("${url}") }</style>${text('Late')}`,
    { resources: { roots: [dirname(FONT_FILES[0])] } },
    { url },
  );
  expect(document.fonts.status).toBe('loading');
  expect(await document.fonts.ready).toBe(document.fonts);
  expect([document.fonts.status, document.fonts.check('1px Late')]).toEqual(['loaded', true]);
  expect($('text').getBBox().width).toBe(page(text('Arimo'), { fonts: FONTS }).$('text').getBBox().width);
});
