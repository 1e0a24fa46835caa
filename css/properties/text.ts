import { parsePixels } from '../values/numeric.js';
import { formatNumber } from '../values/syntax.js';
import { inherited, type Shorthand, type ValueType } from './property.js';

const NAMED_SIZES = new Map(
  Object.entries({
    'xx-small': 9,
    'x-small': 10,
    small: 13,
    medium: 16,
    large: 18,
    'x-large': 24,
    'xx-large': 32,
    'xxx-large': 48,
  }),
);

const fontSize: ValueType<number> = {
  interpolation: 'length',
  parse(text, context) {
    const name = text.toLowerCase();
    if (name === 'larger' || name === 'smaller') return context.fontSize * (name === 'larger' ? 1.2 : 1 / 1.2);
    const size = NAMED_SIZES.get(name) ?? parsePixels(text, context, context.fontSize);
    return size !== undefined && size >= 0 ? size : undefined;
  },
  format: (size) => `${formatNumber(size)}px`,
};

export const TEXT_PROPERTIES = {
  fontSize: inherited(fontSize, 16),
};

export const TEXT_SHORTHANDS: Record<string, Shorthand> = {};
