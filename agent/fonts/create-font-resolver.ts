import type { Warn } from '../../core/diagnostics.js';
import type { FontResolver } from '../../text/font-resolver.js';
import type { FontOptions } from '../options.js';

export function createFontResolver(_options: FontOptions, _warn: Warn): FontResolver {
  return {};
}
