export type GenericFamily = 'serif' | 'sansSerif' | 'monospace' | 'cursive' | 'fantasy';

/** The generic that each CSS keyword, and each browser's name for the system font, stands for. */
export const GENERIC_NAMES: ReadonlyMap<string, GenericFamily> = new Map<string, GenericFamily>([
  ['serif', 'serif'],
  ['sans-serif', 'sansSerif'],
  ['monospace', 'monospace'],
  ['cursive', 'cursive'],
  ['fantasy', 'fantasy'],
  ['system-ui', 'sansSerif'],
  ['math', 'serif'],
]);

/** Names that browsers know on some platforms only, and fontconfig's aliases. They count after a list's other names. */
export const LOOSE_GENERIC_NAMES: ReadonlyMap<string, GenericFamily> = new Map<string, GenericFamily>([
  ['ui-serif', 'serif'],
  ['ui-sans-serif', 'sansSerif'],
  ['ui-rounded', 'sansSerif'],
  ['ui-monospace', 'monospace'],
  ['-apple-system', 'sansSerif'],
  ['blinkmacsystemfont', 'sansSerif'],
  ['emoji', 'sansSerif'],
  ['sans', 'sansSerif'],
  ['sans-serif', 'sansSerif'],
  ['serif', 'serif'],
  ['mono', 'monospace'],
  ['monospace', 'monospace'],
]);

const ARIAL = ['Arial', 'Helvetica', 'Liberation Sans', 'Arimo', 'Nimbus Sans', 'Nimbus Sans L', 'FreeSans'];
const TIMES = [
  'Times New Roman',
  'Times',
  'Liberation Serif',
  'Tinos',
  'Nimbus Roman',
  'Nimbus Roman No9 L',
  'FreeSerif',
];
const COURIER = ['Courier New', 'Courier', 'Liberation Mono', 'Cousine', 'Nimbus Mono PS', 'Nimbus Mono L', 'FreeMono'];

/** Families whose characters have the same widths, so that one can stand in for another without moving a line. */
const METRIC_GROUPS: readonly (readonly string[])[] = [
  ARIAL,
  TIMES,
  COURIER,
  ['Arial Narrow', 'Liberation Sans Narrow'],
  ['Calibri', 'Carlito'],
  ['Cambria', 'Caladea'],
  ['Georgia', 'Gelasio'],
];

/** What a generic family means where the options do not say: the first of these that is there. */
export const GENERIC_CANDIDATES: Readonly<Record<GenericFamily, readonly string[]>> = {
  serif: [...TIMES, 'Noto Serif', 'DejaVu Serif'],
  sansSerif: [...ARIAL, 'Noto Sans', 'DejaVu Sans', 'Roboto', 'Open Sans'],
  monospace: ['Menlo', 'Consolas', 'DejaVu Sans Mono', ...COURIER, 'Noto Sans Mono', 'Noto Mono'],
  cursive: ['Comic Sans MS', 'Apple Chancery', 'Comic Neue', 'Z003'],
  fantasy: ['Impact', 'Papyrus'],
};

/** Family names match whatever their case and spaces. */
export const nameKey = (name: string): string => name.toLowerCase().replaceAll(' ', '');

export const metricGroupOf = (name: string): readonly string[] | undefined =>
  METRIC_GROUPS.find((group) => group.some((member) => nameKey(member) === nameKey(name)));

export const haveSameMetrics = (a: string, b: string): boolean => (metricGroupOf(a) ?? 0) === metricGroupOf(b);
