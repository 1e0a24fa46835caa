import { parseSlant, parseStretch, parseWeight } from '../../css/properties/text-font.js';
import { parseAngle } from '../../css/values/numeric.js';
import { parseEach, splitTopLevel, words } from '../../css/values/syntax.js';
import { type FaceTraits, type Range, slantTraits } from '../../text/fonts/face-description.js';

function parseRange(items: string[], parse: (word: string) => number | undefined): Range | undefined {
  const values = items.length > 0 ? parseEach(items.slice(0, 9), parse) : undefined;
  return values && [Math.min(...values), Math.max(...values)];
}

export function parseUnicodeRanges(text: string | undefined): Range[] | undefined {
  return parseEach(splitTopLevel(text ?? '', ','), (item): Range | undefined => {
    const [, low, high = low] = /^u\+([\da-f?]{1,6})(?:-([\da-f]{1,6}))?$/i.exec(item) ?? [];
    return low
      ? [Number.parseInt(low.replaceAll('?', '0'), 16), Number.parseInt(high.replaceAll('?', 'f'), 16)]
      : undefined;
  });
}

/** The traits that a rule or a `font-face` element states: https://drafts.csswg.org/css-fonts-4/#font-prop-desc */
export function statedTraits(descriptor: (name: string) => string | undefined): Partial<FaceTraits> {
  const items = (name: string): string[] => words(descriptor(name)?.replaceAll(',', ' ') ?? '');
  const weight = parseRange(items('font-weight'), parseWeight);
  // In Chromium, `normal` leaves a variable font all its widths.
  const widths = items(descriptor('font-width') ? 'font-width' : 'font-stretch');
  const stretch = widths.join() === 'normal' ? undefined : parseRange(widths, parseStretch);
  const [name = '', ...angles] = items('font-style');
  const slant = parseSlant(name) as FaceTraits['slant'] | undefined;
  return {
    ...(weight && { weight }),
    ...(stretch && { stretch }),
    ...(slant && slantTraits(slant, parseRange(angles, parseAngle))),
  };
}
