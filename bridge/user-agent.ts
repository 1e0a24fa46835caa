import type { Clock } from '../anim/clock.js';
import type { Budget } from '../core/budget.js';
import type { Warn } from '../core/diagnostics.js';
import type { ColorScheme } from '../css/values/color.js';
import type { FontResolver } from '../text/font-resolver.js';

/** The preferences of whoever shows the document, and the way to tell them of its faults. */
export interface UserAgent {
  /** BCP 47 tags, for `systemLanguage`. */
  readonly languages: readonly string[];
  readonly colorScheme: ColorScheme;
  readonly userStyleSheet?: string;
  readonly fonts: FontResolver;
  readonly clock: Clock;
  readonly budget: Budget;
  readonly warn: Warn;
}
