import { BLACK, WHITE } from '../../core/color.js';
import { alpha, color, inherited, keywords, reset } from './property.js';

export const FILTER_PROPERTIES = {
  floodColor: reset(color, BLACK),
  floodOpacity: reset(alpha, 1),
  lightingColor: reset(color, WHITE),
  colorInterpolationFilters: inherited(keywords('auto', 'srgb', 'linearrgb'), 'linearrgb'),
};
