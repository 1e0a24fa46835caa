import { encodeIco, LARGEST_ICON } from '../../formats/ico.js';
import { requireOption, type Source } from '../options.js';
import { render } from '../render.js';
import type { EncodedDocument, ExportPictureOptions } from './export-picture.js';

/** What Windows and browsers ask of an icon most. */
const DEFAULT_SIZES = [16, 32, 48, 256];

function sizesOf({ sizes, width, height }: ExportPictureOptions): { width: number; height: number }[] {
  const side = width ?? height;
  if (!sizes && side !== undefined) return [{ width: side, height: height ?? side }];
  const sides = sizes ?? DEFAULT_SIZES;
  const isValid = Array.isArray(sides) && sides.length > 0 && sides.every((one) => one > 0);
  requireOption(isValid, 'sizes', 'an array of numbers above 0', sizes);
  return [...new Set(sides)].sort((a, b) => a - b).map((one) => ({ width: one, height: one }));
}

/** Draws a document afresh at each size, so that small ones are sharp and media queries can simplify them. */
export async function encodeIcon(source: Source, options: ExportPictureOptions): Promise<EncodedDocument> {
  const sizes = sizesOf(options);
  const largest = sizes[sizes.length - 1];
  const longest = Math.max(largest.width, largest.height);
  requireOption(longest <= LARGEST_ICON, 'The size of an icon', `at most ${LARGEST_ICON} pixels`, longest);
  const pictures = [];
  for (const size of sizes) pictures.push(await render(source, { ...options, ...size, dpi: undefined }));
  const pngs = await Promise.all(pictures.map(({ encode }) => encode('png', { ...options, dpi: undefined })));
  const warnings = new Map(pictures.flatMap((one) => one.warnings).map((one) => [JSON.stringify(one), one]));
  const { width, height } = pictures[pictures.length - 1];
  return { width, height, warnings: [...warnings.values()], content: encodeIco(pngs) };
}
