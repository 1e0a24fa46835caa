import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { copyPixels } from '../../formats/bitmap.js';
import { type BridgeExtension, open, StaticRenderer, SVG_NAMESPACE, type SvgView } from '../../index.js';
import { KEPT_BYTES, Keeper } from '../../raster/kept-memory.js';
import { differingBytes, openView, svg } from '../support/pictures.js';
import { DEFINITIONS, paint, scene, shape, transform } from '../support/random-scenes.js';

const OPTIONS = { fonts: { system: false } };
const RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

afterEach(() => {
  Keeper.limit = KEPT_BYTES;
});

type Edit = (view: SvgView, state: { pan: number[]; drags: Map<Element, number[]> }) => void;

const step = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 }));
const named = (name: string, edit: Edit) => Object.assign(edit, { toString: () => name });
const drawn = (view: SvgView) => [...view.document.querySelectorAll('svg > g, svg > g *')];
const onElement = <T>(
  name: string,
  values: fc.Arbitrary<T>,
  change: (element: Element, value: T, state: Parameters<Edit>[1]) => void,
) =>
  fc.tuple(fc.oneof(fc.nat(2), fc.nat(20)), values).map(([pick, value]) =>
    named(`${name} ${pick} ${value}`, (view, state) => {
      const all = drawn(view);
      if (all.length > 0) change(all[pick % all.length], value, state);
    }),
  );

const drag = onElement('drag', step, (element, [dx, dy], { drags }) => {
  const [x, y] = drags.get(element) ?? [0, 0];
  drags.set(element, [x + dx, y + dy]);
  element.setAttribute('transform', `translate(${x + dx} ${y + dy})`);
});
const pan = step.map(([dx, dy]) =>
  named(`pan ${dx} ${dy}`, (view, state) => {
    state.pan = [state.pan[0] + dx, state.pan[1] + dy];
    view.setTransform([1, 0, 0, 1, ...state.pan]);
  }),
);
const edit = fc.oneof(
  { weight: 4, arbitrary: drag },
  { weight: 2, arbitrary: pan },
  {
    weight: 2,
    arbitrary: onElement('fade', fc.constantFrom('0', '.3', '.6', '1'), (element, value) =>
      element.setAttribute('opacity', value),
    ),
  },
  onElement('paint', paint, (element, value) => element.setAttribute('fill', value)),
  onElement('transform', transform, (element, value) => element.setAttribute('transform', value)),
  onElement('add', shape, (element, markup) => element.insertAdjacentHTML('afterend', markup)),
  onElement('remove', fc.constant(''), (element) => element.remove()),
);
const backdrop = fc.constantFrom(
  '',
  '<rect width="200" height="200" fill="ivory"/>',
  '<rect x="40.5" y="30" width="99" height="120" fill="#0af8"/>',
);

test.each([
  ['with room to keep', KEPT_BYTES, 41],
  ['with constant eviction', 300_000, 42],
])('a view under pans, fades and drags is byte for byte a fresh one, %s', async (_name, limit, seed) => {
  Keeper.limit = limit;
  const frames = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 8, maxLength: 8 });
  const size = fc.constantFrom({}, { width: 300, height: 260 });
  const property = fc.asyncProperty(
    backdrop,
    scene,
    frames,
    size,
    fc.boolean(),
    async (behind, body, all, sizing, hasTwoBuffers) => {
      const options = { ...OPTIONS, ...sizing };
      using view = await open(svg(`${DEFINITIONS}${behind}<g>${body}</g>`, 'width="200" height="200"'), options);
      view.renderer.setDoubleBuffered(hasTwoBuffers);
      const state = { pan: [0, 0], drags: new Map() };
      for (const edits of all) {
        const before = view.snapshot();
        for (const apply of edits) apply(view, state);
        const { dirty } = await view.update();
        const after = view.snapshot();
        const whole = { x: 0, y: 0, width: after.width, height: after.height };
        const fresh = new StaticRenderer({ transform: view.renderer.getTransform() });
        fresh.setTree(view.renderer.getTree());
        if (after.width !== after.height)
          fresh.setFrame({ x: 20 + state.pan[0], y: state.pan[1], width: 260, height: 260 });
        expect(differingBytes(after, { ...whole, pixels: fresh.paintRegion(whole) })).toBe(0);
        fresh.dispose();
        for (const area of dirty) copyPixels(after, area, before, area.x, area.y);
        expect(differingBytes(before, after), 'outside the dirty regions').toBe(0);
        expect(Keeper.bytes).toBeLessThan(limit + 2 ** 20);
      }
    },
  );
  await fc.assert(property, { seed, numRuns: 25 * RUNS, endOnFailure: true });
});

