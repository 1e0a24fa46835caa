import type { DocumentFlags } from './document-flags.js';
import type { Length } from './flag-values.js';
import { warnOfFlag } from './report.js';

/** One of the sizes at which each input is drawn. */
export interface OutputSize {
  readonly options: { width?: number; height?: number; scale?: number; sizes?: number[] };
  /** What stands for each in a name. */
  readonly labels: Readonly<Record<string, string | undefined>>;
}

const SIZE_FLAGS = ['width', 'height', 'scale'] as const;
const PLACEHOLDER = /\{(name|width|height|scale)\}/g;

export const isTemplate = (name: string | undefined): name is string => !!name?.match(PLACEHOLDER);

/** A PDF's `dpi` is only that of its rasterised parts: its page has 96 pixels an inch. */
export function pixelsOf(length: Length | undefined, { dpi = 96 }: DocumentFlags, isPage = false): number | undefined {
  return length && length.value * (length.isInches ? (isPage ? 96 : dpi) : 1);
}

/** The sizes that the flags list. A flag with one value gives it to all. */
export function sizesOf(flags: DocumentFlags, isPage = false): OutputSize[] {
  const lists = SIZE_FLAGS.map((name) => flags[name]?.flat() ?? []);
  const count = Math.max(1, ...lists.map(({ length }) => length));
  if (lists.some(({ length }) => length > 1 && length < count)) {
    throw new Error('--width, --height and --scale must list equally many values, or one for all');
  }
  const sizes = Array.from({ length: count }, (_, index): OutputSize => {
    const [width, height, scale] = lists.map((list): Length | undefined => list[index] ?? list[0]);
    return {
      options: { width: pixelsOf(width, flags, isPage), height: pixelsOf(height, flags, isPage), scale: scale?.value },
      labels: { width: width?.text, height: height?.text, scale: scale?.text },
    };
  });
  return [...new Map(sizes.map((size) => [JSON.stringify(size.labels), size])).values()];
}

/** For one output. A flag that is repeated keeps its last value, as other flags do. */
export function oneSizeOf(flags: DocumentFlags, advice: string, isPage = false): OutputSize {
  const last = { ...flags };
  for (const name of SIZE_FLAGS) {
    const given = flags[name] ?? [];
    if (given.some(({ length }) => length > 1)) throw new Error(`--${name} lists several sizes: ${advice}`);
    if (given.length > 1) warnOfFlag(`Only the last --${name} is used: ${advice}`);
    last[name] = given.slice(-1);
  }
  return sizesOf(last, isPage)[0];
}

/** Several sizes of an ICO go into one file. */
export function iconSizeOf(flags: DocumentFlags): OutputSize {
  const sizes = sizesOf(flags);
  if (sizes.length === 1) return sizes[0];
  const sides = sizes.map(({ options: { width, height = width } }) => {
    if (height === undefined || (width ?? height) !== height)
      throw new Error('The sizes of an ICO must be squares, as in --width 16,32,48');
    return height;
  });
  return { options: { sizes: sides }, labels: {} };
}

export const namesSize = (template: string | undefined): boolean => /\{(width|height|scale)\}/.test(template ?? '');

/** A file's name without its extension. */
export const stemOf = (name: string): string => name.replace(/(?<=.)(\.[^.]*)?(\.gz)?$/i, '');

export function fillTemplate(template: string, name: string, { labels }: OutputSize): string {
  return template.replace(PLACEHOLDER, (_, key: string) => {
    const label = key === 'name' ? name : labels[key];
    if (label === undefined) throw new Error(`{${key}} in a name stands for the value of --${key}, which is not given`);
    return label;
  });
}
