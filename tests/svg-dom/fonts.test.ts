import { readFileSync } from 'node:fs';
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

test('a FontFace that is added to document.fonts is used, until it is taken out', async () => {
  const { window, document, $ } = page(
    '<style>@font-face { font-family: Unused; src: url(none.ttf) }</style><svg><text font-family="My Face">Bold</text></svg>',
  );
  const plain = $('text').getBBox().width;
  const face = new window.FontFace('My Face', readFileSync(FONT_FILES[2]));
  const events: string[] = [];
  document.fonts.onloadingdone = ({ fontfaces }: FontFaceSetLoadEvent) => events.push(fontfaces[0].family);
  expect(document.fonts.add(face)).toBe(document.fonts);
  expect(await document.fonts.load('9px "My Face"')).toEqual([face]);
  expect([...document.fonts].map(({ family, status }) => `${family} ${status}`)).toEqual([
    'Unused unloaded',
    'My Face loaded',
  ]);
  expect([events, document.fonts.check('9px Unused'), document.fonts.check('9px Other')]).toEqual([
    ['My Face'],
    false,
    true,
  ]);
  expect($('text').getBBox().width).toBeGreaterThan(plain);
  document.fonts.clear();
  expect([document.fonts.size, $('text').getBBox().width]).toEqual([1, plain]);
});

test('a FontFace that cannot be read rejects', async () => {
  const { FontFace } = page('').window;
  const faces = ['url(missing.ttf)', 'no source', new Uint8Array(9)].map((source) => new FontFace('Bad', source));
  const names = await Promise.all(faces.map((face) => face.load().catch(({ name }: Error) => name)));
  expect([names, faces[0].status]).toEqual([['NetworkError', 'SyntaxError', 'SyntaxError'], 'error']);
});
