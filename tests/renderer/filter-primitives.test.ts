import { describe, expect, it } from 'vitest';
import { type FilterPrimitiveBridge, type Options, render } from '../../index.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  differingBytes,
  draw,
  expectPixel,
  inkBounds,
  LIME,
  pixelAt,
  RED,
  svg,
} from '../support/pictures.js';

const SQUARE = '<rect x="30" y="30" width="40" height="40" fill="red"/>';
const WHOLE = 'filterUnits="userSpaceOnUse" x="0" y="0" width="100" height="100"';
const SRGB = `${WHOLE} color-interpolation-filters="sRGB"`;

const filtered = (primitives: string, content = SQUARE, attributes = SRGB, options: Options = {}) =>
  draw(`<filter id="f" ${attributes}>${primitives}</filter><g filter="url(#f)">${content}</g>`, options);
const styled = (filter: string, fill = 'red') =>
  draw(`<rect x="30" y="30" width="40" height="40" fill="${fill}" color="blue" style="filter: ${filter}"/>`);
const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });

/** The share of a Gaussian below `z` deviations. */
function below(z: number) {
  let sum = 0;
  for (let at = -6; at < z; at += 0.001) sum += Math.exp(-(at ** 2) / 2);
  return (sum * 0.001) / Math.sqrt(2 * Math.PI);
}

describe('blur', () => {
  const one = '<rect x="-900" y="-900" width="950" height="1900"/>';
  const two = `${one}<rect width="1" height="1"/>`;
  it.each([1, 3, 4, 9, 25, 60])('is Gaussian at a deviation of %d, however it is reduced', async (deviation) => {
    for (const content of [one, two]) {
      const region = 'filterUnits="userSpaceOnUse" x="-900" y="-900" width="1900" height="1900"';
      const picture = await filtered(`<feGaussianBlur stdDeviation="${deviation}"/>`, content, region);
      for (let x = 0; x < 100; x += 3) expectPixel(picture, x, 50, [0, 0, 0, 255 * below((49.5 - x) / deviation)], 3.5);
    }
  });

  it('follows the axes of a turned element', async () => {
    const picture = await draw(`<filter id="f" ${WHOLE}><feGaussianBlur stdDeviation="5 0"/></filter>
      <g transform="rotate(90 50 50)" filter="url(#f)">${SQUARE}</g>`);
    expectPixel(picture, 29, 50, CLEAR);
    expectPixel(picture, 50, 29, [255, 0, 0, 117], 4);
  });

  it('continues the edge when asked', async () => {
    const picture = await filtered(
      '<feGaussianBlur stdDeviation="5" edgeMode="duplicate" x="30" y="30" width="40" height="40"/>',
    );
    expectPixel(picture, 30, 30, RED);
  });

  it('mixes in linear light by default', async () => {
    const halves = '<rect width="50" height="100"/><rect x="50" width="50" height="100" fill="white"/>';
    expectPixel(await filtered('<feGaussianBlur stdDeviation="8"/>', halves, WHOLE), 50, 50, [192, 192, 192, 255], 3);
    expectPixel(await filtered('<feGaussianBlur stdDeviation="8"/>', halves), 50, 50, [134, 134, 134, 255], 3);
  });
});

