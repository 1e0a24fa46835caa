import { BLEND_MODES, POINTER_EVENTS } from '../../core/keywords.js';
import { type BasicShape, formatBasicShape, parseBasicShape } from '../values/basic-shape.js';
import type { Length } from '../values/numeric.js';
import { listItems, parseEach, parseFunction, words } from '../values/syntax.js';
import {
  alpha,
  anyText,
  CSS_ONLY,
  inherited,
  keywords,
  length,
  nullable,
  reset,
  url,
  type ValueType,
} from './property.js';

export const referenceBox = keywords(
  'fill-box',
  'stroke-box',
  'view-box',
  'content-box',
  'padding-box',
  'border-box',
  'margin-box',
);
export type ReferenceBox = NonNullable<ReturnType<typeof referenceBox.parse>>;

export type CssClipPath = { readonly url: string } | { readonly shape: BasicShape | null; readonly box: ReferenceBox };

const clipPath: ValueType<CssClipPath> = {
  interpolation: 'shape',
  parse(text, context) {
    const target = url.parse(text, context);
    if (target !== undefined) return { url: target };
    const items = words(text);
    const box = items.map((item) => referenceBox.parse(item, context)).find(Boolean);
    const shape = items.map((item) => parseBasicShape(item, context)).find(Boolean);
    return items.length === (box ? 1 : 0) + (shape ? 1 : 0)
      ? { shape: shape ?? null, box: box ?? 'border-box' }
      : undefined;
  },
  format(value) {
    if ('url' in value) return url.format(value.url);
    if (!value.shape) return value.box;
    return formatBasicShape(value.shape) + (value.box === 'border-box' ? '' : ` ${value.box}`);
  },
};

const edge = nullable(length, 'auto');

/** Top, right, bottom and left. */
const clipRectangle: ValueType<readonly (Length | null)[]> = {
  interpolation: 'shape',
  parse(text, context) {
    const call = parseFunction(text);
    const edges =
      call?.name === 'rect' ? parseEach(listItems(call.body), (item) => edge.parse(item, context)) : undefined;
    return edges?.length === 4 ? edges : undefined;
  },
  format: (edges) => `rect(${edges.map(edge.format).join(', ')})`,
};

const DISPLAY =
  /^(none|contents|(-webkit-)?(inline-)?flex|-webkit-(inline-)?box|inline-(block|grid|table)|table-(caption|cell|(row|column)(-group)?|(header|footer)-group)|ruby(-text)?|compact|marker|run-in|((block|inline|flow(-root)?|flex|grid|table|math|list-item)( |$)){1,3})$/;

const display: ValueType<string> = {
  ...anyText,
  parse: (text) => (DISPLAY.test(text.toLowerCase()) ? text.toLowerCase() : undefined),
};

const visibility = keywords('visible', 'hidden', 'collapse');
const overflows = keywords('visible', 'hidden', 'scroll', 'auto', 'clip', 'overlay');
/** SVG heeds only the first of two values. A CSS box reads `overflow-x` and `overflow-y`. */
const overflow: typeof overflows = {
  ...overflows,
  parse: (text, context) => overflows.parse(words(text)[0] ?? '', context),
};

export const COMPOSITING_PROPERTIES = {
  display: reset(display, 'inline'),
  visibility: inherited({ ...visibility, interpolation: 'visibility' }, 'visible'),
  overflow: reset(overflow, 'visible'),
  opacity: reset(alpha, 1),
  clipPath: reset(nullable(clipPath), null),
  clip: reset(nullable(clipRectangle, 'auto'), null),
  mixBlendMode: reset(keywords(...BLEND_MODES), 'normal', CSS_ONLY),
  isolation: reset(keywords('auto', 'isolate'), 'auto', CSS_ONLY),
  pointerEvents: inherited(keywords(...POINTER_EVENTS), 'auto'),
  cursor: inherited(anyText, 'auto'),
};
