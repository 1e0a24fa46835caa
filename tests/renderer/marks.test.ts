import { expect, test } from 'vitest';
import { type Bitmap, render } from '../../index.js';
import { openView, svg } from '../support/pictures.js';

const at = (index: number) => [((index * 37.3) % 116) - 8, ((index * 53.7) % 116) - 8];
const color = (index: number) => `hsl(${index * 47} 80% 50%)`;

function shrunk({ width, pixels }: Bitmap, factor: number): Float64Array {
  const small = new Float64Array(pixels.length / factor ** 2);
  pixels.forEach((level, index) => {
    const [x, y] = [(index >> 2) % width, Math.floor((index >> 2) / width)].map((place) => Math.floor(place / factor));
    small[((y * width) / factor + x) * 4 + (index & 3)] += level / factor ** 2;
  });
  return small;
}

/** A still picture takes shortcuts for runs of marks. A view takes none, so an enlarged one says what is right. */
test.each<[string, (index: number, x: number, y: number) => string]>([
  ['dots', (i, x, y) => `<circle cx="${x}" cy="${y}" r="${0.2 + (i % 9) / 2}" fill="${color(i)}" fill-opacity=".6"/>`],
  [
    'outlined dots',
    (i, x, y) => `<circle cx="${x}" cy="${y}" r="4" fill="${color(i)}" stroke="#000" stroke-width="2" opacity=".5"/>`,
  ],
  [
    'bars',
    (i, x, y) => `<rect x="${x}" y="${y}" width="${0.5 + (i % 4)}" height="${3 + (i % 9)}" fill="${color(i)}"/>`,
  ],
  [
    'framed cells',
    (i, x, y) =>
      `<rect transform="matrix(-2 0 0 2 ${x} ${y})" width="4" height="3" fill="${color(i)}" stroke="#fff" stroke-opacity=".7"/>`,
  ],
  [
    'translucent triangles',
    (i, x, y) => `<path d="M${x} ${y}h9l-4 8z" fill="${color(i)}" stroke="#000" stroke-width="2" opacity=".5"/>`,
  ],
  [
    'dots with something between them',
    (i, x, y) =>
      i === 300 ? '<path d="M0 0H100V100z" fill="teal"/>' : `<circle cx="${x}" cy="${y}" r="3" fill="${color(i)}"/>`,
  ],
])('%s are as exact in a still picture as in a view', async (_, mark) => {
  const marks = Array.from({ length: 600 }, (_, index) => mark(index, ...(at(index) as [number, number]))).join('');
  const markup = svg(`<g clip-path="inset(10px) view-box">${marks}</g>`);
  const viewAt = async (scale: number) => (await openView(markup, { background: 'white', scale })).snapshot();
  const truth = shrunk(await viewAt(8), 8);
  const errorOf = ({ pixels }: Bitmap) =>
    truth.reduce((sum, level, index) => sum + Math.abs(level - pixels[index]), 0) / truth.length;
  expect(errorOf(await render(markup, { background: 'white' }))).toBeLessThan(errorOf(await viewAt(1)) * 1.1);
});
