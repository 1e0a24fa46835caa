import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { PictureFormat, PoolJobOptions } from '../index.js';
import { type DocumentFlags, plainOptionsFrom } from './document-flags.js';
import { type PdfFlags, pdfSettingsFrom } from './pdf-flags.js';
import { warnOfFlag } from './report.js';
import type { ReportFlags } from './results.js';
import { iconSizeOf, namesSize, type OutputSize, oneSizeOf, sizesOf } from './sizes.js';

export interface RenderFlags extends DocumentFlags, ReportFlags, PdfFlags {
  output?: string;
  format?: PictureFormat;
  quality?: number;
  compression?: number;
  colors?: number;
  dither: boolean;
  time?: number | 'end';
  watch?: boolean;
  outDir?: string;
  name?: string;
  jobs?: number;
  timeout?: number;
  queue?: string;
  queueName?: string;
}

export const PICTURE_FORMATS: readonly PictureFormat[] = ['png', 'jpeg', 'webp', 'avif', 'tiff', 'ico', 'pdf'];

export function formatOfName(name = ''): PictureFormat | undefined {
  const extension = extname(name).slice(1).toLowerCase();
  return PICTURE_FORMATS.find((format) => format === ({ jpg: 'jpeg', tif: 'tiff' }[extension] ?? extension));
}

/** The format of the outputs, where the flags tell it. */
export const formatOf = ({ format, output, name }: RenderFlags): PictureFormat | undefined =>
  format ?? formatOfName(output ?? name);

/** The sizes at which each input is drawn: several only where the outputs' names tell them apart. */
export function renderSizesOf(flags: RenderFlags): OutputSize[] {
  const format = formatOf(flags);
  if (namesSize(flags.output ?? flags.name)) return sizesOf(flags, format === 'pdf');
  if (format === 'ico') return [iconSizeOf(flags)];
  const example = flags.outDir === undefined ? "-o 'icon-{width}.png'" : "--name '{name}-{width}'";
  return [
    oneSizeOf(
      flags,
      `for several sizes, put {width}, {height} or {scale} into the name, as in ${example}`,
      format === 'pdf',
    ),
  ];
}

/** All but the size and the extensions. */
export async function renderOptionsFrom(flags: RenderFlags): Promise<PoolJobOptions> {
  const { quality, compression, colors, dither, time, strict } = flags;
  const format = formatOf(flags);
  return {
    ...(await plainOptionsFrom(flags, format === 'pdf')),
    ...pdfSettingsFrom(flags),
    format,
    quality,
    compression,
    colors,
    dither,
    time,
    strict,
  };
}

/** `-d` is the resolution to rsvg-convert, and the output file to Batik's rasterizer. */
export function checkOutDir({ outDir, output, name, queue }: RenderFlags): void {
  const needsFolder = name !== undefined ? '--name' : queue !== undefined ? '--queue' : undefined;
  if (outDir === undefined && needsFolder) throw new Error(`${needsFolder} needs --out-dir FOLDER`);
  if (outDir === undefined) return;
  const meant = /^\d+(\.\d+)?$/.test(outDir) ? 'a resolution, use --dpi' : formatOfName(outDir) && 'one file, use -o';
  const advice = meant ? `; for ${meant} ${outDir}` : '';
  if (output !== undefined) throw new Error(`-d, --out-dir cannot be used with -o, --output${advice}`);
  const isSpeltOut = process.argv.some((word) => word.startsWith('--out-dir'));
  if (meant && !isSpeltOut && !existsSync(outDir)) warnOfFlag(`-d makes a folder named ${outDir}${advice}`);
}
