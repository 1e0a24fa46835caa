import type { Bitmap } from '../core/bitmap.js';
import { srgbToLinear } from '../core/color.js';
import { copyPixels } from '../formats/bitmap.js';
import { IDENTITY, invert, type Matrix, multiply, type Point, translation } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import { strokeBounds } from '../geometry/pen.js';
import { intersection, outset, type Rect, rect, roundOut, transformRect } from '../geometry/rect.js';
import { rectPath } from '../geometry/shapes.js';
import type { PixelBlock } from '../gvt/filter/operations.js';
import type { RasterImage } from '../gvt/image-node.js';
import type { ConicGradientPaint } from '../gvt/paint.js';
import {
  type Canvas,
  type CanvasBrush,
  type CanvasCompositing,
  type CanvasSource,
  type Figure,
  figureOf,
} from '../raster/canvas.js';
import { Rasteriser, rasterBackend } from '../raster/rasteriser.js';
import { isPixelForPixel } from '../raster/shaders.js';
import type { Brush, GraphicsBackend, Surface } from '../raster/surface.js';
import { premultiplyAll, unpremultiplyAll } from './filters/kernels/pixels.js';

/** The canvases of a backend: the rasteriser's own, or else a host's surfaces. */
export function canvasesOf(backend: GraphicsBackend, keepsCoverage: boolean): CanvasSource {
  if (backend === rasterBackend) return new Rasteriser(keepsCoverage);
  return { createCanvas: (bounds) => new HostCanvas(backend, bounds), forget() {} };
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8ClampedArray): Int32Array =>
  new Int32Array(buffer, byteOffset, length / 4);

/** Plays on a host's `Surface`, and asks of it only what that interface has always had. */
class HostCanvas implements Canvas {
  readonly bounds: Rect;
  readonly #backend: GraphicsBackend;
  readonly #surface: Surface;
  #finished: Uint8ClampedArray | undefined;

  constructor(backend: GraphicsBackend, bounds: Rect) {
    this.bounds = bounds;
    this.#backend = backend;
    this.#surface = backend.createSurface(bounds);
  }

  save(): void {
    this.#surface.save();
  }

  restore(): void {
    this.#surface.restore();
  }

  confine(area: Rect): void {
    this.#surface.clip(rectPath(area), 'nonzero', IDENTITY, false);
  }

  clip(path: Path, rule: FillRule, matrix: Matrix, antialias: boolean): void {
    this.#surface.clip(path, rule, matrix, antialias);
  }

  draw({ path, outlining }: Figure, matrix: Matrix, brush: CanvasBrush, opacity: number, antialias: boolean): void {
    const drawWith = (known: Brush): void => {
      const ink = { brush: known, opacity, antialias };
      if (typeof outlining === 'string') this.#surface.fill(path, outlining, matrix, ink);
      else
        this.#surface.stroke(
          path,
          outlining.join === 'miter-clip' ? { ...outlining, join: 'miter' } : outlining,
          matrix,
          ink,
        );
    };
    if (brush.kind === 'tile') drawWith({ ...brush, tile: (brush.tile as HostCanvas).#surface });
    else if (brush.kind !== 'conic') drawWith(brush);
    else
      this.#withTileOf(
        brush,
        typeof outlining === 'string' ? path.bounds : strokeBounds(path, outlining),
        matrix,
        drawWith,
      );
  }

  drawImage(image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void {
    this.#surface.drawImage(image, matrix, opacity, smooth);
  }

  drawCanvas(source: Canvas, area: Rect, opacity: number, compositing: CanvasCompositing, to?: Point): void {
    const surface = (source as HostCanvas).#surface;
    const isLuminance = compositing === 'luminance' || compositing === 'linear-luminance';
    if (isLuminance) surface.writePixels(area, luminanceAsAlpha(surface.readPixels(area), compositing !== 'luminance'));
    this.#surface.drawSurface(surface, area, opacity, isLuminance ? 'destination-in' : compositing, to);
  }

  drawPixels({ x, y, width, height, data }: PixelBlock, matrix: Matrix): void {
    const pixels = new Uint8ClampedArray(data);
    unpremultiplyAll(wordsOf(pixels));
    const isSmooth = !isPixelForPixel(matrix);
    const area = rect(x, y, width, height);
    const sheet = outset(area, isSmooth ? 2 : 0);
    this.#withSurface(sheet, (surface) => {
      surface.writePixels(area, pixels);
      this.#surface.drawResampled(surface, sheet, matrix, isSmooth);
    });
  }

  readPremultiplied(): Uint8ClampedArray {
    const pixels = this.#surface.readPixels(this.bounds);
    premultiplyAll(wordsOf(pixels));
    return pixels;
  }

  finish(): void {
    this.#finished = this.#surface.readPixels(this.bounds);
  }

  copyTo(bitmap: Bitmap, corner: Point): void {
    const { x, y, width, height } = this.bounds;
    const own = { width, height, pixels: this.#finished as Uint8ClampedArray };
    copyPixels(own, rect(0, 0, width, height), bitmap, x - corner.x, y - corner.y);
  }

  release(): void {
    this.#surface.release();
  }

  #withSurface(bounds: Rect, use: (surface: Surface) => void): void {
    const surface = this.#backend.createSurface(bounds);
    try {
      use(surface);
    } finally {
      surface.release();
    }
  }

  /** A surface knows no conic gradient, so the rasteriser paints that as a tile. */
  #withTileOf(gradient: ConicGradientPaint, bounds: Rect | null, matrix: Matrix, use: (brush: Brush) => void): void {
    const area = intersection(this.bounds, bounds && roundOut(outset(transformRect(matrix, bounds), 1)));
    const toUser = invert(matrix);
    if (!area || !toUser) return;
    const canvas = new Rasteriser().createCanvas(area);
    canvas.draw(figureOf(rectPath(transformRect(toUser, area)), 'nonzero'), matrix, gradient, 1, false);
    const pixels = canvas.readStraight(area);
    canvas.release();
    this.#withSurface(rect(0, 0, area.width, area.height), (tile) => {
      tile.writePixels(tile.bounds, pixels);
      use({ kind: 'tile', tile, transform: multiply(toUser, translation(area.x, area.y)) });
    });
  }
}

/** https://drafts.fxtf.org/css-masking-1/#MaskValues */
function luminanceAsAlpha(pixels: Uint8ClampedArray, isLinear: boolean): Uint8ClampedArray {
  const light = Float32Array.from({ length: 256 }, (_, level) => (isLinear ? srgbToLinear(level / 255) : level / 255));
  for (let at = 0; at < pixels.length; at += 4) {
    pixels[at + 3] *= 0.2125 * light[pixels[at]] + 0.7154 * light[pixels[at + 1]] + 0.0721 * light[pixels[at + 2]];
  }
  return pixels;
}
