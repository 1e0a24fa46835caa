import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, SVG_NAMESPACE } from '../../index.js';
import { expectFresh, openView, svg } from '../support/pictures.js';

const DOCUMENT = svg(
  `<style>.a{fill:teal}.b rect{stroke:purple}</style>
  <defs fill="olive">
    <linearGradient id="g1"><stop stop-color="red"/><stop offset="1" stop-color="currentColor"/></linearGradient>
    <radialGradient id="g2" href="#g1" spreadMethod="reflect" r=".3"/>
    <pattern id="p" width="30" height="30" patternUnits="userSpaceOnUse"><circle cx="10" cy="10" r="8"/></pattern>
    <marker id="m" overflow="visible" orient="auto"><rect width="3" height="2" fill="context-stroke"/></marker>
    <clipPath id="c1"><circle cx="130" cy="120" r="90"/><rect width="60" height="60"/></clipPath>
    <clipPath id="c2" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".45"/></clipPath>
    <mask id="k"><rect width="260" height="200" fill="#999"/><use href="#shape" fill="#fff"/></mask>
    <filter id="f"><feGaussianBlur stdDeviation="3"/><feOffset dx="9"/></filter>
    <symbol id="s" viewBox="0 0 10 10"><circle cx="5" cy="5" r="6" fill="context-fill"/></symbol>
    <path id="shape" d="M20 20L150 40Q200 150 60 140Z"/>
  </defs>
  <rect x="10" y="10" width="150" height="90" fill="url(#g1)"/>
  <g id="group" class="b" opacity=".8" clip-path="url(#c2)">
    <rect x="100" y="100" width="120" height="70" fill="url(#p)"/>
    <g transform="rotate(10)"><circle class="a" cx="200" cy="60" r="40"/><use href="#shape" x="30"/></g>
  </g>
  <path d="M10 200L120 130L250 220" fill="none" stroke="navy" stroke-width="4" marker-mid="url(#m)"/>
  <use href="#s" x="220" y="150" width="50" height="50" fill="url(#g2)"/>
  <svg x="150" y="10" width="50%" height="80" viewBox="0 0 100 60"><ellipse cx="50%" cy="30" rx="70" ry="1em" mask="url(#k)"/></svg>
  <switch><circle systemLanguage="fr" cx="40" cy="230" r="20"/><rect y="220" width="70" height="30"/></switch>
  <text x="90" y="150" font-size="24">Live <tspan fill="red">text</tspan></text>`,
  'width="300" height="260"',
);

const ATTRIBUTES: Record<string, string[]> = {
  id: ['g1', 'g2', 'p', 'm', 'c1', 'c2', 'k', 'f', 's', 'shape', 'group', 'other'],
  href: ['#g1', '#shape', '#s', '#group', '#other', '#p'],
  class: ['a', 'b', 'a b'],
  style: [
    'fill:orange',
    'mix-blend-mode:multiply',
    'isolation:isolate',
    '--v:pink',
    'fill:var(--v,gray)',
    'transform:scale(.8);transform-box:fill-box;transform-origin:center',
    'background:ivory',
  ],
  fill: ['red', 'none', 'url(#g1)', 'url(#g2)', 'url(#p)', 'url(#other) blue', 'context-fill', 'currentColor'],
  stroke: ['black', 'url(#g1)', 'none'],
  'stroke-width': ['0.2', '9', '3%'],
  'stroke-dasharray': ['7 3'],
  'vector-effect': ['non-scaling-stroke'],
  color: ['lime', 'blue'],
  'stop-color': ['yellow', 'inherit'],
  'font-size': ['9', '30'],
  opacity: ['0', '.5', 'inherit'],
  display: ['none'],
  visibility: ['hidden', 'visible'],
  transform: ['translate(70.5 33)', 'rotate(25 100 100)', 'scale(1.4 .7)', 'scale(0)'],
  'clip-path': ['url(#c1)', 'url(#c2)', 'circle(40%)'],
  mask: ['url(#k)'],
  filter: ['url(#f)', 'drop-shadow(5px 5px 2px)'],
  'marker-start': ['url(#m)'],
  x: ['0', '127.5'],
  cx: ['0.3', '140'],
  r: ['0', '0.4', '70'],
  width: ['40', '80%'],
  offset: ['.6'],
  viewBox: ['0 0 50 50', '-20 0 300 200'],
  d: ['M0 0L280 250L10 240Z', 'M130 0V260'],
  systemLanguage: ['en', 'de'],
};
const SHEETS = [
  '',
  '.a{fill:gold}#group{opacity:.4}',
  'g>*:first-child{fill:maroon}circle+use{stroke:red}stop:last-child{stop-color:aqua}',
  '.b *{stroke:green;stroke-width:3}[x="0"]{opacity:.3}g:has(.a){fill:plum}',
  ':root{font-size:30px}rect{stroke:#000;stroke-width:.2rem}',
];
const NEW_ELEMENTS = [
  ['circle', { cx: '128', cy: '128', r: '30' }],
  ['rect', { x: '180', y: '20', width: '90', height: '200', fill: 'url(#g2)' }],
  ['g', { opacity: '.6' }],
  ['use', { href: '#shape', y: '90' }],
  ['stop', { offset: '.5', 'stop-color': 'white' }],
  ['linearGradient', { id: 'other', href: '#g1' }],
] as const;

