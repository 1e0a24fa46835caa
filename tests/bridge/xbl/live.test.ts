import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, SVG_NAMESPACE, XBL_NAMESPACE } from '../../../index.js';
import { BLACK, BLUE, CLEAR, expectFresh, pixelAt, RED } from '../../support/pictures.js';
import { box, define, library, openPage, page } from './support.js';

const ids = (nodes: any[]) => nodes.map((node) => node.id ?? node.data);
const at = async (view: any, column: number) => {
  await view.update();
  return pixelAt(view.snapshot(), column * 10 + 5, 5);
};

test('the accessors walk the flattened tree', async () => {
  const template = '<g id="g"><g id="first"/><xbl:content id="c" includes="rect | text()"/><g id="last"/></g>';
  const { byId, manager, root, view } = await openPage(
    `${define('a', template, 'id="d"')}<x:a id="a">hi<rect id="r"/><circle id="left"/></x:a>`,
  );
  const [a, r] = [byId('a'), byId('r')];
  const g = a.xblFirstChild;
  expect(a.xblShadowTree).toMatchObject({ localName: 'shadowTree', namespaceURI: XBL_NAMESPACE });
  expect(g).not.toBe(byId('g'));
  expect(ids(a.xblChildNodes)).toEqual(['g']);
  expect(ids(g.xblChildNodes)).toEqual(['first', 'hi', 'r', 'last']);
  expect(ids(g.xblScopedChildNodes)).toEqual(['first', 'last']);
  expect(ids([r.xblPreviousSibling, r.xblPreviousElementSibling, r.xblNextSibling])).toEqual(['hi', 'first', 'last']);
  expect(ids([g.xblLastChild, g.xblFirstElementChild, a.firstChild.xblNextElementSibling])).toEqual([
    'last',
    'first',
    'r',
  ]);
  expect(r.xblParentNode).toBe(g);
  expect(manager.getXblParentNode(g)).toBe(a);
  expect(g.xblBoundElement).toBe(a);
  expect([r.xblBoundElement, r.xblShadowTree, byId('left').xblParentNode]).toEqual([null, null, null]);
  expect(manager.getXblContentElement(r as Element)?.id).toBe('c');
  expect(a.xblDefinitions.item(0)).toBe(byId('d'));
  expect(ids(manager.getXblChildNodes(root))).toEqual(['a']);
  expect(manager.getXblParentNode(root)).toBe(view.document);
  expect(manager.getXblFirstChild(view.document)).toBe(root);
});

test('a shadow tree can be edited, apart from the others', async () => {
  const { view, byId } = await openPage(`${define('a', box(0))}<x:a id="a"/><x:a transform="translate(10)"/>`);
  const tree = byId('a').xblShadowTree;
  tree.firstChild.setAttribute('fill', 'red');
  tree.insertAdjacentHTML('beforeend', box(2, `xmlns="${SVG_NAMESPACE}" fill="blue"`));
  expect([await at(view, 0), await at(view, 1), await at(view, 2)]).toEqual([RED, BLACK, BLUE]);
  expect(view.context.getGraphicsNode(tree.firstChild)?.geometryBounds).toMatchObject({ width: 10 });
  expect(view.elementAt(5, 5)).toBe(byId('a'));
});

test('editing a template fires unbinding, prebind and bound, and tells the listeners', async () => {
  const { view, byId, manager } = await openPage(
    `${define('a', `<x:b/>${box(0, 'id="t"')}`)}${define('b', '')}<x:a id="a"/>`,
  );
  const a = byId('a');
  const old = a.xblShadowTree;
  const log: unknown[] = [];
  for (const type of ['unbinding', 'prebind', 'bound']) {
    a.addEventListener(type, ({ xblShadowTree: tree }: any) =>
      log.push([type, tree === old, tree.firstChild.xblShadowTree !== null]),
    );
  }
  a.addEventListener('prebind', (event: any) => event.xblShadowTree.lastChild.setAttribute('x', '10'));
  const changed: Element[] = [];
  manager.addBindingListener((element) => element === a && changed.push(element));
  byId('t').setAttribute('fill', 'red');
  expect(await at(view, 1)).toEqual(RED);
  expect(log).toEqual([
    ['unbinding', true, true],
    ['prebind', false, false],
    ['bound', false, true],
  ]);
  expect(changed).toHaveLength(1);
});

test('editing the children selects again, and keeps the shadow tree', async () => {
  const { view, byId, manager } = await openPage(
    `${define('a', `<xbl:content id="c" includes="*[@on]"/>`)}<x:a id="a">${box(0, 'id="r"')}</x:a>`,
  );
  const tree = byId('a').xblShadowTree;
  const heard: string[] = [];
  const listener = { contentSelectionChanged: ({ contentElement }: any) => heard.push(contentElement.id) };
  manager.addContentSelectionChangedListener(listener);
  byId('r').setAttribute('on', '');
  expect(await at(view, 0)).toEqual(BLACK);
  manager.removeContentSelectionChangedListener(listener);
  byId('r').remove();
  expect(await at(view, 0)).toEqual(CLEAR);
  expect(heard).toEqual(['c']);
  expect(byId('a').xblShadowTree).toBe(tree);
});

