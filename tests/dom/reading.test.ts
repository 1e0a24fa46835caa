import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decodeDataUrl } from '../../bridge/resources/data-url.js';
import { createBridgeContext, render, TulisError } from '../../index.js';
import { draw, expectPixel, folderWith, inkBounds, LIME, openView, svg } from '../support/pictures.js';

const RECT = '<rect width="100" height="100" fill="lime"/>';
const titled = (title: string) => svg(`\n<title>${title}</title>\n${RECT}`);
const declared = (encoding: string, title: string) => `<?xml version="1.0" encoding="${encoding}"?>\n${titled(title)}`;
const titleOf = async (source: string | Uint8Array) =>
  (await createBridgeContext(source)).document.root.children[0].textContent;

describe('encodings', () => {
  const markup = titled('Café €');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${markup}`)],
    ['a string with a mark', `\ufeff${markup}`],
    ['UTF-16LE', Buffer.from(`\ufeff${markup}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${markup}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(markup, 'utf16le')],
    ['UTF-8 that declares UTF-16', Buffer.from(declared('UTF-16', 'Café €'))],
    ['Windows-1252', Buffer.from(declared('windows-1252', 'Caf\xe9 \x80'), 'latin1')],
    ['ISO-8859-15', Buffer.from(declared('ISO-8859-15', 'Caf\xe9 \xa4'), 'latin1')],
    ['gzip', gzipSync(markup)],
    ['HTML entities', titled('Caf&eacute; &euro;')],
  ])('%s', async (_, source) => expect(await titleOf(source)).toBe('Café €'));

  test('a legacy encoding that is not declared is guessed, with a warning', async () => {
    const { warnings } = await render(Buffer.from(titled('Caf\xe9'), 'latin1'));
    expect(warnings).toMatchObject([{ code: 'bad-encoding', line: 2, column: 11 }]);
  });

  test('one stray byte does not spoil the rest of a UTF-8 file', async () => {
    const [before, after] = titled('é|')
      .split('|')
      .map((part) => Buffer.from(part));
    expect(await titleOf(Buffer.concat([before, Buffer.of(0xff), after]))).toBe('é\ufffd');
  });

  test.each(['\n', '\r\n', '\r'])('lines are counted with %j', async (end) => {
    const { warnings } = await render(`${end}<?xml version="1.0"?>${end}${svg(`${end}  <rect fill="?"/>`)}`);
    expect(warnings).toMatchObject([{ line: 4, column: 9 }]);
  });
});

describe('markup as it is really saved', () => {
  const SIZE = 'width="100" height="100"';
  test.each([
    ['no xmlns', `<svg ${SIZE}><defs><g id="a">${RECT}</g></defs><use xlink:href="#a"/></svg>`],
    [
      'another XLink prefix',
      svg(`<defs><g id="a">${RECT}</g></defs><use xmlns:l="http://www.w3.org/1999/xlink" l:href="#a"/>`),
    ],
    [
      'a prefix on every element',
      `<s:svg xmlns:s="http://www.w3.org/2000/svg" ${SIZE}><s:rect ${SIZE} fill="lime"/></s:svg>`,
    ],
    [
      'editors’ namespaces, even undeclared',
      svg(`<sodipodi:namedview inkscape:zoom="1"/><g xmlns:i="urn:i" i:layer="yes">${RECT}</g>`),
    ],
    [
      'a long DOCTYPE',
      `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [${'<!-- it’s "long" -->'.repeat(5000)}]>${svg(RECT)}`,
    ],
    [
      'entities',
      `<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY c "lime"><!ENTITY r '<rect ${SIZE} fill="&c;"/>'>]><svg xmlns="&ns;" ${SIZE}>&r;</svg>`,
    ],
    [
      'ATTLIST defaults',
      `<!DOCTYPE svg [<!ATTLIST rect id ID #IMPLIED fill CDATA "lime" width CDATA #FIXED '100'>]>${svg('<rect height="100"/>')}`,
    ],
    ['no size and no viewBox', svg(RECT, '')],
    ['percentages and a viewBox', svg(RECT, 'width="100%" height="100%" viewBox="0 0 100 100"')],
    ['one side and a viewBox', svg(RECT, 'height="100" viewBox="0 0 5 5"')],
  ])('%s', async (_, markup) => {
    for (const picture of [await render(markup), (await openView(markup)).snapshot()]) {
      expect([picture.width, picture.height, picture.warnings]).toEqual([100, 100, []]);
      expectPixel(picture, 50, 50, LIME);
    }
  });

  test('a 30 MB photo in base64 with line breaks', async () => {
    const photo = await sharp({ create: { width: 3200, height: 3200, channels: 3, background: 'lime' } })
      .png({ compressionLevel: 0 })
      .toBuffer();
    expect(photo.length).toBeGreaterThan(30e6);
    const data = photo.toString('base64').replace(/.{7600}/g, '$&&#10;\r\n');
    expectPixel(await draw(`<image width="100" height="100" href="data:image/png;base64,${data}"/>`), 50, 50, LIME);
  });

  test('paths with spaces and accents, and gzip under any name', async () => {
    const folder = folderWith({
      'Mes dessins/été #1.svg': gzipSync(
        svg('<image href="à côté.svg" width="50"/><image href="%C3%A0%20c%C3%B4t%C3%A9.svg" x="50" width="50"/>'),
      ),
      'Mes dessins/à côté.svg': svg(RECT),
    });
    expect(inkBounds(await render(pathToFileURL(`${folder}/Mes dessins/été #1.svg`)))).toEqual({
      x: 0,
      y: 0,
      width: 100,
      height: 50,
    });
  });
});

