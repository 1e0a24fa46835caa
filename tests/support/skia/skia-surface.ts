// A backend on Skia, as a host might write one. It is the oracle of the differential tests.
import { formatColor } from '../../../core/color.js';
import { IDENTITY, invert, multiply } from '../../../geometry/matrix.js';
import { transformRect } from '../../../geometry/rect.js';
import type { GraphicsBackend, Matrix, Rect, Surface } from '../../../index.js';
import { skia } from '../../../platform/node/packages.js';
import { canvasFromBitmap } from '../../../platform/node/photos.js';
import type { Ink } from '../../../raster/surface.js';
import { unrollSpread } from '../../../renderer/pdf/gradient-spread.js';
import { nativePath } from './skia-path.js';

function createSurface(bounds: Rect): Surface & { canvas: any } {
  const canvas = skia().createCanvas(bounds.width, bounds.height);
  const context = canvas.getContext('2d');
  const prepare = ([a, b, c, d, e, f]: Matrix, opacity: number, antialias: boolean) => {
    context.setTransform(a, b, c, d, e - bounds.x, f - bounds.y);
    context.globalAlpha = opacity;
    context.antialias = antialias ? 'default' : 'none';
  };
  const drawPart = (source: any, { x, y, width, height }: Rect, to: { x: number; y: number }) =>
    context.drawImage(
      source.canvas,
      x - source.bounds.x,
      y - source.bounds.y,
      width,
      height,
      to.x,
      to.y,
      width,
      height,
    );

  /** A canvas gradient has no matrix, so the path is taken to the paint's space instead. */
  function fillWith(path: any, rule: CanvasFillRule, matrix: Matrix, { brush, opacity, antialias }: Ink) {
    const own = brush.kind === 'color' ? IDENTITY : brush.transform;
    const [a, b, c, d, e, f] = invert(own)!;
    prepare(multiply(matrix, own), opacity, antialias);
    if (brush.kind === 'color') context.fillStyle = formatColor(brush.color);
    else if (brush.kind === 'tile') context.fillStyle = context.createPattern((brush.tile as any).canvas, 'repeat')!;
    else {
      const padded = unrollSpread(brush, transformRect(invert(matrix)!, bounds));
      const gradient =
        padded.kind === 'linear'
          ? context.createLinearGradient(padded.from.x, padded.from.y, padded.to.x, padded.to.y)
          : context.createRadialGradient(
              padded.focus.x,
              padded.focus.y,
              padded.focalRadius,
              padded.center.x,
              padded.center.y,
              padded.radius,
            );
      for (const { offset, color } of padded.stops) gradient.addColorStop(offset, formatColor(color));
      context.fillStyle = gradient;
    }
    context.fill(own === IDENTITY ? path : path.transform({ a, b, c, d, e, f }), rule);
  }

  return {
    bounds,
    canvas,
    save: () => context.save(),
    restore: () => context.restore(),
    clip(path, rule, matrix, antialias) {
      prepare(matrix, 1, antialias);
      context.clip(nativePath(path), rule);
    },
    fill: (path, rule, matrix, ink) => fillWith(nativePath(path), rule, matrix, ink),
    stroke(path, pen, matrix, { brush, opacity, antialias }) {
      if (brush.kind !== 'color') throw new Error('This backend strokes only with colours');
      prepare(matrix, opacity, antialias);
      Object.assign(context, {
        lineWidth: pen.width,
        lineCap: pen.cap,
        lineJoin: pen.join,
        miterLimit: pen.miterLimit,
      });
      context.strokeStyle = formatColor(brush.color);
      context.setLineDash([...pen.dashes]);
      context.lineDashOffset = pen.dashOffset;
      context.stroke(nativePath(path));
    },
    drawImage(image, matrix, opacity, smooth) {
      prepare(matrix, opacity, true);
      context.imageSmoothingEnabled = smooth;
      context.drawImage(canvasFromBitmap(image.pixels(1)), 0, 0);
    },
    drawSurface(source, area, opacity, compositing, to = area) {
      prepare(IDENTITY, opacity, true);
      context.globalCompositeOperation =
        ({ normal: 'source-over', 'plus-lighter': 'lighter' } as any)[compositing] ?? compositing;
      drawPart(source, area, to);
      context.globalCompositeOperation = 'source-over';
    },
    drawResampled(source, area, matrix, smooth) {
      prepare(matrix, 1, false);
      context.imageSmoothingEnabled = smooth;
      drawPart(source, area, area);
    },
    readPixels: ({ x, y, width, height }) => context.getImageData(x - bounds.x, y - bounds.y, width, height).data,
    writePixels: ({ x, y, width, height }, pixels) =>
      context.putImageData(new (skia().ImageData)(pixels, width, height), x - bounds.x, y - bounds.y),
    release() {},
  };
}

export const skiaBackend: GraphicsBackend = { createSurface };