const index = fc.nat(1000);
const edit = fc.record({
  kind: fc.constantFrom('set', 'set', 'set', 'set', 'unset', 'insert', 'remove', 'move', 'sheet', 'text'),
  target: index,
  other: index,
  choice: index,
});
type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

function apply(document: Document, { kind, target, other, choice }: Edit) {
  const pick = <T>(list: readonly T[], at: number) => list[at % list.length];
  const elements = [...document.querySelectorAll('*')];
  const element = pick(elements, target);
  const isRoot = element === document.documentElement;
  const parent = pick(
    [...document.querySelectorAll('svg,g,defs,switch,symbol,pattern,marker,mask,clipPath,linearGradient')],
    other,
  );
  const before = pick([...parent.children, null], choice);
  if (kind === 'set') {
    const [name, values] = pick(Object.entries(ATTRIBUTES), other);
    element.setAttribute(name, pick(values, choice));
  } else if (kind === 'unset' && !isRoot && element.attributes.length > 0) {
    element.removeAttribute(pick(element.getAttributeNames(), choice));
  } else if (kind === 'insert') {
    const [name, attributes] = pick(NEW_ELEMENTS, target);
    const created = parent.insertBefore(document.createElementNS(SVG_NAMESPACE, name), before);
    for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, value);
  } else if (kind === 'remove' && !isRoot) {
    element.remove();
  } else if (kind === 'move' && !element.contains(parent) && element !== before) {
    parent.insertBefore(element, before);
  } else if (kind === 'sheet') {
    document.querySelector('style')?.replaceChildren(pick(SHEETS, choice));
  } else if (kind === 'text' && document.querySelector('tspan')?.firstChild) {
    document.querySelector('tspan')!.firstChild!.nodeValue = pick(['i', 'much longer'], choice);
  }
}

test('after any edits a view is byte for byte a fresh one', async () => {
  const batches = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 6, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(batches, async (all) => {
      const view = await open(DOCUMENT, { fonts: { system: false } });
      try {
        for (const batch of all) {
          for (const one of batch) apply(view.document, one);
          await expectFresh(view);
        }
      } finally {
        view.dispose();
      }
    }),
    { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 25), endOnFailure: true },
  );
}, 600_000);

test('an edit inside a gradient repaints its users and nothing else', async () => {
  const body = `<linearGradient id="g"><stop stop-color="red"/><stop offset="1"/></linearGradient>
    <rect x="10" y="10" width="20" height="20"/><rect x="300" y="10" width="20" height="20" fill="url(#g)"/>`;
  const view = await openView(svg(body, 'width="512" height="256"'));
  view.document.querySelector('stop')!.setAttribute('stop-color', 'blue');
  expect((await view.update()).dirty).toEqual([{ x: 298, y: 8, width: 24, height: 24 }]);
  view.document.querySelector('rect')!.setAttribute('data-note', 'changes nothing');
  expect((await view.update()).dirty).toEqual([]);
});

test('a large group stays right through its spatial index', async () => {
  const dots = Array.from(
    { length: 300 },
    (_, i) => `<circle cx="${(i * 37) % 400}" cy="${(i * 91) % 300}" r="14" fill="hsl(${i * 7} 80% 50%)"/>`,
  );
  const view = await openView(svg(dots.join(''), 'width="400" height="300"'));
  const root = view.document.documentElement;
  for (let step = 0; step < 70; step++) root.insertBefore(root.lastElementChild!, root.children[1]);
  root.children[5].setAttribute('cx', '390');
  root.children[9].remove();
  await expectFresh(view);
});

test('a replaced root is drawn', async () => {
  const view = await openView(svg('<rect width="9" height="9"/>'));
  const root = view.document.documentElement;
  const replacement = root.cloneNode(true) as Element;
  replacement.firstElementChild!.setAttribute('x', '50');
  root.replaceWith(replacement);
  await expectFresh(view);
});

test('a resource that is taken out, edited and put back elsewhere is read again', async () => {
  const body = `<linearGradient id="g"><stop stop-color="currentColor"/><stop offset="1"/></linearGradient>
    <g color="red"/><rect width="100" height="100" fill="url(#g)"/>`;
  const view = await openView(svg(body));
  const gradient = view.document.getElementById('g')!;
  gradient.remove();
  gradient.setAttribute('x2', '.5');
  view.document.querySelector('g')!.append(gradient);
  await expectFresh(view);
});
