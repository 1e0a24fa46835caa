import { BLACK, WHITE } from '../../core/color.js';
import type { Rect } from '../../geometry/rect.js';
import { type CssFilter, formatFilters, parseFilters } from '../values/filter.js';
import { parseNumber } from '../values/numeric.js';
import { listItems, parseEach } from '../values/syntax.js';
import { alpha, color, inherited, keywords, nullable, reset, type ValueType } from './property.js';

const filters: ValueType<readonly CssFilter[]> = {
  interpolation: 'filter',
  parse: parseFilters,
  format: formatFilters,
};

/** `new` may be followed by the only rectangle of the background that can be read. */
const enableBackground: ValueType<'accumulate' | 'new' | Rect> = {
  interpolation: 'discrete',
  parse(text) {
    const [keyword, ...rest] = listItems(text.toLowerCase());
    if (rest.length === 0) return keyword === 'new' || keyword === 'accumulate' ? keyword : undefined;
    const [x, y, width, height] = parseEach(rest, parseNumber) ?? [];
    return keyword === 'new' && rest.length === 4 && width > 0 && height > 0 ? { x, y, width, height } : undefined;
  },
  format: (value) => (typeof value === 'string' ? value : `new ${value.x} ${value.y} ${value.width} ${value.height}`),
};

export const FILTER_PROPERTIES = {
  filter: reset(nullable(filters), null),
  enableBackground: reset(enableBackground, 'accumulate'),
  floodColor: reset(color, BLACK),
  floodOpacity: reset(alpha, 1),
  lightingColor: reset(color, WHITE),
  colorInterpolationFilters: inherited(keywords('auto', 'srgb', 'linearrgb'), 'linearrgb'),
};
