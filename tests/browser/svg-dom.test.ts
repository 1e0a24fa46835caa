import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FONTS } from '../svg-dom/fonts.js';
import { page } from '../svg-dom/page.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();

type Answers = Record<string, unknown>;

/** Runs a probe on the same page in both, and lists the answers that differ. Numbers may differ by `tolerance`. */
async function compare(svg: string, probe: () => Answers, tolerance = 0.02) {
  const html = `<!doctype html><style>body { margin: 0 } svg { display: block; text-rendering: geometricPrecision }</style>${svg}`;
  const source = `JSON.stringify((${probe})())`;
  const expected: Answers = JSON.parse(await (await openPage(html)).evaluate(source));
  const { window, loaded } = page(html, { fonts: FONTS });
  await loaded;
  const actual: Answers = JSON.parse(window.eval(source));
  const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g;
  const agree = (a: string, b: string) => {
    const [left, right] = [a, b].map((text) => text.match(NUMBER)?.map(Number) ?? []);
    return (
      a.replace(NUMBER, '0') === b.replace(NUMBER, '0') &&
      left.every((value, i) => Math.abs(value - right[i]) <= tolerance)
    );
  };
  const keys = Object.keys(expected);
  expect(keys.length).toBeGreaterThan(0);
  const differing = keys.filter((key) => !agree(String(expected[key]), String(actual[key])));
  return { count: keys.length, differences: differing.map((key) => `${key}: ${actual[key]}, not ${expected[key]}`) };
}

const coordinate = fc.integer({ min: 5, max: 120 });
const numbers = (count: number) => fc.array(coordinate, { minLength: count, maxLength: count });
const shape = fc.oneof(
  numbers(5).map(([x, y, w, h, r]) => `rect x="${x}" y="${y / 4}%" width="${w}" height="${h}" rx="${r % 20}"`),
  numbers(4).map(([x, y, rx, ry]) => `ellipse cx="${x}" cy="${y}" rx="${rx / 2}" ry="${ry / 32}em"`),
  numbers(10).map((values) => `polygon fill-rule="evenodd" points="${values}"`),
  numbers(14).map((v) => `path d="M${v.slice(0, 2)} C${v.slice(2, 8)} Q${v.slice(8, 12)} T${v.slice(12)}"`),
  numbers(6).map(([x, y, rx, ry, u, v]) => `path d="M${x} ${y} A${rx / 2 + 20} ${ry / 2 + 20} 30 0 1 ${u} ${v}z"`),
);
const transform = fc.constantFrom(
  '',
  'translate(90 20)',
  'rotate(20 50 50)',
  'scale(1.5 .75)',
  'translate(150) skewX(-15)',
);
const paint = fc.constantFrom(
  '',
  'fill="none" stroke="red" stroke-width="9"',
  'stroke="red" stroke-width="6" stroke-linejoin="round"',
  'pointer-events="stroke" stroke-width="12"',
  'clip-path="circle(40%)"',
);

function randomScene(seed: number): string {
  const shapes = fc.sample(fc.tuple(shape, transform, transform, paint), { seed, numRuns: 14 });
  const groups = shapes.map(
    ([tag, inner, outer, style]) => `<g transform="${outer}"><${tag} transform="${inner}" ${style}/></g>`,
  );
  return `<svg width="600" height="400" viewBox="-10 0 300 220">${groups.slice(4).join('')}
    <svg x="150" y="90" width="120" height="100" viewBox="0 0 200 200">${groups.slice(0, 4).join('')}</svg></svg>`;
}

function boxesAndMatrices(): Answers {
  const answers: Answers = {};
  document.querySelectorAll<SVGGraphicsElement>('svg, svg *').forEach((element, index) => {
    if (!(element instanceof SVGGraphicsElement)) return;
    const name = `${element.localName} ${index}`;
    const { x, y, width, height } = element.getBBox();
    answers[`${name} box`] = [x, y, width, height];
    for (const method of ['getCTM', 'getScreenCTM'] as const) {
      const { a, b, c, d, e, f } = element[method]()!;
      answers[`${name} ${method}`] = [a, b, c, d, e, f];
    }
  });
  return answers;
}

