import { onTestFinished } from 'vitest';
import { longhandNamed } from '../../css/properties/table.js';
import { type Clock, createBridgeContext, type Options } from '../../index.js';
import { svg } from '../support/pictures.js';

/** A DYNAMIC document with no DOM, whose values can be read at any time. `#t` is the element that is asked by default. */
export async function timeline(body: string, options: Options = {}) {
  const context = await createBridgeContext(svg(body), { fonts: { system: false }, ...options });
  onTestFinished(() => context.dispose());
  context.setDynamic(true);
  context.getGVTBuilder().build();
  const engine = context.getAnimationEngine();
  const element = (id = 't') => context.document.getElementById(id)!;
  const at = (time: number, id?: string) => {
    engine.setCurrentTime(time);
    engine.sample();
    return element(id);
  };
  return {
    context,
    engine,
    element,
    timed: (id: string) => engine.timedElementOf(element(id))!,
    attribute: (name: string, time: number, id?: string) => at(time, id).get(name),
    xs: (...times: number[]) => times.map((time) => Number(Number(at(time).get('x')).toFixed(2))),
    style: (name: string, time: number, id?: string) =>
      context.styles.styleOf(at(time, id)).format(longhandNamed(name)!),
    matrix: (time: number) => context.getGraphicsNode(at(time))!.transform.map((part) => Number(part.toFixed(2)) + 0),
  };
}

export const box = (inside: string, attributes = '') =>
  `<rect id="t" x="5" width="10" height="10" ${attributes}>${inside}</rect>`;
export const moveX = (attributes: string) => `<animate attributeName="x" ${attributes}/>`;

export class FakeClock implements Clock {
  time = 0;
  readonly timers = new Set<{ at: number; callback: () => void }>();

  now() {
    return this.time;
  }

  schedule(callback: () => void, milliseconds: number) {
    const timer = { at: this.time + milliseconds, callback };
    this.timers.add(timer);
    return () => void this.timers.delete(timer);
  }

  async run(milliseconds: number) {
    const end = this.time + milliseconds;
    for (;;) {
      await new Promise((resolve) => setImmediate(resolve));
      const [next] = [...this.timers].sort((a, b) => a.at - b.at);
      if (!next || next.at > end) break;
      this.timers.delete(next);
      this.time = Math.max(this.time, next.at);
      next.callback();
    }
    this.time = Math.max(this.time, end);
  }
}
