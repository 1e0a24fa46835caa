import { open, RenderPool } from 'tulis';
import { digest, fonts, pixelsOf, TEXT } from './draw.js';
import { drawPortable } from './portable.js';

export async function drawEverything() {
  const drawn = await drawPortable();
  const view = await open(TEXT, { fonts });
  view.document.querySelector('text').textContent = 'Edited';
  await view.update();
  drawn.view = await pixelsOf(view.snapshot());
  view.dispose();
  const pool = new RenderPool({ workers: 1, timeout: Number.POSITIVE_INFINITY });
  drawn.pool = await digest((await pool.render(TEXT, { fonts })).bytes);
  await pool.close();
  return drawn;
}
