import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { render } from '../../index.js';
import { draw, expectPixel, folderWith, inkBounds, RED, svg } from '../support/pictures.js';

const SECRET = svg('<rect id="r" width="100" height="100" fill="red"/>');
const fonts = { system: false };

/** Every way in which a document can name something outside itself. */
const REFERENCES: Record<string, (url: string) => string> = {
  image: (url) => `<image width="100" height="100" href="${url}"/>`,
  use: (url) => `<use href="${url}#r"/>`,
  paint: (url) => `<rect width="9" height="9" fill="url(${url}#r)"/>`,
  feImage: (url) => `<filter id="f"><feImage href="${url}"/></filter><rect width="100" height="100" filter="url(#f)"/>`,
  '@import': (url) => `<style>@import url(${url});</style>`,
  font: (url) => `<style>@font-face{font-family:F;src:url(${url})}</style><text y="-99" font-family="F">a</text>`,
  'sXBL import': (url) => `<import xmlns="http://www.w3.org/2004/xbl" bindings="${url}"/>`,
};

function upload(body: (folder: string) => string, files: Record<string, string> = {}) {
  const folder = folderWith({
    'secret.svg': SECRET,
    'uploads-old/secret.svg': SECRET,
    'uploads/own.svg': SECRET,
    ...files,
  });
  symlinkSync(join(folder, 'secret.svg'), join(folder, 'uploads/link.svg'));
  return {
    folder,
    draw: (options = {}) => render(svg(body(folder)), { baseUrl: join(folder, 'uploads/a.svg'), fonts, ...options }),
  };
}

describe.each(Object.entries(REFERENCES))('%s', (_, reference) => {
  test.each(['../secret.svg', '%2e%2e/secret.svg', '../uploads-old/secret.svg', 'link.svg', 'absolute'])(
    'cannot reach %s',
    async (url) => {
      const picture = await upload((folder) =>
        reference(url === 'absolute' ? pathToFileURL(join(folder, 'secret.svg')).href : url),
      ).draw();
      expect(inkBounds(picture)).toBeNull();
      expect(picture.warnings.map(({ code }) => code)).toContain('blocked-resource');
    },
  );

  test('makes no request', async () => {
    const onRequest = vi.fn((_, response) => response.end(SECRET));
    const server = createServer(onRequest);
    onTestFinished(() => void server.close());
    await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
    const picture = await draw(reference(`http://127.0.0.1:${(server.address() as AddressInfo).port}/a.svg`));
    expect(picture.warnings.map(({ code }) => code)).toContain('blocked-resource');
    expect(onRequest).not.toHaveBeenCalled();
  });
});

test('the own folder may be read, and roots replace it', async () => {
  expectPixel(await upload(() => REFERENCES.image('own.svg')).draw(), 50, 50, RED);
  const outside = upload(() => REFERENCES.image('../secret.svg'));
  expectPixel(await outside.draw({ resources: { roots: [outside.folder] } }), 50, 50, RED);
  expect(inkBounds(await upload(() => REFERENCES.image('own.svg')).draw({ resources: { roots: [] } }))).toBeNull();
});

test('markup with no base URL reads no file', async () => {
  const url = pathToFileURL(join(folderWith({ 'a.svg': SECRET }), 'a.svg'));
  expect((await draw(REFERENCES.image(url.href))).warnings).toMatchObject([{ code: 'blocked-resource' }]);
});

test('a warning does not tell whether a file outside exists', async () => {
  const reasonFor = async (url: string) =>
    (await upload(() => REFERENCES.image(url)).draw()).warnings[0].message.replace(url, '');
  expect(await reasonFor('../missing.svg')).toBe(await reasonFor('../secret.svg'));
});

test('xml:base is ignored', async () => {
  expect(inkBounds(await upload(() => `<g xml:base="../">${REFERENCES.image('secret.svg')}</g>`).draw())).toBeNull();
});

test.each(['jar:file:secret.svg!/a', 'javascript:1', 'about:blank'])('the scheme of %s is blocked', async (url) => {
  expect((await upload(() => REFERENCES.image(url)).draw()).warnings).toMatchObject([{ code: 'blocked-resource' }]);
});

test('an SVG that is used as an image loads nothing', async () => {
  const load = vi.fn();
  const inner = svg(REFERENCES.image('own.svg') + REFERENCES.use('own.svg') + REFERENCES.image('app:a.svg'));
  const picture = await upload(() => REFERENCES.image('inner.svg'), { 'uploads/inner.svg': inner }).draw({
    resources: { load },
  });
  expect(inkBounds(picture)).toBeNull();
  expect(load).not.toHaveBeenCalled();
});

test('an external entity is never read', async () => {
  const folder = folderWith({ 'part.xml': '<rect width="100" height="100"/>' });
  const picture = await render(`<!DOCTYPE svg [<!ENTITY e SYSTEM "part.xml">]>${svg('&e;')}`, {
    baseUrl: join(folder, 'a.svg'),
  });
  expect(inkBounds(picture)).toBeNull();
  expect(picture.warnings).toMatchObject([{ code: 'blocked-resource' }]);
});

test('the host’s load is the way to anything else, and is asked once', async () => {
  const load = vi.fn(async () => Buffer.from(SECRET));
  expectPixel(await draw(REFERENCES.image('app:a.svg').repeat(2), { resources: { load } }), 50, 50, RED);
  expect(load.mock.calls).toEqual([[new URL('app:a.svg')]]);
});
