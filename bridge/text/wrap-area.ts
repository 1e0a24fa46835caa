import type { ComputedStyle } from '../../css/computed-style.js';
import { parseUrl, words } from '../../css/values/syntax.js';
import type { Rect } from '../../geometry/rect.js';
import type { WrapArea } from '../../text/layout/text-content.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { outlineInParent, type ReferencedShape, referencedShape } from './text-path.js';

type Area = Omit<WrapArea, 'lineHeights'>;

/** The room that `inline-size`, `shape-inside` or a `flowRegion` gives, or `null` when the text does not wrap. */
export function readWrapArea(instance: ElementInstance): Area | null {
  const { element, style } = instance;
  if (element.localName === 'flowRoot') return areaOfShape(instance, flowRegionOf(instance));
  if (!style.inlineSize && !style.shapeInside) return null;
  // An editor also writes the lines that it has broken, for renderers that do not wrap. Those are what the author saw.
  if (
    element.children.some((child) => child.is('tspan') && child.get('x') !== undefined && child.get('y') !== undefined)
  )
    return null;
  const href = parseUrl(words(style.shapeInside ?? '')[0] ?? '');
  if (href !== undefined) return areaOfShape(instance, referencedShape(instance, href));
  if (style.shapeInside) instance.warn('unsupported-property', 'shape-inside is supported only with a url()');
  const [along, across] = style.writingMode === 'horizontal-tb' ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const size = style.inlineSize ? instance.resolve(style.inlineSize, along) : 0;
  if (size <= 0) return null;
  const share = { start: 0, middle: 0.5, end: 1 }[style.textAnchor];
  return {
    start: (instance.length(along, along) ?? 0) - size * (style.direction === 'rtl' ? 1 - share : share),
    size,
    first: instance.length(across, across) ?? 0,
    fromTop: false,
    align: style.textAnchor,
  };
}

function flowRegionOf({ context, element, viewport }: ElementInstance): ReferencedShape | undefined {
  const [shape] = element.children.find((child) => child.is('flowRegion'))?.children ?? [];
  const reader = shape && new ElementReader(context, shape, context.references.watch(shape), viewport);
  if (shape?.is('use') && shape.href) return referencedShape(reader, shape.href);
  const path = reader && outlineInParent(reader);
  return path ? { path, reader } : undefined;
}

function areaOfShape(instance: ElementInstance, shape: ReferencedShape | undefined): Area | null {
  const box: Rect | null | undefined = shape?.path.bounds;
  if (!shape || !box) {
    instance.warn('bad-value', 'The text has no shape to flow into, so it is not wrapped');
    return null;
  }
  if (!shape.reader.element.is('rect'))
    instance.warn('unsupported-property', 'Text flows into the bounding box of its shape, not its outline');
  const { style } = instance;
  const rest = { fromTop: true, align: alignmentOf(style) };
  if (style.writingMode === 'horizontal-tb') return { start: box.x, size: box.width, first: box.y, ...rest };
  return {
    start: box.y,
    size: box.height,
    first: box.x + (style.writingMode === 'vertical-rl' ? box.width : 0),
    ...rest,
  };
}

function alignmentOf({ textAlign, textAnchor, direction }: ComputedStyle): Area['align'] {
  if (textAlign === 'left' || textAlign === 'right')
    return (textAlign === 'left') === (direction === 'ltr') ? 'start' : 'end';
  return textAlign === 'start' ? textAnchor : textAlign === 'end' || textAlign === 'justify' ? textAlign : 'middle';
}