test('selectors, hover and inherited colours reach into a shadow tree', async () => {
  const paint = `<linearGradient id="p"><stop stop-color="currentColor"/></linearGradient>${box(1, 'fill="url(#p)"')}`;
  const { view, byId } = await openPage(`<style>.on .k{fill:blue} .on .k:hover{fill:red}</style>
    ${define('a', box(0, 'class="k"') + paint)}<g id="g"><x:a/></g>`);
  await view.update();
  byId('g').setAttribute('color', 'red');
  expect(await at(view, 1)).toEqual(RED);
  byId('g').setAttribute('class', 'on');
  expect(await at(view, 0)).toEqual(BLUE);
  view.pointer({ type: 'move', x: 5, y: 5 });
  expect(await at(view, 0)).toEqual(RED);
});

test('a claimed child that is edited while it is out of the document is drawn afresh', async () => {
  const { view, byId } = await openPage(`${define('a', '<xbl:content/>')}<x:a id="a"><g id="g">${box(0)}</g></x:a>`);
  const g = byId('g');
  g.remove();
  g.firstChild.remove();
  byId('a').append(g);
  expect(await at(view, 0)).toEqual(CLEAR);
});

test.each(['here', 'imported'])('a click starts the animation of one instance alone (%s)', async (where) => {
  const definition = define(
    'a',
    '<rect width="10" height="10"><set attributeName="fill" to="red" begin="click"/></rect>',
  );
  const { view } = await openPage(
    `${where === 'here' ? definition : '<xbl:import bindings="lib.svg"/>'}<x:a/><x:a transform="translate(10)"/>`,
    library({ 'lib.svg': definition }),
  );
  for (const type of ['down', 'up'] as const) view.pointer({ type, x: 15, y: 5 });
  view.seek(1);
  expect([await at(view, 0), await at(view, 1)]).toEqual([BLACK, RED]);
});

test('processing stops and starts', async () => {
  const { view, byId, manager } = await openPage(`${define('a', box(0))}<x:a id="a"/>`);
  manager.stopProcessing();
  expect([manager.isProcessing(), byId('a').xblShadowTree, await at(view, 0)]).toEqual([false, null, CLEAR]);
  manager.startProcessing();
  expect([manager.isProcessing(), await at(view, 0)]).toEqual([true, BLACK]);
});

test('a document with no sXBL can be given some, and imports can change', async () => {
  const files = library({
    'red.svg': define('a', box(0, 'fill="red"')),
    'blue.svg': define('a', box(0, 'fill="blue"')),
  });
  const { view, root, byId } = await openPage('<x:a id="a"/>', files);
  const element = root.appendChild(view.document.createElementNS(XBL_NAMESPACE, 'xbl:import'));
  element.setAttribute('bindings', 'red.svg');
  expect(await at(view, 0)).toEqual(RED);
  element.setAttribute('bindings', 'blue.svg');
  expect(await at(view, 0)).toEqual(BLUE);
  byId('a').xblDefinitions[0].querySelector('rect').removeAttribute('fill');
  expect(await at(view, 0)).toEqual(BLACK);
  element.remove();
  expect(await at(view, 0)).toEqual(CLEAR);
});

test('a view recovers from a recursive definition', async () => {
  const { view, byId } = await openPage(`${define('a', `<g id="g"/>${box(0)}`)}<x:a/>`);
  const inner = byId('g').appendChild(view.document.createElementNS('urn:x', 'x:a'));
  await expect(view.update()).rejects.toMatchObject({ limit: 'bindingDepth' });
  inner.remove();
  await expectFresh(view);
});

test('a listener that rebinds for ever hits a limit', async () => {
  const { view, byId } = await openPage(`${define('a', '<g id="g"/>')}<x:a id="a"/>`);
  const edit = () => byId('g').toggleAttribute('data-flip');
  byId('a').addEventListener('bound', edit);
  edit();
  await expect(view.update()).rejects.toMatchObject({ limit: 'bindingDepth' });
});

const NESTED = `${define('b', box(0) + box(1))}${define('a', `<g id="g"><x:b id="b"/>${box(2)}<xbl:content/></g>`)}
  <x:a id="a">${box(3, 'id="light"')}</x:a>`;

test('events are retargeted at each boundary, and those of claimed children pass through the shadow tree', async () => {
  const { view, byId, root } = await openPage(NESTED);
  const g = byId('a').xblFirstChild;
  const log: string[] = [];
  const listeners = { inner: g.firstChild.xblShadowTree, g, root };
  for (const [name, node] of Object.entries(listeners)) {
    node.addEventListener('mousedown', ({ target }: any) => log.push(`${name}:${target.id || target.localName}`));
  }
  for (const x of [5, 35]) for (const type of ['down', 'up'] as const) view.pointer({ type, x, y: 5 });
  expect(log).toEqual(['inner:rect', 'g:b', 'root:a', 'g:light', 'root:light']);
});

