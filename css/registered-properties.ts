// https://drafts.css-houdini.org/css-properties-values-api-1/#at-property-rule
import { clamp } from '../core/values.js';
import type { AtRule } from './sheets/rule-set.js';
import { type ColorContext, formatCssColor, parseColor } from './values/color.js';
import { parseImage } from './values/image.js';
import {
  DEFAULT_UNITS,
  formatLength,
  parseAngle,
  parseLength,
  parseNumber,
  parseTime,
  type UnitContext,
} from './values/numeric.js';
import { formatNumber, listItems, parseEach, splitTopLevel, unquote, words } from './values/syntax.js';

export interface RegisteredProperty {
  readonly syntax: string;
  readonly inherits: boolean;
  readonly initial: string | undefined;
}

export type Registry = ReadonlyMap<string, RegisteredProperty>;

type Context = UnitContext & ColorContext;
type Compute = (text: string, context: Context) => string | undefined;

const withUnit = (value: number | undefined, unit: string): string | undefined =>
  value === undefined ? undefined : formatNumber(value) + unit;

const lengthOrPercentage: Compute = (text, context) => {
  const length = parseNumber(text) ? undefined : parseLength(text, context);
  return length && (length.px === 0 && text.includes('%') ? withUnit(length.percent, '%') : formatLength(length));
};

const DATA_TYPES = new Map<string, Compute>(
  Object.entries<Compute>({
    '<number>': (text) => withUnit(parseNumber(text), ''),
    '<integer>': (text) => (/^[+-]?\d+$|\(/.test(text) ? parseNumber(text)?.toFixed(0) : undefined),
    '<angle>': (text) => (parseNumber(text) === undefined ? withUnit(parseAngle(text), 'deg') : undefined),
    '<time>': (text) => withUnit(parseTime(text), 's'),
    '<length>': (text, context) => (text.includes('%') ? undefined : lengthOrPercentage(text, context)),
    '<percentage>': (text, context) => lengthOrPercentage(text, context)?.match(/^\S*%$/)?.[0],
    '<length-percentage>': lengthOrPercentage,
    '<color>': (text, context) => {
      const color = parseColor(text, context);
      return color && formatCssColor(color);
    },
    '<image>': (text, context) => parseImage(text, context) && text,
    '<custom-ident>': (text) => (/^-?[a-z_-][\w-]*$/i.test(text) ? text : undefined),
  }),
);

/** The computed value as text, or `undefined` where it does not fit the syntax. Other data types take any text. */
export function computeRegistered(syntax: string, text: string, context: Context): string | undefined {
  for (const alternative of syntax.split('|').map((part) => part.trim())) {
    const [type, multiplier] = /[+#]$/.test(alternative)
      ? [alternative.slice(0, -1), alternative.at(-1)]
      : [alternative];
    const compute =
      DATA_TYPES.get(type) ?? ((item: string) => (/^[<*]/.test(type) || item === type ? item : undefined));
    const items = multiplier === '+' ? words(text) : multiplier ? splitTopLevel(text, ',') : [text];
    const values = parseEach(items, (item) => compute(item, context));
    if (values?.length) return values.join(multiplier === '+' ? ' ' : ', ');
  }
  return undefined;
}

/** Gives text between two computed values, for `computeRegistered` to work out. Values of unlike types only switch. */
export function registeredMixer(
  syntax: string | undefined,
  from: string,
  to: string,
): ((share: number) => string) | undefined {
  if (syntax === undefined || syntax === '*') return undefined;
  const [starts, ends] = [listItems(from), listItems(to)];
  const separator = splitTopLevel(from, ',').length > 1 ? ', ' : ' ';
  const mix = (share: number): string =>
    starts
      .map((start, index) => {
        const end = ends[index];
        if (/^(calc|[\d.-])/.test(start)) return `calc(${start} * ${1 - share} + ${end} * ${share})`;
        const space = start.startsWith('rgb') && end.startsWith('rgb') ? 'srgb' : 'oklab';
        return `color-mix(in ${space}, ${start}, ${end} ${clamp(share, 0, 1) * 100}%)`;
      })
      .join(separator);
  const context = { ...DEFAULT_UNITS, colorScheme: 'light' } as const;
  return starts.length === ends.length && computeRegistered(syntax, mix(0.5), context) ? mix : undefined;
}

const registries = new WeakMap<readonly AtRule[], Registry>();

/** The `@property` rules among a document's at-rules. */
export function registryOf(
  rules: readonly AtRule[],
  { colorScheme }: ColorContext,
  onInvalid: (rule: AtRule) => void,
): Registry {
  const known = registries.get(rules);
  if (known) return known;
  const registry = new Map<string, RegisteredProperty>();
  for (const rule of rules) {
    if (rule.name !== 'property') continue;
    const [quoted, inherits, given] = ['syntax', 'inherits', 'initial-value'].map(
      (descriptor) => rule.declarations.findLast(({ name }) => name === descriptor)?.value,
    );
    const syntax = unquote(quoted ?? '').trim();
    const initial = given && computeRegistered(syntax, given, { ...DEFAULT_UNITS, colorScheme });
    if (rule.prelude.startsWith('--') && /^(true|false)$/.test(inherits ?? '') && (initial || syntax === '*')) {
      registry.set(rule.prelude, { syntax, inherits: inherits === 'true', initial });
    } else onInvalid(rule);
  }
  registries.set(rules, registry);
  return registry;
}
