import { describe, expect, test } from 'vitest';
import { BLUE, CLEAR, draw, expectFresh, expectPixel, inkBounds, openView, RED, svg } from '../support/pictures.js';
import { BOX } from '../text/test-font.js';

const label = (html: string, box = 'width="100" height="100"') =>
  `<foreignObject ${box} font-size="10"><div xmlns="http://www.w3.org/1999/xhtml">${html}</div></foreignObject>`;

/** The border box of the element with the id `t`. */
async function measure(html: string, box?: string) {
  const { document } = await openView(svg(label(html, box)), BOX);
  const { x, y, width, height } = document.querySelector('#t')!.getBoundingClientRect();
  return [x, y, width, height].join(' ');
}

describe('boxes', () => {
  test.each([
    ['<p id="t">a</p>', '0 10 100 10'],
    [
      '<p>a</p><div style="margin-top:4px"><p id="t" style="margin:6px 5px;padding:2px;border:1px solid">a</p></div>',
      '5 30 90 16',
    ],
    ['<div id="t" style="width:40px;margin:auto;line-height:1.5">ab cd e</div>', '30 0 40 30'],
    ['<div id="t" style="width:30px">ab-cd 日日日日</div>', '0 0 30 40'],
    ['<div id="t" style="width:30px;overflow-wrap:break-word">abcdefg</div>', '0 0 30 30'],
    ['<div id="t" style="white-space:pre-line">a\n\nb<br/></div>', '0 0 100 30'],
    ['<center>a <b id="t" style="padding:0 5px">b</b> </center>', '50 0 20 10'],
    ['<div dir="rtl">א<span id="t">ב</span></div>', '80 0 10 10'],
    ['<span style="font-size:20px">a</span><span id="t" style="display:inline-block">b<br/>c</span>', '20 0 10 20'],
    [
      '<div style="display:flex;height:50px;align-items:unsafe center;justify-content:center"><i id="t">ab</i></div>',
      '40 20 20 10',
    ],
    ['<div style="display:flex;gap:10px"><i style="flex:1">a</i><i id="t" style="flex:2">b</i></div>', '40 0 60 10'],
    [
      '<div style="display:flex;flex-direction:column;height:60px;justify-content:space-between"><i>a</i><i id="t">b</i></div>',
      '0 50 100 10',
    ],
    [
      '<table cellpadding="0"><tr><td rowspan="2">ab</td><td>c</td></tr><tr><td id="t">def</td></tr></table>',
      '24 14 30 10',
    ],
    ['<ul style="margin:0"><li id="t">a</li></ul>', '40 0 60 10'],
    ['<i id="t" style="position:absolute;right:5px;bottom:0">ab</i>', '75 90 20 10'],
    ['<font id="t" size="6">a</font>', '0 0 32 32'],
  ])('%s', async (html, expected) => expect(await measure(html)).toBe(expected));

  test("mermaid's labels are measured in a foreignObject of no size", async () => {
    const text = '<span><p style="margin:0">abc abc abc</p></span>';
    const cell = (limit: number) =>
      `<div id="t" style="display:table-cell;white-space:nowrap;line-height:1.5;max-width:${limit}px">${text}</div>`;
    expect(await measure(cell(200), '')).toBe('0 0 110 15');
    expect(await measure(cell(80), '')).toBe('0 0 80 15');
    expect(
      await measure(`<div id="t" style="display:table;white-space:break-spaces;width:80px">${text}</div>`, ''),
    ).toBe('0 0 80 20');
  });
});

describe('painting', () => {
  test('text takes color, not fill, over its background, and is cut off at the box', async () => {
    const html = '<div style="color:blue;fill:lime;background:red;padding:5px;white-space:nowrap">abcdefg</div>';
    const picture = await draw(label(html, 'x="10" y="10" width="40" height="40"'), BOX);
    expectPixel(picture, 12, 12, RED);
    expectPixel(picture, 45, 18, BLUE);
    expectPixel(picture, 55, 18, CLEAR);
    expect(picture.warnings).toEqual([]);
  });

  test('an image keeps its proportions', async () => {
    const source = `data:image/svg+xml,${encodeURIComponent(svg('<rect width="20" height="10"/>', 'width="20" height="10"'))}`;
    expect(inkBounds(await draw(label(`<img width="60" src="${source}"/>`), BOX))).toEqual({
      x: 0,
      y: 0,
      width: 60,
      height: 30,
    });
  });

  test('what is not understood is named, and its words are kept', async () => {
    const picture = await draw(label('<x xmlns="urn:other">ab</x>'), BOX);
    expect(picture.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('"x"')]);
    expect(inkBounds(picture)?.width).toBe(20);
  });

  test('a label follows edits, and a pointer finds its elements', async () => {
    const view = await openView(svg(label('a <font color="red">b</font>')), BOX);
    const font = view.document.querySelector('font')!;
    expect(view.elementAt(25, 5)).toBe(font);
    font.setAttribute('color', 'blue');
    font.append(' cdefg abc');
    await expectFresh(view, BOX);
    expectPixel(view.snapshot(), 5, 14, BLUE);
  });

  test('nesting is limited, and nested flex boxes do not multiply the work', async () => {
    const nested = (depth: number) =>
      label(
        `${'<div style="display:flex"><div style="display:flex;flex-direction:column">a'.repeat(depth)}${'</div></div>'.repeat(depth)}`,
      );
    expect(inkBounds(await draw(nested(40), { ...BOX, limits: { elements: 20_000 } }))).not.toBeNull();
    await expect(draw(nested(400), BOX)).rejects.toMatchObject({ limit: 'depth' });
  });
});
