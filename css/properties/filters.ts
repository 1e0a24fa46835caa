import { BLACK, WHITE } from '../../core/color.js';
import { type CssFilter, formatFilters, parseFilters } from '../values/filter.js';
import { parseNumber } from '../values/numeric.js';
import { listItems, parseEach } from '../values/syntax.js';
import { alpha, color, inherited, keywords, nullable, reset, type ValueType } from './property.js';

const filters: ValueType<readonly CssFilter[]> = {
  interpolation: 'filter',
  parse: parseFilters,
  format: formatFilters,
};

/** The rectangle after `new` is a hint for saving memory, so it is checked and dropped. */
const enableBackground: ValueType<'accumulate' | 'new'> = {
  interpolation: 'discrete',
  parse(text) {
    const [keyword, ...rest] = listItems(text.toLowerCase());
    if (keyword !== 'new') return keyword === 'accumulate' && rest.length === 0 ? keyword : undefined;
    const box = parseEach(rest, parseNumber);
    return rest.length === 0 || (box?.length === 4 && box[2] > 0 && box[3] > 0) ? keyword : 'accumulate';
  },
  format: (keyword) => keyword,
};

export const FILTER_PROPERTIES = {
  filter: reset(nullable(filters), null),
  enableBackground: reset(enableBackground, 'accumulate'),
  floodColor: reset(color, BLACK),
  floodOpacity: reset(alpha, 1),
  lightingColor: reset(color, WHITE),
  colorInterpolationFilters: inherited(keywords('auto', 'srgb', 'linearrgb'), 'linearrgb'),
};
