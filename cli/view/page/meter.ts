import { byId, contextOf } from './dom.js';

const BARS = 40;
/** What a frame may take at 60 frames a second. */
const BUDGET_MILLISECONDS = 1000 / 60;

const graph = byId<HTMLCanvasElement>('graph');
let costs: number[] = [];
let arrivals: number[] = [];

/** One frame is shown. `milliseconds` also has those that were painted and skipped. */
export function recordFrame(milliseconds: readonly number[]): void {
  arrivals.push(performance.now());
  if (milliseconds.length === 0) return;
  costs = [...costs, ...milliseconds].slice(-BARS);
  const context = contextOf(graph);
  const { width, height } = graph;
  const pitch = width / BARS;
  context.clearRect(0, 0, width, height);
  for (const [index, cost] of costs.entries()) {
    const bar = Math.max(3, Math.min(1, cost / BUDGET_MILLISECONDS) * height);
    context.fillStyle = cost > BUDGET_MILLISECONDS ? '#e9a64b' : '#7c8cf0';
    context.fillRect(width - (costs.length - index) * pitch, height - bar, pitch - 2, bar);
  }
}

setInterval(() => {
  arrivals = arrivals.filter((time) => time > performance.now() - 1000);
  byId('rate').textContent = arrivals.length > 0 ? `${arrivals.length} fps` : 'idle';
  const median = costs.slice(-9).sort((a, b) => a - b)[Math.min(costs.length, 9) >> 1];
  if (median !== undefined) byId('cost').textContent = `${median.toFixed(median < 100 ? 1 : 0)} ms`;
}, 250);
