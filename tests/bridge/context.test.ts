import { describe, expect, test } from 'vitest';
import {
  AbstractShapeBridge,
  BridgeContext,
  createBridgeContext,
  rectPath,
  ShapeNode,
  SVG_NAMESPACE,
} from '../../index.js';
import { BLACK, CLEAR, expectPixel, openView, svg } from '../support/pictures.js';

const SQUARE = svg('<rect id="r" width="50" height="50"/>');

class TileBridge extends AbstractShapeBridge {
  override readonly namespaceURI = 'urn:test';
  readonly localName = 'tile';
  createPath = () => rectPath({ x: 0, y: 0, width: 10, height: 10 });
}

describe('modes', () => {
  test.each([
    ['static', false, false],
    ['interactive', true, false],
    ['dynamic', true, true],
  ] as const)('%s', async (mode, binds, follows) => {
    const view = await openView(SQUARE, { mode });
    const element = view.document.getElementById('r')!;
    expect(view.context.getGraphicsNode(element) instanceof ShapeNode).toBe(binds);
    expect(view.elementAt(5, 5)).toBe(binds ? element : null);
    expect(view.context.document.listenerCount > 0).toBe(binds);
    element.setAttribute('x', '50');
    await view.update();
    expectPixel(view.snapshot(), 5, 5, follows ? CLEAR : BLACK);
  });

  test.each([
    ['<rect/>', false, false],
    ['<a href="#x"><rect/></a>', true, false],
    ['<rect><set attributeName="x" to="1"/></rect>', true, true],
    ['<style>rect:hover{fill:red}</style>', true, true],
  ])('auto for %s', async (body, interactive, dynamic) => {
    const { context, document } = await openView(svg(body), { mode: 'auto' });
    expect((await openView(SQUARE)).context.isDynamicDocument(document)).toBe(dynamic);
    expect([context.isInteractive(), context.isDynamic()]).toEqual([interactive, dynamic]);
  });
});

test('a node is bound both ways, lasts through edits, and is unbound on removal', async () => {
  const view = await openView(SQUARE);
  const element = view.document.getElementById('r')!;
  const node = view.context.getGraphicsNode(element)!;
  expect(view.context.getElement(node)).toBe(element);
  element.setAttribute('width', '70');
  await view.update();
  expect(view.context.getGraphicsNode(element)).toBe(node);
  expect(node.geometryBounds).toEqual({ x: 0, y: 0, width: 70, height: 50 });
  element.remove();
  await view.update();
  expect([view.context.getGraphicsNode(element), view.context.getElement(node)]).toEqual([null, null]);
});

test('references, element data, viewports and the document size', async () => {
  const { context, document } = await openView(
    svg('<svg viewBox="0 0 7 9"><rect id="r"/></svg>', 'width="2in" viewBox="0 0 2 1"'),
  );
  const element = document.getElementById('r')!;
  expect(context.getReferencedElement(document.documentElement, '#r')).toBe(element);
  expect(context.getReferencedElement(element, '#none')).toBeNull();
  context.setElementData(element, 42);
  expect(context.getElementData(element)).toBe(42);
  expect(context.getViewport(element)).toEqual({ width: 7, height: 9 });
  expect(context.getDocumentSize()).toEqual({ width: 192, height: 96 });
});

test('the registry: put, remove, the default bridge and reserved namespaces', async () => {
  const context = await createBridgeContext(SQUARE);
  const bridge = new TileBridge();
  context.putBridge(bridge);
  expect(context.getBridge('urn:test', 'tile')).toBe(bridge);
  context.removeBridge('urn:test', 'tile');
  expect(context.getBridge('urn:test', 'tile')).toBeUndefined();
  context.setDefaultBridge(bridge);
  expect(context.getBridge('urn:other', 'thing')).toBe(bridge);
  expect(context.getBridge(SVG_NAMESPACE, 'thing')).toBeUndefined();
  context.putReservedNamespaceURI('urn:other');
  expect(context.getBridge('urn:other', 'thing')).toBeUndefined();
});

test('a bridge that is put into a live context takes effect at the next update', async () => {
  const view = await openView(svg('<tile xmlns="urn:test"/>'));
  expectPixel(view.snapshot(), 5, 5, CLEAR);
  view.context.putBridge(new TileBridge());
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLACK);
});

test('dispose leaves no listener and no binding', async () => {
  const context = await createBridgeContext(SQUARE);
  context.setDynamicState(BridgeContext.DYNAMIC);
  context.getGVTBuilder().build();
  const element = context.document.getElementById('r')!;
  expect(context.getGraphicsNode(element)).not.toBeNull();
  context.dispose();
  expect(context.document.listenerCount).toBe(0);
  expect(context.getGraphicsNode(element)).toBeNull();
});