describe.for([1, 2, 3])('random scene %i', (seed) => {
  test('boxes and matrices', async () => {
    expect((await compare(randomScene(seed), boxesAndMatrices, 0.05)).differences).toEqual([]);
  });

  test('lengths and points along outlines', async () => {
    const probe = () =>
      Object.fromEntries(
        [...document.querySelectorAll<SVGGeometryElement>('g > *')].map((shape, index) => {
          const { x, y } = shape.getPointAtLength(shape.getTotalLength() * 0.6);
          return [`${shape.localName} ${index}`, [shape.getTotalLength(), x, y]];
        }),
      );
    // Chromium measures curves by chords, and comes out a little short.
    expect((await compare(randomScene(seed), probe, 1)).differences).toEqual([]);
  });

  test('hit testing', async () => {
    const { count, differences } = await compare(randomScene(seed), () => {
      const answers: Answers = {};
      const all = [...document.querySelectorAll('*')];
      const shapes = [...document.querySelectorAll<SVGGeometryElement>('g > *')];
      for (let y = 3; y < 400; y += 13) {
        for (let x = 3; x < 600; x += 13) {
          const point = { x: x / 4 + 0.13, y: y / 3 + 0.13 };
          const shape = shapes[(x + y) % shapes.length];
          answers[`${x},${y}`] = [
            all.indexOf(document.elementFromPoint(x, y)!),
            shape.isPointInFill(point),
            shape.isPointInStroke(point),
          ];
        }
      }
      return answers;
    });
    // A point within a fraction of a pixel of an edge may fall either way.
    expect(differences.length, differences.join('\n')).toBeLessThan(count * 0.005);
  });
});

test('what is empty, hidden or copied', async () => {
  const svg = `<svg width="200" height="100" viewBox="0 0 100 50">
    <defs><rect id="d" x="1" y="2" width="3" height="4" transform="scale(2)"/></defs><use href="#d" x="10" y="10"/>
    <g display="none" transform="scale(3)"><rect width="3" height="4"/></g><rect display="none" width="3" height="4"/>
    <g><rect x="5" y="6" height="4"/><circle cx="4" cy="5"/><line x1="9" x2="9" y1="9" y2="9"/><path/><image x="3"/></g>
    <symbol id="s" viewBox="0 0 5 5"><rect width="2" height="2"/></symbol><use href="#s" width="20" height="10"/>
    <g><text x="4" y="5"></text><foreignObject x="-5"/><foreignObject x="3" width="9" height="8"/></g></svg>`;
  expect((await compare(svg, boxesAndMatrices)).differences).toEqual([]);
});

test('text', async () => {
  const svg = `<svg width="400" height="300" font-family="Arimo" font-size="20"><path id="p" d="M10 200 L300 260"/>
    <text x="10" y="30">  Wave <tspan dy="8" font-weight="bold">after</tspan>  wave </text>
    <text x="200" y="80" text-anchor="middle" rotate="0 30 0">Centred</text>
    <text letter-spacing="2" x="10 40 70" y="130" dominant-baseline="middle">Placed</text>
    <text><textPath href="#p" startOffset="10%">On a path</textPath></text></svg>`;
  const probe = () => {
    const answers: Answers = {};
    document.querySelectorAll<SVGTextContentElement>('text, tspan').forEach((text, index) => {
      const box = ({ x, y, width, height }: DOMRect) => [x, y, width, height];
      const [start, end] = [text.getStartPositionOfChar(1), text.getEndPositionOfChar(3)];
      answers[`${index} lengths`] = [
        text.getNumberOfChars(),
        text.getComputedTextLength(),
        text.getSubStringLength(1, 3),
      ];
      answers[`${index} places`] = [start.x, start.y, end.x, end.y, text.getRotationOfChar(1)];
      answers[`${index} boxes`] = [box(text.getBBox()), box(text.getExtentOfChar(2))];
      answers[`${index} found`] = 'x'.repeat(text.getCharNumAtPosition({ x: end.x - 2, y: end.y - 3 }) + 1);
    });
    return answers;
  };
  expect((await compare(svg, probe, 0.6)).differences).toEqual([]);
});

