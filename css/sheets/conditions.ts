import type { Size } from '../../geometry/rect.js';
import { type Longhand, longhandNamed, shorthandNamed } from '../properties/table.js';
import type { ColorScheme } from '../values/color.js';
import { DEFAULT_UNITS, parseNumber, parsePixels } from '../values/numeric.js';
import { parseFunction, splitTopLevel, words } from '../values/syntax.js';

export interface Media {
  readonly viewport: Size;
  readonly colorScheme: ColorScheme;
}

const DEEPEST_CONDITION = 32;

export function matchesMedia(queries: string, media: Media): boolean {
  const test = (term: string): boolean => term === 'all' || term === 'screen' || matchesFeature(term, media);
  return splitTopLevel(queries.toLowerCase(), ',').some(
    (query) => query === '' || holds(query.replace(/^only\s/, ''), test),
  );
}

export function isSupported(condition: string): boolean {
  return holds(condition, (term) => {
    const [, name = '', value = ''] = /^([\w-]+)\s*:(.*)$/s.exec(term) ?? [];
    const longhand = longhandNamed(name.toLowerCase());
    if (!longhand) return name.startsWith('--') || shorthandNamed(name)?.expand(value.trim()) !== undefined;
    return accepts(longhand, value.trim());
  });
}

export function accepts({ type, initial }: Longhand, value: string): boolean {
  const { fontSize, rootFontSize, viewport } = DEFAULT_UNITS;
  const context = {
    fontSize,
    rootFontSize,
    viewport,
    colorScheme: 'light',
    inherited: initial,
    fromAttribute: false,
  } as const;
  return type.parse(value, context) !== undefined;
}

/** Evaluates `not`, `and`, `or` and brackets, and leaves the terms between them to `test`. */
function holds(condition: string, test: (term: string) => boolean, depth = 0): boolean {
  const items = words(condition);
  if (depth > DEEPEST_CONDITION) return false;
  if (items[0] === 'not') return !holds(items.slice(1).join(' '), test, depth + 1);
  const operand = (item: string): boolean => holds(item, test, depth + 1);
  if (items[1] === 'and') return items.filter((item) => item !== 'and').every(operand);
  if (items[1] === 'or') return items.filter((item) => item !== 'or').some(operand);
  const bracket = parseFunction(condition.trim());
  return bracket?.name === '' ? operand(bracket.body) : test(condition.trim());
}

function matchesFeature(term: string, { viewport: { width, height }, colorScheme }: Media): boolean {
  const features = new Map<string, number | string>(
    Object.entries({
      width,
      height,
      'aspect-ratio': width / height,
      orientation: width > height ? 'landscape' : 'portrait',
      color: 8,
      hover: 'hover',
      pointer: 'fine',
      'prefers-color-scheme': colorScheme,
      'prefers-reduced-motion': 'no-preference',
      'prefers-contrast': 'no-preference',
      'forced-colors': 'none',
    }),
  );
  const comparison = term
    .replace(/^min-(.*):/, '$1>=')
    .replace(/^max-(.*):/, '$1<=')
    .replace(':', '=');
  const parts = comparison.split(/([<>]=?|=)/).map((part) => part.trim());
  if (parts.length === 1) return !['none', 'no-preference', undefined].includes(features.get(term) as string);
  const operandOf = (text: string): number | string => {
    const [above, below = '1'] = text.split('/');
    return (
      features.get(text) ??
      ((parsePixels(above, DEFAULT_UNITS, 0) ?? Number.NaN) / (parseNumber(below) ?? 1) ||
        (Number(text) === 0 ? 0 : text))
    );
  };
  return parts.every((operator, i) => {
    if (i % 2 === 0) return true;
    const [left, right] = [operandOf(parts[i - 1]), operandOf(parts[i + 1])];
    if (typeof left !== typeof right) return false;
    return (
      (operator.includes('=') && left === right) ||
      (operator[0] === '<' && left < right) ||
      (operator[0] === '>' && left > right)
    );
  });
}
