import { EncodedImage } from '../../formats/images/encoded-image.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { hasArea, type Rect, type Size } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { ImageContent, RasterImage } from '../../gvt/image-node.js';
import { colorPaint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { ElementReader } from '../build/element-reader.js';
import { IMAGE } from '../resources/resource-kinds.js';
import { contentSize, declaredSize } from './document-size.js';
import { fitViewBox, readAspectRatio } from './view-box.js';

export interface LoadedImage {
  readonly source: RasterImage | GraphicsNode;
  readonly size: Size;
}

const HARD_EDGED = new Set(['optimizespeed', 'pixelated', 'crisp-edges']);

/** Fits an image into a box, as the element's `preserveAspectRatio` and `image-rendering` say. */
export function placeImage(reader: ElementReader, image: LoadedImage | undefined, box: Rect): ImageContent {
  const shown = image && hasArea(box) && hasArea(image.size) ? image : undefined;
  return {
    source: shown?.source ?? null,
    sourceTransform: shown ? fitViewBox({ x: 0, y: 0, ...shown.size }, box, readAspectRatio(reader)) : IDENTITY,
    viewport: box,
    smooth: !HARD_EDGED.has(reader.style.imageRendering),
  };
}

/** The picture that an element's `href` names, once it has arrived. */
export function loadImage({ element, context }: ElementReader): LoadedImage | undefined {
  const { href } = element;
  const loaded = href ? context.references.load(element, href, IMAGE) : undefined;
  if (!href || !loaded) return undefined;
  if (loaded instanceof EncodedImage) {
    if (loaded.isCutOff) context.warn('bad-resource', 'The image is cut off; only its start is drawn', element);
    loaded.onDamage = (reason) => context.warn('bad-resource', `Cannot draw the image: ${reason}`, element);
    return { source: loaded, size: { width: loaded.width, height: loaded.height } };
  }
  const fragment = href.includes('#') && !href.startsWith('data:') ? href.slice(href.indexOf('#') + 1) : '';
  return context.dependencies.share(loaded, fragment, () =>
    context.references.enter(loaded.root, () => {
      const inner = context.createSubBridgeContext(loaded, { isImage: true });
      inner.viewFragment = fragment;
      const drawing = inner.getGVTBuilder().buildImage(loaded.root);
      const size = declaredSize(inner, loaded.root) ?? contentSize(drawing);
      const frame = rectPath({ x: 0, y: 0, ...size });
      const source = new CompositeGraphicsNode();
      const { backgroundColor } = inner.styles.styleOf(loaded.root);
      if (typeof backgroundColor === 'object') source.add(new ShapeNode(frame, { fill: colorPaint(backgroundColor) }));
      if (drawing) source.add(drawing);
      source.setEffects({ clip: pathClip(frame) });
      return { source, size };
    }),
  );
}