test('HTML labels', async () => {
  const svg = `<svg width="400" height="300" viewBox="0 0 200 150" font-family="Arimo"><g transform="translate(20 10)">
    <foreignObject x="5" y="5" width="150" height="100">
      <div style="display: table-cell; white-space: nowrap; line-height: 1.5"><span>A <b>label</b></span></div>
      <p style="width: 80px; margin: 4px; padding: 2px">Words that wrap around</p></foreignObject></g></svg>`;
  const probe = () =>
    Object.fromEntries(
      [...document.querySelectorAll('g *')].map((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return [element.localName, [x, y, width, height]];
      }),
    );
  expect((await compare(svg, probe, 1.1)).differences).toEqual([]);
});

test('animVal and animated styles', async () => {
  const animate = (name: string, values: string, more = '') =>
    `<animate attributeName="${name}" ${values} dur="4s" ${more}/>`;
  const svg = `<svg width="200" height="100" font-size="10">
    <rect width="10" height="10" fill="red" transform="translate(5)">
      ${animate('x', 'from="10" to="50%"')}${animate('y', 'values="0;8;2" calcMode="paced"', 'fill="freeze"')}
      ${animate('width', 'by="2em"', 'repeatCount="2" accumulate="sum"')}${animate('fill', 'to="#00f"')}
      ${animate('stroke-dasharray', 'from="1 2" to="5 6 7"')}${animate('opacity', 'values="1;0" keyTimes="0;1" calcMode="spline" keySplines=".4 0 .2 1"')}
      <set attributeName="class" to="lit" begin="1s" end="3s"/>
      <animateTransform attributeName="transform" type="rotate" from="0 5 5" to="90 9 9" dur="4s" additive="sum"/>
      <animateMotion path="M0 0h40v40" dur="4s" rotate="auto"/></rect>
    <polygon points="0 0 1 1">${animate('points', 'to="8 8 4 0"')}</polygon>
    <path d="M0 0L4 4">${animate('d', 'to="m4 0l8 8"')}</path>
    <text x="1 2">ab${animate('x', 'to="1cm 20"')}${animate('rotate', 'from="0 10" to="40 50"')}</text>
    <marker viewBox="0 0 1 1">${animate('orient', 'from="0deg" to="200grad"')}${animate('viewBox', 'to="4 4 9 9"')}
      ${animate('markerUnits', 'to="userSpaceOnUse"')}${animate('preserveAspectRatio', 'values="none;xMaxYMin slice"')}</marker>
    <filter><feConvolveMatrix>${animate('order', 'from="1" to="9 5"')}${animate('preserveAlpha', 'from="false" to="true"')}
      ${animate('divisor', 'to="5"')}${animate('targetX', 'from="0" to="3"')}</feConvolveMatrix></filter></svg>`;
  const probe = () => {
    const answers: Answers = {};
    const [root, rect, polygon, path, text, marker, matrix]: any[] = [
      'svg',
      'rect',
      'polygon',
      'path',
      'text',
      'marker',
      'feConvolveMatrix',
    ].map((name) => document.querySelector(name));
    root.pauseAnimations();
    for (const time of [0.4, 1.3, 2.2, 3.9, 5, 9]) {
      root.setCurrentTime(time);
      const style = getComputedStyle(rect);
      const { a, b, e, f } = rect.getCTM();
      const now = {
        lengths: [rect.x, rect.y, rect.width].map(({ animVal, baseVal }) => [animVal.value, baseVal.value]),
        unit: rect.x.animVal.unitType,
        style: [style.fill, style.strokeDasharray, style.opacity, rect.className.animVal],
        transform: [[...rect.transform.animVal].map(({ type, angle, matrix }) => [type, angle, matrix.e]), a, b, e, f],
        points: [...polygon.animatedPoints].map(({ x, y }) => [x, y]),
        path: getComputedStyle(path).getPropertyValue('d'),
        lists: [...text.x.animVal, ...text.rotate.animVal].map(({ value }) => value),
        marker: [
          marker.orientAngle.animVal.value,
          marker.viewBox.animVal.width,
          marker.markerUnits.animVal,
          marker.preserveAspectRatio.animVal.align,
        ],
        filter: [matrix.orderX, matrix.orderY, matrix.preserveAlpha, matrix.divisor, matrix.targetX].map(
          ({ animVal }) => animVal,
        ),
      };
      for (const [name, value] of Object.entries(now)) answers[`${name} at ${time}`] = value;
    }
    return answers;
  };
  expect((await compare(svg, probe)).differences).toEqual([]);
});
