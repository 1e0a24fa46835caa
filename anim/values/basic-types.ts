import { type Color, formatColor } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { type ColorContext, parseColor } from '../../css/values/color.js';
import {
  parseAngle,
  parseFraction,
  parseLength,
  parseNumber,
  parsePixels,
  type UnitContext,
} from '../../css/values/numeric.js';
import { listItems, parseEach } from '../../css/values/syntax.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { polylinePath } from '../../geometry/shapes.js';
import { type AnimatedType, distanceBetween, type Form, fixedValue, formatAmount, type Value } from './value.js';

export const DISCRETE: AnimatedType = { isDiscrete: true, parse: fixedValue };

/** Takes only the text that a pattern matches in full. */
export function keywordType(pattern: string): AnimatedType {
  const valid = new RegExp(`^(?:${pattern})$`);
  return { isDiscrete: true, parse: (text) => (valid.test(text) ? fixedValue(text) : undefined) };
}

const unitOf = (text: string): string => /[\d.]([a-z]*)$/i.exec(text)?.[1] ?? '';

const noDistance = (): number => Number.NaN;

function numbersValue(numbers: readonly number[], round = false): Value {
  const format = (amounts: readonly number[]): string =>
    amounts.map((amount) => formatAmount(round ? Math.round(amount) : amount)).join(' ');
  return { form: { key: `numbers ${numbers.length}`, format }, numbers };
}

/** `complete` checks a list's length, and fills in what may be left out. */
function numbersType(complete: (numbers: number[]) => number[] | undefined, round = false): AnimatedType {
  return {
    parse(text) {
      const given = parseNumberList(text);
      const numbers = given && complete(given);
      return numbers && numbersValue(numbers, round);
    },
  };
}

const single = (numbers: number[]): number[] | undefined => (numbers.length === 1 ? numbers : undefined);
const pair = ([first, second = first, extra]: number[]): number[] | undefined =>
  first === undefined || extra !== undefined ? undefined : [first, second];

const NUMBER_FORM: Form = { ...numbersValue([0]).form, parser: parseNumber, build: (numbers) => numbers[0] };

export const NUMBER: AnimatedType = {
  parse(text) {
    const amount = parseFraction(text);
    return amount === undefined ? undefined : { form: NUMBER_FORM, numbers: [amount] };
  },
};
export const INTEGER = numbersType(single, true);
export const NUMBER_PAIR = numbersType(pair);
export const INTEGER_PAIR = numbersType(pair, true);
export const NUMBER_LIST: AnimatedType = { ...numbersType((numbers) => numbers), distance: noDistance };

export function pointsType(isClosed: boolean): AnimatedType {
  const build = (numbers: readonly number[]): unknown =>
    numbers.length < 4 ? undefined : polylinePath(numbers, isClosed);
  return {
    distance: noDistance,
    parse(text) {
      const numbers = parseNumberList(text);
      if (!numbers || numbers.length % 2) return undefined;
      return { form: { ...numbersValue(numbers).form, parser: polylinePath, build }, numbers };
    },
  };
}

const FOUR_NUMBERS = numbersType((numbers) => (numbers.length === 4 ? numbers : undefined));
export const RECT: AnimatedType = {
  parse: (text) => (text.endsWith(',') ? undefined : FOUR_NUMBERS.parse(text)),
  distance: noDistance,
};

/** Also takes some keywords, which are not mixed. */
export function orKeyword(type: AnimatedType, isKeyword: (text: string) => boolean): AnimatedType {
  return { ...type, parse: (text) => type.parse(text) ?? (isKeyword(text) ? fixedValue(text) : undefined) };
}

export const ANGLE: AnimatedType = {
  parse(text) {
    const degrees = parseAngle(text);
    const unit = unitOf(text);
    const format = ([amount]: readonly number[]): string => formatAmount(amount / (parseAngle(`1${unit}`) ?? 1)) + unit;
    return degrees === undefined ? undefined : { form: { key: 'angle', format }, numbers: [degrees] };
  },
};

