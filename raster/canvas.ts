import type { Bitmap } from '../core/bitmap.js';
import type { Matrix, Point } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import type { Rect } from '../geometry/rect.js';
import type { PixelBlock } from '../gvt/filter/operations.js';
import type { RasterImage } from '../gvt/image-node.js';
import type { ConicGradientPaint } from '../gvt/paint.js';
import type { Coverage } from './coverage-store.js';
import type { Outlining } from './shape-command.js';
import type { Brush, Compositing } from './surface.js';

export interface CanvasTile {
  readonly kind: 'tile';
  readonly tile: Canvas;
  readonly transform: Matrix;
}

export type CanvasBrush = Exclude<Brush, { kind: 'tile' }> | ConicGradientPaint | CanvasTile;
export type CanvasCompositing = Compositing | 'luminance' | 'linear-luminance';

/** What is filled or stroked. */
export interface Figure {
  readonly path: Path;
  readonly outlining: Outlining;
  /** Whether the path is the outlines of glyphs. */
  readonly isText: boolean;
  /** For a canvas that keeps coverage: the matrix that the figure was last drawn with, and what it covered. */
  drawnWith: Matrix | null;
  coverage: Coverage | null;
}

export function figureOf(path: Path, outlining: Outlining): Figure {
  return { path, outlining, isText: false, drawnWith: null, coverage: null };
}

/** What the display list is played on: the rasteriser's own pixels, or a host's `Surface`. Matrices lead to the device. */
export interface Canvas {
  readonly bounds: Rect;
  save(): void;
  restore(): void;
  /** Clips to whole pixels. */
  confine(area: Rect): void;
  clip(path: Path, rule: 'nonzero' | 'evenodd', matrix: Matrix, antialias: boolean): void;
  draw(figure: Figure, matrix: Matrix, brush: CanvasBrush, opacity: number, antialias: boolean): void;
  drawImage(image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void;
  /** Lays `area` of another canvas over the same place of this one, or with its corner at `to`. */
  drawCanvas(source: Canvas, area: Rect, opacity: number, compositing: CanvasCompositing, to?: Point): void;
  /** Draws premultiplied pixels, beyond which all is transparent. Those in the rasteriser's memory are read in place. */
  drawPixels(block: PixelBlock, matrix: Matrix): void;
  /** A copy of all its pixels, premultiplied. */
  readPremultiplied(): Uint8ClampedArray;
  /** Ends the drawing. Once the queue has been run, `copyTo` cannot fail. */
  finish(): void;
  /** Puts straight pixels into a bitmap whose corner is at `corner` of the device. */
  copyTo(bitmap: Bitmap, corner: Point): void;
  release(): void;
}

export interface CanvasSource {
  /** A transparent canvas over whole pixels of the device. */
  createCanvas(bounds: Rect): Canvas;
  /** Lets go of all that was kept for later drawings. */
  forget(): void;
}
