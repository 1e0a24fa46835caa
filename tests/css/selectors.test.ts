import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../core/budget.js';
import { placeOfDeclaration } from '../../css/declaration.js';
import { parseSheet } from '../../css/sheets/parse-sheet.js';
import { createBridgeContext } from '../../index.js';
import { draw, expectFresh, expectPixel, LIME, openView, svg } from '../support/pictures.js';

const BOX = 'width="100" height="100"';
const sheet = (css: string) => `<style><![CDATA[${css}]]></style>`;

describe('nesting', () => {
  const body = `<g id="a" class="x"><desc/><rect id="b" class="y" fill="red" ${BOX}/></g>`;
  test.each([
    'g { rect { fill: lime } }',
    'g { > rect { fill: lime } }',
    'desc { + rect { fill: lime } }',
    'desc { ~ .y { fill: lime } }',
    'g { rect:last-child { fill: lime } }',
    'rect { &.y { fill: lime } }',
    '.y { rect& { fill: lime } }',
    'rect { .x & { fill: lime } }',
    'desc { :not(&) { fill: lime } }',
    'rect { :nth-child(1 of &) { fill: lime } }',
    'svg { g { [id="b"], [id="&"] { fill: lime } } }',
    'rect { @media (width > 0) { fill: lime } }',
    'g { @supports (fill: red) { @layer a { rect { fill: lime } } } }',
    'rect { fill: blue; & { fill: red } fill: lime }',
    'g, #none { rect { fill: lime } } .x .y { fill: red }',
    'rect, #none { @media all { fill: red } } .y { fill: lime }',
    '& rect { fill: lime }',
    'rect { --block: { a: b }; fill: lime }',
    'rect { fill: lime; :bogus { & { fill: red } } }',
    'rect { nonsense; a:b{c:d} fill: lime }',
    '<!-- rect { fill: /* } */ lime ! IMPORTANT; fill: red --> ',
    ":is(:bogus, rect) { mask: url(data:a;b}c') none; mask: none; fill: lime }",
  ])('%s', async (css) => expectPixel(await draw(sheet(css) + body), 50, 50, LIME));
});

test('a declaration knows its line and column', async () => {
  const context = await createBridgeContext(
    svg(`<style>/* &lt; */ <![CDATA[\nrect {\r\n  x: 1 }]]><!-- -->rect { y: 1 }</style>
<rect\n fill="red" style="font-family:&quot;a&quot;;\n stroke:red"/>`),
  );
  const rect = context.document.root.children[1];
  const places = context.styles.declarationsOf(rect).map((one) => [one.name, placeOfDeclaration(one, rect)]);
  expect(Object.fromEntries(places)).toEqual({
    x: { line: 3, column: 3 },
    y: { line: 3, column: 27 },
    fill: { line: 5, column: 2 },
    'font-family': { line: 5, column: 20 },
    stroke: { line: 6, column: 2 },
  });
});

test('a selector that is repeated keeps its last valid value', async () => {
  const css = `${'.a{fill:red}'.repeat(20)}.a{fill:lime}${'.a{fill:nonsense}'.repeat(20)}@layer x{.a{fill:red}}`;
  expectPixel(await draw(`${sheet(css)}<rect class="a" ${BOX}/>`), 50, 50, LIME);
});

test('positions among many siblings follow edits', async () => {
  const rects = Array.from({ length: 30 }, (_, i) => `<rect x="${i * 3}" width="3" height="9"/>`).join('');
  const css = '.on~rect{fill:red}rect:nth-child(5){fill:blue}g:has(.on){stroke:lime}:nth-child(2 of .on){opacity:.5}';
  const view = await openView(svg(`${sheet(css)}<g>${rects}</g>`));
  const all = [...view.document.querySelectorAll('rect')];
  for (const edit of [20, 9].map((at) => () => all[at].setAttribute('class', 'on')).concat(() => all[0].remove())) {
    edit();
    await expectFresh(view);
  }
});

