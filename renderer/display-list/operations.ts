// What a scene paints, with every decision about layers, clips, masks and filters made. An operation lies in the space
// of the one around it, and says nothing of a device, so it stays true under any view.
import type { BlendMode } from '../../core/keywords.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { Clip, Mask } from '../../gvt/effects.js';
import type { Filter } from '../../gvt/filter/filter.js';
import type { Glyphs } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { RasterImage } from '../../gvt/image-node.js';
import type { Paint } from '../../gvt/paint.js';
import type { Figure } from '../../raster/canvas.js';

/** One fill or stroke. */
export interface Mark extends Figure {
  readonly kind: 'mark';
  readonly paint: Paint;
  readonly opacity: number;
  readonly antialias: boolean;
  /** For text: the fonts, glyphs and characters that the path is the outline of. */
  readonly glyphs: Glyphs | null;
}

/** An image, from the origin to its own size. */
export interface Image {
  readonly kind: 'image';
  readonly image: RasterImage;
  readonly smooth: boolean;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly steps: readonly Operation[];
}

/** The children of a group. A player asks for those that it can see, so an edit records only what it changed. */
export interface Children {
  readonly kind: 'children';
  readonly group: CompositeGraphicsNode;
}

/** A node that is shared, such as a marker, and so has operations of its own. */
export interface Shared {
  readonly kind: 'shared';
  readonly node: GraphicsNode;
  readonly transform: Matrix;
}

export interface Transformed {
  readonly kind: 'transform';
  readonly transform: Matrix;
  readonly content: Operation;
}

/** Content in which nothing overlaps, so that its opacity can go into its paint. */
export interface Faded {
  readonly kind: 'fade';
  readonly opacity: number;
  readonly content: Operation;
}

/** The clip holds no union, so it can be set on an output path by path. */
export interface Clipped {
  readonly kind: 'clip';
  readonly clip: Clip;
  readonly content: Operation;
}

/** A node's content, through a filter. */
export interface Filtered {
  readonly kind: 'filter';
  readonly node: GraphicsNode;
  readonly filter: Filter;
}

/** What is painted on a layer. It stays the same object while only the opacity or the blending changes. */
export interface LayerPicture {
  readonly content: Operation;
  /** A clip that has to be painted as coverage. */
  readonly stencil: Clip | null;
  readonly masks: readonly Mask[];
}

export interface Layer {
  readonly kind: 'layer';
  readonly node: GraphicsNode;
  readonly picture: LayerPicture;
  readonly opacity: number;
  readonly blendMode: BlendMode;
}

export type Operation = Mark | Image | Sequence | Children | Shared | Transformed | Faded | Clipped | Filtered | Layer;
