import { extname } from 'node:path';
import { TulisError } from '../../core/errors.js';
import type { ImageFormat } from '../../formats/encode.js';
import { requireOneOf } from '../options.js';

export type PictureFormat = ImageFormat | 'pdf';
/** `frames` is one numbered PNG for each frame. */
export type AnimationFormat = 'gif' | 'apng' | 'webp' | 'mp4' | 'webm' | 'frames';

/** For each format, the extensions that mean it. The first format is the default. */
type FormatTable<Format extends string> = Readonly<Record<Format, readonly string[]>>;

export const PICTURE_FORMATS: FormatTable<PictureFormat> = {
  png: ['.png'],
  jpeg: ['.jpg', '.jpeg'],
  webp: ['.webp'],
  avif: ['.avif'],
  tiff: ['.tif', '.tiff'],
  ico: ['.ico'],
  pdf: ['.pdf'],
};

export const ANIMATION_FORMATS: FormatTable<AnimationFormat> = {
  gif: ['.gif'],
  apng: ['.png', '.apng'],
  webp: ['.webp'],
  mp4: ['.mp4'],
  webm: ['.webm'],
  frames: [],
};

/** The format that was asked for, or else the one that a file's name implies. */
export function chooseFormat<Format extends string>(
  table: FormatTable<Format>,
  asked: Format | undefined,
  path = '',
): Format {
  if (typeof asked === 'string' && Object.hasOwn(table, asked)) return asked;
  const formats = Object.keys(table) as Format[];
  requireOneOf('format', asked, ...formats);
  const extension = extname(path).toLowerCase();
  const format = formats.find((one) => extension === '' || table[one].includes(extension));
  if (format) return format;
  const known = formats.flatMap((one) => table[one]).join(', ');
  throw new TulisError(
    'bad-option',
    `Cannot tell the format from "${extension}": use one of ${known}, or name the format`,
  );
}
