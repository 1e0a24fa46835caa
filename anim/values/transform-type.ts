import { parseTransformAttribute } from '../../css/values/transform.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import {
  type AnimatedType,
  distanceBetween,
  type Form,
  fixedValue,
  formatAmount,
  formatValue,
  zeroLike,
} from './value.js';

type Completion = (numbers: number[]) => number[] | undefined;

const angleOnly: Completion = (numbers) => (numbers.length === 1 ? numbers : undefined);

const COMPLETIONS = new Map<string, Completion>([
  ['translate', ([x, y = 0, ...rest]) => (rest.length > 0 ? undefined : [x, y])],
  ['scale', ([x, y = x, ...rest]) => (rest.length > 0 ? undefined : [x, y])],
  ['rotate', (numbers) => (numbers.length === 1 ? [numbers[0], 0, 0] : numbers.length === 3 ? numbers : undefined)],
  ['skewX', angleOnly],
  ['skewY', angleOnly],
]);

/** The values of an `animateTransform` of one `type`, or `undefined` where there is no such type. */
export function transformType(name: string): AnimatedType | undefined {
  const complete = COMPLETIONS.get(name);
  if (!complete) return undefined;
  const form: Form = { key: name, format: (numbers) => `${name}(${numbers.map(formatAmount).join(' ')})` };
  const type: AnimatedType = {
    parse(text) {
      const given = parseNumberList(text);
      const numbers = given?.length ? complete(given) : undefined;
      return numbers && { form, numbers };
    },
    distance: (a, b) => distanceBetween(a, b, name === 'rotate' ? 1 : undefined),
    parseBase: (text) => fixedValue(text !== 'none' && parseTransformAttribute(text) ? text : ''),
    stack: (under, value) => {
      const list = formatValue(under);
      return fixedValue(list ? `${list} ${formatValue(value)}` : formatValue(value));
    },
    // SVG leaves this undefined. Chromium starts from the first step under it, if that is of the same type.
    startFor(under, to) {
      const [, first, body] = /^(\w+)\s*\(([^)]*)\)/.exec(formatValue(under)) ?? [];
      return (first === name && type.parse(body)) || zeroLike(to);
    },
  };
  return type;
}
