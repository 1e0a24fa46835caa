import type { PdfMetadata } from '../../formats/pdf/metadata.js';
import { type Rect, rect, type Size } from '../../geometry/rect.js';
import { type Options, requireOneOf, requireOption } from '../options.js';

/** A number of CSS pixels, or text with a unit, such as `210mm` or `8.5in`. */
export type PdfLength = number | string;

const PAPERS = {
  a0: ['841mm', '1189mm'],
  a1: ['594mm', '841mm'],
  a2: ['420mm', '594mm'],
  a3: ['297mm', '420mm'],
  a4: ['210mm', '297mm'],
  a5: ['148mm', '210mm'],
  a6: ['105mm', '148mm'],
  b4: ['250mm', '353mm'],
  b5: ['176mm', '250mm'],
  letter: ['8.5in', '11in'],
  legal: ['8.5in', '14in'],
  tabloid: ['11in', '17in'],
} as const;

/** The options that only a PDF has. */
export interface PdfSettings {
  /** The paper. By default each page has the size of its document. */
  page?: keyof typeof PAPERS | { width: PdfLength; height: PdfLength };
  /** Turns the paper. With `auto`, each page is turned to suit its document. */
  orientation?: 'portrait' | 'landscape' | 'auto';
  /** One length, or up to four as in CSS: `'20mm 10mm'`. */
  margin?: PdfLength;
  metadata?: PdfMetadata;
  /** `embed`, the default, gives text that can be selected and searched. `outline` gives only shapes. */
  text?: 'embed' | 'outline';
}

export const PDF_SETTINGS = ['page', 'orientation', 'margin', 'metadata', 'text'] as const;
const SIZES = ['width', 'height', 'maxWidth', 'maxHeight'] as const;
type SizeName = (typeof SIZES)[number];

export interface PdfOptions extends Omit<Options, SizeName>, Partial<Record<SizeName, PdfLength>>, PdfSettings {}

/** https://www.w3.org/TR/css-values-4/#absolute-lengths */
const UNITS_AN_INCH: Record<string, number> = { px: 96, in: 1, cm: 2.54, mm: 25.4, q: 101.6, pt: 72, pc: 6 };

function pixelsOf(name: string, length: unknown, mayBeZero = false): number {
  const [, number, unit = 'px'] =
    /^(\d+\.?\d*|\.\d+)\s*(px|in|cm|mm|q|pt|pc)?$/.exec(String(length).trim().toLowerCase()) ?? [];
  const pixels = typeof length === 'number' ? length : Number(number) * (96 / UNITS_AN_INCH[unit]);
  const isValid = Number.isFinite(pixels) && (pixels > 0 || (mayBeZero && pixels === 0));
  requireOption(
    isValid,
    name,
    `a number ${mayBeZero ? 'of 0 or more' : 'above 0'}, or a length such as "10mm"`,
    length,
  );
  return pixels;
}

/** The options with their sizes in pixels. */
export function inPixels(options: PdfOptions): Options & PdfSettings {
  const [width, height, maxWidth, maxHeight] = SIZES.map((name) =>
    options[name] === undefined ? undefined : pixelsOf(name, options[name]),
  );
  return { ...options, width, height, maxWidth, maxHeight };
}

export function checkMetadata(metadata: PdfMetadata = {}): void {
  requireOption(typeof metadata === 'object' && metadata !== null, 'metadata', 'an object', metadata);
  const texts = ['title', 'author', 'subject', 'keywords', 'creator', 'language'];
  const dates = ['creationDate', 'modificationDate'];
  for (const [key, value] of Object.entries(metadata)) {
    if (value === undefined) continue;
    requireOneOf('A key of metadata', key, ...texts, ...dates);
    if (dates.includes(key)) {
      const year = typeof value === 'string' || value?.getTime ? new Date(value).getUTCFullYear() : Number.NaN;
      requireOption(year >= 0 && year <= 9999, `metadata.${key}`, 'a date, such as "2030-01-31T12:00Z"', value);
    } else {
      const parts: unknown[] = key === 'keywords' ? [value].flat() : [value];
      requireOption(
        parts.every((part) => typeof part === 'string'),
        `metadata.${key}`,
        'text',
        value,
      );
    }
  }
}

function paperOf(page: PdfSettings['page']): Size | undefined {
  if (page === undefined) return undefined;
  const name = String(page).toLowerCase();
  const isCustom = typeof page === 'object' && page !== null;
  const choices = `one of ${Object.keys(PAPERS).join(', ')}, or a width and a height`;
  requireOption(isCustom || Object.hasOwn(PAPERS, name), 'page', choices, page);
  const [width, height] = isCustom ? [page.width, page.height] : PAPERS[name as keyof typeof PAPERS];
  return { width: pixelsOf('page.width', width), height: pixelsOf('page.height', height) };
}

/** Gives the size of a drawing's page, and its place there, in CSS pixels. */
export type PageLayout = (drawing: Size) => { page: Size; box: Rect };

/** Checks the options of the paper. */
export function pageLayoutOf(options: Options & PdfSettings): PageLayout {
  const { orientation, margin = 0 } = options;
  const paper = paperOf(options.page);
  requireOneOf('orientation', orientation, 'portrait', 'landscape', 'auto');
  requireOption(orientation === undefined || paper !== undefined, 'With orientation, page', 'a paper size', undefined);
  const sides = typeof margin === 'string' ? margin.trim().split(/\s*,\s*|\s+(?=[\d.+-])/) : [margin];
  requireOption(sides.length <= 4, 'margin', 'one to four lengths', margin);
  const [top, right = top, bottom = top, left = right] = sides.map((side) => pixelsOf('margin', side, true));
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = options;
  const largestScale = options.width || options.height || options.scale ? 1 : Number.POSITIVE_INFINITY;
  return ({ width, height }) => {
    if (!paper) {
      const page = { width: left + width + right, height: top + height + bottom };
      return { page, box: rect(left, top, width, height) };
    }
    const isLandscape = orientation === 'auto' ? width > height : orientation === 'landscape';
    const isTurned = orientation !== undefined && isLandscape !== paper.width > paper.height;
    const page = isTurned ? { width: paper.height, height: paper.width } : paper;
    const room = { width: page.width - left - right, height: page.height - top - bottom };
    requireOption(room.width > 0 && room.height > 0, 'margin', 'small enough to leave room on the page', margin);
    const scale = Math.min(
      room.width / width,
      room.height / height,
      maxWidth / width,
      maxHeight / height,
      largestScale,
    );
    const [x, y] = [left + (room.width - width * scale) / 2, top + (room.height - height * scale) / 2];
    return { page, box: rect(x, y, width * scale, height * scale) };
  };
}
