import type { LoadedImage } from '../../html/paint/image-layers.js';
import type { ElementReader } from '../build/element-reader.js';
import { loadImage, placeImage } from '../elements/image-source.js';
import { SvgImage } from '../elements/svg-image.js';

const STRETCH = { align: null, slice: false };

/** The picture at a URL as CSS shows it, once that has arrived. */
export function loadPicture(reader: ElementReader, url: string): LoadedImage | undefined {
  const image = loadImage(reader, url);
  if (!image) return undefined;
  const isDrawing = image instanceof SvgImage;
  return {
    natural: isDrawing ? image.natural : { ...image.size, ratio: image.size.width / image.size.height },
    stretchedTo: (box) => ({
      ...placeImage(reader, undefined, box),
      ...image.place(box, isDrawing && image.hasViewBox ? undefined : STRETCH),
    }),
  };
}
