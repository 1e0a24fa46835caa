// https://drafts.csswg.org/css-backgrounds/#background-size, and https://drafts.csswg.org/css-images/#sizing
import type { Color } from '../../core/color.js';
import type { LayerRepeat, LayerSize } from '../../css/properties/background.js';
import type { CssGradient } from '../../css/values/image.js';
import { resolveLength } from '../../css/values/numeric.js';
import type { Position } from '../../css/values/position.js';
import { IDENTITY, translation } from '../../geometry/matrix.js';
import { containsRect, hasArea, intersection, type Rect, rect, type Size } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { type ImageContent, ImageNode } from '../../gvt/image-node.js';
import type { NaturalSize } from '../box.js';
import { gradientPaint } from './gradient-paint.js';
import { isRounded, pathOf, type RoundedBox, snapped } from './rounded-box.js';
import { filled, withEffects } from './shapes.js';

/** An image that has arrived. */
export interface LoadedImage {
  readonly natural: NaturalSize;
  stretchedTo(box: Rect): ImageContent;
}

/** One layer of a background or a mask, as plain values that can be compared. */
export interface Tiling {
  /** A picture is placed from the origin. */
  readonly image: CssGradient | ImageContent;
  readonly tile: Rect;
  /** From one tile to the next, or 0 where there is only one. */
  readonly step: Size;
}

export interface LayerLook {
  readonly size: LayerSize;
  readonly position: Position;
  readonly repeat: LayerRepeat;
}

/** The size of an image in an area, where a side that is not given follows from what is known of the image. */
export function concreteSize(natural: NaturalSize, area: Size, given: 'cover' | 'contain' | Partial<Size>): Size {
  const { ratio } = natural;
  if (typeof given === 'string') {
    if (!ratio) return area;
    const width = (given === 'cover' ? Math.max : Math.min)(area.width, area.height * ratio);
    return { width, height: width / ratio };
  }
  const { width, height } = given.width === undefined && given.height === undefined ? natural : given;
  if (width === undefined && height === undefined) return concreteSize(natural, area, 'contain');
  return {
    width: width ?? (ratio ? (height as number) * ratio : (natural.width ?? area.width)),
    height: height ?? (ratio ? (width as number) / ratio : (natural.height ?? area.height)),
  };
}

export function positioned({ width, height }: Size, area: Rect, { x, y }: Position): Rect {
  return rect(
    area.x + resolveLength(x, area.width - width),
    area.y + resolveLength(y, area.height - height),
    width,
    height,
  );
}

/** Sizes and places an image in its positioning area. On an SVG element, nothing `snaps` to whole units. */
export function tile(
  image: CssGradient | LoadedImage,
  area: Rect,
  { size, position, repeat }: LayerLook,
  snaps = true,
): Tiling | null {
  const side = (length: Exclude<LayerSize, string>['x'], basis: number): number | undefined =>
    length === 'auto' ? undefined : resolveLength(length, basis);
  const given =
    typeof size === 'string' ? size : { width: side(size.x, area.width), height: side(size.y, area.height) };
  const natural = concreteSize('natural' in image ? image.natural : {}, area, given);
  if (!hasArea(natural)) return null;
  const rounded = (own: number, room: number, rule: string): number =>
    rule === 'round' ? room / Math.max(1, Math.round(room / own)) : own;
  let [width, height] = [rounded(natural.width, area.width, repeat.x), rounded(natural.height, area.height, repeat.y)];
  if (typeof size !== 'string' && repeat.x !== repeat.y) {
    if (repeat.x === 'round' && size.y === 'auto') height *= width / natural.width;
    if (repeat.y === 'round' && size.x === 'auto') width *= height / natural.height;
  }
  const placed = positioned({ width, height }, area, position);
  const along = (rule: string, start: number, own: number, areaStart: number, room: number): [number, number] => {
    const count = Math.floor(room / own);
    if (rule === 'space' && count > 1) return [areaStart, own + (room - count * own) / (count - 1)];
    return [start, rule === 'repeat' || rule === 'round' ? own : 0];
  };
  const [x, stepX] = along(repeat.x, placed.x, width, area.x, area.width);
  const [y, stepY] = along(repeat.y, placed.y, height, area.y, area.height);
  const first = stepX || stepY || !snaps ? rect(x, y, width, height) : snapped(placed);
  if (!hasArea(first)) return null;
  return {
    image: 'natural' in image ? image.stretchedTo(rect(0, 0, first.width, first.height)) : image,
    tile: first,
    step: { width: stepX, height: stepY },
  };
}

export function imageNode(content: ImageContent): ImageNode {
  const node = new ImageNode(content);
  node.pointerEvents = 'none';
  return node;
}

/** An image from the origin. A picture has been placed there already. */
export function imageOfSize(image: Tiling['image'], { width, height }: Size, currentColor: Color): GraphicsNode {
  const box = rect(0, 0, width, height);
  return 'stops' in image ? filled(rectPath(box), gradientPaint(image, box, currentColor)) : imageNode(image);
}

/** Paints the tiles that lie in an area. */
export function paintTiling({ image, tile, step }: Tiling, area: RoundedBox, currentColor: Color): GraphicsNode | null {
  const { rect: whole } = area;
  const nearest = (start: number, period: number, edge: number): number =>
    period ? start + Math.floor((edge - start) / period + 1e-6) * period : start;
  const first = { ...tile, x: nearest(tile.x, step.width, whole.x), y: nearest(tile.y, step.height, whole.y) };
  const covered = intersection(
    whole,
    rect(
      step.width ? whole.x : first.x,
      step.height ? whole.y : first.y,
      step.width ? whole.width : tile.width,
      step.height ? whole.height : tile.height,
    ),
  );
  if (!hasArea(covered)) return null;
  const fills = containsRect(covered, whole);
  const path = fills ? pathOf(area) : rectPath(covered);
  const clip = !fills && isRounded(area) ? pathClip(pathOf(area)) : null;
  if (containsRect(first, covered)) {
    if ('stops' in image) return withEffects(filled(path, gradientPaint(image, first, currentColor)), { clip });
    const node = imageNode(image);
    node.transform = translation(first.x, first.y);
    const isInside = !isRounded(area) && containsRect(whole, first);
    return withEffects(node, {
      clip: isInside ? null : pathClip(pathOf(area).transformed(translation(-first.x, -first.y))),
    });
  }
  const pattern = {
    kind: 'pattern',
    tile: { width: step.width || tile.width, height: step.height || tile.height },
    content: imageOfSize(image, tile, currentColor),
    contentTransform: IDENTITY,
    transform: translation(first.x, first.y),
  } as const;
  return withEffects(filled(path, pattern), { clip });
}
