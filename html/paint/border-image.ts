// https://drafts.csswg.org/css-backgrounds/#border-images
import type { Color } from '../../core/color.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import type { CssGradient } from '../../css/values/image.js';
import { resolveLength } from '../../css/values/numeric.js';
import { IDENTITY, type Matrix, translation } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, type Size } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { ImageContent } from '../../gvt/image-node.js';
import type { Edges } from '../box.js';
import { inset } from '../frames.js';
import { edges } from '../layout/box-model.js';
import { concreteSize, imageOfSize, type LoadedImage } from './image-layers.js';
import { filled, withEffects } from './shapes.js';

/** One of the nine parts: from where in the image, to which area, by what first tile, and how far to the next. */
interface Slice {
  readonly from: Rect;
  readonly area: Rect;
  readonly tile: Rect;
  readonly step: Size;
}

export interface SlicedImage {
  readonly image: CssGradient | ImageContent;
  readonly size: Size;
  readonly slices: readonly Slice[];
}

/** The first tile's start and size on one axis, and the step to the next. */
function fit(rule: string, start: number, room: number, natural: number): [number, number, number] {
  if (rule === 'stretch') return [start, room, room];
  if (rule === 'repeat') return [start + (room - natural) / 2, natural, natural];
  const count = Math.max(1, rule === 'round' ? Math.round(room / natural) : Math.floor(room / natural));
  const gap = Math.max(0, room - count * natural) / (count + 1);
  return rule === 'round' ? [start, room / count, room / count] : [start + gap, natural, natural + gap];
}

/** Gives nothing until the image has arrived, and the plain border is drawn meanwhile. */
export function sliceBorderImage(
  style: ComputedStyle,
  box: Rect,
  borders: Edges,
  load: (url: string) => LoadedImage | undefined,
): SlicedImage | undefined {
  const { borderImageSource: given, borderImageSlice, borderImageRepeat: repeat } = style;
  const source = given?.kind === 'url' ? load(given.url) : given;
  if (!source) return undefined;
  const widths = [borders.top, borders.right, borders.bottom, borders.left];
  const [up, right, down, left] = style.borderImageOutset.map(
    (by, side) => -(typeof by === 'number' ? by * widths[side] : by.px),
  );
  const area = inset(box, edges(up, right, down, left));
  const size = concreteSize('natural' in source ? source.natural : {}, area, {});
  const along = (of: Size, side: number): number => (side % 2 ? of.width : of.height);
  const cuts = borderImageSlice.sides.map((cut, side) =>
    Math.min(resolveLength(cut, along(size, side)), along(size, side)),
  );
  const wanted = style.borderImageWidth.map((width, side) =>
    width === 'auto'
      ? cuts[side]
      : typeof width === 'number'
        ? width * widths[side]
        : resolveLength(width, along(area, side)),
  );
  const shrink = Math.min(1, area.width / (wanted[1] + wanted[3] || 1), area.height / (wanted[0] + wanted[2] || 1));
  const rims = wanted.map((width) => Math.round(width * shrink));
  const ninth = ({ x, y, width, height }: Rect, by: readonly number[], column: number, row: number): Rect => {
    const [xs, ys] = [
      [x, x + by[3], x + width - by[1], x + width],
      [y, y + by[0], y + height - by[2], y + height],
    ];
    return rect(xs[column], ys[row], xs[column + 1] - xs[column], ys[row + 1] - ys[row]);
  };
  const whole = rect(0, 0, size.width, size.height);
  const slices: Slice[] = [];
  for (let part = 0; part < 9; part++) {
    const [column, row] = [part % 3, Math.floor(part / 3)];
    const [from, to] = [ninth(whole, cuts, column, row), ninth(area, rims, column, row)];
    if (!hasArea(from) || !hasArea(to) || (part === 4 && !borderImageSlice.fills)) continue;
    const scaleOf = (side: number): number => (cuts[side] > 0 && rims[side] / cuts[side]) || 1;
    const [x, width, stepX] = fit(
      column === 1 ? repeat.x : 'stretch',
      to.x,
      to.width,
      from.width * scaleOf(row === 2 ? 2 : 0),
    );
    const [y, height, stepY] = fit(
      row === 1 ? repeat.y : 'stretch',
      to.y,
      to.height,
      from.height * scaleOf(column === 2 ? 1 : 3),
    );
    slices.push({ from, area: to, tile: rect(x, y, width, height), step: { width: stepX, height: stepY } });
  }
  return { image: 'natural' in source ? source.stretchedTo(whole) : source, size, slices };
}

export function paintBorderImage({ image, size, slices }: SlicedImage, currentColor: Color): GraphicsNode[] {
  return slices.map(({ from, area, tile, step }) => {
    const [sx, sy] = [tile.width / from.width, tile.height / from.height];
    const placement: Matrix = [sx, 0, 0, sy, -from.x * sx, -from.y * sy];
    const whole = imageOfSize(image, size, currentColor);
    whole.transform = placement;
    const content = withEffects(new CompositeGraphicsNode([whole]), {
      clip: pathClip(rectPath(rect(0, 0, tile.width, tile.height))),
    });
    const transform = translation(tile.x, tile.y);
    if (tile.width !== area.width || tile.height !== area.height)
      return filled(rectPath(area), { kind: 'pattern', tile: step, content, contentTransform: IDENTITY, transform });
    content.transform = transform;
    return content;
  });
}
