import type { Attribute } from '../../dom/attribute-declaration.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import type { Point } from '../../geometry/matrix.js';
import type { Operation } from '../../gvt/filter/operations.js';
import { floodColorOf } from './color-primitives.js';
import { dropShadow } from './filter-functions.js';
import type { PrimitiveReader } from './primitive-reader.js';

const ZERO: Point = { x: 0, y: 0 };

function readPair(primitive: PrimitiveReader, { name, initial }: Attribute): Point {
  return primitive.pair(name) ?? { x: Number(initial), y: Number(initial) };
}

/** A pair of distances in user units. A negative one turns the effect off. */
function readRadii(primitive: PrimitiveReader, attribute: Attribute): Point {
  const radii = readPair(primitive, attribute);
  if (radii.x >= 0 && radii.y >= 0) return primitive.toUserUnits(radii);
  primitive.warn('bad-value', `${attribute.name} must not be negative`);
  return ZERO;
}

function readOffset(primitive: PrimitiveReader, { dx, dy }: { dx: Attribute; dy: Attribute }): Point {
  return primitive.toUserUnits({ x: primitive.numberOf(dx), y: primitive.numberOf(dy) });
}

export function feGaussianBlur(primitive: PrimitiveReader): Operation {
  const edgeMode = primitive.keywordOf(ATTRIBUTES.feGaussianBlur.edgeMode);
  return {
    kind: 'blur',
    inputs: [primitive.input()],
    deviation: readRadii(primitive, ATTRIBUTES.feGaussianBlur.stdDeviation),
    edgeMode,
  };
}

export function feOffset(primitive: PrimitiveReader): Operation {
  return { kind: 'offset', inputs: [primitive.input()], by: readOffset(primitive, ATTRIBUTES.feOffset) };
}

export function feDropShadow(primitive: PrimitiveReader): Operation {
  return dropShadow(
    (operation) => primitive.addStep(operation, false),
    primitive.input(),
    readOffset(primitive, ATTRIBUTES.feDropShadow),
    readRadii(primitive, ATTRIBUTES.feDropShadow.stdDeviation),
    floodColorOf(primitive),
  );
}

export function feMorphology(primitive: PrimitiveReader): Operation {
  const dilate = primitive.keywordOf(ATTRIBUTES.feMorphology.operator) === 'dilate';
  return {
    kind: 'morphology',
    inputs: [primitive.input()],
    radius: readRadii(primitive, ATTRIBUTES.feMorphology.radius),
    dilate,
  };
}

export function feTile(primitive: PrimitiveReader): Operation {
  return { kind: 'tile', inputs: [primitive.input()] };
}

export function feDisplacementMap(primitive: PrimitiveReader): Operation {
  const scale = primitive.numberOf(ATTRIBUTES.feDisplacementMap.scale);
  const { xChannelSelector, yChannelSelector } = ATTRIBUTES.feDisplacementMap;
  const channel = (selector: Attribute): number => selector.keywords.indexOf(primitive.keywordOf(selector));
  return {
    kind: 'displace',
    inputs: [primitive.input(), primitive.input('in2')],
    scale: primitive.toUserUnits({ x: scale, y: scale }),
    xChannel: channel(xChannelSelector),
    yChannel: channel(yChannelSelector),
  };
}

export function feConvolveMatrix(primitive: PrimitiveReader): Operation {
  const inputs = [primitive.input()];
  const given = readPair(primitive, ATTRIBUTES.feConvolveMatrix.order);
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
    bias: primitive.numberOf(ATTRIBUTES.feConvolveMatrix.bias),
    edgeMode: primitive.keywordOf(ATTRIBUTES.feConvolveMatrix.edgeMode),
    preserveAlpha: primitive.keywordOf(ATTRIBUTES.feConvolveMatrix.preserveAlpha) === 'true',
  };
}