describe('primitives', () => {
  const BLUE_BEHIND = '<feFlood flood-color="blue" flood-opacity=".5" result="b"/>';
  it.each([
    ['<feColorMatrix type="saturate" values="0"/>', [54, 54, 54, 255]],
    ['<feColorMatrix type="hueRotate" values="180"/>', [0, 109, 109, 255]],
    ['<feColorMatrix type="luminanceToAlpha"/>', [0, 0, 0, 54]],
    ['<feColorMatrix values="0 0 0 0 0  1 0 0 0 0  0 0 0 0 .2  0 0 0 1 0"/>', [0, 255, 51, 255]],
    [
      '<feComponentTransfer><feFuncR type="table" tableValues="1 .2"/><feFuncG type="linear" intercept=".4"/><feFuncB type="discrete" tableValues=".6 1"/><feFuncA type="gamma" amplitude=".8"/></feComponentTransfer>',
      [51, 102, 153, 204],
    ],
    [`${BLUE_BEHIND}<feComposite in2="SourceGraphic"/>`, [127, 0, 128, 255]],
    [`${BLUE_BEHIND}<feComposite in="SourceGraphic" in2="b" operator="in"/>`, [255, 0, 0, 128]],
    [`${BLUE_BEHIND}<feComposite in2="SourceGraphic" operator="out"/>`, CLEAR],
    [`${BLUE_BEHIND}<feComposite in2="SourceGraphic" operator="atop"/>`, [127, 0, 128, 255]],
    [`${BLUE_BEHIND}<feComposite in2="SourceGraphic" operator="xor"/>`, [255, 0, 0, 127]],
    [`${BLUE_BEHIND}<feComposite in2="SourceGraphic" operator="lighter"/>`, [255, 0, 128, 255]],
    [
      `${BLUE_BEHIND}<feComposite in2="SourceGraphic" operator="arithmetic" k2="1" k3=".5" k4=".1"/>`,
      [153, 26, 153, 255],
    ],
    [`${BLUE_BEHIND}<feBlend in2="SourceGraphic" mode="multiply"/>`, [127, 0, 0, 255]],
    [`${BLUE_BEHIND}<feBlend in2="SourceGraphic" mode="luminosity"/>`, [174, 0, 0, 255]],
    ['<feDiffuseLighting><feDistantLight elevation="30"/></feDiffuseLighting>', [128, 128, 128, 255]],
    [
      '<feSpecularLighting lighting-color="lime" specularConstant=".5"><fePointLight x="50" y="50" z="50"/></feSpecularLighting>',
      [0, 255, 0, 128],
    ],
    ['<feDiffuseLighting><feSpotLight z="20" limitingConeAngle="30"/></feDiffuseLighting>', BLACK],
    ['<feTurbulence type="fractalNoise"/>', [128, 128, 128, 128]],
    ['<feMerge><feMergeNode in="SourceGraphic"/><feMergeNode in="SourceAlpha"/></feMerge>', BLACK],
  ])('%s', async (primitives, expected) => expectPixel(await filtered(primitives), 50, 50, expected));

  it.each([
    ['<feOffset dx="10" dy="-5"/>', box(40, 25, 40, 40)],
    ['<feMorphology operator="dilate" radius="5 2"/>', box(25, 28, 50, 44)],
    ['<feMorphology radius="5 2"/>', box(35, 32, 30, 36)],
    ['<feMorphology operator="dilate" radius="1e9"/>', box(0, 0, 100, 100)],
    ['<feMorphology radius="1e9"/>', null],
    ['<feConvolveMatrix order="3 1" kernelMatrix="1 0 0" kernelUnitLength="7"/>', box(23, 30, 40, 40)],
    ['<feConvolveMatrix order="3 1" kernelMatrix="1 0 0"/>', box(29, 30, 40, 40)],
    [
      '<feFlood flood-color="red"/><feDisplacementMap in="SourceGraphic" scale="20" xChannelSelector="R" yChannelSelector="G"/>',
      box(20, 40, 40, 40),
    ],
    ['<feDropShadow dx="10" dy="20" stdDeviation="0"/>', box(30, 30, 50, 60)],
    ['<feFlood x="10" y="20" width="30%" height="5"/><feOffset dx="5"/>', box(15, 20, 25, 5)],
    ['<feImage href="#s" x="5" y="5"/>', box(6, 7, 3, 4)],
  ])('%s covers its place', async (primitives, expected) => {
    const content = `${SQUARE}<defs><rect id="s" x="1" y="2" width="3" height="4"/></defs>`;
    expect(inkBounds(await filtered(primitives, content))).toEqual(expected);
  });

  it('lights a slope alike at any scale when kernelUnitLength is given', async () => {
    const light =
      '<feGaussianBlur stdDeviation="4"/><feDiffuseLighting surfaceScale="4" kernelUnitLength="1"><feDistantLight elevation="20"/></feDiffuseLighting>';
    const [small, large] = [await filtered(light), await filtered(light, SQUARE, SRGB, { scale: 3 })];
    expect(pixelAt(small, 70, 50)[0]).toBeGreaterThan(200);
    expectPixel(large, 211, 150, pixelAt(small, 70, 50), 12);
  });

  it('repeats the subregion of its input as a tile', async () => {
    const picture = await filtered('<feOffset x="20" y="20" width="20" height="20"/><feTile/>');
    expect([15, 25, 95].map((at) => pixelAt(picture, at, at))).toEqual([RED, CLEAR, RED]);
  });

  it('stitches noise so that opposite edges meet', async () => {
    const picture = await filtered('<feTurbulence type="fractalNoise" baseFrequency=".033" stitchTiles="stitch"/>');
    for (let y = 0; y < 100; y += 9) expectPixel(picture, 0, y, pixelAt(picture, 99, y), 9);
    expect(pixelAt(picture, 10, 10)).not.toEqual(pixelAt(picture, 25, 25));
  });
});

