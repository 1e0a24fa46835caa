// ISO 32000-1, 7.3: https://opensource.adobe.com/dc-acrobat-sdk-docs/pdfstandards/PDF32000_2008.pdf
import { clamp } from '../../core/values.js';
import type { Rect } from '../../geometry/rect.js';

/** Readers take no larger number, and none with an exponent. */
const LARGEST = 2 ** 31 - 1;

export function pdfNumber(value: number): string {
  const short = Number(clamp(value || 0, -LARGEST, LARGEST).toPrecision(7));
  return Math.abs(short) >= 1e-6 || short === 0 ? String(short) : short.toFixed(15);
}

export const pdfNumbers = (values: readonly number[]): string => values.map(pdfNumber).join(' ');
export const pdfBox = ({ x, y, width, height }: Rect): string => `[${pdfNumbers([x, y, x + width, y + height])}]`;

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
/** The UTF-16 units of a text, each with so many digits. */
export const hexUnits = (text: string, digits = 4): string =>
  text.replace(/./gs, (unit) => hex(unit.charCodeAt(0), digits));

/** Strings are written in hexadecimal, so that no text can end one. */
export const pdfAscii = (text: string): string => `<${hexUnits(text, 2)}>`;
export const pdfText = (text: string): string => `<feff${hexUnits(text)}>`;

/** The bytes of operators or of an object, which hold nothing but ASCII. */
export const bytesOf = (syntax: string): Uint8Array => new TextEncoder().encode(syntax);
