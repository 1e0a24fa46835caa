// The conversions of Web IDL, from whatever a script passes.
import { Fault } from './errors.js';

export function toUnrestricted(value: unknown): number {
  if (typeof value === 'bigint' || typeof value === 'symbol') throw new Fault('TypeError', 'The value is not a number');
  return Number(value);
}

export function toDouble(value: unknown): number {
  const number = toUnrestricted(value);
  if (!Number.isFinite(number)) throw new Fault('TypeError', 'The value is not a finite number');
  return number;
}

export const toFloat = (value: unknown): number => toDouble(Math.fround(toUnrestricted(value)));
export const toLong = (value: unknown): number => toUnrestricted(value) | 0;
export const toUnsignedLong = (value: unknown): number => toUnrestricted(value) >>> 0;
export const toUnsignedShort = (value: unknown): number => toUnrestricted(value) & 0xffff;

export function toText(value: unknown): string {
  if (typeof value === 'symbol') throw new Fault('TypeError', 'A symbol is not a string');
  return String(value);
}

export function toDictionary(value: unknown): Record<string, unknown> {
  if (value === undefined || value === null) return {};
  if (typeof value !== 'object' && typeof value !== 'function')
    throw new Fault('TypeError', 'The value is not an object');
  return value as Record<string, unknown>;
}

/** An optional number, such as a member of a dictionary. */
export function numberOr(value: unknown, otherwise: number): number {
  return value === undefined ? otherwise : toUnrestricted(value);
}

export function toInstance<T>(value: unknown, type: abstract new (...args: never[]) => T, name: string): T {
  if (value instanceof type) return value;
  throw new Fault('TypeError', `The value is not of type '${name}'`);
}
