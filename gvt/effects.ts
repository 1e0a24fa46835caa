import { getOrCreate } from '../core/collections.js';
import type { BlendMode } from '../core/keywords.js';
import { fillContains } from '../geometry/containment.js';
import { IDENTITY, invert, type Matrix, transformPoint } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import { intersection, type Rect, transformRect, union } from '../geometry/rect.js';
import type { Filter } from './filter/filter.js';
import type { GraphicsNode } from './graphics-node.js';

/** A region in the space of the clipped node. */
export type Clip =
  | { readonly kind: 'path'; readonly path: Path; readonly rule: FillRule; readonly antialias: boolean }
  | { readonly kind: 'transform'; readonly transform: Matrix; readonly clip: Clip }
  | { readonly kind: 'union' | 'intersection'; readonly clips: readonly Clip[] };

export interface Mask {
  /** Has no parent, may be shared, and must not change. To change a mask, set a new one. */
  readonly content: GraphicsNode;
  /** From the content's space to that of the masked node. */
  readonly contentTransform: Matrix;
  /** Nothing shows outside it. */
  readonly region: Rect;
  readonly channel: 'luminance' | 'linear-luminance' | 'alpha';
}

/** What is done to a node's own picture, in the order filter, clip, masks, opacity, blending. */
export interface Effects {
  readonly filter: Filter | null;
  readonly clip: Clip | null;
  /** All of them apply. */
  readonly masks: readonly Mask[];
  readonly opacity: number;
  readonly blendMode: BlendMode;
  /** Whether descendants blend only with each other. */
  readonly isolate: boolean;
  /** Whether the background that a descendant's filter can read starts here, or the part of it that can be read. */
  readonly newBackground?: boolean | Rect;
}

export const NO_EFFECTS: Effects = {
  filter: null,
  clip: null,
  masks: [],
  opacity: 1,
  blendMode: 'normal',
  isolate: false,
};

export function pathClip(path: Path, rule: FillRule = 'nonzero', antialias = true): Clip {
  return { kind: 'path', path, rule, antialias };
}

export function transformClip(transform: Matrix, clip: Clip): Clip {
  return transform === IDENTITY ? clip : { kind: 'transform', transform, clip };
}

export function intersectClips(a: Clip, b: Clip | null): Clip {
  return b ? { kind: 'intersection', clips: [a, b] } : a;
}

// Clips share their parts, so without this a chain of them would cost exponential time.
const boundsOfClips = new WeakMap<Clip, Rect | null>();

export function clipBounds(clip: Clip): Rect | null {
  if (clip.kind === 'path') return clip.path.bounds;
  return getOrCreate(boundsOfClips, clip, () => {
    if (clip.kind === 'transform') return transformRect(clip.transform, clipBounds(clip.clip));
    const parts = clip.clips.map(clipBounds);
    return parts.length === 0 ? null : parts.reduce(clip.kind === 'union' ? union : intersection);
  });
}

export function clipContains(clip: Clip, x: number, y: number): boolean {
  if (clip.kind === 'path') return fillContains(clip.path, clip.rule, x, y);
  if (clip.kind === 'transform') {
    const inverse = invert(clip.transform);
    const local = inverse && transformPoint(inverse, x, y);
    return local !== null && clipContains(clip.clip, local.x, local.y);
  }
  const contains = (part: Clip): boolean => clipContains(part, x, y);
  return clip.kind === 'union' ? clip.clips.some(contains) : clip.clips.every(contains);
}
