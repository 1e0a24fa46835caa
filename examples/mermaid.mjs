// Lays out a mermaid diagram and draws it, with no browser.
//   node examples/mermaid.mjs [diagram.mmd] [picture.png]
import { readFile, writeFile } from 'node:fs/promises';
import { render } from 'tulis';
import { mermaidToSvg } from 'tulis/mermaid';

const SAMPLE = `flowchart LR
  source[SVG source] --> bridge{{Bridges}}
  bridge -->|build| scene(Scene graph)
  scene --> picture[Picture] & geometry[Geometry for the DOM]`;

const [input, output = 'mermaid.png'] = process.argv.slice(2);
const svg = await mermaidToSvg(input ? await readFile(input, 'utf8') : SAMPLE);
const picture = await render(svg, { scale: 2, background: 'white' });
await writeFile(output, await picture.encode('png'));
console.log(`${output}: ${picture.width} x ${picture.height}`);
