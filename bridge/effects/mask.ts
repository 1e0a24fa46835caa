import type { CssImage } from '../../css/values/image.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { hasArea, unitSquareTo } from '../../geometry/rect.js';
import { type Mask, NO_EFFECTS } from '../../gvt/effects.js';
import { ofLayer } from '../../html/paint/backgrounds.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { compositeLayers, HIDE_EVERYTHING, imageMask } from './mask-layers.js';
import { readRegion, usesBoundingBox, viewportKey } from './units.js';

/** Each layer is painted inside those above it, which takes about as much stack as this many levels of nesting. */
const LAYER_DEPTH = 8;

/** The masks that the `mask` properties give an element. They multiply. */
export function resolveMasks(user: ElementInstance): readonly Mask[] {
  const { maskImage: images, maskComposite } = user.style;
  if (!images?.some(Boolean)) return NO_EFFECTS.masks;
  user.context.userAgent.budget.check('depth', images.length * LAYER_DEPTH, user.element);
  const layers = images.map((image, layer): readonly Mask[] => {
    if (!image) return [HIDE_EVERYTHING];
    if (!namesElement(image)) return [imageMask(user, image, layer)];
    const chain = chainOf(user, user, layer, true) ?? [];
    // On its own, a reference that leads to no mask is ignored.
    return chain.length > 0 || images.length === 1 ? chain : [HIDE_EVERYTHING];
  });
  return layers.reduceRight((below, top, layer) => compositeLayers(top, below, ofLayer(maskComposite, layer)));
}

const namesElement = (image: CssImage | null | undefined): image is CssImage & { kind: 'url' } =>
  image?.kind === 'url' && !image.url.startsWith('data:') && image.url.includes('#');

/**
 * A `mask` element, and those that it is itself masked by. Gives `undefined` for masks that lead into a cycle. Of those,
 * only the first of the chain applies.
 */
function chainOf(holder: ElementReader, user: ElementInstance, layer = 0, isFirst = false): Mask[] | undefined {
  const image = holder.style.maskImage?.[layer];
  const maskMode = ofLayer(holder.style.maskMode, layer);
  const { references, dependencies } = user.context;
  const element = namesElement(image) ? references.findOfKind(holder.element, image.url, 'mask') : undefined;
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
