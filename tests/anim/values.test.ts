import { describe, expect, test } from 'vitest';
import { BLUE, CLEAR, draw, expectPixel, inkBounds, LIME } from '../support/pictures.js';
import { box, moveX, timeline } from './support.js';

describe('animation functions', () => {
  test.each([
    ['to="25"', [2], [15]],
    ['by="20"', [2], [15]],
    ['from="10" by="20"', [2], [20]],
    ['values="0;40;20"', [1, 3], [20, 30]],
    ['values="0;40;20;" keyTimes="0;.25;1"', [0.5, 2.5], [20, 30]],
    ['values="0;30;20" calcMode="paced"', [1, 3.5], [10, 25]],
    ['values="0;30;20;7" calcMode="discrete"', [0.9, 1, 3.9], [0, 30, 7]],
    ['to="9" calcMode="discrete"', [1.9, 2], [5, 9]],
    ['values="0;100" calcMode="spline" keySplines=".25 .1 .25 1"', [2], [80.24]],
    ['from="0" to="40" keyTimes="0;.5"', [1], [10]],
    ['values="0;40" additive="sum"', [2], [25]],
    ['values="0;40" repeatCount="3" accumulate="sum"', [10], [100]],
    ['to="25" repeatCount="3" accumulate="sum" additive="sum"', [10], [15]],
  ])('%s', async (values, times, expected) => {
    expect((await timeline(box(moveX(`dur="4s" ${values}`)))).xs(...times)).toEqual(expected);
  });

  test.each([
    'values="0;x"',
    'values="0;9" keyTimes="0;.5;1"',
    'values="0;9" keyTimes=".1;1"',
    'values="0;9" calcMode="spline"',
    'from="9"',
    'to=""',
    'to="9" calcMode="spline" keySplines="0 0 1.1 1"',
  ])('%s has no effect, and says why', async (values) => {
    const picture = await draw(box(moveX(`dur="4s" ${values}`)));
    expect(inkBounds(picture)?.x).toBe(5);
    expect(picture.warnings).toMatchObject([{ code: 'bad-animation', line: 1 }]);
  });

  test('a repeatCount that no number can hold counts as absent', async () => {
    expect((await timeline(box(moveX('values="9" dur="1s" repeatCount="1e400"')))).xs(0.5, 1.5)).toEqual([9, 5]);
  });

  test('a seek of a century is exact, and a time beyond all counting never comes', async () => {
    const { xs } = await timeline(
      box(moveX('values="0;1" dur="1s" repeatCount="indefinite" accumulate="sum"') + moveX('values="7" begin="1e30s"')),
    );
    expect(xs(4e9)).toEqual([4e9]);
    expect(xs(1e30)[0]).toBeGreaterThan(4e9);
  });

  test('what began later lies higher, whatever the document order', async () => {
    const { xs } = await timeline(
      box(moveX('by="10" begin="1s" dur="2s"') + moveX('values="50" dur="9s"') + moveX('values="70" dur="9s"')),
    );
    expect(xs(0, 2)).toEqual([70, 75]);
  });
});

