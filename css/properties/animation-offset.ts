import { type BasicShape, formatBasicShape, formatPosition, parseBasicShape } from '../values/basic-shape.js';
import { DEFAULT_UNITS, parseAngle, parseLength, ZERO_LENGTH } from '../values/numeric.js';
import { type Position, parsePosition } from '../values/position.js';
import { formatNumber, parseFunction, parseUrl, splitTopLevel, words } from '../values/syntax.js';
import { CSS_ONLY, length, nullable, orKeywords, reset, type Shorthand, url, type ValueType } from './property.js';

const RAY_SIZES = ['closest-side', 'closest-corner', 'farthest-side', 'farthest-corner', 'sides'] as const;

export interface Ray {
  /** In degrees, clockwise from straight up. */
  readonly angle: number;
  readonly size: (typeof RAY_SIZES)[number];
  readonly from: Position | null;
}

export type OffsetPath = { readonly url: string } | { readonly shape: BasicShape } | { readonly ray: Ray };

const BOX = /^(content|padding|border|fill|stroke|view)-box$/i;

const offsetPath: ValueType<OffsetPath> = {
  interpolation: 'shape',
  parse(text, context) {
    // For an SVG element, every box stands for the one that `transform-box` names.
    const [first = 'inset(0)', extra] = words(text).filter((word) => !BOX.test(word));
    const target = parseUrl(first);
    const call = parseFunction(first);
    if (extra !== undefined || !call) return undefined;
    if (target !== undefined) return { url: target };
    if (call.name !== 'ray') {
      const shape = parseBasicShape(first, context);
      return shape && { shape };
    }
    const [head, tail] = call.body.toLowerCase().split(/\sat\s/);
    const size = RAY_SIZES.find((name) => words(head).includes(name));
    const angle = parseAngle(
      words(head)
        .filter((word) => word !== size && word !== 'contain')
        .join(' '),
    );
    const from = tail === undefined ? null : parsePosition(words(tail), context);
    return angle === undefined || from === undefined
      ? undefined
      : { ray: { angle, size: size ?? 'closest-side', from } };
  },
  format(value) {
    if ('url' in value) return url.format(value.url);
    if ('shape' in value) return formatBasicShape(value.shape);
    const { angle, size, from } = value.ray;
    return `ray(${formatNumber(angle)}deg ${size}${from ? ` at ${formatPosition(from)}` : ''})`;
  },
};

const offsetRotate: ValueType<{ readonly follows: boolean; readonly angle: number }> = {
  interpolation: 'length-list',
  parse(text) {
    const items = words(text.toLowerCase());
    const keyword = items.find((item) => item === 'auto' || item === 'reverse');
    const angle = parseAngle(items.filter((item) => item !== keyword).join(' ') || '0');
    return angle === undefined
      ? undefined
      : { follows: keyword !== undefined, angle: angle + (keyword === 'reverse' ? 180 : 0) };
  },
  format: ({ follows, angle }) => `${follows ? 'auto ' : ''}${formatNumber(angle)}deg`,
};

const position: ValueType<Position> = {
  interpolation: 'length-list',
  parse: (text, context) => parsePosition(words(text), context),
  format: formatPosition,
};

export const OFFSET_PROPERTIES = {
  offsetPath: reset(nullable(offsetPath), null, CSS_ONLY),
  offsetDistance: reset(length, ZERO_LENGTH, CSS_ONLY),
  offsetRotate: reset(offsetRotate, { follows: true, angle: 0 }, CSS_ONLY),
  offsetAnchor: reset(nullable(position, 'auto'), null, CSS_ONLY),
  offsetPosition: reset(orKeywords(position, 'normal', 'auto'), 'normal', CSS_ONLY),
};

export const OFFSET_SHORTHAND: Shorthand = {
  longhands: ['offset-position', 'offset-path', 'offset-distance', 'offset-rotate', 'offset-anchor'],
  expand(text) {
    const [main, anchor] = splitTopLevel(text, '/');
    const items = words(main);
    const found = items.findIndex(
      (item) => item === 'none' || (item.includes('(') && !parseLength(item, DEFAULT_UNITS)),
    );
    const pathAt = found < 0 ? items.length : found;
    const rest = items.slice(pathAt + 1).filter((item) => !BOX.test(item));
    const distance = rest.find((item) => parseLength(item, DEFAULT_UNITS));
    return {
      'offset-position': items.slice(0, pathAt).join(' ') || undefined,
      'offset-path': items[pathAt],
      'offset-distance': distance,
      'offset-rotate': rest.filter((item) => item !== distance).join(' ') || undefined,
      'offset-anchor': anchor,
    };
  },
};
