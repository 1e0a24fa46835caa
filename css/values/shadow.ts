import { formatColor } from '../../core/color.js';
import { type ColorContext, type CssColor, parseColor } from './color.js';
import { parseLength, parseNumber, type UnitContext } from './numeric.js';
import { formatNumber, parseEach, splitTopLevel, words } from './syntax.js';

/** https://drafts.csswg.org/css-backgrounds/#box-shadow */
export interface Shadow {
  readonly x: number;
  readonly y: number;
  /** Twice the deviation. */
  readonly blur: number;
  readonly spread: number;
  readonly color: CssColor;
  readonly inset: boolean;
}

/** Only the shadow of a box can spread, or lie inside. */
export function parseShadows(text: string, context: UnitContext & ColorContext, ofBox: boolean): Shadow[] | undefined {
  if (text.toLowerCase() === 'none') return [];
  return parseEach(splitTopLevel(text.toLowerCase(), ','), (layer): Shadow | undefined => {
    const all = words(layer);
    const items = ofBox ? all.filter((word) => word !== 'inset') : all;
    const colors = items.map((word) => parseColor(word, context));
    const lengths = parseEach(
      items.filter((_, index) => !colors[index]),
      (word) => (word.includes('%') || parseNumber(word) ? undefined : parseLength(word, context)?.px),
    );
    if (!lengths || lengths.length < Math.max(2, items.length - 1) || lengths.length > (ofBox ? 4 : 3))
      return undefined;
    const [x, y, blur = 0, spread = 0] = lengths;
    const color = colors.find(Boolean) ?? 'currentcolor';
    return blur < 0 ? undefined : { x, y, blur, spread, color, inset: items.length < all.length };
  });
}

export function formatShadows(shadows: readonly Shadow[], ofBox: boolean): string {
  const format = ({ x, y, blur, spread, color, inset }: Shadow): string =>
    [
      color === 'currentcolor' ? color : formatColor(color),
      ...[x, y, Math.max(0, blur), ...(ofBox ? [spread] : [])].map((length) => `${formatNumber(length)}px`),
      ...(inset ? ['inset'] : []),
    ].join(' ');
  return shadows.map(format).join(', ') || 'none';
}
