import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { charactersOf } from '../../bridge/text/text-bridge.js';
import { Break, breakLines } from '../../text/shaping/line-breaking.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  draw,
  expectFresh,
  expectPixel,
  inkBounds,
  openView,
  RED,
  svg,
} from '../support/pictures.js';
import { BOX } from './test-font.js';

const sized = (body: string) => `<g font-size="10">${body}</g>`;
const ink = async (body: string) => Object.values(inkBounds(await draw(sized(body), BOX)) ?? {});

/** The corner of each character's cell, as `x,y`. */
async function cells(body: string) {
  const { context, document } = await openView(svg(sized(body)), BOX);
  const instance = context.bindings.instanceOf(context.sourceOf(document.querySelector('text, flowRoot')!))!;
  return charactersOf(instance)
    .map(({ extent }) => `${Math.round(extent.x) + 0},${Math.round(extent.y) + 0}`)
    .join(' ');
}

describe('positions', () => {
  test.each([
    ['<text x="10" y="20">ab</text>', '10,12 20,12'],
    ['<text x="10 50" y="20" dy="0 0 5">abc</text>', '10,12 50,12 60,17'],
    ['<text x="1 30 60" y="8">a<tspan x="40">b</tspan>c</text>', '1,0 40,0 60,0'],
    ['<text x="50%" y="2em" text-anchor="middle">ab</text>', '40,12 50,12'],
    ['<text x="50" y="8" text-anchor="end" letter-spacing="5">ab</text>', '25,0 40,0'],
    ['<text y="8" word-spacing="7">a b</text>', '0,0 10,0 27,0'],
    ['<text y="8">\n a \n <tspan> b </tspan> </text>', '0,0 10,0 20,0'],
    ['<text y="8" xml:space="preserve"> a\n</text>', '0,0 10,0 20,0'],
    ['<text y="8" x="0 40">a<tspan display="none">b</tspan>c</text>', '0,0 40,0'],
    ['<text y="8" textLength="90">abc</text>', '0,0 40,0 80,0'],
    ['<text y="8" textLength="60" lengthAdjust="spacingAndGlyphs">abc</text>', '0,0 20,0 40,0'],
    ['<text y="8" textLength="90">a<tspan textLength="30">bc</tspan></text>', '0,0 60,0 80,0'],
    ['<text y="8"><tspan textLength="30">ab</tspan>c</text>', '0,0 20,0 40,0'],
    ['<text y="20" dominant-baseline="central">a</text>', '0,15'],
    ['<text y="20" dominant-baseline="text-before-edge">a</text>', '0,20'],
    [
      '<text y="20">a<tspan baseline-shift="4">b<tspan baseline-shift="50%">c</tspan></tspan>d</text>',
      '0,12 10,8 20,3 30,12',
    ],
    ['<text y="8">aאבb</text>', '0,0 20,0 10,0 30,0'],
    ['<text x="50" y="8" direction="rtl">אab</text>', '40,0 20,0 30,0'],
    ['<text y="8">a<tspan direction="rtl" unicode-bidi="bidi-override">bc</tspan></text>', '0,0 20,0 10,0'],
    ['<text x="50" y="10" writing-mode="tb">日a</text>', '45,10 45,20'],
    ['<text y="8"><tref href="#t"/></text><defs><g id="t">ab</g></defs>', '0,0 10,0'],
    ['<text><textPath path="M10 50H90" startOffset="25%">ab</textPath>c</text>', '30,42 40,42 90,42'],
    ['<text><textPath path="M10 50H90" side="right">a</textPath></text>', '80,48'],
    [
      '<path id="p" d="M0 0V80" pathLength="8" transform="translate(50)"/><text><textPath href="#p" startOffset="2">a</textPath></text>',
      '48,20',
    ],
    ['<text x="5" y="8" style="inline-size:35px;line-height:2">ab cd</text>', '5,0 15,0 25,0 5,20 15,20'],
    [
      '<flowRoot style="text-align:end"><flowRegion><rect x="10" y="10" width="50" height="50"/></flowRegion><flowPara>a</flowPara><flowPara>b</flowPara></flowRoot>',
      '50,10 60,10 50,20 60,20',
    ],
  ])('%s', async (body, expected) => expect(await cells(body)).toBe(expected));

  test('a rotation turns each glyph about its origin, and the last one goes on', async () => {
    expect(await ink('<text x="20" y="20" rotate="90">ab</text>')).toEqual([20, 20, 18, 10]);
  });

  test('glyphs past the end of a path are not drawn', async () => {
    expect(await ink('<text><textPath path="M0 50H24">abcd</textPath></text>')).toEqual([0, 42, 20, 8]);
  });

  test('no line is too long if it could have broken, and no item is lost', () => {
    const item = fc.record({
      advance: fc.nat(20),
      breakBefore: fc.constantFrom(...Object.values(Break)),
      hangs: fc.boolean(),
    });
    const holds = fc.property(fc.array(item), fc.nat(60), (items, room) => {
      const lines = breakLines(items, room);
      expect(lines.flatMap(({ start, end }) => items.slice(start, end))).toEqual(items);
      for (const { start, end, width } of lines) {
        const inner = items.slice(start + 1, end).map(({ breakBefore }) => breakBefore);
        expect(inner).not.toContain(Break.forced);
        if (width > room)
          expect(
            inner.slice(
              0,
              items.slice(start, end).findLastIndex(({ hangs }) => !hangs),
            ),
          ).not.toContain(Break.allowed);
      }
    });
    fc.assert(holds, { seed: 3 });
  });
});