export interface LengthOptions {
  readonly list?: boolean;
  /** Whether a negative result is shown as 0. */
  readonly nonNegative?: boolean;
  /** Gives what 100% is, where that does not wait for the layout. */
  basis?(): number | undefined;
}

/** A length is two numbers, pixels and percent. It is written in the unit of the nearer end, while that can say it. */
export function lengthType(units: UnitContext, { list, nonNegative, basis }: LengthOptions = {}): AnimatedType {
  const writerFor = (item: string): ((px: number, percent: number) => string) => {
    const unit = unitOf(item);
    const size = parseLength(`1${unit}`, units)?.px;
    return (px, percent) => {
      if (nonNegative && px <= 0 && percent <= 0) return '0';
      if (percent === 0 && !(px === 0 && item.endsWith('%')))
        return size ? formatAmount(px / size) + unit : formatAmount(px);
      if (px === 0) return `${formatAmount(percent)}%`;
      const whole = basis?.();
      if (!whole || !size) return `calc(${formatAmount(percent)}% + ${formatAmount(px)}px)`;
      const total = Math.max(px + (percent * whole) / 100, nonNegative ? 0 : -Infinity);
      return item.endsWith('%') ? `${formatAmount((total * 100) / whole)}%` : formatAmount(total / size) + unit;
    };
  };
  const pixelsOf = (numbers: readonly number[]): number | undefined =>
    numbers[1] !== 0 ? undefined : nonNegative ? Math.max(0, numbers[0]) : numbers[0];
  return {
    distance: list ? noDistance : undefined,
    parse(text) {
      const items = list ? (text ? listItems(text) : []) : [text];
      const lengths = parseEach(items, (item) => parseLength(item, units));
      if (!lengths) return undefined;
      const writers = items.map(writerFor);
      // Other units are measured again for each copy that `use` makes.
      const isPlain = !list && /[\d.](px)?$/.test(text);
      const form: Form = {
        parser: parsePixels,
        build: isPlain ? pixelsOf : undefined,
        key: `lengths ${items.length}`,
        format: (numbers) => writers.map((write, index) => write(numbers[2 * index], numbers[2 * index + 1])).join(' '),
      };
      const numbers = lengths.flatMap(({ px, percent }) => [px, percent]);
      return { form, numbers };
    },
  };
}

function colorOf(numbers: readonly number[]): Color {
  const channel = (index: number): number => Math.round(clamp(numbers[index], 0, 255));
  return { r: channel(0), g: channel(1), b: channel(2), a: clamp(numbers[3], 0, 1) };
}

const COLOR_FORM: Form = {
  key: 'color',
  format: (numbers) => formatColor(colorOf(numbers)),
  parser: parseColor,
  build: colorOf,
};

export function colorType(context: ColorContext & { readonly currentColor: Color }): AnimatedType {
  return {
    distance: (a, b) => distanceBetween(a, b, 3),
    parse(text) {
      const parsed = parseColor(text, context);
      const color = parsed === 'currentcolor' ? context.currentColor : parsed;
      return color && { form: COLOR_FORM, numbers: [color.r, color.g, color.b, color.a] };
    },
  };
}

/** A number that is not part of a name, a hash or a URL. */
const FREE_NUMBER = /(?<![\w#./-])([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)/i;

/** For an attribute that only an extension knows: a colour, or else any text, whose numbers move if the rest is alike. */
export function guessedType(colors: AnimatedType): AnimatedType {
  return {
    parse(text) {
      const color = colors.parse(text);
      if (color) return color;
      const parts = text.split(FREE_NUMBER);
      const between = parts.filter((_, index) => index % 2 === 0);
      const form: Form = {
        key: between.map((part) => part.replace(/[\s,]+/g, '')).join('\0'),
        format: (numbers) =>
          between.map((part, index) => (index > 0 ? formatAmount(numbers[index - 1]) : '') + part).join(''),
      };
      return { form, numbers: parts.filter((_, index) => index % 2 === 1).map(Number) };
    },
  };
}
