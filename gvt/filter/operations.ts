import type { Color } from '../../core/color.js';
import type { BlendMode } from '../../core/keywords.js';
import type { Point } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { ImageContent } from '../image-node.js';
import type { Paint } from '../paint.js';

export type EdgeMode = 'none' | 'duplicate' | 'wrap';
export type CompositeOperator = 'in' | 'out' | 'atop' | 'xor' | 'lighter';

export interface Point3 extends Point {
  readonly z: number;
}

export type Light =
  | { readonly kind: 'distant'; readonly azimuth: number; readonly elevation: number }
  | { readonly kind: 'point'; readonly position: Point3 }
  | {
      readonly kind: 'spot';
      readonly position: Point3;
      readonly target: Point3;
      readonly exponent: number;
      /** In degrees from the axis. */
      readonly coneAngle: number | null;
    };

export interface Convolution {
  readonly kind: 'convolve';
  readonly order: Point;
  /** Row by row, already divided by the divisor. */
  readonly weights: readonly number[];
  readonly target: Point;
  readonly bias: number;
  readonly edgeMode: EdgeMode;
  readonly preserveAlpha: boolean;
  /** The distance between the kernel's cells. With `null` it is one pixel. */
  readonly unit: Point | null;
}

export interface Lighting {
  readonly kind: 'lighting';
  readonly light: Light;
  readonly color: Color;
  readonly surfaceScale: number;
  readonly constant: number;
  /** `null` for diffuse light. */
  readonly specularExponent: number | null;
  /** The distance over which the surface's slope is measured. With `null` it is one pixel. */
  readonly unit: Point | null;
}

export interface Turbulence {
  readonly kind: 'turbulence';
  readonly frequency: Point;
  readonly octaves: number;
  readonly seed: number;
  readonly fractal: boolean;
  /** The rectangle whose opposite edges must match. */
  readonly stitch: Rect | null;
}

/** Rows of premultiplied RGBA over a rectangle of whole pixels. */
export interface PixelBlock extends Rect {
  readonly data: Uint8ClampedArray;
}

/** A filter step that an extension computes itself. */
export interface CustomOperation {
  readonly kind: 'custom';
  /** From `PrimitiveReader.input`. */
  readonly inputs: readonly number[];
  /** How far from a pixel it reads its inputs, in user units. The default is 0. */
  readonly reach?: Point;
  /**
   * Fills `output`, which starts transparent. Each input covers the output and `reach` around it. It is called for one
   * part of the picture at a time, so a pixel must depend only on its place and on the inputs within reach.
   * `space` leads from user units to pixels: `x * scale.x + origin.x`.
   */
  apply(output: PixelBlock, inputs: readonly PixelBlock[], space: { scale: Point; origin: Point }): void;
}

type BuiltIn =
  | { readonly kind: 'source' | 'background' | 'alpha' | 'tile' }
  /** Each input over the one before. */
  | { readonly kind: 'merge' }
  | { readonly kind: 'flood'; readonly color: Color }
  | { readonly kind: 'paint'; readonly paint: Paint }
  | { readonly kind: 'image'; readonly content: ImageContent }
  | { readonly kind: 'offset'; readonly by: Point }
  | { readonly kind: 'blur'; readonly deviation: Point; readonly edgeMode: EdgeMode }
  | { readonly kind: 'morphology'; readonly radius: Point; readonly dilate: boolean }
  /** Four rows of five, on straight channels from 0 to 1. */
  | { readonly kind: 'color-matrix'; readonly matrix: readonly number[] }
  /** For each straight channel its 256 new levels, or `null` to keep it. */
  | { readonly kind: 'transfer'; readonly tables: readonly (readonly number[] | null)[] }
  | { readonly kind: 'blend'; readonly mode: BlendMode }
  | { readonly kind: 'composite'; readonly operator: CompositeOperator }
  | { readonly kind: 'arithmetic'; readonly k: readonly number[] }
  | { readonly kind: 'displace'; readonly scale: Point; readonly xChannel: number; readonly yChannel: number }
  | Convolution
  | Lighting
  | Turbulence;

/** What a filter step does. Lengths are in the filtered node's units; inputs are the indices of earlier steps. */
export type Operation = (BuiltIn & { readonly inputs: readonly number[] }) | CustomOperation;

export interface FilterStep {
  readonly operation: Operation;
  /** The result is cut off here. The CSS functions have no such edge. */
  readonly subregion: Rect | null;
  /** Whether it works in linear light rather than in sRGB. */
  readonly linear: boolean;
}
