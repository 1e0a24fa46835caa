// ISO 32000-1, 8.7.4.5.5. Not every reader draws a function shading, so a conic gradient is a fan of shaded triangles.
import { clamp } from '../../core/values.js';
import { bigEndian, concatBytes } from '../../formats/bytes.js';
import { pdfNumbers } from '../../formats/pdf/syntax.js';
import { invert, type Matrix, multiply, radians } from '../../geometry/matrix.js';
import { type Rect, transformRect } from '../../geometry/rect.js';
import type { ConicGradientPaint } from '../../gvt/paint.js';
import type { Tone } from './pdf-gradients.js';
import type { PdfJob } from './pdf-job.js';

/** In turns. */
const [NARROWEST_WEDGE, WIDEST_WEDGE] = [1 / 1440, 1 / 16];
/** The centre of a wedge has one colour, which is off by up to half of this. */
const LARGEST_STEP = 4 / 255;
const FULL_COORDINATE = 2 ** 24 - 1;

/** Adds a pattern that covers `area` of the painted node's space. `matrix` leads from there to the content's. */
export function addConic(job: PdfJob, gradient: ConicGradientPaint, area: Rect, matrix: Matrix, tone: Tone): string {
  const { stops, center, angle, transform } = gradient;
  const { x, y, width, height } = transformRect(invert(transform) ?? transform, area);
  const farthest = (start: number, length: number): number => Math.max(Math.abs(start), Math.abs(start + length));
  const radius = 1.05 * Math.hypot(farthest(x - center.x, width), farthest(y - center.y, height));
  const vertex = (offset: number, reach: number, color: number[]): Uint8Array => {
    const turn = radians(angle + 360 * offset);
    const place = [Math.cos(turn), Math.sin(turn)].map((part) =>
      Math.round((FULL_COORDINATE * (1 + reach * part)) / 2),
    );
    return Uint8Array.of(0, ...bigEndian(3, ...place), ...color.map((part) => Math.round(255 * clamp(part, 0, 1))));
  };
  const all = [{ ...stops[0], offset: 0 }, ...stops, { ...stops[stops.length - 1], offset: 1 }];
  const vertices = all.slice(1).flatMap((to, at) => {
    const { offset, color } = all[at];
    const [span, first, last] = [to.offset - offset, tone(color), tone(to.color)];
    const change = Math.max(...first.map((part, channel) => Math.abs(last[channel] - part)));
    const count = Math.ceil(clamp(change / LARGEST_STEP, span / WIDEST_WEDGE, span / NARROWEST_WEDGE));
    const corner = (step: number, reach: number): Uint8Array =>
      vertex(
        offset + (span * step) / count,
        reach,
        first.map((part, channel) => part + ((last[channel] - part) * step) / count),
      );
    job.raster.countNodes(4 * count);
    return Array.from({ length: count }, (_, step) => [
      corner(step + 0.5, 0),
      corner(step, 1),
      corner(step + 1, 1),
    ]).flat();
  });
  const ranges = pdfNumbers([
    center.x - radius,
    center.x + radius,
    center.y - radius,
    center.y + radius,
    0,
    1,
    0,
    1,
    0,
    1,
  ]);
  const shading = job.file.addStream(
    `/ShadingType 4/ColorSpace/DeviceRGB/BitsPerFlag 8/BitsPerCoordinate 24/BitsPerComponent 8/Decode[${ranges}]`,
    concatBytes(vertices),
  );
  return job.file.add(`<</PatternType 2/Shading ${shading}/Matrix[${pdfNumbers(multiply(matrix, transform))}]>>`);
}
