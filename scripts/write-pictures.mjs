// Draws the reference pictures anew. Look at each one that changes before you commit it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { render } from '../dist/index.js';

const FOLDER = 'tests/pictures';

for (const name of readdirSync(FOLDER).filter((file) => file.endsWith('.svg'))) {
  const picture = await render(readFileSync(`${FOLDER}/${name}`), { fonts: { system: false } });
  // With zlib, a change to our own compressor leaves the files alone.
  writeFileSync(`${FOLDER}/${name.replace(/svg$/, 'png')}`, await picture.encode('png', { compression: 9 }));
}
