import { getOrCreate } from '../../core/collections.js';
import { basicShapePath } from '../../css/values/basic-shape.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import { IDENTITY, multiply } from '../../geometry/matrix.js';
import { hasArea, unitSquareTo } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Clip, intersectClips, pathClip, transformClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { referenceBoxOf, resolveTransform } from './transform.js';
import { usesBoundingBox, viewportKey } from './units.js';

const CLIP_EVERYTHING: Clip = { kind: 'union', clips: [] };

/** The clip that the `clip-path` of `holder` gives `user`. They differ when a `clipPath` is itself clipped. */
export function resolveClip(holder: ElementReader, user: ElementInstance): Clip | null {
  const { clipPath } = holder.style;
  if (!clipPath) return null;
  if (!('url' in clipPath)) {
    const box = referenceBoxOf(user, clipPath.box);
    const { shape } = clipPath;
    return pathClip(
      shape ? basicShapePath(shape, box) : rectPath(box),
      shape && 'rule' in shape ? shape.rule : 'nonzero',
    );
  }
  const { references, dependencies } = user.context;
  const element = references.findOfKind(holder.element, clipPath.url, 'clipPath');
  if (!element) return null;
  const reader = new ElementReader(user.context, element, references.watch(element), user.viewport);
  const clip = references.enter(element, () => {
    const box = usesBoundingBox(reader, ATTRIBUTES.clipPath.clipPathUnits) ? user.boundingBox() : undefined;
    if (box !== undefined && !hasArea(box)) return CLIP_EVERYTHING;
    const content = dependencies.share(element, viewportKey(user.viewport), () =>
      outlineOfNode(user.context.getGVTBuilder().buildContent(element, user, { clipping: true })),
    );
    const transform = multiply(resolveTransform(reader), box ? unitSquareTo(box) : IDENTITY);
    return intersectClips(transformClip(transform, content ?? CLIP_EVERYTHING), resolveClip(reader, user));
  });
  if (clip) user.context.userAgent.budget.check('elements', partCount(clip), element);
  return clip ?? null;
}

const partCounts = new WeakMap<Clip, number>();

/** How many outlines a clip has once the parts that it shares are expanded. */
function partCount(clip: Clip): number {
  if (clip.kind === 'path') return 1;
  if (clip.kind === 'transform') return partCount(clip.clip);
  return getOrCreate(partCounts, clip, () => clip.clips.reduce((sum, part) => sum + partCount(part), 0));
}

/** The region that a node's shapes cover, in its parent's space. */
function outlineOfNode(node: GraphicsNode): Clip | null {
  if (!node.visible || !node.boundsInParent) return null;
  let outline: Clip | null = null;
  if (node instanceof ShapeNode) outline = pathClip(node.path, node.style.fillRule, node.style.antialias);
  if (node instanceof CompositeGraphicsNode) {
    const clips = node.children.flatMap((child) => outlineOfNode(child) ?? []);
    outline = clips.length > 1 ? { kind: 'union', clips } : (clips[0] ?? null);
  }
  return outline && transformClip(node.transform, intersectClips(outline, node.effects.clip));
}
