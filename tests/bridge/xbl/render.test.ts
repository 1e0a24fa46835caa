import { expect, test } from 'vitest';
import { BLACK, BLUE, CLEAR, differingBytes, LIME, pixelAt, RED } from '../../support/pictures.js';
import { box, define, drawPage, library, page } from './support.js';

async function columns(body: string, count: number, options = {}, warnings: string[] = []) {
  const picture = await drawPage(body, options);
  expect(picture.warnings.map(({ code }) => code)).toEqual(warnings);
  return Array.from({ length: count }, (_, column) => pixelAt(picture, column * 10 + 5, 5));
}

test('a shadow tree is drawn in place of the children, and inherits from the bound element', async () => {
  const body = `${define('a', box(0))}<x:a fill="red">${box(2)}</x:a>
    <x:a style="fill:blue" transform="translate(10)"/>`;
  expect(await columns(body, 3)).toEqual([RED, BLUE, CLEAR]);
});

test('the first definition and its first template win, wherever they stand', async () => {
  const first = define('a', box(0), '', `<xbl:template>${box(1)}</xbl:template>`);
  expect(await columns(`<x:a/><defs>${first}</defs>${define('a', box(2))}`, 3)).toEqual([BLACK, CLEAR, CLEAR]);
});

test('a name is matched by namespace, not by prefix', async () => {
  const body = `${define('a', box(0))}<y:a xmlns:y="urn:x"/><x:a xmlns:x="urn:other" transform="translate(10)"/>`;
  expect(await columns(body, 2)).toEqual([BLACK, CLEAR]);
});

test('content elements claim in order, each child once, and pass on their own style', async () => {
  const template = `<g fill="red"><xbl:content includes="*[@class='a']"/></g>
    <g fill="lime"><xbl:content includes="*[position() &lt; 3]"/></g>
    <g fill="blue"><xbl:content/></g><g fill="white"><xbl:content/></g>`;
  const body = `${define('a', template)}<x:a>${box(0)}${box(1, 'class="a"')}${box(2)}</x:a>`;
  expect(await columns(body, 3)).toEqual([LIME, RED, BLUE]);
});

test.each([
  ['rect', [1, 0, 1]],
  ['s:rect', [1, 0, 1]],
  ['x:*', [0, 1, 0]],
  ['x:rect', [0, 0, 0]],
  ['x:b | *[last()]', [0, 1, 1]],
  ['x:a/rect[1]', [1, 0, 0]],
  ['/svg/x:a/*[2]', [0, 1, 0]],
  ['//rect[@x &gt; 5]', [0, 0, 1]],
  ["*[name() = 'x:b']", [0, 1, 0]],
  ["*[title = 'hi']", [0, 0, 1]],
  ['*[preceding-sibling::x:b]', [0, 0, 1]],
])('the pattern %s', async (pattern, expected) => {
  const content = `<xbl:content xmlns:s="http://www.w3.org/2000/svg" includes="${pattern}"/>`;
  const last = '<rect x="20" width="10" height="10"><title>hi</title></rect>';
  const body = `${define('a', content)}${define('b', box(1))}<x:a>${box(0)}<x:b/>${last}</x:a>`;
  expect(await columns(body, 3)).toEqual(expected.map((drawn) => (drawn ? BLACK : CLEAR)));
});

test.each(['rect[', 'nope:rect', '1 + 1', '('.repeat(5000)])('a bad pattern warns and claims nothing', async (bad) => {
  const body = `${define('a', `<xbl:content includes="${bad}"/><g fill="red"><xbl:content/></g>`)}<x:a>${box(0)}</x:a>`;
  expect(await columns(body, 1, {}, ['bad-value'])).toEqual([RED]);
});

test('a content that gets nothing draws its own children', async () => {
  const body = `${define('a', `<xbl:content>${box(0, 'fill="red"')}</xbl:content>`)}<x:a/>
    <x:a transform="translate(10)">${box(1)}</x:a>`;
  expect(await columns(body, 3)).toEqual([RED, CLEAR, BLACK]);
});

test('a nested component selects among the children that are handed on to it', async () => {
  const inner = define('b', '<g fill="red"><xbl:content includes="*[2]"/></g><xbl:content/>');
  const body = `${inner}${define('a', `<x:b fill="blue">${box(0)}<xbl:content/></x:b>`)}<x:a>${box(1)}${box(2)}</x:a>`;
  expect(await columns(body, 3)).toEqual([BLUE, RED, BLUE]);
});

test('each shadow tree has its own ids', async () => {
  const template = `<linearGradient id="g"><stop stop-color="currentColor"/></linearGradient>${box(0, 'fill="url(#g)"')}`;
  const body = `${define('a', template)}<x:a color="red"/><x:a color="blue" transform="translate(10)"/>`;
  expect(await columns(body, 2)).toEqual([RED, BLUE]);
});

