import sharp from 'sharp';
import { expect, test } from 'vitest';
import { expectPixel, LIME, openView, RED, svg } from '../support/pictures.js';

const png = (background: string, side = 4) =>
  sharp({ create: { width: side, height: side, channels: 3, background } })
    .png()
    .toBuffer();
const PAGE = svg('<rect width="100" height="100" fill="lime"/><image width="100" height="100"/>');

async function viewWith(load: (url: URL) => Promise<Uint8Array>, limits = {}) {
  const view = await openView(PAGE, { resources: { load }, limits });
  const show = (href: string) => {
    view.document.querySelector('image')!.setAttribute('href', href);
    return view.update();
  };
  return { view, show };
}

test('an image that is too large fails only the updates in which it is shown', async () => {
  const { view, show } = await viewWith(({ pathname }) => png('red', Number(pathname)), { imagePixels: 1000 });
  await expect(show('app:100')).rejects.toMatchObject({ limit: 'imagePixels' });
  await expect(view.update()).rejects.toMatchObject({ limit: 'imagePixels' });
  await show('app:4');
  expectPixel(view.snapshot(), 50, 50, RED);
});

test('an image that never comes holds up no update once it is gone', async () => {
  let asked = () => {};
  const wasAsked = new Promise<void>((resolve) => {
    asked = resolve;
  });
  const { view, show } = await viewWith(() => new Promise(asked));
  const waiting = show('app:never');
  await wasAsked;
  view.document.querySelector('image')!.remove();
  await Promise.all([view.update(), waiting]);
  expectPixel(view.snapshot(), 50, 50, LIME);
});

test('a view keeps the images that it showed lately, and not all that it ever showed', async () => {
  const bytes = await png('red', 1500);
  const { view, show } = await viewWith(async () => bytes);
  const embedded = (step: number) => `data:image/png;step=${step};base64,${bytes.toString('base64')}`;
  for (let step = 0; step < 8; step++) await show(embedded(step));
  const isKept = (step: number) => view.context.loader.wasRequested(embedded(step), null, 'image');
  expect([isKept(0), isKept(6)]).toEqual([false, true]);
  await show(embedded(0));
  expectPixel(view.snapshot(), 50, 50, RED);
});
