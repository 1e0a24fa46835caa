import { formatPosition } from '../values/basic-shape.js';
import { ZERO_LENGTH } from '../values/numeric.js';
import { type Position, parsePosition } from '../values/position.js';
import { parseFunction, unquote, words } from '../values/syntax.js';
import {
  formatTransformList,
  parseTransformFunction,
  parseTransformList,
  type TransformFunction,
} from '../values/transform.js';
import { sizeOr } from './box.js';
import { referenceBox } from './compositing.js';
import {
  CSS_ONLY,
  length,
  nonNegativeLength,
  nullable,
  orKeywords,
  type Property,
  reset,
  type ValueType,
} from './property.js';

/**
 * A property that overrides the attribute of its name. The attribute stays out of the cascade, so that shapes which
 * differ only in geometry share one computed style; `null` means that it applies.
 */
function overAttribute<T>(type: ValueType<T>): Property<T | null> {
  return reset<T | null>({ ...type, format: (value) => (value === null ? '' : type.format(value)) }, null, CSS_ONLY);
}

const size = sizeOr(nonNegativeLength);
const radius = orKeywords(nonNegativeLength, 'auto');

const pathData: ValueType<string> = {
  interpolation: 'path',
  parse(text) {
    const call = parseFunction(text);
    return call?.name === 'path' ? unquote(call.body) : text.toLowerCase() === 'none' ? '' : undefined;
  },
  format: (data) => (data ? `path("${data.replace(/\s+/g, ' ')}")` : 'none'),
};

const transformList: ValueType<readonly TransformFunction[]> = {
  interpolation: 'transform',
  parse: parseTransformList,
  format: formatTransformList,
};

/** `translate`, `rotate` or `scale` as a property of its own. */
function singleTransform(name: 'translate' | 'rotate' | 'scale'): ValueType<TransformFunction | null> {
  return nullable<TransformFunction>({
    interpolation: 'length-list',
    parse(text, context) {
      const values = words(text.toLowerCase());
      const axis = name === 'rotate' ? (values.find((value) => /^[xyz]$/.test(value)) ?? '') : '';
      return parseTransformFunction(
        name + (values.length > 2 ? '3d' : axis),
        values.filter((value) => value !== axis),
        context,
      );
    },
    format(step) {
      const axis = step.kind.slice(name.length).toLowerCase();
      return `${axis} ${parseFunction(formatTransformList([step]))?.body.replaceAll(',', '')}`.trim();
    },
  });
}

const origin: ValueType<Position> = {
  interpolation: 'length-list',
  parse: (text, context) => (words(text).length > 3 ? undefined : parsePosition(words(text).slice(0, 2), context)),
  format: formatPosition,
};

export const GEOMETRY_PROPERTIES = {
  x: overAttribute(length),
  y: overAttribute(length),
  cx: overAttribute(length),
  cy: overAttribute(length),
  r: overAttribute(nonNegativeLength),
  rx: overAttribute(radius),
  ry: overAttribute(radius),
  width: overAttribute(size),
  height: overAttribute(size),
  d: overAttribute(pathData),
  transform: overAttribute(transformList),
  translate: reset(singleTransform('translate'), null, CSS_ONLY),
  rotate: reset(singleTransform('rotate'), null, CSS_ONLY),
  scale: reset(singleTransform('scale'), null, CSS_ONLY),
  transformOrigin: reset(origin, { x: ZERO_LENGTH, y: ZERO_LENGTH }),
  transformBox: reset(referenceBox, 'view-box', CSS_ONLY),
};