describe('painting', () => {
  test('a gradient on a tspan spans the whole text', async () => {
    const gradient =
      '<linearGradient id="g"><stop offset=".5" stop-color="red"/><stop offset=".5" stop-color="blue"/></linearGradient>';
    const picture = await draw(sized(`${gradient}<text y="10">a<tspan fill="url(#g)">bcd</tspan></text>`), BOX);
    expectPixel(picture, 5, 5, BLACK);
    expectPixel(picture, 18, 5, RED);
    expectPixel(picture, 22, 5, BLUE);
  });

  test('a decoration takes the paint of the element that asks for it', async () => {
    const picture = await draw(
      '<text y="50" font-size="50" fill="red" text-decoration="underline"><tspan fill="blue">a</tspan></text>',
      BOX,
    );
    expectPixel(picture, 20, 30, BLUE);
    expectPixel(picture, 20, 55, RED);
  });

  test('vertical text is underlined beside its column, in one piece', async () => {
    const picture = await draw(
      '<text x="50" font-size="40" writing-mode="tb" fill="red" text-decoration="underline"><tspan fill="blue">日a</tspan></text>',
      BOX,
    );
    for (const y of [10, 70]) expectPixel(picture, 29, y, RED);
    expectPixel(picture, 54, 20, BLUE);
  });

  test('an underline spans the gaps that textLength opens', async () => {
    expectPixel(
      await draw('<text y="50" font-size="30" textLength="100" text-decoration="underline">ab</text>', BOX),
      50,
      53,
      BLACK,
    );
  });

  test('ex and ch are measured in the font', async () => {
    expect(await ink('<rect width="3ch" height="5ex"/>')).toEqual([0, 0, 30, 20]);
  });

  test('text clips, and a tspan fades', async () => {
    expect(
      await ink(
        '<clipPath id="c"><text x="5" y="20">ab</text></clipPath><rect width="99" height="99" clip-path="url(#c)"/>',
      ),
    ).toEqual([5, 12, 20, 8]);
    expectPixel(await draw(sized('<text y="10">a<tspan opacity=".5">b</tspan></text>'), BOX), 15, 5, [0, 0, 0, 128]);
  });

  test('a hidden tspan keeps its room', async () => {
    expect(await ink('<text y="10"><tspan visibility="hidden">a</tspan>b</text>')).toEqual([10, 2, 10, 8]);
  });

  test('a textPath with nothing to follow is reported', async () => {
    const picture = await draw(sized('<text y="10"><textPath href="#no">a</textPath></text>'), BOX);
    expectPixel(picture, 5, 5, CLEAR);
    expect(picture.warnings.map(({ code }) => code)).toEqual(['missing-reference']);
  });

  test('characters count against the limit on elements', async () => {
    await expect(
      draw(`<text>${'a'.repeat(2000)}</text>`, { ...BOX, limits: { elements: 1000 } }),
    ).rejects.toMatchObject({ limit: 'elements' });
  });
});

describe('live text', () => {
  const body =
    '<path id="p" d="M0 80H90" fill="none"/><g id="g"><text y="20">a <tspan id="s">b</tspan></text></g><text><textPath href="#p">cd</textPath></text>';

  test('a pointer hits character cells, blank ones too', async () => {
    const view = await openView(svg(sized(body)), BOX);
    expect(
      [view.elementAt(15, 21), view.elementAt(25, 15), view.elementAt(35, 15)].map((hit) => hit?.localName),
    ).toEqual(['text', 'tspan', undefined]);
  });

  test('every kind of edit gives the picture of a fresh view', async () => {
    const view = await openView(svg(sized(body)), BOX);
    const byId = (id: string) => view.document.getElementById(id)!;
    const edits = [
      () => byId('s').append('cd'),
      () => byId('s').setAttribute('font-size', '20'),
      () => byId('s').setAttribute('fill', 'red'),
      () => byId('g').setAttribute('text-decoration', 'underline'),
      () => byId('g').setAttribute('font-style', 'italic'),
      () => byId('p').setAttribute('d', 'M0 90L90 40'),
      () => byId('s').remove(),
    ];
    for (const edit of edits) {
      const before = view.snapshot().pixels;
      edit();
      await expectFresh(view, BOX);
      expect(Buffer.compare(Buffer.from(view.snapshot().pixels), Buffer.from(before)), `${edit}`).not.toBe(0);
    }
  });

  test('an edit repaints only its own text', async () => {
    const view = await openView(
      svg(sized('<text x="20" y="20">a</text><text x="400" y="400">b</text>'), 'width="512" height="512"'),
      BOX,
    );
    view.document.querySelector('text')!.textContent = 'abc';
    expect((await view.update()).dirty).toEqual([{ x: 18, y: 10, width: 34, height: 14 }]);
  });
});
