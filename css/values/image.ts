// https://drafts.csswg.org/css-images-4/
import type { Point } from '../../geometry/matrix.js';
import { type ColorContext, type CssColor, parseColor } from './color.js';
import type { SourcedColor } from './color-spaces.js';
import { type Length, parseAngle, parseLength, parseNumber, type UnitContext } from './numeric.js';
import { CENTER, type Position, parsePosition } from './position.js';
import { parseEach, parseFunction, parseUrl, splitTopLevel, unquote, words } from './syntax.js';

/** One with no colour is a transition hint. In a conic gradient, 100% is a whole turn. */
export interface ColorStop {
  readonly color: CssColor | null;
  readonly position: Length | null;
}

const EXTENTS = ['closest-side', 'closest-corner', 'farthest-side', 'farthest-corner'] as const;
export type RadialExtent = (typeof EXTENTS)[number];

/** Angles are in degrees, clockwise from the top. A corner has coordinates of 1 or -1. */
export type GradientShape =
  | { readonly kind: 'linear'; readonly direction: number | Point }
  | {
      readonly kind: 'radial';
      readonly isCircle: boolean;
      readonly size: RadialExtent | readonly Length[];
      readonly center: Position;
    }
  | { readonly kind: 'conic'; readonly from: number; readonly center: Position };

export type CssGradient = GradientShape & {
  readonly repeats: boolean;
  readonly stops: readonly ColorStop[];
  /** The colour space to interpolate in, and the way round its hue. */
  readonly space: string;
  readonly hue: string;
  readonly text: string;
};

export type CssImage = { readonly kind: 'url'; readonly url: string } | CssGradient;

type Context = UnitContext & ColorContext;

const GRADIENT = /^(-webkit-)?(repeating-)?(linear|radial|conic)-gradient$/;
const METHOD =
  /(?:^|\s)in\s+(srgb-linear|srgb|display-p3|a98-rgb|prophoto-rgb|rec2020|xyz(?:-d50|-d65)?|hsl|hwb|(?:ok)?(?:lab|lch))(?:\s+(shorter|longer|increasing|decreasing)\s+hue)?/;

