import { BLACK } from '../core/color.js';
import { sameValue } from '../core/values.js';
import { fillContains, strokeContains } from '../geometry/containment.js';
import { invert, type Matrix, transformPoint } from '../geometry/matrix.js';
import { type FillRule, Path } from '../geometry/path.js';
import { DEFAULT_PEN, type Pen, strokeBounds } from '../geometry/pen.js';
import { containsPoint, outset, type Rect, transformRect, union } from '../geometry/rect.js';
import { GraphicsNode } from './graphics-node.js';
import { colorPaint, type Paint } from './paint.js';

export type PaintStep = 'fill' | 'stroke' | 'markers';

/** How a shape is filled and stroked. Immutable, so that like shapes share one. */
export interface ShapeStyle {
  readonly fill: Paint | null;
  readonly fillOpacity: number;
  readonly fillRule: FillRule;
  readonly stroke: Paint | null;
  readonly strokeOpacity: number;
  readonly pen: Pen;
  /** For a stroke that does not scale: from the shape's space to the one in which the pen is measured. */
  readonly penSpace: Matrix | null;
  readonly paintOrder: readonly PaintStep[];
  readonly antialias: boolean;
}

export const DEFAULT_SHAPE_STYLE: ShapeStyle = {
  fill: colorPaint(BLACK),
  fillOpacity: 1,
  fillRule: 'nonzero',
  stroke: null,
  strokeOpacity: 1,
  pen: DEFAULT_PEN,
  penSpace: null,
  paintOrder: ['fill', 'stroke', 'markers'],
  antialias: true,
};

export interface Marker {
  /** Has no parent, may be shared, and must not change. */
  readonly content: GraphicsNode;
  /** From the space that the content is painted in to the shape's. */
  readonly transform: Matrix;
}

const NO_MARKERS: readonly Marker[] = [];

/**
 * A filled and stroked path, with markers.
 *
 * @example new ShapeNode(ellipsePath(50, 50, 20, 20), { fill: colorPaint({ r: 255, g: 0, b: 0, a: 1 }) })
 */
export class ShapeNode extends GraphicsNode {
  #path: Path;
  #style: ShapeStyle;
  #markers = NO_MARKERS;

  constructor(path: Path = Path.EMPTY, style?: Partial<ShapeStyle>) {
    super();
    this.#path = path;
    this.#style = style ? { ...DEFAULT_SHAPE_STYLE, ...style } : DEFAULT_SHAPE_STYLE;
  }

  get path(): Path {
    return this.#path;
  }

  set path(path: Path) {
    if (sameValue(path, this.#path)) return;
    this.contentWillChange();
    this.#path = path;
  }

  get style(): ShapeStyle {
    return this.#style;
  }

  set style(style: ShapeStyle) {
    // A new node has the default, and comparing with that is wasted on nearly every one.
    if (this.#style === DEFAULT_SHAPE_STYLE ? style === this.#style : sameValue(style, this.#style)) return;
    this.contentWillChange();
    this.#style = style;
  }

  get markers(): readonly Marker[] {
    return this.#markers;
  }

  set markers(markers: readonly Marker[]) {
    if (sameValue(markers, this.#markers)) return;
    this.contentWillChange();
    this.#markers = markers;
  }

  /** Whether a point is in the stroke's outline, painted or not. */
  strokeContains(x: number, y: number): boolean {
    const { pen, penSpace } = this.#style;
    if (!penSpace) return strokeContains(this.#path, pen, x, y);
    const point = transformPoint(penSpace, x, y);
    return strokeContains(this.#path.transformed(penSpace), pen, point.x, point.y);
  }

  protected computeGeometryBounds(): Rect | null {
    return this.#path.bounds;
  }

  protected override computeStrokeBounds(): Rect | null {
    if (!this.#style.stroke) return this.#path.bounds;
    return this.#inPenSpace(({ bounds }, pen) => bounds && outset(bounds, pen.width / 2));
  }

  protected computeContentBounds(): Rect | null {
    const hasStroke = this.#style.stroke !== null || this.pointerEvents !== 'auto';
    let bounds = hasStroke ? this.#inPenSpace(strokeBounds) : this.#path.bounds;
    for (const { content, transform } of this.#markers) {
      bounds = union(bounds, transformRect(transform, content.boundsInParent));
    }
    return bounds;
  }

  protected hitContent(x: number, y: number): GraphicsNode | null {
    const rule = this.pointerEvents === 'auto' ? 'visiblepainted' : this.pointerEvents;
    if (rule === 'none' || (rule.startsWith('visible') && !this.visible)) return null;
    if (rule === 'bounding-box') return this.#path.bounds && containsPoint(this.#path.bounds, x, y) ? this : null;
    const { fill, fillRule, stroke } = this.#style;
    const paintedOnly = rule.endsWith('painted');
    const onFill = paintedOnly ? fill !== null : !rule.endsWith('stroke');
    const onStroke = paintedOnly ? stroke !== null : !rule.endsWith('fill');
    return (onFill && fillContains(this.#path, fillRule, x, y)) || (onStroke && this.strokeContains(x, y))
      ? this
      : null;
  }

  #inPenSpace(boundsOf: (path: Path, pen: Pen) => Rect | null): Rect | null {
    const { pen, penSpace } = this.#style;
    const inverse = penSpace && invert(penSpace);
    return inverse
      ? transformRect(inverse, boundsOf(this.#path.transformed(penSpace), pen))
      : boundsOf(this.#path, pen);
  }
}
