import { SVG_NAMESPACE } from '../../../dom/namespaces.js';
import { SourceElement } from '../../../dom/source-element.js';
import type { Rect, Size } from '../../../geometry/rect.js';
import type { ImageContent } from '../../../gvt/image-node.js';
import { ElementReader } from '../../build/element-reader.js';
import { loadImage, placeImage } from '../../elements/image-source.js';

export interface HtmlImage {
  readonly size: Size;
  stretchedTo(box: Rect): ImageContent;
}

/** Loads an `img` as the SVG `image` that would look the same. */
export function loadHtmlImage({ context, element, style, viewport }: ElementReader): HtmlImage | undefined {
  const standIn = new SourceElement(element.document, SVG_NAMESPACE, 'image');
  Object.assign(standIn, { line: element.line, column: element.column });
  standIn.attributes.set('href', element.get('src') ?? '').set('preserveAspectRatio', 'none');
  const reader = new ElementReader(context, standIn, style, viewport);
  const image = loadImage(reader);
  return image && { size: image.size, stretchedTo: (box) => placeImage(reader, image, box) };
}