describe('regions and inputs', () => {
  it('reach a tenth past the bounding box by default', async () => {
    expect(inkBounds(await filtered('<feFlood/>', SQUARE, ''))).toEqual(box(26, 26, 48, 48));
  });

  it('can be measured in fractions of the box, and come from a template', async () => {
    const picture = await draw(`<filter id="t" ${WHOLE} primitiveUnits="objectBoundingBox"><feOffset dx=".5"/></filter>
      <filter id="f" href="#t"/><g filter="url(#f)">${SQUARE}</g>`);
    expect(inkBounds(picture)).toEqual(box(50, 30, 40, 40));
  });

  it('give the paints of the element', async () => {
    const picture = await draw(`<filter id="f" ${WHOLE}><feOffset in="FillPaint" width="50" result="a"/>
      <feComposite in2="StrokePaint" width="100"/></filter><rect width="9" height="9" fill="lime" stroke="blue" filter="url(#f)"/>`);
    expect([pixelAt(picture, 20, 80), pixelAt(picture, 80, 80)]).toEqual([LIME, BLUE]);
  });

  it.each([
    ['enable-background="new"', box(0, 0, 90, 10)],
    ['enable-background="new 0 0 5 10"', box(0, 0, 85, 10)],
    ['style="isolation: isolate"', box(0, 0, 90, 10)],
    ['', box(0, 0, 10, 10)],
  ])('give the background of a group with %s', async (attribute, expected) => {
    const picture = await draw(`<filter id="f" ${WHOLE}><feOffset in="BackgroundImage" dx="80"/></filter>
      <g ${attribute}><rect width="10" height="10"/><g filter="url(#f)"/></g>`);
    expect(inkBounds(picture)).toEqual(expected);
  });
});

describe('CSS functions', () => {
  it.each([
    ['brightness(50%)', [128, 0, 0, 255]],
    ['contrast(0)', [128, 128, 128, 255]],
    ['grayscale()', [54, 54, 54, 255]],
    ['hue-rotate(.5turn)', [0, 109, 109, 255]],
    ['invert(1) opacity(.5)', [0, 255, 255, 128]],
    ['sepia(2)', [100, 89, 69, 255]],
    ['invert(1) blur(-1px)', RED],
  ])('%s', async (filter, expected) => expectPixel(await styled(filter), 50, 50, expected));

  it('cast shadows of shadows, in the current colour and with no edge', async () => {
    const picture = await styled('drop-shadow(25px 0) drop-shadow(lime 0 25px)');
    expect([pixelAt(picture, 90, 40), pixelAt(picture, 90, 90)]).toEqual([BLUE, LIME]);
  });
});

