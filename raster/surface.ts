import type { Bitmap } from '../core/bitmap.js';
import type { BlendMode } from '../core/keywords.js';
import type { Matrix, Point } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import type { Pen } from '../geometry/pen.js';
import type { Rect } from '../geometry/rect.js';
import type { RasterImage } from '../gvt/image-node.js';
import type { ColorPaint, GradientPaint } from '../gvt/paint.js';

export type { Bitmap };

/** A painted pattern tile, repeated in both directions. */
export interface TileBrush {
  readonly kind: 'tile';
  readonly tile: Surface;
  /** From the tile's pixels to the space of the painted path. */
  readonly transform: Matrix;
}

export type Brush = ColorPaint | GradientPaint | TileBrush;

export interface Ink {
  readonly brush: Brush;
  readonly opacity: number;
  readonly antialias: boolean;
}

export type Compositing = BlendMode | 'destination-in';

/** Something to draw on. Every matrix leads to device space, of which a surface shows the part in `bounds`. */
export interface Surface {
  readonly bounds: Rect;
  /** Remembers the clip, for `restore`. */
  save(): void;
  restore(): void;
  clip(path: Path, rule: FillRule, matrix: Matrix, antialias: boolean): void;
  fill(path: Path, rule: FillRule, matrix: Matrix, ink: Ink): void;
  stroke(path: Path, pen: Pen, matrix: Matrix, ink: Ink): void;
  drawImage(image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void;
  /** Lays whole pixels of another surface over the same place of this one, or with their corner at `to`. */
  drawSurface(source: Surface, area: Rect, opacity: number, compositing: Compositing, to?: Point): void;
  /** Draws `area` of another surface, where `matrix` leads from that one's device space to this one's. */
  drawResampled(source: Surface, area: Rect, matrix: Matrix, smooth: boolean): void;
  /** Straight RGBA. */
  readPixels(area: Rect): Uint8ClampedArray;
  writePixels(area: Rect, pixels: Uint8ClampedArray): void;
  /** Hands the surface back for reuse. It must not be used afterwards. */
  release(): void;
}

/** The rasteriser behind the renderers. */
export interface GraphicsBackend {
  /** A transparent surface over whole pixels of device space. */
  createSurface(bounds: Rect): Surface;
}
