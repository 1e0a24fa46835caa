import type { SourceDocument } from '../../dom/source-document.js';
import { decodeText } from '../../dom/xml/decode-text.js';
import { type EncodedImage, openImage } from '../../formats/images/encoded-image.js';
import type { ResourceKind } from './document-loader.js';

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

export const IMAGE: ResourceKind<EncodedImage | SourceDocument> = {
  name: 'image',
  pixelBytes: (image) => ('width' in image ? image.width * image.height * 4 : 0),
  decode(bytes, url, loader) {
    const image = openImage(bytes, loader.codecs, loader.budget);
    if (image) return image.load();
    const looksLikeXml = bytes[0] === 0x1f || bytes.subarray(0, 256).includes(0x3c);
    const document = looksLikeXml ? loader.parseDocument(bytes, url) : undefined;
    if (!document?.root.is('svg')) throw new Error('it is not a PNG, JPEG, GIF, WebP, AVIF, BMP, ICO or SVG');
    return document;
  },
};
