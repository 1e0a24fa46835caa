import type { Diagnostic } from '../../core/diagnostics.js';
import { checkEncodeOptions, type EncodeOptions } from '../../formats/encode.js';
import { timelineOf } from '../frames.js';
import type { Options, Source } from '../options.js';
import { renderPdf } from '../output/render-pdf.js';
import { streamPng } from '../output/stream-png.js';
import { render } from '../render.js';
import { chooseFormat, PICTURE_FORMATS, type PictureFormat } from './formats.js';
import { type Content, type Output, pathOf, writeOutput } from './output-file.js';
import { started } from './started.js';

export interface ExportOptions extends Omit<Options, 'time'> {
  /** Seconds on the document's timeline, or `end` for the state in which its animations leave it. */
  time?: number | 'end';
  /** Called as the work goes on, with the rows of a large PNG or the frames of an animation. */
  onProgress?: (done: number, total: number) => void;
}

export interface ExportPictureOptions extends ExportOptions, EncodeOptions {
  /** The default follows the file's extension, and is PNG where there is none. */
  format?: PictureFormat;
}

export interface ExportedPicture {
  /** In pixels, or in points for a PDF. */
  width: number;
  height: number;
  warnings: Diagnostic[];
}

/** The options with a time of `end` turned into seconds. */
export async function withTimeResolved<T extends ExportOptions>(
  source: Source,
  { time, ...rest }: T,
): Promise<Omit<T, 'time'> & { time?: number }> {
  return { ...rest, time: time === 'end' ? (await timelineOf(source, rest)).end : time };
}

/** Draws a document and encodes it. `warnings` is complete once the content has been read. */
export async function encodeDocument(
  source: Source,
  format: PictureFormat,
  options: ExportPictureOptions,
): Promise<ExportedPicture & { content: Content }> {
  checkEncodeOptions(options);
  const still = await withTimeResolved(source, options);
  if (format === 'pdf') {
    const { bytes, ...page } = await renderPdf(source, still);
    return { ...page, content: bytes };
  }
  if (format === 'png') {
    const png = await streamPng(source, still);
    return { width: png.width, height: png.height, warnings: png.warnings, content: await started(png) };
  }
  const { width, height, warnings, encode } = await render(source, still);
  return { width, height, warnings, content: await encode(format, options) };
}

/**
 * Draws a document into a file or a stream. A file is replaced only once all of it is there.
 *
 * @example await exportPicture(new URL('file:///art/logo.svg'), 'logo.png', { width: 1200 });
 */
export async function exportPicture(
  source: Source,
  output: Output,
  options: ExportPictureOptions = {},
): Promise<ExportedPicture> {
  const format = chooseFormat(PICTURE_FORMATS, options.format, pathOf(output));
  const picture = await encodeDocument(source, format, options);
  await writeOutput(output, picture.content);
  return { width: picture.width, height: picture.height, warnings: picture.warnings };
}
