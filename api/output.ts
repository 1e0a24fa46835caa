export { type IdEntry, listIds } from '../agent/output/list-ids.js';
export type { PdfLength, PdfOptions, PdfSettings } from '../agent/output/pdf-options.js';
export { type Pdf, renderPdf } from '../agent/output/render-pdf.js';
export { type PngStream, type StreamOptions, streamPng } from '../agent/output/stream-png.js';
export type { PdfMetadata } from '../formats/pdf/metadata.js';
