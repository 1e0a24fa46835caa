import type { LineMetrics } from '../shaping/text-style.js';

/** How far above the alphabetic baseline another one lies. Like browsers, it works from the ascent and descent alone. */
export function baselineHeight(name: string, { ascent, descent, xHeight }: LineMetrics): number {
  switch (name) {
    case 'before-edge':
    case 'text-before-edge':
      return ascent;
    case 'hanging':
      return ascent * 0.8;
    case 'mathematical':
      return ascent / 2;
    case 'central':
      return (ascent - descent) / 2;
    case 'middle':
      return xHeight / 2;
    case 'ideographic':
    case 'after-edge':
    case 'text-after-edge':
      return -descent;
    default:
      return 0;
  }
}
