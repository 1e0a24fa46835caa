import type { Bitmap } from '../../core/bitmap.js';
import type { Diagnostic } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';
import { concatBytes } from '../../formats/bytes.js';
import { encodePng, PNG_SIGNATURE, pngChunk, pngHeader } from '../../formats/png.js';
import { filterRows, PixelCompressor } from '../../formats/png-rows.js';
import { pngWithResolution } from '../../formats/resolution.js';
import type { Size } from '../../geometry/rect.js';
import { platform } from '../../platform/index.js';
import type { Bytes } from '../../platform/platform.js';
import { StaticRenderer } from '../../renderer/static-renderer.js';
import { letMemoryGo } from '../event-loop.js';
import { Job } from '../job.js';
import { aimRenderer } from '../layout.js';
import { type Options, requireOption, type Source } from '../options.js';
import { buildStill } from './scene.js';

/** A picture of up to this many pixels is painted in one pass. */
const ONE_PASS = 16 * 2 ** 20;
const STRIP_PIXELS = 2 * 2 ** 20;
/** Even one row of a wider picture is too much for a strip. */
const WIDEST = STRIP_PIXELS;

export interface StreamOptions extends Options {
  /** The zlib level, from 0 to 9. The default is a faster method that suits drawings. */
  compression?: number;
  /** Called after each strip is painted. */
  onProgress?: (rowsDone: number, rows: number) => void;
}

/** The bytes of a PNG, which are painted as they are asked for. It can be read once. */
export interface PngStream extends AsyncIterable<Bytes> {
  readonly width: number;
  readonly height: number;
  readonly warnings: Diagnostic[];
}

/**
 * Draws a document as a PNG of any size, a strip at a time. A faulty document rejects before there is any byte.
 *
 * @example await pipeline(await streamPng(svg, { width: 20_000 }), createWriteStream('poster.png'));
 */
export async function streamPng(source: Source, options: StreamOptions = {}): Promise<PngStream> {
  const job = new Job(source, options);
  const { compression, onProgress } = options;
  const isLevel = compression === undefined || (Number.isInteger(compression) && compression >= 0 && compression <= 9);
  requireOption(isLevel, 'compression', 'a whole number from 0 to 9', compression);
  requireOption(onProgress === undefined || typeof onProgress === 'function', 'onProgress', 'a function', onProgress);
  const { context, root, layout } = await buildStill(job, source, options);
  const { width, height } = layout;
  const { limits } = job.budget;
  const fits = width * height <= Math.min(ONE_PASS, limits.outputPixels);
  const rows = fits ? height : Math.max(1, Math.floor(Math.min(STRIP_PIXELS, limits.outputPixels) / width));
  try {
    job.budget.check('streamedPixels', width * height);
    job.budget.check('outputPixels', width * rows);
    if (width > WIDEST) throw new TulisError('encoding-failed', `A streamed PNG can be at most ${WIDEST} pixels wide`);
  } catch (error) {
    context.dispose();
    throw error;
  }

  async function* paint(): AsyncGenerator<Bitmap> {
    const renderer = new StaticRenderer(job.rendererOptions);
    try {
      renderer.setTree(root);
      aimRenderer(renderer, layout, options);
      let done = 0;
      for (const strip of renderer.paintStrips(width, height, rows)) {
        done += strip.height;
        onProgress?.(done, height);
        yield strip;
        if (done < height) await letMemoryGo();
      }
    } finally {
      renderer.dispose();
      context.dispose();
    }
  }

  let isRead = false;
  return {
    width,
    height,
    warnings: job.log.entries,
    async *[Symbol.asyncIterator]() {
      if (isRead) throw new TulisError('disposed', 'This PNG stream has been read already');
      isRead = true;
      const parts = fits ? encodeWhole(paint(), options) : encodeStrips(paint(), layout, options);
      for await (const part of parts) yield platform.handOver(part);
    },
  };
}

async function* encodeWhole(
  only: AsyncIterable<Bitmap>,
  { compression, dpi }: StreamOptions,
): AsyncGenerator<Uint8Array> {
  for await (const whole of only) yield pngWithResolution(await encodePng(whole, compression), dpi);
}

async function* encodeStrips(
  strips: AsyncIterable<Bitmap>,
  size: Size,
  { compression: level, dpi }: StreamOptions,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array[] = [pngWithResolution(concatBytes([PNG_SIGNATURE, pngHeader(size.width, size.height)]), dpi)];
  for await (const parts of level === undefined ? compressQuickly(strips, size) : compressAt(level, strips)) {
    if (parts.length === 0) continue;
    yield concatBytes([...head, pngChunk('IDAT', ...parts)]);
    head = [];
  }
  yield pngChunk('IEND');
}

async function* compressQuickly(strips: AsyncIterable<Bitmap>, { height }: Size): AsyncGenerator<Uint8Array[]> {
  const compressor = new PixelCompressor(height);
  for await (const strip of strips) yield compressor.write(strip);
}

async function* compressAt(level: number, strips: AsyncIterable<Bitmap>): AsyncGenerator<Uint8Array[]> {
  async function* filtered(): AsyncGenerator<Uint8Array> {
    for await (const strip of strips) yield filterRows(strip);
  }
  for await (const part of platform.compression.deflateParts(filtered(), level)) yield [part];
}
