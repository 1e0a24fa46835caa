import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { type Options, render, renderPdf } from '../../index.js';
import { svg } from '../support/pictures.js';
import { hasReaders, READERS, read, wrongShare } from './readers.js';

const pdfOf = async (markup: string, options?: Options) => {
  const pdf = await renderPdf(markup, options);
  return { ...pdf, text: Buffer.from(pdf.bytes).toString('latin1') };
};
const hex = (text: string) => Buffer.from(text).toString('hex');
const dataUrl = async (format: 'png' | 'jpeg') => {
  const picture = await render(
    svg('<rect width="100" height="50" fill="red"/><rect y="50" width="50" height="50" fill="blue"/>'),
  );
  return `data:image/${format};base64,${Buffer.from(await picture.encode(format)).toString('base64')}`;
};

const BOX = 'x="10" y="10" width="80" height="80"';
const background = (image: string) =>
  `<foreignObject ${BOX}><div xmlns="http://www.w3.org/1999/xhtml" style="height:80px;background:${image}"/></foreignObject>`;
const VECTORS = {
  shapes:
    '<path d="M10 10Q90 10 90 90H10Z" fill="teal" stroke="red" stroke-width="8" stroke-opacity=".5" stroke-dasharray="20 10" stroke-dashoffset="-5"/>',
  dots: '<path d="M30 50h0M70 50z" stroke="red" stroke-width="30" stroke-linecap="square"/>',
  gradient: `<linearGradient id="g" x2=".4" spreadMethod="reflect"><stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity=".2"/></linearGradient><rect ${BOX} fill="url(#g)"/>`,
  radial: `<radialGradient id="g" fx=".3" gradientTransform="scale(1 .7)"><stop stop-color="gold"/><stop offset="1" stop-color="navy"/></radialGradient><rect ${BOX} fill="url(#g)" stroke="url(#g)" stroke-width="8"/>`,
  fading: `<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue" stop-opacity="0"/></linearGradient><rect ${BOX} fill="url(#g)"/>`,
  conic: background('conic-gradient(from 30deg at 40% 60%, red, gold 40%, blue 40%, teal)'),
  fadingConic: background('repeating-conic-gradient(red, #00f3 120deg)'),
  pattern: `<pattern id="p" width=".5" height=".5"><rect width="20" height="20" fill="green"/></pattern><rect ${BOX} fill="url(#p)" fill-opacity=".6"/>`,
  group: `<g opacity=".5"><rect ${BOX} fill="red"/><rect width="50" height="50" fill="blue"/></g>`,
  blend: `<rect ${BOX} fill="gold"/><rect width="50" height="50" fill="cyan" style="mix-blend-mode: multiply"/>`,
  mask: `<mask id="m"><rect width="50" height="100" fill="lime"/></mask><rect ${BOX} fill="blue" mask="url(#m)"/>`,
  clip: `<clipPath id="c"><rect width="60" height="60"/><rect x="40" y="40" width="40" height="60"/></clipPath><rect ${BOX} clip-path="url(#c)"/>`,
};
const RASTERS = {
  blur: `<rect ${BOX} fill="teal" filter="blur(4px)"/>`,
  shadow:
    '<rect x="10" y="10" width="50" height="50" fill="gold" filter="drop-shadow(15px 25px 3px blue)" opacity=".8"/>',
  sum: `<rect width="100" height="100" fill="red"/><rect width="50" height="50" fill="blue" style="mix-blend-mode: plus-lighter"/>`,
  linearMask: `<mask id="m" color-interpolation="linearRGB"><rect width="50" height="100" fill="#bbb"/></mask><rect ${BOX} mask="url(#m)"/>`,
  png: `<image ${BOX} href="${await dataUrl('png')}"/>`,
  jpeg: `<image ${BOX} href="${await dataUrl('jpeg')}"/>`,
};

