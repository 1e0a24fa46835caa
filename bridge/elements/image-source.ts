import { EncodedImage } from '../../formats/images/encoded-image.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, type Size } from '../../geometry/rect.js';
import type { ImageContent } from '../../gvt/image-node.js';
import type { ElementReader } from '../build/element-reader.js';
import { fragmentOf } from '../resources/data-url.js';
import { IMAGE } from '../resources/resource-kinds.js';
import { SvgImage } from './svg-image.js';
import { type AspectRatio, fitViewBox, parseAspectRatio } from './view-box.js';

export interface LoadedImage {
  readonly size: Size;
  /** With no `aspectRatio`, an SVG image follows its own. */
  place(box: Rect, aspectRatio: AspectRatio | undefined): Pick<ImageContent, 'source' | 'sourceTransform'>;
}

const HARD_EDGED = new Set(['optimizespeed', 'pixelated', 'crisp-edges']);
const NOTHING = { source: null, sourceTransform: IDENTITY };

/** Fits an image into a box, as the element's `preserveAspectRatio` and `image-rendering` say. */
export function placeImage(reader: ElementReader, image: LoadedImage | undefined, box: Rect): ImageContent {
  return {
    ...(image && hasArea(box) ? image.place(box, reader.parsed('preserveAspectRatio', parseAspectRatio)) : NOTHING),
    viewport: box,
    smooth: !HARD_EDGED.has(reader.style.imageRendering),
  };
}

/** The picture that a URL names, by default the element's `href`, once it has arrived. */
export function loadImage({ element, context }: ElementReader, href = element.href): LoadedImage | undefined {
  const loaded = href ? context.references.load(element, href, IMAGE) : undefined;
  if (!href || !loaded) return undefined;
  if (!(loaded instanceof EncodedImage)) return new SvgImage(context, loaded, fragmentOf(href));
  if (loaded.isCutOff) context.warn('bad-resource', 'The image is cut off; only its start is drawn', element);
  loaded.onDamage = (reason) => context.warn('bad-resource', `Cannot draw the image: ${reason}`, element);
  const size = rect(0, 0, loaded.width, loaded.height);
  return {
    size,
    place: (box, aspectRatio) => ({ source: loaded, sourceTransform: fitViewBox(size, box, aspectRatio) }),
  };
}