describe('types', () => {
  const halfway = (tag: string, name: string, from: string, to: string) =>
    timeline(
      `<g color="blue" fill="red" font-size="10"><${tag} id="t"><animate attributeName="${name}" from="${from}" to="${to}" dur="2s"/></${tag}></g>`,
    );

  test.each([
    ['rect', 'width', '10', '50%', '30'],
    ['rect', 'width', '20px', '4em', '30px'],
    ['linearGradient', 'x1', '1', '50%', 'calc(25% + 0.5px)'],
    ['text', 'x', '0 10', '10,30', '5 20'],
    ['text', 'x', '0 10', '7', '7'],
    ['polygon', 'points', '0,0 10,10', '10,0 20,30', '5 0 15 20'],
    ['path', 'd', 'M0 0L10 10z', 'm10 0l10 10z', 'M 5 0 L 15 10 Z'],
    ['path', 'd', 'M0 0L10 10', 'M0 0H4', 'M 0 0 H 4'],
    ['marker', 'viewBox', '0 0 10 10', '0 0 20 30', '0 0 15 20'],
    ['marker', 'orient', '0', '200grad', '90'],
    ['marker', 'orient', '0', 'auto', 'auto'],
    ['feGaussianBlur', 'stdDeviation', '2', '4 8', '3 5'],
    ['feTurbulence', 'numOctaves', '1', '4', '3'],
    ['feConvolveMatrix', 'preserveAlpha', 'false', 'true', 'true'],
    ['g', 'data-level', 'at 10px', 'at 20px', 'at 15px'],
  ])('%s %s from %s to %s', async (tag, name, from, to, expected) => {
    expect((await halfway(tag, name, from, to)).attribute(name, 1)).toBe(expected);
  });

  test.each([
    ['fill', 'inherit', 'currentColor', 'rgb(128, 0, 128)'],
    ['fill', 'red', 'none', 'none'],
    ['fill', 'r\\65 d', 'b\\lue', 'rgb(128, 0, 128)'],
    ['opacity', '0', '50%', '0.25'],
    ['font-size', '100%', '3em', '20px'],
    ['stroke-dasharray', '0 10', '10 20', '5px, 15px'],
    ['stroke-linecap', 'butt', 'round', 'round'],
  ])('%s from %s to %s', async (name, from, to, expected) => {
    expect((await halfway('rect', name, from, to)).style(name, 1)).toBe(expected);
  });

  test('the unit of the end takes over past halfway', async () => {
    expect((await halfway('rect', 'width', '20px', '4em')).attribute('width', 1.5)).toBe('3.5em');
  });

  test.each([
    ['from="" to="M0 0H8"', '', 'M 0 0 H 8'],
    ['from="M0 0H8" to=""', 'M 0 0 H 8', ''],
    ['values="M0 0H4;inherit"', 'M 0 0 H 6', 'M 0 0 H 10'],
    ['by="M0 0V8"', 'M 1 1 V 4', 'M 1 1 V 8'],
    ['by="M0 0H8"', 'M 1 1 V 2', 'M 1 1 V 2'],
    ['from="" to="" additive="sum"', 'M 1 1 V 2', 'M 1 1 V 2'],
    ['from="" by="M0 0V8"', 'M1 1V2', 'M1 1V2'],
  ])('path data with %s', async (values, early, late) => {
    const { attribute } = await timeline(
      `<g style="d: path('M0 0H12')"><path id="t" d="M1 1V2"><animate attributeName="d" dur="4s" ${values}/></path></g>`,
    );
    expect([attribute('d', 1), attribute('d', 3)]).toEqual([early, late]);
  });

  test.each([
    ['filter', 'filterUnits', 'values="userSpaceOnUse;strokeWidth"'],
    ['feFuncG', 'type', 'values="gamma;saturate"'],
    ['feConvolveMatrix', 'preserveAlpha', 'values="true;yes"'],
    ['image', 'preserveAspectRatio', 'values="none;xMidYMid cut"'],
    ['marker', 'viewBox', 'values="0 0 1 1;0 0 2 2,"'],
    ['line', 'x2', 'values="1;2" attributeType="CSS"'],
  ])('%s %s is left alone by %s', async (tag, name, values) => {
    const { attribute } = await timeline(
      `<${tag} id="t"><animate attributeName="${name}" dur="4s" ${values}/></${tag}>`,
    );
    expect(attribute(name, 1)).toBeUndefined();
  });

  test('a keyword that is absent stays so until halfway', async () => {
    const { attribute } = await timeline(
      '<linearGradient id="t"><animate attributeName="spreadMethod" to="repeat" dur="2s"/></linearGradient>',
    );
    expect([attribute('spreadMethod', 0.5), attribute('spreadMethod', 1)]).toEqual([undefined, 'repeat']);
  });

  test('animateTransform replaces the list, or joins it', async () => {
    const turn = (more: string) =>
      timeline(
        box(
          `<animateTransform attributeName="transform" type="rotate" values="0 5 5;180 5 5" dur="2s" ${more}/>`,
          'transform="scale(2)"',
        ),
      );
    expect((await turn('')).attribute('transform', 1)).toBe('rotate(90 5 5)');
    expect((await turn('additive="sum"')).attribute('transform', 1)).toBe('scale(2) rotate(90 5 5)');
  });

  test('a paced transform moves at one speed', async () => {
    const { matrix } = await timeline(
      box('<animateTransform attributeName="transform" values="0;10;40" calcMode="paced" dur="4s"/>'),
    );
    expect(matrix(2)[4]).toBe(20);
  });

  test.each([
    ['path="M0 0H30V10" rotate="auto">', 3.5, [0, 1, -1, 0, 30, 5]],
    ['rotate="auto-reverse"><mpath href="#p"/>', 1, [-1, 0, 0, -1, 20, 9]],
    ['path="M0 0H40" keyPoints="1;.5" keyTimes="0;1" calcMode="linear">', 2, [1, 0, 0, 1, 30, 0]],
    ['values="0,0;30,0;30,10">', 2, [1, 0, 0, 1, 20, 0]],
    ['path="M0 0H30V10" calcMode="discrete">', 2, [1, 0, 0, 1, 30, 0]],
    ['path="M0 0H30M50 50H60" calcMode="discrete">', 2.7, [1, 0, 0, 1, 60, 50]],
    ['by="8 4" repeatCount="2" accumulate="sum" rotate="90">', 6, [0, 1, -1, 0, 12, 6]],
  ])('animateMotion %s', async (rest, time, expected) => {
    const { matrix } = await timeline(
      `<line id="p" y1="9" x2="80" y2="9"/>${box(`<animateMotion dur="4s" ${rest}</animateMotion>`)}`,
    );
    expect(matrix(time)).toEqual(expected);
  });
});

describe('pictures', () => {
  test('animations apply at the default time', async () => {
    const picture = await draw(box('<set attributeName="fill" to="lime" fill="freeze"/>', 'style="fill:red"'));
    expectPixel(picture, 10, 5, LIME);
    expect(picture.warnings).toEqual([]);
  });

  test('class, href and paint servers are animated', async () => {
    const body = `<style>.on stop { stop-color: blue }</style>
      <linearGradient id="g"><stop stop-color="red"/><set attributeName="class" to="on" begin="1s"/></linearGradient>
      <defs><rect id="a" width="9" height="9"/><rect id="b" width="50" height="50" fill="url(#g)"/></defs>
      <use xlink:href="#a"><set attributeName="xlink:href" to="#b" begin="1s"/></use>`;
    expectPixel(await draw(body, { time: 0.5 }), 25, 25, CLEAR);
    expectPixel(await draw(body, { time: 1 }), 25, 25, BLUE);
  });

  test('discard hides its target for good', async () => {
    const body = box('<discard begin="1s"/><set attributeName="display" to="inline" begin="2s"/>');
    expect(inkBounds(await draw(body, { time: 0.5 }))).not.toBeNull();
    expect(inkBounds(await draw(body, { time: 3 }))).toBeNull();
  });
});