test('a move inside one shadow tree stays inside it', async () => {
  const { view, byId, root } = await openPage(NESTED);
  const g = byId('a').xblFirstChild;
  let heard: string[] = [];
  for (const [name, node] of Object.entries({ inner: g.firstChild.xblShadowTree, g, root })) {
    node.addEventListener('mouseover', () => heard.push(name));
  }
  const moveTo = (x: number) => {
    heard = [];
    view.pointer({ type: 'move', x, y: 5 });
    return heard;
  };
  expect([moveTo(5), moveTo(15), moveTo(25)]).toEqual([['inner', 'g', 'root'], ['inner'], ['g']]);
});

test('the listeners of a handlerGroup hear every bound element', async () => {
  const { view, byId } = await openPage(
    `${define('a', box(0), '', '<xbl:handlerGroup id="h"/>')}<x:a id="a"/><x:a id="b" transform="translate(10)"/>`,
  );
  const heard: string[] = [];
  byId('h').addEventListener('click', ({ currentTarget }: any) => heard.push(currentTarget.id));
  for (const x of [5, 15, 25]) for (const type of ['down', 'up'] as const) view.pointer({ type, x, y: 5 });
  expect(heard).toEqual(['a', 'b']);
});

test('handler elements and onprebind run only when scripts are trusted', async () => {
  const group = `<xbl:handlerGroup><handler ev:event="click">this.setAttribute('fill', 'blue')</handler></xbl:handlerGroup>`;
  const prebind = `onprebind="evt.xblShadowTree.firstChild.setAttribute('width', 20)"`;
  const body = `${define('a', box(0), prebind, group)}<x:a/>`;
  for (const [scripts, expected] of [
    ['trusted', [BLUE, BLUE]],
    ['off', [BLACK, CLEAR]],
  ] as const) {
    const { view } = await openPage(body, { scripts });
    for (const type of ['down', 'up'] as const) view.pointer({ type, x: 5, y: 5 });
    expect([await at(view, 0), await at(view, 1)]).toEqual(expected);
  }
});

test('disposing a view leaves no listener on its document', async () => {
  const { view } = await openPage(NESTED);
  view.dispose();
  expect(view.context.document.listenerCount).toBe(0);
});

const SNIPPETS = [
  box(1),
  box(2, 'class="k"'),
  box(3, 'fill="url(#paint)"'),
  '<circle cx="30" cy="12" r="9" stroke="black"/>',
  '<g transform="translate(3 7)" fill="teal"/>',
  '<xbl:content/>',
  '<xbl:content includes="rect[1]"/>',
  `<xbl:content includes="x:*[@class='on']/*">${box(4)}</xbl:content>`,
  '<x:b transform="translate(0 13)"><xbl:content/></x:b>',
  '<x:a transform="translate(5 30)"/>',
  '<use href="#one" y="45"/>',
  define('b', box(5)),
  '<xbl:template><xbl:content/></xbl:template>',
];
const ATTRIBUTES = [
  ['fill', 'red'],
  ['color', 'orange'],
  ['class', 'on'],
  ['class', 'k'],
  ['display', 'none'],
  ['opacity', '0.5'],
  ['element', 'x:b'],
  ['includes', "*[@class='k']"],
  ['ref', '#second'],
  ['mask', 'url(#mask)'],
];
const START = `<style>.on rect{stroke:blue} .k + *{fill:lime}</style>
  ${define('a', `<linearGradient id="paint"><stop stop-color="currentColor"/></linearGradient>${box(0, 'fill="url(#paint)"')}<g fill="gold"><xbl:content includes="circle"/></g>${SNIPPETS[8]}`)}
  ${define('b', `${box(6)}<g transform="scale(1.2)"><xbl:content/></g>`, 'id="second"')}
  <mask id="mask"><x:b fill="white">${box(1)}</x:b></mask>
  <g><x:a id="one">${box(1)}${SNIPPETS[3]}<g>${box(7)}</g></x:a></g><x:b transform="translate(0 70)">${box(2)}</x:b>`;

test('a view stays a fresh one under random edits', async () => {
  const edit = fc.tuple(fc.constantFrom('insert', 'remove', 'move', 'set', 'set'), fc.nat(999), fc.nat(999));
  const options = { limits: { bindingDepth: 6 } };
  const property = fc.asyncProperty(
    fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 8 }),
    async (batches) => {
      using view = await open(page(START), options);
      for (const batch of batches) {
        for (const [kind, a, b] of batch) {
          const all = [...view.document.documentElement.querySelectorAll(':not(style, stop, svg)')];
          const [target, other] = [all[a % all.length], all[b % all.length]];
          const [name, value] = ATTRIBUTES[b % ATTRIBUTES.length];
          if (!target) return;
          if (kind === 'insert')
            target.insertAdjacentHTML(a % 2 ? 'beforebegin' : 'beforeend', SNIPPETS[b % SNIPPETS.length]);
          else if (kind === 'remove') target.remove();
          else if (kind === 'move') target.contains(other) ? target.parentNode!.append(target) : other.append(target);
          else if (target.getAttribute(name) === value) target.removeAttribute(name);
          else target.setAttribute(name, value);
        }
        await expectFresh(view, options).catch((error) => {
          if (error.limit !== 'bindingDepth') throw error;
        });
      }
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 25) });
});
