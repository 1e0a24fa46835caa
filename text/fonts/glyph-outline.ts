import { getOrCreate } from '../../core/collections.js';
import { COORDINATE_COUNT, Path, Verb } from '../../geometry/path.js';
import { PathBuilder } from '../../geometry/path-builder.js';
import type { HarfBuzz } from './harfbuzz.js';

const drawFunctions = new WeakMap<HarfBuzz, number>();
/** Where the callbacks draw. They are made once, since a WebAssembly table cannot shrink. */
let pen = new PathBuilder();

export function drawGlyph(harfBuzz: HarfBuzz, font: number, glyph: number): Path {
  const functions = getOrCreate(drawFunctions, harfBuzz, () =>
    harfBuzz.createFunctions('draw', {
      move_to: ['viiiffi', (_f, _d, _s, x, y) => pen.moveTo(x, y)],
      line_to: ['viiiffi', (_f, _d, _s, x, y) => pen.lineTo(x, y)],
      quadratic_to: ['viiiffffi', (_f, _d, _s, x1, y1, x, y) => pen.quadTo(x1, y1, x, y)],
      cubic_to: ['viiiffffffi', (_f, _d, _s, x1, y1, x2, y2, x, y) => pen.cubicTo(x1, y1, x2, y2, x, y)],
      close_path: ['viiii', () => pen.close()],
    }),
  );
  pen = new PathBuilder();
  harfBuzz.c.hb_font_draw_glyph(font, glyph, functions, 0);
  return pen.build();
}

/** Keeps a sharp corner from growing a spike. */
const LEAST_MITER_COSINE = 0.25;

/** Thickens every stem by `growth`, by moving each point, control points too, outwards along its corner's bisector. */
export function embolden({ verbs, coordinates: from }: Path, growth: number): Path {
  const starts: number[] = [];
  for (let i = 0, at = 0; i < verbs.length; at += COORDINATE_COUNT[verbs[i++]])
    if (verbs[i] === Verb.move) starts.push(at);
  // TrueType and CFF wind in opposite directions. Every contour is closed, so one sum gives the whole area.
  let area = 0;
  const contours = starts.map((start, index) => [start, starts[index + 1] ?? from.length]);
  for (const [start, end] of contours) {
    for (let at = start + 2; at < end; at += 2) area += from[at - 2] * from[at + 1] - from[at] * from[at - 1];
  }
  const reach = (Math.sign(area) * growth) / 2;
  const to = from.slice();
  for (const [start, end] of contours) {
    const directionFrom = (at: number, step: number): [number, number] => {
      // A few points may coincide; a longer run of them is degenerate.
      for (let tries = 0, other = at; tries < 4; tries++) {
        other = start + ((other - start + step + end - start) % (end - start));
        const [dx, dy] = [from[other] - from[at], from[other + 1] - from[at + 1]];
        const length = Math.hypot(dx, dy) * Math.sign(step);
        if (length !== 0) return [dx / length, dy / length];
      }
      return [0, 0];
    };
    for (let at = start; at < end; at += 2) {
      const [inX, inY] = directionFrom(at, -2);
      const [outX, outY] = directionFrom(at, 2);
      const miter = reach / Math.max(1 + inX * outX + inY * outY, LEAST_MITER_COSINE);
      to[at] += (inY + outY) * miter;
      to[at + 1] -= (inX + outX) * miter;
    }
  }
  return new Path(verbs, to);
}
