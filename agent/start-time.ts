import { isAnimationElement } from '../bridge/animation/smil/animation-element.js';
import type { BridgeContext } from '../bridge/bridge-context.js';
import { ElementReader } from '../bridge/build/element-reader.js';
import { resolveTransform } from '../bridge/effects/transform.js';
import { TulisError } from '../core/errors.js';
import type { SourceElement } from '../dom/source-element.js';
import { isInvertible } from '../geometry/matrix.js';
import { PathMeasure } from '../geometry/path-measure.js';
import { hasArea } from '../geometry/rect.js';
import { ShapeNode } from '../gvt/shape-node.js';
import type { Options } from './options.js';

/** The `time` option in seconds, by what is known of the document now. */
export function secondsOf(context: BridgeContext, time: Options['time'] = 0): number {
  return time === 'end' ? context.getAnimationEngine().getTimeline().end : time;
}

/** Enough to find one, where a chart has thousands of animated marks. */
const MOST_EXAMINED = 64;
const SHAPES = /^(path|rect|circle|ellipse|line|polyline|polygon)$/;

/** Warns where a still at time 0 lacks something that an animation then brings in, as ECharts' bars grow from nothing. */
export function warnOfHiddenStart(context: BridgeContext): void {
  const engine = context.getAnimationEngine();
  const targets = animatedElements(context);
  const stride = Math.ceil(targets.length / MOST_EXAMINED);
  const hidden = targets.filter((target, index) => index % stride === 0 && isHidden(context, target));
  if (hidden.length === 0) return;
  try {
    const { end } = engine.getTimeline();
    if (!(end > 0 && end < Infinity)) return;
    engine.setCurrentTime(end);
    engine.sample();
    const shown = hidden.find((target) => !isHidden(context, target));
    const cure = `to draw the end of the animation, give the time "end" (--time end)`;
    if (shown)
      context.warn('hidden-at-start', `This ${shown.localName} is hidden at time 0 and appears later; ${cure}`, shown);
  } catch (error) {
    // The picture needs none of this, so a timeline that is too intricate to follow must not fail it.
    if (!(error instanceof TulisError && error.limit === 'animationIntervals')) throw error;
  } finally {
    engine.setCurrentTime(0);
    engine.sample();
  }
}

function animatedElements(context: BridgeContext): SourceElement[] {
  const engine = context.getAnimationEngine();
  const targets = new Set<SourceElement>();
  for (const { effect } of engine.getAnimations()) if (effect?.target) targets.add(context.sourceOf(effect.target));
  if (engine.documentRoot.children.size > 0) {
    context.document.root.walk((element) => {
      const target = isAnimationElement(element) && engine.targetOf(element);
      if (target) targets.add(target);
    });
  }
  return [...targets];
}

function isHidden(context: BridgeContext, element: SourceElement): boolean {
  const builder = context.getGVTBuilder();
  const style = context.styles.styleOf(element);
  if (style.opacity === 0 || style.visibility !== 'visible' || style.display === 'none') return true;
  const root = builder.sceneOf(context.document.root)?.instance;
  if (!root) return false;
  if (!SHAPES.test(element.localName)) {
    // Only a shape is cheap to build again.
    return !isInvertible(resolveTransform(new ElementReader(context, element, style, root.viewport)));
  }
  const node = builder.buildElement(element, root)?.node;
  if (!node) return false;
  return !hasArea(node.boundsInParent) || (node instanceof ShapeNode && paintsNothing(node));
}

function paintsNothing({ path, style: { fill, fillOpacity, stroke, strokeOpacity, pen } }: ShapeNode): boolean {
  if (fill && fillOpacity > 0 && hasArea(path.bounds)) return false;
  if (!stroke || strokeOpacity === 0 || pen.width === 0) return true;
  if (pen.dashes.length !== 2) return false;
  // A line that is drawn in starts with all of it in one gap.
  const [dash, gap] = pen.dashes;
  const phase = ((pen.dashOffset % (dash + gap)) + dash + gap) % (dash + gap);
  return phase >= dash * 0.999 && phase + 0.98 * PathMeasure.of(path).length <= dash + gap;
}
