import fc from 'fast-check';
import { expect, it } from 'vitest';
import { open, render, type SvgView } from '../../index.js';
import { differingBytes, expectFresh, openView, svg } from '../support/pictures.js';

const SIZE = 'width="400" height="300"';
const PRIMITIVES = [
  '<feGaussianBlur stdDeviation="2"/>',
  '<feGaussianBlur stdDeviation="4.5 0.7"/>',
  '<feGaussianBlur stdDeviation="13"/>',
  '<feGaussianBlur stdDeviation="41"/>',
  '<feGaussianBlur stdDeviation="6" edgeMode="wrap" x="60" width="200"/>',
  '<feOffset dx="70.4" dy="-31"/>',
  '<feDropShadow dx="25" dy="9" stdDeviation="5" flood-color="navy"/>',
  '<feMorphology operator="dilate" radius="40 3"/>',
  '<feMorphology radius="2"/>',
  '<feColorMatrix values="1 0 0 0 0  0 1 0 0 0  0 0 1 0 0  0 0 0 200 0"/>',
  '<feColorMatrix type="hueRotate" values="80"/>',
  '<feComponentTransfer><feFuncA type="table" tableValues=".1 1 .5"/></feComponentTransfer>',
  '<feConvolveMatrix order="3" kernelMatrix="1 2 0 0 1 0 -1 0 3" targetX="0"/>',
  '<feConvolveMatrix order="2" kernelMatrix="1 0 0 1" kernelUnitLength="30"/>',
  '<feBlend in2="SourceGraphic" mode="difference"/>',
  '<feBlend in="SourceGraphic"/>',
  '<feComposite in2="SourceAlpha" operator="out"/>',
  '<feComposite in2="SourceGraphic" operator="arithmetic" k1="1" k2=".6"/>',
  '<feDiffuseLighting surfaceScale="4"><fePointLight x="99" y="80" z="60"/></feDiffuseLighting>',
  '<feTurbulence baseFrequency=".04"/><feDisplacementMap in="SourceGraphic" scale="50"/>',
  '<feOffset x="90" y="70" width="75" height="60"/><feTile/>',
  '<feImage href="#stamp"/><feBlend in2="SourceGraphic"/>',
];
const BACKGROUND = '<feOffset in="BackgroundImage" dx="60"/>';
const FILTERS = [
  'url(#a)',
  'url(#b)',
  'none',
  'blur(7px)',
  'drop-shadow(30px 9px 3px red) blur(1px)',
  'url(#a) invert(1)',
];
const TRANSFORMS = [
  '',
  'translate(31 -12)',
  'translate(.3 40.6)',
  'rotate(25 200 150)',
  'scale(1.7 .6)',
  'matrix(-1 0 0 1 380 0)',
  'skewX(30)',
];

const primitives = fc
  .array(fc.oneof({ weight: 40, arbitrary: fc.constantFrom(...PRIMITIVES) }, fc.constant(BACKGROUND)), {
    minLength: 1,
    maxLength: 3,
  })
  .map((list) => list.join(''));
const shape = fc.constantFrom('p', 'q', 'r', 'over', 'stamp');
const node = fc.constantFrom('outer', 'inner', 'p', 'r');
const filterId = fc.constantFrom('a', 'b');
const attribute = (id: fc.Arbitrary<string>, name: string, value: fc.Arbitrary<unknown>) =>
  fc.tuple(id, fc.constant(name), value.map(String));
const edit = fc.oneof(
  attribute(
    shape,
    'cx',
    fc.integer({ min: -20, max: 1260 }).map((x) => x / 3),
  ),
  attribute(shape, 'r', fc.integer({ min: 0, max: 60 })),
  attribute(shape, 'fill', fc.constantFrom('teal', '#f808', 'none')),
  attribute(node, 'filter', fc.constantFrom(...FILTERS)),
  attribute(node, 'transform', fc.constantFrom(...TRANSFORMS)),
  attribute(node, 'opacity', fc.constantFrom(1, 0.5)),
  attribute(fc.constantFrom('q', 'inner'), 'display', fc.constantFrom('none', 'inline')),
  attribute(filterId, 'color-interpolation-filters', fc.constantFrom('sRGB', 'linearRGB')),
  attribute(filterId, 'children', primitives),
);