describe('what has not changed is not worked out again', () => {
  /** A view with a filter step that copies its input, and counts the pixels that it is asked for. */
  async function counting(body: string) {
    const counter = { pixels: 0 };
    const apply = (output: any, [input]: any) => {
      counter.pixels += output.width * output.height;
      output.data.set(input.data);
    };
    const extension: BridgeExtension = {
      registerTags: (context) =>
        context.putBridge({
          namespaceURI: SVG_NAMESPACE,
          localName: 'feCount',
          createOperation: (reader: any) => ({ kind: 'custom', inputs: [reader.input('in')], apply }),
        } as any),
    };
    const filter =
      '<filter id="count" filterUnits="userSpaceOnUse" x="0" y="0" width="512" height="512"><feCount/></filter>';
    const view = await openView(svg(filter + body, 'width="512" height="512"'), { extensions: [extension] });
    const pixelsFor = async (change: () => void) => {
      counter.pixels = 0;
      change();
      await view.update();
      return counter.pixels;
    };
    return {
      view,
      pixelsFor,
      set: (id: string, name: string, value: string) => view.document.getElementById(id)!.setAttribute(name, value),
    };
  }
  const CARD =
    '<g id="card" filter="url(#count)"><rect width="512" height="512" fill="tan"/><circle id="dot" cx="60" cy="60" r="9"/><circle cx="400" cy="400" r="9"/></g>';

  test('when a filtered group is dragged or faded', async () => {
    const { pixelsFor, set } = await counting(CARD);
    expect(await pixelsFor(() => set('card', 'transform', 'translate(7 3)'))).toBe(0);
    expect(await pixelsFor(() => set('card', 'opacity', '.5'))).toBe(0);
  });

  test('when one thing changes inside a filter, beyond the tiles that it reaches', async () => {
    const { pixelsFor, set } = await counting(CARD);
    expect(await pixelsFor(() => set('dot', 'fill', 'red'))).toBe(128 * 128);
    expect(await pixelsFor(() => set('card', 'opacity', '.5'))).toBe(0);
  });

  test('until its area is flushed', async () => {
    const { view, pixelsFor, set } = await counting(CARD);
    const area = { x: 300, y: 300, width: 20, height: 20 };
    view.renderer.flush(area);
    expect((await view.update()).dirty).toEqual([area]);
    expect(await pixelsFor(() => view.renderer.flush(area))).toBe(128 * 128);
    expect(await pixelsFor(() => set('card', 'opacity', '.5'))).toBe(0);
    expect(await pixelsFor(() => view.renderer.flush())).toBe(512 * 512);
  });

  // The limit on painted nodes tells how many a frame needed.
  const DOTS = Array.from(
    { length: 2500 },
    (_, at) => `<circle cx="${(at % 50) * 8}" cy="${Math.floor(at / 50) * 8}" r="5"/>`,
  ).join('');
  async function paintsFew(change: (view: SvgView, frame: number) => void) {
    const view = await openView(
      svg(`<rect width="400" height="400" fill="#fff"/><g>${DOTS}</g><circle r="20"/>`, 'width="400" height="400"'),
    );
    for (const frame of [1, 2]) {
      change(view, frame);
      await view.update();
    }
    Object.assign(view.context.userAgent.budget.limits, { paintedNodes: 700 });
    change(view, 3);
    expect((await view.update()).dirty).not.toEqual([]);
  }

  test('in a pan of the view', () => paintsFew((view, frame) => view.setTransform([1, 0, 0, 1, -3 * frame, frame])));
  test('in a pan of a group', () =>
    paintsFew((view, frame) =>
      view.document.querySelector('g')!.setAttribute('transform', `translate(${-3 * frame} ${frame})`),
    ));
  test('in a fade', () =>
    paintsFew((view, frame) => view.document.querySelector('g')!.setAttribute('opacity', `${frame / 5}`)));
  test('though it is in a move by part of a pixel', () =>
    expect(paintsFew((view, frame) => view.setTransform([1, 0, 0, 1, frame / 4, 0]))).rejects.toMatchObject({
      limit: 'paintedNodes',
    }));
});
