import { expect, test } from 'vitest';
import { frames, type Options, render } from '../../index.js';
import { inkBounds, openView, svg } from '../support/pictures.js';

const SHEET = '@keyframes k { to { height: 30px } } rect { animation: k 3s forwards }';
const GROWING = svg(`<style>@import "https://example.org/a.css";</style>
  <rect width="1" height="1"><animate attributeName="width" to="20" dur="2s" fill="freeze"/></rect>`);
const options: Options = { time: 'end', resources: { load: async () => new TextEncoder().encode(SHEET) } };
const GROWN = { x: 0, y: 0, width: 20, height: 30 };

test.each(['off', 'trusted'] as const)(
  'a still, a view and frames can start at the end, with scripts %s',
  async (scripts) => {
    expect(inkBounds(await render(GROWING, { ...options, scripts }))).toEqual(GROWN);
    const view = await openView(GROWING, { ...options, scripts });
    expect(inkBounds(view.snapshot())).toEqual(GROWN);
    expect(view.context.getAnimationEngine().currentTime).toBe(3);
    const drawn = [];
    for await (const frame of frames(GROWING, { ...options, scripts })) drawn.push([frame.time, inkBounds(frame)]);
    expect(drawn).toEqual([[3, GROWN]]);
  },
);