describe('bad filters', () => {
  it.each([
    ['<feOffset in="nope"/>', 'missing-reference'],
    ['<feGaussianBlur stdDeviation="-1"/>', 'bad-value'],
    ['<feColorMatrix values="1 2"/>', 'bad-value'],
    ['<feOffset/><feSparkle/>', 'unsupported-element'],
  ])('%s warns and leaves the picture alone', async (primitives, code) => {
    const picture = await filtered(primitives);
    expect(picture.warnings).toMatchObject([{ code, line: 1 }]);
    expect(differingBytes(picture, await draw(SQUARE))).toBe(0);
  });

  it('draw the element unfiltered when missing, and not at all when empty', async () => {
    expectPixel(await styled('url(#nope)'), 50, 50, RED);
    expect(inkBounds(await filtered(''))).toBeNull();
  });

  it('stop at the limits', async () => {
    const noise = '<feTurbulence baseFrequency=".1" numOctaves="1e9"/>';
    await expect(filtered(noise, SQUARE, SRGB, { limits: { filterWork: 1e5 } })).rejects.toMatchObject({
      limit: 'filterWork',
    });
    await expect(filtered('<feOffset dx="1"/>'.repeat(5000))).rejects.toMatchObject({ limit: 'depth' });
    await expect(draw(SQUARE.repeat(50), { limits: { paintedNodes: 40 } })).rejects.toMatchObject({
      limit: 'paintedNodes',
    });
  });

  it('compute a shared result once', async () => {
    const doubling = '<feComposite operator="lighter"/>'.repeat(60);
    expectPixel(await filtered(doubling, SQUARE, SRGB, { limits: { filterWork: 1e7 } }), 50, 50, RED);
  });

  it('compute only what shows of a vast region', async () => {
    const vast = 'filterUnits="userSpaceOnUse" x="-1e7" y="-1e7" width="2e7" height="2e7"';
    const picture = await filtered('<feFlood flood-color="lime"/><feGaussianBlur stdDeviation="3"/>', SQUARE, vast, {
      limits: { filterWork: 1e7 },
    });
    expectPixel(picture, 0, 0, LIME);
  });
});

it('takes a primitive from an extension', async () => {
  const smear: FilterPrimitiveBridge = {
    namespaceURI: 'urn:test',
    localName: 'feFetch',
    createOperation(primitive) {
      const reach = primitive.toUserUnits({ x: primitive.number('from') ?? 0, y: 0 });
      return {
        kind: 'custom',
        inputs: [primitive.input()],
        reach,
        apply(output, [input], { scale }) {
          for (let y = 0; y < output.height; y++) {
            const start = 4 * (y * input.width + output.x - input.x + reach.x * scale.x);
            output.data.set(input.data.subarray(start, start + 4 * output.width), 4 * y * output.width);
          }
        },
      };
    },
  };
  const markup =
    svg(`<filter id="f" ${WHOLE}><x:feFetch xmlns:x="urn:test" from="20" result="r"/><feOffset in="r" dy="5"/></filter>
    <g filter="url(#f)">${SQUARE}</g>`);
  const picture = await render(markup, {
    scale: 8,
    extensions: [{ registerTags: (context) => context.putBridge(smear) }],
  });
  expect(inkBounds(picture)).toEqual(box(80, 280, 320, 320));
});

it.each(['round', 'square'])('draws the %s caps of a stroke that has no length', async (cap) => {
  const picture = await draw(`<path d="M50 50L50 50" stroke="red" stroke-width="20" stroke-linecap="${cap}"/>`);
  expect(inkBounds(picture)).toEqual(box(40, 40, 20, 20));
  expectPixel(picture, 41, 41, cap === 'round' ? CLEAR : RED);
});

it.each([
  ['linearGradient', 'x1="10" x2="90" y2="30"'],
  ['radialGradient', 'cx="50" cy="50" r="45" fx="30" fr="5"'],
])('paints a %s of two inner stops as one that spells out its ends', async (name, geometry) => {
  const painted = (stops: string) =>
    draw(
      `<${name} id="g" gradientUnits="userSpaceOnUse" ${geometry}>${stops}</${name}><rect width="100" height="100" fill="url(#g)"/>`,
    );
  const inner = '<stop offset=".3" stop-color="red"/><stop offset=".8" stop-color="blue"/>';
  expect(differingBytes(await painted(inner), await painted(`<stop stop-color="red"/>${inner}`), 2)).toBe(0);
});
