import { render } from 'tulis';
import { pixelsOf, TEXT } from './draw.js';
import { drawPortable } from './portable.js';

async function drawInPage() {
  const drawn = await drawPortable();
  // An element of the page must give what its markup does.
  const holder = document.body.appendChild(document.createElement('div'));
  holder.innerHTML = TEXT;
  if ((await pixelsOf(await render(holder.firstChild))) !== drawn.text)
    throw new Error('An element is drawn differently');
  return drawn;
}

if (globalThis.document) globalThis.drawn = drawInPage();
else
  drawPortable()
    .catch((error) => ({ error: error.stack }))
    .then(postMessage);
