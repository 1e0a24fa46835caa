import { InvalidArgumentError } from 'commander';
import type { Limits, Options } from '../index.js';

function numberOf(text: string): number {
  return text.trim() === '' ? Number.NaN : Number(text);
}

function checked<T>(value: T, holds: boolean, expected: string): T {
  if (!holds) throw new InvalidArgumentError(`It must be ${expected}.`);
  return value;
}

export function parseNumberFlag(text: string): number {
  return checked(numberOf(text), !Number.isNaN(numberOf(text)), 'a number');
}

export function parsePositive(text: string): number {
  return checked(numberOf(text), numberOf(text) > 0, 'a number above 0');
}

export function parseCount(text: string): number {
  return checked(numberOf(text), Number.isInteger(numberOf(text)) && numberOf(text) > 0, 'a whole number above 0');
}

/** A size as it was given. How many pixels an inch has depends on other flags. */
export interface Length {
  readonly value: number;
  readonly isInches: boolean;
  readonly text: string;
}

/** https://www.w3.org/TR/css-values-4/#absolute-lengths */
const UNITS_AN_INCH: Record<string, number> = { in: 1, cm: 2.54, mm: 25.4, q: 101.6, pt: 72, pc: 6 };

export function parseLength(given: string): Length {
  const text = given.trim().replace(/\s*px$/i, '');
  const unit = /(in|cm|mm|q|pt|pc)$/i.exec(text)?.[0] ?? '';
  const value = numberOf(text.slice(0, text.length - unit.length)) / (UNITS_AN_INCH[unit.toLowerCase()] ?? 1);
  return checked(
    { value, isInches: unit !== '', text },
    value > 0,
    'a number of pixels above 0, or a length such as 210mm',
  );
}

/** Each time that the flag is given adds a list, with commas between its values. */
export function collectLengths(text: string, earlier: Length[][] = []): Length[][] {
  return [...earlier, text.split(',').map(parseLength)];
}

export function collectFactors(text: string, earlier: Length[][] = []): Length[][] {
  return [...earlier, text.split(',').map((one) => ({ value: parsePositive(one), isInches: false, text: one.trim() }))];
}

/** Also takes the units that SVG has for them, as in `1.5s` and `200ms`. */
export function parseSeconds(text: string, expected = 'seconds'): number {
  const seconds = numberOf(text.replace(/m?s$/, '')) / (text.endsWith('ms') ? 1000 : 1);
  return checked(seconds, seconds >= 0, `${expected}, such as 1.5 or 200ms`);
}

export function parseTime(text: string): number | 'end' {
  return text === 'end' ? text : parseSeconds(text, '"end" or seconds');
}

export function parseArea(text: string): Options['area'] {
  const numbers = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map(numberOf);
  const [x, y, width, height] = numbers;
  const isValid = numbers.length === 4 && numbers.every(Number.isFinite) && width > 0 && height > 0;
  return checked({ x, y, width, height }, isValid, 'X,Y,WIDTH,HEIGHT, with a size above 0');
}

export function choiceOfFormat(...formats: string[]): (text: string) => string {
  return (text) => {
    const format = text.toLowerCase().replace('jpg', 'jpeg').replace(/^tif$/, 'tiff');
    return checked(format, formats.includes(format), `one of ${formats.join(', ')}`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function collectLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [name, value = ''] = text.split('=');
  return checked({ ...earlier, [name]: numberOf(value) }, numberOf(value) >= 0, 'NAME=NUMBER');
}