describe('what cannot be read says why and where', () => {
  test.each([
    ['', { code: 'not-svg', message: /empty/, line: 1 }],
    ['{"a": 1}', { code: 'not-svg', message: /does not start with a tag/, line: 1, column: 1 }],
    ['\n<html><body/></html>', { code: 'not-svg', message: /<html>/, line: 2, column: 1 }],
    [
      '<!DOCTYPE html>\n<html><head><meta charset=utf-8></head></html>',
      { code: 'not-svg', message: /<html>/, line: 2 },
    ],
    ['<svg>\n<g>\n<rect wid', { code: 'malformed-xml', message: /cut off/, line: 3, column: 9 }],
    ['<svg>\n<g></a></svg>', { code: 'malformed-xml', message: /close tag/, line: 2, column: 7 }],
    ['<svg>&nonsense;</svg>', { code: 'malformed-xml', message: /entity/, line: 1 }],
    [gzipSync(svg(RECT)).subarray(0, 40), { code: 'malformed-xml', message: /gzip/ }],
  ])('%j', async (source, { message, ...fields }) => {
    const error = await render(source).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TulisError);
    expect(error).toMatchObject({ ...fields, message: expect.stringMatching(message) });
  });
});

test('any cut or changed byte gives a picture or a TulisError', async () => {
  const markup = `<!DOCTYPE svg [<!ENTITY c "red"><!ENTITY e "<g/>"><!ATTLIST rect x CDATA "1">]>${svg('<style>@media (width>1px){a[b="c"]>d{fill:&c;}}</style>&e;<rect width="9" height="9"/>', 'width="9" height="9"')}`;
  const damage = fc.tuple(
    fc.nat(markup.length),
    fc.nat(9),
    fc.string({ unit: fc.constantFrom(...'<>&;"\'[]!%{}()\0é'), maxLength: 3 }),
  );
  await fc.assert(
    fc.asyncProperty(damage, ([at, length, text]) =>
      render(markup.slice(0, at) + text + markup.slice(at + length)).then(
        ({ width }) => width > 0,
        (error) => error instanceof TulisError,
      ),
    ),
    { seed: 13, numRuns: 400 },
  );
});

test('data URLs give back any bytes', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const percents = [...bytes].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
      for (const url of [`data:;base64,${Buffer.from(bytes).toString('base64')}`, `data:a/b,${percents}`]) {
        expect([...decodeDataUrl(url)]).toEqual([...bytes]);
      }
    }),
    { seed: 17 },
  );
});
