import type { Canvas, Path2D, SKRSContext2D } from '@napi-rs/canvas';
import { hexColor, WHITE } from '../../core/color.js';
import { canvasFromBitmap, skia } from '../../formats/skia.js';
import {
  IDENTITY,
  invert,
  type Matrix,
  multiply,
  type Point,
  sameMatrix,
  scaleFactors,
  translation,
} from '../../geometry/matrix.js';
import type { FillRule, Path } from '../../geometry/path.js';
import { DEFAULT_PEN, type Pen, strokeBounds } from '../../geometry/pen.js';
import { type Rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { RasterImage } from '../../gvt/image-node.js';
import { colorPaint } from '../../gvt/paint.js';
import { unrollSpread } from '../gradient-spread.js';
import { dotOf } from '../painting/strokes.js';
import type { Compositing, GraphicsBackend, Ink, Surface } from '../surface.js';
import { CanvasPool } from './canvas-pool.js';
import { isElliptical, nativeGradient } from './skia-gradient.js';
import { nativeCircle, nativePath } from './skia-path.js';

type NativeStyle = SKRSContext2D['fillStyle'];

/** What the canvas is known to be set to. A call across the native boundary costs as much as a small fill. */
interface State {
  matrix: Matrix | null;
  opacity: number;
  antialias: boolean;
  fill: NativeStyle | null;
  stroke: NativeStyle | null;
  pen: Pen | null;
}

const nativeImages = new WeakMap<RasterImage, Canvas>();
const pool = new CanvasPool();

class SkiaSurface implements Surface {
  readonly bounds: Rect;
  readonly canvas: Canvas;
  readonly #context: SKRSContext2D;
  readonly #saved: State[] = [];
  #state: State = { matrix: null, opacity: 1, antialias: true, fill: null, stroke: null, pen: null };

  constructor(bounds: Rect) {
    this.bounds = bounds;
    this.canvas = pool.acquire(bounds.width, bounds.height);
    this.#context = this.canvas.getContext('2d');
  }

  save(): void {
    this.#context.save();
    this.#saved.push({ ...this.#state });
  }

  restore(): void {
    this.#context.restore();
    this.#state = this.#saved.pop() ?? this.#state;
  }

  clip(path: Path, rule: FillRule, matrix: Matrix, antialias: boolean): void {
    this.#prepare(matrix, this.#state.opacity, antialias);
    this.#context.clip(nativePath(path), rule);
  }

  fill(path: Path, rule: FillRule, matrix: Matrix, ink: Ink): void {
    const { brush } = ink;
    if (!path.bounds) return;
    if (brush.kind === 'radial' && isElliptical(brush)) {
      // Paint in the gradient's own space, where it is round.
      const inverse = invert(brush.transform);
      const round = { ...ink, brush: { ...brush, transform: IDENTITY } };
      if (inverse) this.fill(path.transformed(inverse), rule, multiply(matrix, brush.transform), round);
      return;
    }
    const circle = this.#prepareFor(path, matrix, ink);
    const style = this.#styleOf(ink, path.bounds);
    if (style !== this.#state.fill) this.#context.fillStyle = this.#state.fill = style;
    if (path.primitive?.kind === 'rect') {
      const { x, y, width, height } = path.primitive.box;
      this.#context.fillRect(x, y, width, height);
    } else {
      this.#context.fill(circle ?? nativePath(path), rule);
    }
  }

  stroke(path: Path, pen: Pen, matrix: Matrix, ink: Ink): void {
    const { brush } = ink;
    const area = strokeBounds(path, pen);
    if (!area) return;
    const dot = dotOf(path, pen);
    if (dot) {
      this.fill(dot, 'nonzero', matrix, ink);
      return;
    }
    if (brush.kind === 'radial' && isElliptical(brush)) {
      this.#strokeThroughStencil(path, pen, matrix, ink);
      return;
    }
    const circle = this.#prepareFor(path, matrix, ink);
    const style = this.#styleOf(ink, area);
    if (style !== this.#state.stroke) this.#context.strokeStyle = this.#state.stroke = style;
    this.#setPen(pen);
    this.#context.stroke(circle ?? nativePath(path));
  }

  drawImage(image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void {
    const scale = scaleFactors(matrix);
    this.#prepare(matrix, opacity, true);
    this.#context.imageSmoothingEnabled = smooth;
    // Mipmaps when shrinking, a cubic filter when enlarging.
    this.#context.imageSmoothingQuality = Math.min(scale.x, scale.y) < 1 ? 'medium' : 'high';
    const native = nativeImages.get(image) ?? canvasFromBitmap(image.pixels(1));
    nativeImages.set(image, native);
    this.#context.drawImage(native, 0, 0);
    this.#context.imageSmoothingEnabled = true;
    this.#context.imageSmoothingQuality = 'low';
  }

  drawSurface(source: Surface, area: Rect, opacity: number, compositing: Compositing, to: Point = area): void {
    const context = this.#context;
    const { x, y, width, height } = area;
    this.#prepare(IDENTITY, opacity, true);
    if (compositing !== 'normal')
      context.globalCompositeOperation = compositing === 'plus-lighter' ? 'lighter' : compositing;
    const { canvas, bounds } = source as SkiaSurface;
    context.drawImage(canvas, x - bounds.x, y - bounds.y, width, height, to.x, to.y, width, height);
    if (compositing !== 'normal') context.globalCompositeOperation = 'source-over';
  }

  drawResampled(source: Surface, { x, y, width, height }: Rect, matrix: Matrix, smooth: boolean): void {
    const { canvas, bounds } = source as SkiaSurface;
    this.#prepare(multiply(matrix, translation(x, y)), 1, false);
    this.#context.imageSmoothingEnabled = smooth;
    this.#context.drawImage(canvas, x - bounds.x, y - bounds.y, width, height, 0, 0, width, height);
    this.#context.imageSmoothingEnabled = true;
  }

  readPixels({ x, y, width, height }: Rect): Uint8ClampedArray {
    return this.#context.getImageData(x - this.bounds.x, y - this.bounds.y, width, height).data;
  }

  writePixels({ x, y, width, height }: Rect, pixels: Uint8ClampedArray): void {
    this.#context.putImageData(new (skia().ImageData)(pixels, width, height), x - this.bounds.x, y - this.bounds.y);
  }

  release(): void {
    pool.release(this.canvas);
  }

  /** For a circle of plain colour, moves the origin to its centre and gives a shared path. */
  #prepareFor({ primitive }: Path, matrix: Matrix, { brush, opacity, antialias }: Ink): Path2D | undefined {
    const box = primitive?.kind === 'ellipse' && brush.kind === 'color' ? primitive.box : undefined;
    const radius = box && box.width === box.height ? box.width / 2 : 0;
    this.#prepare(
      box && radius ? multiply(matrix, translation(box.x + radius, box.y + radius)) : matrix,
      brush.kind === 'color' ? 1 : opacity,
      antialias,
    );
    return radius ? nativeCircle(radius) : undefined;
  }

  #prepare(m: Matrix, opacity: number, antialias: boolean): void {
    const state = this.#state;
    const context = this.#context;
    if (!sameMatrix(m, state.matrix))
      context.setTransform(m[0], m[1], m[2], m[3], m[4] - this.bounds.x, m[5] - this.bounds.y);
    if (opacity !== state.opacity) context.globalAlpha = opacity;
    if (antialias !== state.antialias) context.antialias = antialias ? 'default' : 'none';
    state.matrix = m;
    state.opacity = opacity;
    state.antialias = antialias;
  }

  #setPen(pen: Pen): void {
    const old = this.#state.pen;
    const context = this.#context;
    if (pen === old) return;
    if (pen.width !== old?.width) context.lineWidth = pen.width;
    if (pen.cap !== old?.cap) context.lineCap = pen.cap;
    if (pen.join !== old?.join) context.lineJoin = pen.join;
    if (pen.miterLimit !== old?.miterLimit) context.miterLimit = pen.miterLimit;
    if (pen.dashes.length > 0 || (old ?? DEFAULT_PEN).dashes.length > 0) {
      context.setLineDash([...pen.dashes]);
      context.lineDashOffset = pen.dashOffset;
    }
    this.#state.pen = pen;
  }

  #styleOf({ brush, opacity }: Ink, area: Rect): NativeStyle {
    // Opacity goes into the colour, which saves a call for each change between a fill's and a stroke's.
    if (brush.kind === 'color') return hexColor(brush.color, opacity);
    if (brush.kind !== 'tile') return nativeGradient(this.#context, unrollSpread(brush, area));
    const pattern = this.#context.createPattern((brush.tile as SkiaSurface).canvas, 'repeat');
    const [a, b, c, d, e, f] = brush.transform;
    pattern?.setTransform({ a, b, c, d, e, f });
    return pattern ?? 'transparent';
  }

  /** The pen needs the path's space and the gradient needs its own, so each gets a surface. */
  #strokeThroughStencil(path: Path, pen: Pen, matrix: Matrix, ink: Ink): void {
    const inverse = invert(matrix);
    if (!inverse) return;
    const stencil = new SkiaSurface(this.bounds);
    const colors = new SkiaSurface(this.bounds);
    stencil.stroke(path, pen, matrix, { ...ink, brush: colorPaint(WHITE), opacity: 1 });
    colors.fill(rectPath(transformRect(inverse, this.bounds)), 'nonzero', matrix, { ...ink, opacity: 1 });
    colors.drawSurface(stencil, this.bounds, 1, 'destination-in');
    this.drawSurface(colors, this.bounds, ink.opacity, 'normal');
    stencil.release();
    colors.release();
  }
}

export const skiaBackend: GraphicsBackend = {
  createSurface: (bounds) => new SkiaSurface(bounds),
};