test('components work in use, switch, clipPath, mask and images', async () => {
  const a = define('a', box(0));
  const image = `data:image/svg+xml,${encodeURIComponent(page(`${define('b', '<xbl:content includes="rect"/>')}<x:b>${box(4)}</x:b>`))}`;
  const body = `${a}<defs><x:a id="a"/></defs><use href="#a"/><switch><x:a transform="translate(10)"/>${box(5)}</switch>
    <clipPath id="c"><x:a transform="translate(20)"/></clipPath><rect width="99" height="9" clip-path="url(#c)"/>
    <mask id="m"><x:a fill="white" transform="translate(30)"/></mask><rect width="99" height="9" mask="url(#m)"/>
    <image href="${image}"/><x:b>${box(5)}</x:b>`;
  expect(await columns(body, 6)).toEqual([BLACK, BLACK, BLACK, BLACK, BLACK, CLEAR]);
});

test('imports and references rank where they stand', async () => {
  const files = library({
    'lib.svg': define('a', box(0, 'fill="red"'), 'id="a"') + define('b', box(1, 'fill="red"')),
  });
  const body = `${define('a', box(0))}<xbl:import bindings="lib.svg"/>${define('b', box(1))}
    <xbl:definition element="x:c" ref="lib.svg#a"/>${define('c', box(0))}
    <x:a/><x:b/><x:c transform="translate(20)"/>`;
  expect(await columns(body, 3, files)).toEqual([BLACK, RED, RED]);
});

test('an imported template uses the sheets, ids and definitions of its own document', async () => {
  const files = library({
    'lib.svg': `<style>.k{fill:lime}</style><linearGradient id="g"><stop stop-color="blue"/></linearGradient>
      <xbl:xbl id="set">${define('a', `${box(0, 'class="k"')}${box(1, 'fill="url(#g)"')}<x:b/>`)}</xbl:xbl>${define('b', box(2))}`,
  });
  const body = '<xbl:import bindings="lib.svg#set"/><x:a/><x:b transform="translate(10)"/>';
  expect(await columns(body, 4, files)).toEqual([LIME, BLUE, BLACK, CLEAR]);
});

test('imports that import each other end', async () => {
  const files = library({
    'a.svg': '<xbl:import bindings="b.svg"/>',
    'b.svg': `<xbl:import bindings="a.svg"/>${define('a', box(0))}`,
  });
  expect(await columns('<xbl:import bindings="a.svg"/><x:a/>', 1, files)).toEqual([BLACK]);
});

test.each([
  ['<xbl:import bindings="https://lib.test/a.svg"/>', 'blocked-resource'],
  ['<xbl:import/>', 'bad-value'],
  ['<xbl:definition element="nope:a"/>', 'bad-binding'],
  ['<xbl:definition/>', 'bad-binding'],
  ['<xbl:definition element="rect"><xbl:template/></xbl:definition>', 'bad-binding'],
  ['<xbl:definition id="d" element="x:a" ref="#d"/>', 'reference-cycle'],
  ['<xbl:definition element="x:a" ref="#r"/>', 'wrong-reference'],
])('%s warns, and the rest is drawn', async (markup, code) => {
  expect(await columns(markup + box(0, 'id="r"'), 1, {}, [code])).toEqual([BLACK]);
});

test('recursion, doubling and costly patterns hit limits', async () => {
  const exceeds = (limit: string) => ({ code: 'limit-exceeded', limit });
  await expect(drawPage(`${define('a', '<x:a/><x:a/>')}<x:a/>`)).rejects.toMatchObject(exceeds('bindingDepth'));
  const limits = { elements: 5000 };
  const doubling = Array.from({ length: 40 }, (_, n) => define(`n${n}`, `<x:n${n + 1}/>`.repeat(2))).join('');
  await expect(drawPage(`${doubling}<x:n0/>`, { limits })).rejects.toMatchObject(exceeds('elements'));
  const pattern = `${'//*['.repeat(9)}1${']'.repeat(9)}`;
  const costly = `${define('a', `<xbl:content includes="${pattern}"/>`)}<x:a>${box(0).repeat(20)}</x:a>`;
  await expect(drawPage(costly, { limits })).rejects.toMatchObject(exceeds('elements'));
});

test('an animation in a template runs in each shadow tree', async () => {
  const rect = '<rect width="10" height="10"><set attributeName="fill" to="red" begin="1s"/></rect>';
  const body = `${define('a', rect)}<x:a/><x:a transform="translate(10)"/>`;
  expect(await columns(body, 2)).toEqual([BLACK, BLACK]);
  expect(await columns(body, 2, { time: 2 })).toEqual([RED, RED]);
});

test('a text draws the nodes that its content has claimed', async () => {
  const fonts = { system: false, files: ['node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf'] };
  const bound = await drawPage(`${define('a', '<text y="20">[<xbl:content/>]</text>')}<x:a>Hi</x:a>`, { fonts });
  const plain = await drawPage('<text y="20">[<!---->Hi<!---->]</text>', { fonts });
  expect(plain.pixels.some(Boolean)).toBe(true);
  expect(differingBytes(bound, plain)).toBe(0);
});
