import type { Point } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { CachableRed } from '../images/cachable-red.js';

/** `black` has only alpha, and so is the same in both spaces. */
export type ColorSpace = 'srgb' | 'linear' | 'black';

/** An image with fewer pixels than the filter's grid, whose pixel (0, 0) starts at `shift`. */
export interface Coarse {
  readonly image: CachableRed;
  readonly factor: Point;
  readonly shift: Point;
}

/** How to paint vectors afresh: moved by `shift`, cut to `crop`, with `factor` pixels of the grid in each pixel. */
export interface CoarseView {
  readonly factor: Point;
  readonly shift: Point;
  readonly crop: Rect | null;
}

/**
 * The result of a step. `image` is all that is needed; the rest are cheaper ways to the same picture. Which of them
 * there are may depend on a group's content only where that is a lone shape: see `UpdateTracker`.
 */
export interface Operand {
  readonly image: CachableRed;
  readonly space: ColorSpace;
  /** The subregions that have cut it. Unlike the image's bounds, this does not follow the content. */
  readonly crop: Rect | null;
  /** What the image is an enlargement of, before the crop. */
  readonly coarse?: Coarse;
  /** Whether it is the node's own picture, but for the crop. */
  readonly isSource?: boolean;
  /** Whether its pixels differ only in alpha, so that averaging them gives the same in both spaces. */
  readonly isOneColor?: boolean;
  /** Operands that give this one when drawn in order, before the crop. They have no stack themselves. */
  readonly stack?: readonly Operand[];
  /** Paints it at a lower resolution, without ever making the fine pixels. */
  readonly repaint?: (view: CoarseView) => CachableRed;
  /** The largest factor at which `repaint` looks the same under a blur of a few coarse pixels. */
  readonly safeFactor?: number;
}

/** Spreading operands, which come in many shapes, takes longer than the rest of planning a small filter. */
export function withImage(
  operand: Operand,
  image: CachableRed,
  crop = operand.crop,
  repaint = operand.repaint,
): Operand {
  const { space, coarse, isSource, isOneColor, stack, safeFactor } = operand;
  return { image, space, crop, coarse, isSource, isOneColor, stack, repaint, safeFactor };
}
