// Draws a bar chart with d3 in a live view: labels are measured to make room for them, and a transition grows the bars.
//   node examples/d3-chart.mjs [picture.png]
import { writeFile } from 'node:fs/promises';
import * as d3 from 'd3';
import { open } from 'tulis';

const WIDTH = 480;
const ROW = 30;
const GAP = 10;
const rainfall = [
  { month: 'May', millimetres: 48 },
  { month: 'July', millimetres: 21 },
  { month: 'September', millimetres: 73 },
  { month: 'November', millimetres: 112 },
];

const height = (rainfall.length + 1) * ROW + GAP;
const view = await open(`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}"/>`, {
  background: 'white',
});
const svg = d3.select(view.document.documentElement).attr('font-family', 'sans-serif').attr('font-size', 14);
const rows = svg
  .selectAll('g')
  .data(rainfall)
  .join('g')
  .attr('transform', (_, index) => `translate(0 ${GAP + index * ROW})`);

const labels = rows
  .append('text')
  .attr('y', 16)
  .attr('text-anchor', 'end')
  .text(({ month }) => month);
const left = d3.max(labels.nodes(), (label) => label.getComputedTextLength()) + 2 * GAP;
labels.attr('x', left - GAP);

const x = d3.scaleLinear([0, 120], [left, WIDTH - 2 * GAP]);
svg
  .append('g')
  .attr('transform', `translate(0 ${height - ROW})`)
  .call(d3.axisBottom(x));
const bars = rows.append('rect').attr('x', left).attr('width', 0).attr('height', 22).attr('fill', 'teal');

// d3 edits the document on its own timer. A playing view repaints what each edit changes.
let frames = 0;
view.on('frame', () => frames++);
view.play();
await bars
  .transition()
  .duration(500)
  .attr('width', ({ millimetres }) => x(millimetres) - left)
  .end();
await view.update();

const [output = 'd3-chart.png'] = process.argv.slice(2);
await writeFile(output, await view.snapshot().encode('png'));
console.log(`${output}: the bars start at ${left.toFixed(1)} and grew over ${frames} frames`);
view.dispose();
