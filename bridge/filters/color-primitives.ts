import { type Color, fade } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { ATTRIBUTES, TRANSFER_FUNCTION } from '../../dom/attributes.js';
import type { Operation } from '../../gvt/filter/operations.js';
import { hueRotation, LUMINANCE_TO_ALPHA, saturation } from './color-matrices.js';
import type { PrimitiveReader } from './primitive-reader.js';

/** The operation that leaves its input as it is. */
const unchanged = (input: number): Operation => ({ kind: 'merge', inputs: [input] });

export function floodColorOf(primitive: PrimitiveReader): Color {
  return fade(primitive.color(primitive.style.floodColor), primitive.style.floodOpacity);
}

export function feFlood(primitive: PrimitiveReader): Operation {
  return { kind: 'flood', inputs: [], color: floodColorOf(primitive) };
}

export function feMerge(primitive: PrimitiveReader): Operation {
  return { kind: 'merge', inputs: primitive.childrenNamed('feMergeNode').map((node) => node.input()) };
}

export function feBlend(primitive: PrimitiveReader): Operation {
  const [top, bottom] = [primitive.input(), primitive.input('in2')];
  const mode = primitive.keywordOf(ATTRIBUTES.feBlend.mode);
  if (mode === 'plus-lighter') return { kind: 'composite', inputs: [top, bottom], operator: 'lighter' };
  return mode === 'normal' ? { kind: 'merge', inputs: [bottom, top] } : { kind: 'blend', inputs: [top, bottom], mode };
}

export function feComposite(primitive: PrimitiveReader): Operation {
  const inputs = [primitive.input(), primitive.input('in2')];
  const operator = primitive.keywordOf(ATTRIBUTES.feComposite.operator);
  if (operator === 'over') return { kind: 'merge', inputs: inputs.reverse() };
  if (operator !== 'arithmetic') return { kind: 'composite', inputs, operator };
  const { k1, k2, k3, k4 } = ATTRIBUTES.feComposite;
  return { kind: 'arithmetic', inputs, k: [k1, k2, k3, k4].map((k) => primitive.numberOf(k)) };
}

export function feColorMatrix(primitive: PrimitiveReader): Operation {
  const inputs = [primitive.input()];
  const type = primitive.keywordOf(ATTRIBUTES.feColorMatrix.type);
  if (type === 'luminanceToAlpha') return { kind: 'color-matrix', inputs, matrix: LUMINANCE_TO_ALPHA };
  const values = primitive.numbers('values');
  const count = type === 'matrix' ? 20 : 1;
  if (values?.length !== count) {
    if (values) primitive.warn('bad-value', `values has ${values.length} numbers, where ${type} needs ${count}`);
    return unchanged(inputs[0]);
  }
  const matrix = type === 'matrix' ? values : type === 'saturate' ? saturation(values[0]) : hueRotation(values[0]);
  return { kind: 'color-matrix', inputs, matrix };
}

export function feComponentTransfer(primitive: PrimitiveReader): Operation {
  const tables = ['feFuncR', 'feFuncG', 'feFuncB', 'feFuncA'].map((name) => {
    const reader = primitive.childrenNamed(name).at(-1);
    const transfer = reader && transferFunctionOf(reader);
    if (!transfer) return null;
    // Each table takes as much memory as some elements do.
    primitive.context.userAgent.budget.spend('elements', 4, primitive.element);
    return Array.from({ length: 256 }, (_, level) => Math.round(255 * clamp(transfer(level / 255) || 0, 0, 1)));
  });
  return { kind: 'transfer', inputs: [primitive.input()], tables };
}

function transferFunctionOf(reader: PrimitiveReader): ((value: number) => number) | undefined {
  const type = reader.keywordOf(TRANSFER_FUNCTION.type);
  if (type === 'linear') {
    const [slope, intercept] = [reader.numberOf(TRANSFER_FUNCTION.slope), reader.numberOf(TRANSFER_FUNCTION.intercept)];
    return (value) => slope * value + intercept;
  }
  if (type === 'gamma') {
    const [amplitude, exponent] = [
      reader.numberOf(TRANSFER_FUNCTION.amplitude),
      reader.numberOf(TRANSFER_FUNCTION.exponent),
    ];
    const offset = reader.numberOf(TRANSFER_FUNCTION.offset);
    return (value) => amplitude * value ** exponent + offset;
  }
  const table = type === 'table' || type === 'discrete' ? reader.numbers('tableValues') : undefined;
  if (!table?.length) return undefined;
  const last = table.length - 1;
  if (type === 'discrete') return (value) => table[Math.min(last, Math.floor(value * table.length))];
  return (value) => {
    const below = Math.floor(value * last);
    return table[below] + (value * last - below) * (table[Math.min(last, below + 1)] - table[below]);
  };
}