function apply({ document }: SvgView, [id, name, value]: string[]) {
  const element = document.getElementById(id)!;
  if (name === 'children') element.innerHTML = value;
  else element.setAttribute(name, value);
}

const scene = (a: string, b: string, outer: string, inner: string) =>
  svg(
    `<filter id="a" filterUnits="userSpaceOnUse" x="10" y="5" width="380" height="280" color-interpolation-filters="sRGB">${a}</filter>
    <filter id="b" x="-.4" width="1.8">${b}</filter>
    <defs><circle id="stamp" cx="40" cy="40" r="20" fill="gold"/></defs>
    <g enable-background="new"><g id="outer" filter="${outer}">
      <circle id="p" cx="120" cy="110" r="25" fill="crimson"/>
      <g id="inner" filter="${inner}">
        <circle id="q" cx="240" cy="135" r="14" fill="green"/><circle id="r" cx="270" cy="240" r="30" stroke="blue"/>
      </g>
    </g></g>
    <circle id="over" cx="200" cy="100" r="12" fill="purple"/>`,
    SIZE,
  );
const filter = fc.constantFrom(...FILTERS);
const scenes = fc.tuple(primitives, primitives, filter, filter).map((parts) => scene(...parts));
const RUNS = Number(process.env.FILTER_RUNS ?? 12);

it('stays byte for byte a fresh view under edits of filters and their content', { timeout: 600_000 }, async () => {
  await fc.assert(
    fc.asyncProperty(
      scenes,
      fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 3, maxLength: 5 }),
      async (markup, batches) => {
        const view = await open(markup, { fonts: { system: false } });
        try {
          for (const batch of batches) {
            for (const change of batch) apply(view, change);
            await expectFresh(view);
          }
        } finally {
          view.dispose();
        }
      },
    ),
    { seed: 11, numRuns: RUNS },
  );
});

it.each(PRIMITIVES)('shows in tiles what one pass shows: %s', async (primitive) => {
  const markup = scene(primitive, '', 'url(#a)', 'none').replaceAll(
    /<circle id="(\w+)" cx="(\d+)" cy="(\d+)" r="(\d+)"/g,
    '<rect id="$1" x="$2" y="$3" width="$4" height="$4"',
  );
  const [tiled, whole] = [(await openView(markup)).snapshot(), await render(markup)];
  const onWhite = ({ width, height, pixels }: typeof whole) => ({
    width,
    height,
    pixels: pixels.map((level, at) => (at % 4 === 3 ? level : 255 - ((255 - level) * pixels[at | 3]) / 255)),
  });
  expect(differingBytes(onWhite(tiled), onWhite(whole), 6)).toBe(0);
});

const BLURRED = `<filter id="f" filterUnits="userSpaceOnUse" x="0" y="0" width="1024" height="1024"><feGaussianBlur stdDeviation="4"/></filter>
  <g id="g" filter="url(#f)"><rect width="900" height="900" fill="teal"/><circle id="dot" cx="190" cy="190" r="9"/></g>
  <rect id="over" x="500" y="500" width="20" height="20"/>`;

it('repaints only the spread of an edit under a blur', async () => {
  const view = await openView(svg(BLURRED, 'width="1024" height="1024"'));
  view.document.getElementById('dot')!.setAttribute('fill', 'red');
  expect((await view.update()).dirty).toEqual([{ x: 159, y: 159, width: 62, height: 62 }]);
});

it('filters each pixel once, and not again when something moves over it or it moves by whole pixels', async () => {
  let pixels = 0;
  const counter = {
    namespaceURI: 'urn:test',
    localName: 'count',
    createOperation: () => ({
      kind: 'custom',
      inputs: [],
      apply(output: { width: number; height: number }) {
        pixels += output.width * output.height;
      },
    }),
  };
  const markup = svg(BLURRED.replace(/<feG[^>]*>/, '<count xmlns="urn:test"/>'), 'width="1100" height="1100"');
  const view = await openView(markup, { extensions: [{ registerTags: (context) => context.putBridge(counter) }] });
  expect(pixels).toBe(1024 * 1024);
  view.document.getElementById('over')!.setAttribute('x', '700');
  view.document.getElementById('g')!.setAttribute('transform', 'translate(7 3)');
  expect((await view.update()).dirty).not.toEqual([]);
  expect(pixels).toBe(1024 * 1024);
});
