import { expect, test } from 'vitest';
import { expectPixel, openView, RED, svg } from '../support/pictures.js';

test('an absent attribute has one default in the picture, in the DOM and under an animation', async () => {
  const shadow =
    '<feDropShadow stdDeviation="0" flood-color="red"><animate attributeName="dx" by="20" dur="2s"/></feDropShadow>';
  const view = await openView(
    svg(`<filter id="f" width="9">${shadow}</filter><rect width="10" height="10" filter="url(#f)"/>`),
  );
  const { dx, dy } = view.document.querySelector('feDropShadow')!;
  expectPixel(view.snapshot(), 11, 5, RED);
  view.seek(1);
  await view.update();
  expect([dx.baseVal, dx.animVal, dy.animVal]).toEqual([2, 12, 2]);
  expectPixel(view.snapshot(), 21, 5, RED);
});
