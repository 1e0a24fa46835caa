// https://drafts.fxtf.org/css-masking/#positioned-masks
import { ZERO_LENGTH } from '../values/numeric.js';
import { parseEach, splitTopLevel, words } from '../values/syntax.js';
import { column, image, layerRepeat, layerSize, position, splitLayer } from './background.js';
import { commaList, own } from './box-types.js';
import { referenceBox } from './compositing.js';
import { keywords, nullable, orKeywords, reset, type Shorthand, type ValueType } from './property.js';

const MODES = ['match-source', 'alpha', 'luminance'] as const;
const OPERATORS = ['add', 'subtract', 'intersect', 'exclude'] as const;
export type MaskOperator = (typeof OPERATORS)[number];

/** The values of `-webkit-mask-composite` that mean one of the standard ones. */
const PREFIXED_OPERATORS = new Map<string, MaskOperator>([
  ['source-over', 'add'],
  ['destination-over', 'add'],
  ['source-out', 'subtract'],
  ['source-in', 'intersect'],
  ['destination-in', 'intersect'],
  ['xor', 'exclude'],
]);

const standardOperator = keywords(...OPERATORS);
const operator: ValueType<MaskOperator> = {
  ...standardOperator,
  parse: (text, context) => standardOperator.parse(text, context) ?? PREFIXED_OPERATORS.get(text.toLowerCase()),
};

export const MASK_PROPERTIES = {
  maskImage: own(nullable(commaList(nullable(image))), null),
  maskMode: own(commaList(keywords(...MODES)), ['match-source']),
  maskPosition: own(commaList(position), [{ x: ZERO_LENGTH, y: ZERO_LENGTH }]),
  maskSize: own(commaList(layerSize), [{ x: 'auto', y: 'auto' }]),
  maskRepeat: own(commaList(layerRepeat), [{ x: 'repeat', y: 'repeat' }]),
  maskOrigin: own(commaList(referenceBox), ['border-box']),
  maskClip: own(commaList(orKeywords(referenceBox, 'no-clip')), ['border-box']),
  maskComposite: own(commaList(operator), ['add']),
  maskType: reset(keywords('luminance', 'alpha'), 'luminance'),
};

const LONGHANDS = ['image', 'mode', 'position', 'size', 'repeat', 'origin', 'clip', 'composite'].map(
  (part) => `mask-${part}`,
);

/** The text of each of `LONGHANDS`. */
function splitMaskLayer(text: string): string[] | undefined {
  const items = words(text);
  const among = (names: readonly string[]): string[] => items.filter((item) => names.includes(item.toLowerCase()));
  const boxes = items.filter((item) => /^(\w+-box|no-clip)$/i.test(item));
  const [modes, operators] = [among(MODES), among(OPERATORS)];
  const taken = [...boxes, ...modes, ...operators];
  // The rest is as in a background, but for its colour.
  const [source, x, y, size, repeat, , , , color] =
    splitLayer(items.filter((item) => !taken.includes(item)).join(' ')) ?? [];
  if (!source || color) return undefined;
  const [origin = 'border-box'] = boxes.filter((box) => box !== 'no-clip');
  const place = x.includes(' ') || y.includes(' ') ? `${fromEdge(x, 'left')} ${fromEdge(y, 'top')}` : `${x} ${y}`;
  return [
    source,
    modes[0] ?? MODES[0],
    place,
    size,
    repeat,
    origin,
    boxes.at(-1) ?? origin,
    operators[0] ?? OPERATORS[0],
  ];
}

/** One axis of a position in two words, which is the only form that may stand beside another such. */
function fromEdge(part: string, start: string): string {
  if (part === 'center') return `${start} 50%`;
  return /^(left|right|top|bottom)/.test(part) ? (part.includes(' ') ? part : `${part} 0`) : `${start} ${part}`;
}

export const MASK_SHORTHANDS: Record<string, Shorthand> = {
  mask: {
    longhands: LONGHANDS,
    expand(text) {
      if (/^url\([^()]*\)$/.test(text)) return { 'mask-image': text };
      const layers = parseEach(splitTopLevel(text, ','), splitMaskLayer);
      return layers && Object.fromEntries(LONGHANDS.map((name, index) => [name, column(layers, index)]));
    },
  },
};
