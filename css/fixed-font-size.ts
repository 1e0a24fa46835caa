// Browsers show HTML in the family `monospace` alone at 13px rather than 16px, unless its size has been fixed.
import type { ComputedStyle } from './computed-style.js';
import { type Longhand, longhandNamed } from './properties/table.js';

const FIXED_SHARE = 13 / 16;
const [SIZE, BASIS] = ['font-size', '-internal-font-basis'].map((name) => (longhandNamed(name) as Longhand).index);

/** Adjusts a style whose size and family are known. `size` is the text of its own `font-size`, if it has one. */
export function adjustForMonospace(style: ComputedStyle, size: string | undefined, isHtml: boolean): void {
  const inherited = style.InternalFontBasis;
  const isRelative = size === undefined || /(\dem|%|er|inherit|unset)$/i.test(size);
  const basis = isRelative ? inherited : /\d/.test(size) ? 'length' : 'standard';
  const [first, second] = style.fontFamily;
  const isFixed = isHtml && !second && first?.name === 'monospace' && !first.quoted;
  const wanted = basis === 'length' ? basis : isFixed ? 'fixed' : 'standard';
  if (wanted !== basis) style.set(SIZE, isFixed ? style.fontSize * FIXED_SHARE : style.fontSize / FIXED_SHARE);
  if (wanted !== inherited) style.set(BASIS, wanted);
}