export function parseImage(text: string, context: Context): CssImage | undefined {
  const url = parseUrl(text);
  if (url !== undefined) return { kind: 'url', url };
  const call = parseFunction(text);
  if (!call) return undefined;
  if (/^(-webkit-)?image-set$/.test(call.name)) {
    const [first = ''] = words(splitTopLevel(call.body, ',')[0]);
    if (/^["']/.test(first)) return { kind: 'url', url: unquote(first) };
    return first.includes('image-set(') ? undefined : parseImage(first, context);
  }
  const [, prefix, repeating, kind] = GRADIENT.exec(call.name) ?? [];
  if (!kind) return undefined;
  const parts = splitTopLevel(call.body.toLowerCase(), ',');
  const firstStop = parts.findIndex((part) => words(part).some((word) => parseColor(word, context)));
  if (firstStop < 0 || firstStop > (prefix ? 2 : 1)) return undefined;
  const preludes = parts.splice(0, firstStop);
  const [method = '', space, hue = 'shorter'] = METHOD.exec(preludes[0] ?? '') ?? [];
  const items = words((preludes[0] ?? '').replace(method, ''));
  const shape = prefix ? parsePrefixedShape(kind, preludes, context) : parseShape(kind, items, context);
  const stops = parseEach(parts, (part) => parseStop(words(part), kind === 'conic', context))?.flat();
  if (!shape || !stops || stops.some(({ color }, index) => !color && !stops[index + 1]?.color)) return undefined;
  const byDefault = stops.some(({ color }) => (color as SourcedColor | null)?.exact) ? 'oklab' : 'srgb';
  return { ...shape, repeats: Boolean(repeating), stops, space: space ?? byDefault, hue, text };
}

export function formatImage(image: CssImage): string {
  return image.kind === 'url' ? `url(${JSON.stringify(image.url)})` : image.text;
}

/** Only zero may go without a unit. */
const parseStrictAngle = (text: string): number | undefined => (parseNumber(text) ? undefined : parseAngle(text));

function parseShape(kind: string, items: string[], context: Context): GradientShape | undefined {
  if (kind === 'linear') {
    if (items.length === 0) return { kind, direction: 180 };
    const direction =
      items[0] === 'to' ? parseSides(items.slice(1), 1) : items.length === 1 ? parseStrictAngle(items[0]) : undefined;
    return direction === undefined ? undefined : { kind, direction };
  }
  const at = items.indexOf('at');
  const center = at < 0 ? CENTER : parsePosition(items.slice(at + 1), context);
  const before = at < 0 ? items : items.slice(0, at);
  if (!center) return undefined;
  if (kind === 'conic') {
    const from = before.length === 0 ? 0 : before[0] === 'from' ? parseStrictAngle(before[1] ?? '') : undefined;
    return from === undefined ? undefined : { kind, from, center };
  }
  const sizes = before.filter((item) => item !== 'circle' && item !== 'ellipse');
  const extent = sizes.length === 0 ? 'farthest-corner' : EXTENTS.find((name) => name === sizes.join());
  if (extent) return { kind: 'radial', isCircle: before.includes('circle'), size: extent, center };
  const size = parseEach(sizes, (item) => parseLength(item, context));
  const isCircle = sizes.length === 1;
  if (!size || size.length > 2 || before.includes(isCircle ? 'ellipse' : 'circle')) return undefined;
  return isCircle && size[0].percent !== 0 ? undefined : { kind: 'radial', isCircle, size, center };
}

/** The older syntax names the side that a gradient starts from, and turns the other way from the right. */
function parsePrefixedShape(kind: string, preludes: string[], context: Context): GradientShape | undefined {
  const [first = [], second] = preludes.map(words);
  if (kind === 'linear') {
    const angle = first.length === 1 ? parseStrictAngle(first[0]) : undefined;
    const direction = first.length === 0 ? 180 : angle === undefined ? parseSides(first, -1) : 90 - angle;
    return direction === undefined ? undefined : { kind, direction };
  }
  const isPlaced = parsePosition(first, context) !== undefined;
  const size = (isPlaced ? (second ?? []) : first).map((item) =>
    item === 'cover' ? 'farthest-corner' : item === 'contain' ? 'closest-side' : item,
  );
  return kind === 'radial' ? parseShape(kind, isPlaced ? [...size, 'at', ...first] : size, context) : undefined;
}

function parseSides(sides: string[], sign: number): number | Point | undefined {
  const along = (start: string, end: string): number =>
    sign * (Number(sides.includes(end)) - Number(sides.includes(start)));
  const [x, y] = [along('left', 'right'), along('top', 'bottom')];
  if (sides.length === 0 || Math.abs(x) + Math.abs(y) !== sides.length) return undefined;
  return x && y ? { x, y } : x ? 90 * x : 90 + 90 * y;
}

function parseStop(items: string[], isAngular: boolean, context: Context): ColorStop[] | undefined {
  const colors = items.map((item) => parseColor(item, context));
  const color = colors.find(Boolean) ?? null;
  const positions = parseEach(
    items.filter((_, index) => colors[index] !== color),
    (item): Length | undefined => {
      if (!isAngular) return parseNumber(item) ? undefined : parseLength(item, context);
      const share = item.includes('%') ? parseLength(item, context)?.percent : (parseStrictAngle(item) ?? NaN) / 3.6;
      return share === undefined || Number.isNaN(share) ? undefined : { px: 0, percent: share };
    },
  );
  if (!positions || (color ? positions.length > 2 : positions.length !== 1)) return undefined;
  return positions.length === 0 ? [{ color, position: null }] : positions.map((position) => ({ color, position }));
}