/** A selector, and a test that follows the specification's words with no short cut. */
type Case = { text: string; holds: (element: any) => boolean };
const siblingsOf = (e: any) => e.parent?.children ?? [e];
const before = (e: any) => siblingsOf(e).slice(0, siblingsOf(e).indexOf(e));
const ancestors = (e: any): any[] => (e.parent ? [e.parent, ...ancestors(e.parent)] : []);
const below = (e: any): any[] => e.children.flatMap((child: any) => [child, ...below(child)]);
const ofType = (e: any) => siblingsOf(e).filter((other: any) => other.localName === e.localName);
const REACH: Record<string, (e: any) => any[]> = {
  ' ': ancestors,
  '>': (e) => ancestors(e).slice(0, 1),
  '~': before,
  '+': (e) => before(e).slice(-1),
};
const SIMPLE: Record<string, Case['holds']> = {
  '.p': (e) => e.get('class').split(' ').includes('p'),
  '.q': (e) => e.get('class').split(' ').includes('q'),
  '[k]': (e) => e.get('k') !== undefined,
  '[k=ab]': (e) => e.get('k') === 'ab',
  '[k^=A i]': (e) => e.get('k')?.[0] === 'a',
  ':first-child': (e) => before(e).length === 0,
  ':nth-child(2)': (e) => before(e).length === 1,
  ':nth-child(-n+3)': (e) => before(e).length < 3,
  ':nth-last-child(even)': (e) => (siblingsOf(e).length - before(e).length) % 2 === 0,
  ':nth-of-type(3n + 1)': (e) => ofType(e).indexOf(e) % 3 === 0,
  ':last-of-type': (e) => ofType(e).at(-1) === e,
  ':empty': (e) => e.children.length === 0,
};
const combinator = fc.constantFrom(...Object.keys(REACH));
const joined = (left: Case, by: string, right: Case): Case => ({
  text: left.text + by + right.text,
  holds: (e) => right.holds(e) && REACH[by](e).some(left.holds),
});
const compoundOf = (simple: fc.Arbitrary<Case>) =>
  fc.tuple(fc.constantFrom('*', 'a', 'g'), fc.array(simple, { maxLength: 2 })).map(([name, parts]) => ({
    text: name + parts.map(({ text }) => text).join(''),
    holds: (e: any) => (name === '*' || e.localName === name) && parts.every(({ holds }) => holds(e)),
  }));
const complexOf = (compound: fc.Arbitrary<Case>) =>
  fc
    .tuple(compound, fc.array(fc.tuple(combinator, compound), { maxLength: 3 }))
    .map(([first, rest]) => rest.reduce((left, [by, right]) => joined(left, by, right), first));
const plain = fc.constantFrom(...Object.entries(SIMPLE).map(([text, holds]) => ({ text, holds })));
const inner = complexOf(compoundOf(plain));
const logical = fc.oneof(
  inner.map(({ text, holds }): Case => ({ text: `:is(${text})`, holds })),
  inner.map(({ text, holds }): Case => ({ text: `:not(${text})`, holds: (e) => !holds(e) })),
  inner.map(
    ({ text, holds }): Case => ({
      text: `:nth-child(2 of ${text})`,
      holds: (e) => holds(e) && before(e).filter(holds).length === 1,
    }),
  ),
  fc.array(fc.tuple(combinator, compoundOf(plain)), { minLength: 1, maxLength: 2 }).map((steps): Case => {
    const from = (anchor: any) =>
      steps.reduce((left: Case, [by, right]) => joined(left, by, right), { text: '', holds: (e) => e === anchor });
    return { text: `:has(${from(null).text})`, holds: (e) => below(e.parent ?? e).some(from(e).holds) };
  }),
);
const treeOf = (depth: number): fc.Arbitrary<string> =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom('a', 'g'),
        fc.constantFrom('', 'p', 'q', 'p q p'),
        fc.constantFrom('', 'k="ab"', 'k="b"'),
        depth > 0 ? treeOf(depth - 1) : fc.constant(''),
      ),
      { maxLength: depth === 2 ? 24 : 3, size: 'max' },
    )
    .map((all) =>
      all.map(([name, classes, k, inside]) => `<${name} class="${classes}" ${k}>${inside}</${name}>`).join(''),
    );

test('the index and the matcher find just the rules that the specification says', async () => {
  const selectors = fc.array(complexOf(compoundOf(fc.oneof(plain, plain, logical))), { minLength: 60, maxLength: 60 });
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(treeOf(2), selectors, async (tree, cases) => {
      const stylesheet = cases.map(({ text }, i) => `${text}{--r${i}:${i}}`).join('');
      const { document, styles } = await createBridgeContext(svg(tree, 'class=""'), { stylesheet });
      document.root.walk((element) => {
        const found = styles.rules.match(element).map(({ declarations }) => Number(declarations[0].value));
        const expected = cases.flatMap(({ holds }, i) => (holds(element) ? i : []));
        expect(found.sort((a, b) => a - b).map((i) => cases[i].text)).toEqual(expected.map((i) => cases[i].text));
        matches += found.length;
      });
    }),
    { seed: 5, numRuns: 25, endOnFailure: true },
  );
  expect(matches).toBeGreaterThan(2000);
});

test('any text is parsed to its end, and each declaration is found where it stands', () => {
  const pieces = [
    'a',
    'b:c',
    '--d:',
    ':',
    ';',
    '{',
    '{',
    '}',
    '(',
    ')',
    '[',
    '"',
    "'",
    '\\',
    '/*',
    '*/',
    'url(',
    '@m',
    ' ',
    '\n',
  ];
  const check = (text: string, rules: ReturnType<typeof parseSheet>) => {
    for (const rule of rules) {
      for (const { name, offset } of rule.declarations) expect(text.startsWith(name, offset)).toBe(true);
      check(text, rule.rules);
    }
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }), (parts) => {
      const text = `x{y:z}x{${parts.join('')}`;
      const rules = parseSheet(text, { budget: new Budget(), warn() {} });
      expect(rules[0].declarations).toMatchObject([{ name: 'y', value: 'z' }]);
      check(text, rules);
    }),
    { seed: 7, numRuns: 1000 },
  );
});
