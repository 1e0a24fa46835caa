import { expect, test } from 'vitest';
import { BLUE, CLEAR, expectFresh, expectPixel, openView, svg } from '../support/pictures.js';

test('an edit repaints only where the shape was and is', async () => {
  const view = await openView(svg('<circle id="c" cx="20" cy="20" r="10" fill="blue"/>', 'width="1000" height="600"'));
  view.document.getElementById('c')!.setAttribute('cx', '60');
  expect((await view.update()).dirty).toEqual([
    { x: 8, y: 8, width: 24, height: 24 },
    { x: 48, y: 8, width: 24, height: 24 },
  ]);
  expectPixel(view.snapshot(), 60, 20, BLUE);
  expectPixel(view.snapshot(), 20, 20, CLEAR);
  expect(view.elementAt(60, 20)?.id).toBe('c');
  expect((await view.update()).dirty).toEqual([]);
  await expectFresh(view);
});

test('panning brings in what lies beyond the edge, and resizing fits the drawing again', async () => {
  const view = await openView(svg('<rect id="far" x="500" width="50" height="50" fill="blue"/>'));
  view.setTransform([1, 0, 0, 1, -500, 0]);
  await view.update();
  expectPixel(view.snapshot(), 45, 45, BLUE);
  expect(view.elementAt(45, 45)?.id).toBe('far');
  view.resize(50, 50);
  view.setTransform([1, 0, 0, 1, -250, 0]);
  await view.update();
  expectPixel(view.snapshot(), 20, 20, BLUE);
  expectPixel(view.snapshot(), 30, 30, CLEAR);
});
