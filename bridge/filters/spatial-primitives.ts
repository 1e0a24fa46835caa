import type { Point } from '../../geometry/matrix.js';
import type { Operation } from '../../gvt/filter/operations.js';
import { floodColorOf } from './color-primitives.js';
import { dropShadow } from './filter-functions.js';
import type { PrimitiveReader } from './primitive-reader.js';

const ZERO: Point = { x: 0, y: 0 };
const EDGE_MODES = ['none', 'duplicate', 'wrap'] as const;
const CHANNELS = ['R', 'G', 'B', 'A'] as const;

/** A pair of distances in user units. A negative one turns the effect off. */
function readRadii(primitive: PrimitiveReader, name: string, byDefault: number): Point {
  const radii = primitive.pair(name) ?? { x: byDefault, y: byDefault };
  if (radii.x >= 0 && radii.y >= 0) return primitive.toUserUnits(radii);
  primitive.warn('bad-value', `${name} must not be negative`);
  return ZERO;
}

function readOffset(primitive: PrimitiveReader, byDefault: number): Point {
  return primitive.toUserUnits({ x: primitive.number('dx') ?? byDefault, y: primitive.number('dy') ?? byDefault });
}

export function feGaussianBlur(primitive: PrimitiveReader): Operation {
  const edgeMode = primitive.keyword('edgeMode', ...EDGE_MODES) ?? 'none';
  return { kind: 'blur', inputs: [primitive.input()], deviation: readRadii(primitive, 'stdDeviation', 0), edgeMode };
}

export function feOffset(primitive: PrimitiveReader): Operation {
  return { kind: 'offset', inputs: [primitive.input()], by: readOffset(primitive, 0) };
}

export function feDropShadow(primitive: PrimitiveReader): Operation {
  return dropShadow(
    (operation) => primitive.addStep(operation, false),
    primitive.input(),
    readOffset(primitive, 2),
    readRadii(primitive, 'stdDeviation', 2),
    floodColorOf(primitive),
  );
}

export function feMorphology(primitive: PrimitiveReader): Operation {
  const dilate = primitive.keyword('operator', 'erode', 'dilate') === 'dilate';
  return { kind: 'morphology', inputs: [primitive.input()], radius: readRadii(primitive, 'radius', 0), dilate };
}

export function feTile(primitive: PrimitiveReader): Operation {
  return { kind: 'tile', inputs: [primitive.input()] };
}

export function feDisplacementMap(primitive: PrimitiveReader): Operation {
  const scale = primitive.number('scale') ?? 0;
  const channel = (name: string): number => CHANNELS.indexOf(primitive.keyword(name, ...CHANNELS) ?? 'A');
  return {
    kind: 'displace',
    inputs: [primitive.input(), primitive.input('in2')],
    scale: primitive.toUserUnits({ x: scale, y: scale }),
    xChannel: channel('xChannelSelector'),
    yChannel: channel('yChannelSelector'),
  };
}

export function feConvolveMatrix(primitive: PrimitiveReader): Operation {
  const inputs = [primitive.input()];
  const given = primitive.pair('order') ?? { x: 3, y: 3 };
  const order = { x: Math.trunc(given.x), y: Math.trunc(given.y) };
  const kernel = primitive.numbers('kernelMatrix') ?? [];
  const target = {
    x: Math.trunc(primitive.number('targetX') ?? order.x / 2),
    y: Math.trunc(primitive.number('targetY') ?? order.y / 2),
  };
  if (order.x < 1 || order.y < 1 || kernel.length !== order.x * order.y) {
    primitive.warn('bad-value', `kernelMatrix has ${kernel.length} numbers, for an order of ${order.x} by ${order.y}`);
    return { kind: 'merge', inputs: [] };
  }
  if (target.x < 0 || target.y < 0 || target.x >= order.x || target.y >= order.y) {
    primitive.warn('bad-value', 'targetX and targetY must lie inside the kernel');
    return { kind: 'merge', inputs: [] };
  }
  primitive.context.userAgent.budget.spend('elements', kernel.length >> 6, primitive.element);
  const sum = kernel.reduce((total, weight) => total + weight);
  const divisor = primitive.number('divisor') || (Math.abs(sum) < 1e-6 ? 1 : sum);
  return {
    kind: 'convolve',
    inputs,
    order,
    weights: kernel.map((weight) => weight / divisor),
    target,
    unit: primitive.kernelUnit(),
    bias: primitive.number('bias') ?? 0,
    edgeMode: primitive.keyword('edgeMode', ...EDGE_MODES) ?? 'duplicate',
    preserveAlpha: primitive.keyword('preserveAlpha', 'false', 'true') === 'true',
  };
}
