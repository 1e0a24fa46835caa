import type { Diagnostic } from '../../core/diagnostics.js';
import { concatBytes } from '../../formats/bytes.js';
import { checkEncodeOptions, type EncodeOptions } from '../../formats/encode.js';
import type { Size } from '../../geometry/rect.js';
import { type Options, requireOption, type Source } from '../options.js';
import { PDF_SETTINGS, type PdfSettings } from '../output/pdf-options.js';
import { renderPdf } from '../output/render-pdf.js';
import { streamPng } from '../output/stream-png.js';
import { render } from '../render.js';
import { chooseFormat, PICTURE_FORMATS, type PictureFormat } from './formats.js';
import { encodeIcon } from './icon.js';
import { type Content, filesOf, type Output, pathOf, writeOutput } from './output-file.js';
import { type FileName, refuseToReplace, refuseWarnings } from './safeguards.js';
import { started } from './started.js';

export interface ExportOptions extends Options {
  /** Called as the work goes on, with the rows of a large PNG or the frames of an animation. */
  onProgress?: (done: number, total: number) => void;
  /** Makes any warning an error of the code `warning`, which leaves the output as it was. */
  strict?: boolean;
  /** Files that the output must not replace, besides a source that is a URL: paths, URLs or descriptors. */
  protect?: readonly FileName[];
}

export interface ExportPictureOptions extends ExportOptions, EncodeOptions, PdfSettings {
  /** The default follows the file's extension, and is PNG where there is none. */
  format?: PictureFormat;
  /** The sides of the square pictures in an ICO. The default is the given size, or else 16, 32, 48 and 256. */
  sizes?: readonly number[];
}

export interface ExportedPicture {
  /** In pixels, or in points for a PDF. */
  width: number;
  height: number;
  /** The size of each page, where a list of documents was given. */
  pages?: Size[];
  warnings: Diagnostic[];
}

/** `warnings` is complete once the content has been read. */
export interface EncodedDocument extends ExportedPicture {
  content: Content;
}

/** Up to this many pixels, a PNG is small enough to be handed on whole. */
const SMALL_PICTURE = 1 << 22;

export function requireOptions(options: unknown): void {
  requireOption(typeof options === 'object' && options !== null, 'The options', 'an object', options);
}

async function encodeStill(
  sources: Source | readonly Source[],
  format: PictureFormat,
  options: ExportPictureOptions,
): Promise<EncodedDocument> {
  const isList = Array.isArray(sources);
  const ofPdf = isList ? 'several documents' : PDF_SETTINGS.find((name) => options[name] !== undefined);
  requireOption(ofPdf === undefined || format === 'pdf', `With ${ofPdf}, the format`, 'pdf', format);
  const source = sources as Source;
  if (format === 'ico') return encodeIcon(source, options);
  requireOption(options.sizes === undefined, 'With sizes, the format', 'ico', format);
  requireOption(options.colors === undefined || format === 'png', 'With colors, the format', 'png or ico', format);
  if (format === 'pdf') {
    const { bytes, pages, ...page } = await renderPdf(sources, options);
    return { ...page, ...(isList && { pages }), content: bytes };
  }
  if (format === 'png' && options.colors === undefined) {
    const png = await streamPng(source, options);
    const { width, height, warnings } = png;
    return { width, height, warnings, content: await (width * height > SMALL_PICTURE ? started(png) : bytesOf(png)) };
  }
  const { width, height, warnings, encode } = await render(source, options);
  return { width, height, warnings, content: await encode(format, options) };
}

export async function bytesOf(content: Content): Promise<Uint8Array> {
  if (content instanceof Uint8Array) return content;
  const parts = [];
  for await (const part of content) parts.push(part);
  return parts.length === 1 ? parts[0] : concatBytes(parts);
}

/** Draws a document and encodes it. */
export async function encodeDocument(
  source: Source | readonly Source[],
  format: PictureFormat,
  options: ExportPictureOptions,
): Promise<EncodedDocument> {
  checkEncodeOptions(options);
  const encoded = await encodeStill(source, format, options);
  const { content, warnings } = encoded;
  if (!options.strict) return encoded;
  async function* checkedAtTheEnd(strips: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    yield* strips;
    refuseWarnings(warnings);
  }
  refuseWarnings(warnings);
  return content instanceof Uint8Array ? encoded : { ...encoded, content: checkedAtTheEnd(content) };
}

/**
 * Draws a document into a file or a stream. A file is replaced only once all of it is there. A list of documents
 * makes the pages of a PDF.
 *
 * @example await exportPicture(new URL('file:///art/logo.svg'), 'logo.png', { width: 1200 });
 */
export async function exportPicture(
  source: Source | readonly Source[],
  output: Output,
  options: ExportPictureOptions = {},
): Promise<ExportedPicture> {
  requireOptions(options);
  const path = pathOf(output);
  const format = chooseFormat(PICTURE_FORMATS, options.format, path);
  refuseToReplace(source, options.protect, filesOf(output));
  const { content, ...picture } = await encodeDocument(source, format, options);
  await writeOutput(output, content);
  return picture;
}
