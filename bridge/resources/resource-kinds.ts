import type { SourceDocument } from '../../dom/source-document.js';
import { decodeText } from '../../dom/xml/decode-text.js';
import type { RasterImage } from '../../gvt/image-node.js';
import type { ResourceKind } from './document-loader.js';
import { rasterImageSize } from './image-header.js';

export const DOCUMENT: ResourceKind<SourceDocument> = {
  name: 'document',
  decode: (bytes, url, loader) => loader.parseDocument(bytes, url),
};

export const STYLE_SHEET: ResourceKind<{ text: string; url: URL }> = {
  name: 'style sheet',
  decode: (bytes, url, loader) => ({
    text: decodeText(bytes, loader.warn),
    url: url ?? new URL(`data:,${bytes.length}`),
  }),
};

export const IMAGE: ResourceKind<RasterImage | SourceDocument> = {
  name: 'image',
  decode(bytes, url, loader) {
    const size = rasterImageSize(bytes);
    if (size) {
      loader.budget.spend('imagePixels', size.width * size.height);
      return loader.codecs.decodeImage(bytes);
    }
    const looksLikeXml = bytes[0] === 0x1f || bytes.subarray(0, 256).includes(0x3c);
    const document = looksLikeXml ? loader.parseDocument(bytes, url) : undefined;
    if (!document?.root.is('svg')) throw new Error('it is not a PNG, JPEG, GIF, WebP or SVG');
    return document;
  },
};