it('has the physical size of the document, unrounded', async () => {
  const { width, height, text } = await pdfOf(svg('', 'width="210mm" height="297mm"'), { dpi: 600 });
  expect([width.toFixed(2), height.toFixed(2)]).toEqual(['595.28', '841.89']);
  expect(text).toContain('/MediaBox[0 0 595.2756 841.8898]');
  expect(await pdfOf(svg(`<rect id="r" ${BOX}/>`), { id: 'r', scale: 2 })).toMatchObject({ width: 120, height: 120 });
});

it('lists where each object starts', async () => {
  const { text } = await pdfOf(svg(VECTORS.gradient + RASTERS.blur));
  const table = text.slice(Number(/startxref\n(\d+)/.exec(text)![1]));
  const starts = [...table.matchAll(/(\d{10}) 00000 n/g)].map(
    ([, offset]) => text.slice(Number(offset)).split('\n', 1)[0],
  );
  expect(starts.length).toBeGreaterThan(5);
  expect(starts).toEqual(starts.map((_, index) => `${index + 1} 0 obj`));
});

it.each(Object.entries(VECTORS))('keeps %s as vectors', async (_, body) => {
  expect((await pdfOf(svg(body))).text).not.toContain('/Subtype/Image');
});

it('rasterises a filter at the given resolution, and keeps a JPEG as it is', async () => {
  const flood = svg(
    `<filter id="f" x="0" y="0" width="1" height="1"><feFlood/></filter><rect width="48" height="48" filter="url(#f)"/>`,
  );
  expect((await pdfOf(flood, { dpi: 200 })).text).toMatch(/Width 100\/Height 10[01]/);
  expect((await pdfOf(svg(RASTERS.jpeg))).text).toContain('/DCTDecode');
});

it('writes safe links, and warns of the others', async () => {
  const link = (href: string) => `<a href="${href}"><rect width="40" height="20"/></a>`;
  const hrefs = ['https://example.org/a)b', '#end', 'javascript:alert(1)', 'file:///etc/hosts', 'other.svg'];
  const { text, warnings } = await pdfOf(
    svg(`<title>Né</title>${hrefs.map(link).join('\n')}<rect id="end" y="80" width="9" height="9"/>`),
  );
  expect(text.match(/\/Subtype\/Link/g)).toHaveLength(2);
  expect(text).toContain(`/Rect[0 60 30 75]/A<</S/URI/URI<${hex(hrefs[0])}>`);
  expect(text).toContain('/XYZ 0 15 null');
  expect(text).toContain('/Title<feff004e00e9>');
  expect(warnings).toMatchObject([3, 4, 5].map((line) => ({ code: 'dropped-link', line })));
});

it.skipIf(!hasReaders)('keeps every pixel of an image', async () => {
  const side = fc.integer({ min: 1, max: 4 });
  const check = async (width: number, height: number, bytes: Uint8Array) => {
    // Every other pixel is translucent, and none is so clear that it has no colour.
    const pixels = bytes.slice(0, width * height * 4).map((byte, at) => (at % 4 < 3 ? byte : at % 8 === 3 ? 128 : 255));
    const png = await sharp(pixels, { raw: { width, height, channels: 4 } })
      .png()
      .toBuffer();
    const pdf = (await renderPdf(svg(`<image href="data:image/png;base64,${png.toString('base64')}"/>`))).bytes;
    const planes = [
      ...Buffer.from(pdf)
        .toString('latin1')
        .matchAll(/(\d+) 0 obj\n<<\/Subtype\/Image/g),
    ];
    expect(planes.map(([, id]) => [...read(pdf, `qpdf --show-object=${id} --filtered-stream-data FILE`)])).toEqual([
      [...pixels.filter((_, at) => at % 4 === 3)],
      [...pixels.filter((_, at) => at % 4 < 3)],
    ]);
  };
  const property = fc.asyncProperty(side, side, fc.uint8Array({ minLength: 64, maxLength: 64 }), check);
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

describe.skipIf(!hasReaders).each(READERS)('in %s', (reader) => {
  it.each(Object.entries({ ...VECTORS, ...RASTERS }))('%s looks as it is rendered', async (_, body) => {
    expect(await wrongShare(reader, svg(body))).toBeLessThan(0.01);
  });
});
