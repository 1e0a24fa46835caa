import { ATTRIBUTES } from '../../dom/attributes.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { EMPTY_RECT, hasArea, unitSquareTo } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Mask, NO_EFFECTS } from '../../gvt/effects.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { readRegion, usesBoundingBox, viewportKey } from './units.js';

const HIDE_EVERYTHING: Mask = {
  content: new CompositeGraphicsNode(),
  contentTransform: IDENTITY,
  region: EMPTY_RECT,
  channel: 'alpha',
};

/** The masks that the `mask` of `holder` gives `user`: more than one when a `mask` is itself masked. */
export function resolveMasks(holder: ElementReader, user: ElementInstance): readonly Mask[] {
  return (holder.style.maskImage !== null && chainOf(holder, user, true)) || NO_EFFECTS.masks;
}

/** Gives `undefined` for masks that lead into a cycle. Of those, only the first of the chain applies. */
function chainOf(holder: ElementReader, user: ElementInstance, isFirst = false): Mask[] | undefined {
  const { maskImage, maskMode } = holder.style;
  const { references, dependencies } = user.context;
  const element = maskImage === null ? undefined : references.findOfKind(holder.element, maskImage, 'mask');
  if (!element) return [];
  return references.enter(element, (): Mask[] | undefined => {
    const reader = new ElementReader(user.context, element, references.watch(element), user.viewport);
    const region = readRegion(
      reader,
      usesBoundingBox(reader, ATTRIBUTES.mask.maskUnits) ? user.boundingBox() : undefined,
      ATTRIBUTES.mask,
    );
    const box = usesBoundingBox(reader, ATTRIBUTES.mask.maskContentUnits) ? user.boundingBox() : undefined;
    if (!region || (box !== undefined && !hasArea(box))) return [HIDE_EVERYTHING];
    const content = dependencies.share(element, viewportKey(user.viewport), () =>
      user.context.getGVTBuilder().buildContent(element, user),
    );
    const { maskType, colorInterpolation } = reader.style;
    const isAlpha = (maskMode === 'match-source' ? maskType : maskMode) === 'alpha';
    const channel = isAlpha ? 'alpha' : colorInterpolation === 'linearrgb' ? 'linear-luminance' : 'luminance';
    const own: Mask = { content, contentTransform: box ? unitSquareTo(box) : IDENTITY, region, channel };
    const further = chainOf(reader, user);
    return further || isFirst ? [own, ...(further ?? [])] : undefined;
  });
}
