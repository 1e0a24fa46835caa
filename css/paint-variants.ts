import type { ComputedStyle } from './computed-style.js';
import type { Declaration } from './declaration.js';
import type { ValueContext } from './properties/property.js';
import { type Longhand, longhandNamed } from './properties/table.js';
import { DEFAULT_UNITS } from './values/numeric.js';

/**
 * What the marks of a chart differ in. No shorthand sets these and nothing is measured against them, so a style that
 * differs from another in these alone can be made from that one.
 */
const VARYING: ReadonlyMap<string, Longhand | undefined> = new Map(
  ['fill', 'stroke', 'opacity', 'fill-opacity', 'stroke-opacity', 'stop-color', 'stop-opacity', 'stroke-width']
    .concat('clip-path', 'filter')
    .map((name) => [name, longhandNamed(name)]),
);

/** Colours, numbers and local references, which mean the same wherever they stand. */
const ABSOLUTE = /^(?:#\w+|[\d.]+(?:px)?|(?:rgb|hsl)a?\([\d\s.,%/]*\)|url\(#[\w.:-]+\))$/;

const IN_CSS: ValueContext = { ...DEFAULT_UNITS, colorScheme: 'light', inherited: undefined, fromAttribute: false };
const IN_ATTRIBUTE: ValueContext = { ...IN_CSS, fromAttribute: true };

export const mayVary = (name: string): boolean => VARYING.has(name);

export function canVary({ name, value }: Declaration): boolean {
  return VARYING.has(name) && value.length < 200 && ABSOLUTE.test(value);
}

/** A style with some declarations that `canVary` on top, or `undefined` where one of them is invalid. */
export function varied(style: ComputedStyle, changes: readonly Declaration[]): ComputedStyle | undefined {
  const values = changes.map(({ name, value, fromAttribute }) =>
    VARYING.get(name)?.type.parse(value, fromAttribute ? IN_ATTRIBUTE : IN_CSS),
  );
  const indexOf = ({ name }: Declaration): number => (VARYING.get(name) as Longhand).index;
  return values.includes(undefined) ? undefined : style.withValues(changes.map(indexOf), values);
}
