import type { Bitmap } from '../core/bitmap.js';
import { sameValue } from '../core/values.js';
import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import { containsPoint, EMPTY_RECT, type Rect } from '../geometry/rect.js';
import { GraphicsNode } from './graphics-node.js';

/** A picture made of pixels. Its size is the one shown, after any EXIF orientation. */
export abstract class RasterImage {
  abstract readonly width: number;
  abstract readonly height: number;
  /** The file, where it is a JPEG, which a PDF can hold as it is. */
  readonly jpeg?: Uint8Array;

  /**
   * The whole picture, edge to edge, averaged down to `ceil(width / reduction)` by `ceil(height / reduction)` pixels, where
   * `reduction` is a power of two. Each call decodes anew, and the result is the caller's to keep or change.
   */
  abstract pixels(reduction: number): Bitmap;
}

export interface ImageContent {
  /** Pixels, or a scene that has no parent and does not change. */
  readonly source: RasterImage | GraphicsNode | null;
  /** From the source's space to the node's. */
  readonly sourceTransform: Matrix;
  /** The node's box. The source is cut off at its edge. */
  readonly viewport: Rect;
  readonly smooth: boolean;
}

/** A picture in a box. A pointer hits the whole box. */
export class ImageNode extends GraphicsNode {
  #content: ImageContent;

  constructor(content: ImageContent = { source: null, sourceTransform: IDENTITY, viewport: EMPTY_RECT, smooth: true }) {
    super();
    this.#content = content;
  }

  get content(): ImageContent {
    return this.#content;
  }

  set content(content: ImageContent) {
    if (sameValue(content, this.#content)) return;
    this.contentWillChange();
    this.#content = content;
  }

  protected computeGeometryBounds(): Rect | null {
    return this.#content.viewport === EMPTY_RECT ? null : this.#content.viewport;
  }

  protected computeContentBounds(): Rect | null {
    return this.geometryBounds;
  }

  protected hitContent(x: number, y: number): GraphicsNode | null {
    const rule = this.pointerEvents;
    if (rule === 'none' || (!this.visible && (rule === 'auto' || rule.startsWith('visible')))) return null;
    return containsPoint(this.#content.viewport, x, y) ? this : null;
  }
}
