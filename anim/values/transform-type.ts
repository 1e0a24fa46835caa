import { attributeStep, parseTransformAttribute } from '../../css/values/transform.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import {
  type AnimatedType,
  distanceBetween,
  type Form,
  formatAmount,
  formatValue,
  type Value,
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

/** A list of steps, which is mixed with nothing. */
function listValue(matrix: Matrix, format: () => string): Value {
  return { form: { key: 'transform list', format, parser: parseTransformAttribute, build: () => matrix }, numbers: [] };
}

const matrixOf = ({ form, numbers }: Value): Matrix => (form.build?.(numbers) as Matrix | undefined) ?? IDENTITY;

/** The values of an `animateTransform` of one `type`, or `undefined` where there is no such type. */
export function transformType(name: string): AnimatedType | undefined {
  const complete = COMPLETIONS.get(name);
  if (!complete) return undefined;
  const form: Form = {
    key: name,
    format: (numbers) => `${name}(${numbers.map(formatAmount).join(' ')})`,
    parser: parseTransformAttribute,
    build: (numbers) => attributeStep(name, numbers),
  };
  const type: AnimatedType = {
    parse(text) {
      const given = parseNumberList(text);
      const numbers = given?.length ? complete(given) : undefined;
      return numbers && { form, numbers };
    },
    distance: (a, b) => distanceBetween(a, b, name === 'rotate' ? 1 : undefined),
    parseBase(text) {
      const matrix = text !== 'none' && parseTransformAttribute(text);
      return listValue(matrix || IDENTITY, () => (matrix ? text : ''));
    },
    stack: (under, value) =>
      listValue(multiply(matrixOf(under), matrixOf(value)), () => `${formatValue(under)} ${formatValue(value)}`.trim()),
    // SVG leaves this undefined. Chromium starts from the first step under it, if that is of the same type.
    startFor(under, to) {
      const [, first, body] = /^(\w+)\s*\(([^)]*)\)/.exec(formatValue(under)) ?? [];
      return (first === name && type.parse(body)) || zeroLike(to);
    },
  };
  return type;
}
