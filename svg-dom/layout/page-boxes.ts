// Where the CSS boxes around an element put it, if each is the first thing in its parent.
import type { BridgeContext } from '../../bridge/bridge-context.js';
import { ElementReader } from '../../bridge/build/element-reader.js';
import { resolveTransform } from '../../bridge/effects/transform.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { longhandNamed } from '../../css/properties/table.js';
import type { Length } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { compose, IDENTITY, type Matrix, multiply, type Point, translation } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/rect.js';
import { ancestorsOf } from './ancestry.js';

type Side = 'Top' | 'Right' | 'Bottom' | 'Left';

/** Gives the size of a box's content. `inner` is that of the next box inwards, with its margins. */
export type ContentSizer = (box: SourceElement, inner: Size) => Size;

const ORIGIN: Point = { x: 0, y: 0 };

const pixels = (length: Length | 'auto'): number => (length === 'auto' ? 0 : length.px);

function border(style: ComputedStyle, side: Side): number {
  return ['none', 'hidden'].includes(style[`border${side}Style`]) ? 0 : style[`border${side}Width`].px;
}

/** The padding and the border of one side. */
export const edge = (style: ComputedStyle, side: Side): number => style[`padding${side}`].px + border(style, side);

const outerEdge = (style: ComputedStyle, side: Side): number => edge(style, side) + pixels(style[`margin${side}`]);

export const isOutOfFlow = ({ position }: ComputedStyle): boolean => position === 'absolute' || position === 'fixed';

/** What a block of no set width leaves of the room that it has. */
export function widthWithin(room: number, style: ComputedStyle): number {
  return Math.max(0, room - outerEdge(style, 'Left') - outerEdge(style, 'Right'));
}

/** From an element's content box to the page. The transform of an `svg` is left to its scene, but for its origin. */
export function placeInPage(context: BridgeContext, element: SourceElement, sizeOf: ContentSizer): Matrix {
  const line = [...ancestorsOf(element).reverse(), element];
  let space = IDENTITY;
  let { x, y } = ORIGIN;
  /** What `position: absolute` counts from. */
  let anchor = ORIGIN;
  /** The top margin so far that the next one can merge with. */
  let openMargin = 0;
  for (const [depth, box] of line.entries()) {
    const style = context.styles.styleOf(box);
    const { position, left, top, display } = style;
    const from = position === 'fixed' ? ORIGIN : anchor;
    if (isOutOfFlow(style) && left !== 'auto') x = from.x;
    if (isOutOfFlow(style) && top !== 'auto') y = from.y;
    const merges = depth > 0 && display === 'block' && !isOutOfFlow(style);
    const margin = pixels(style.marginTop);
    x += pixels(style.marginLeft) + (position === 'static' ? 0 : pixels(left));
    y += (merges && margin > 0 ? Math.max(0, margin - openMargin) : margin) + (position === 'static' ? 0 : pixels(top));
    openMargin = merges && edge(style, 'Top') === 0 ? Math.max(openMargin, margin) : 0;
    const isTransformed = depth > 0 && hasTransform(box, style);
    if (isTransformed) {
      space = compose(
        space,
        translation(x, y),
        transformOf(context, box, borderSizeOf(context, line.slice(depth), sizeOf)),
      );
      ({ x, y } = ORIGIN);
    }
    if (isTransformed || position !== 'static') anchor = { x: x + border(style, 'Left'), y: y + border(style, 'Top') };
    x += edge(style, 'Left');
    y += edge(style, 'Top');
  }
  return multiply(space, translation(x, y));
}

function hasTransform(box: SourceElement, { transform, translate, rotate, scale }: ComputedStyle): boolean {
  return !!(transform?.length || translate || rotate || scale || (box.is('svg') && box.get('transform')));
}

/** Of the first box of a line, each of which holds the next. */
function borderSizeOf({ styles }: BridgeContext, line: readonly SourceElement[], sizeOf: ContentSizer): Size {
  return line.reduceRight<Size>(
    (inner, box, depth) => {
      const style = styles.styleOf(box);
      const around = depth === 0 ? edge : outerEdge;
      const { width, height } = sizeOf(box, inner);
      return {
        width: width + around(style, 'Left') + around(style, 'Right'),
        height: height + around(style, 'Top') + around(style, 'Bottom'),
      };
    },
    { width: 0, height: 0 },
  );
}

/** A CSS box turns about its centre unless it is told otherwise, where SVG content turns about its origin. */
function transformOf(context: BridgeContext, box: SourceElement, size: Size): Matrix {
  const style = context.styles.styleOf(box);
  const matrix = resolveTransform(new ElementReader(context, box, style, size));
  const isCentred = style.transformOrigin === longhandNamed('transform-origin')?.initial;
  let { x, y } = isCentred ? { x: size.width / 2, y: size.height / 2 } : ORIGIN;
  if (!box.is('svg')) return compose(translation(x, y), matrix, translation(-x, -y));
  x -= edge(style, 'Left');
  y -= edge(style, 'Top');
  const [a, b, c, d] = matrix;
  return translation(x - a * x - c * y, y - b * x - d * y);
}
