// https://drafts.fxtf.org/css-masking/#positioned-masks
import { BLACK, type Color, WHITE } from '../../core/color.js';
import type { ReferenceBox } from '../../css/properties/compositing.js';
import type { MaskOperator } from '../../css/properties/masks.js';
import type { CssImage } from '../../css/values/image.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { IDENTITY } from '../../geometry/matrix.js';
import { EMPTY_RECT, outset, type Rect, union } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { Mask } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { SIDES } from '../../html/box.js';
import { borderWidth, edges, resolve } from '../../html/layout/box-model.js';
import { ofLayer } from '../../html/paint/backgrounds.js';
import { paintTiling, tile } from '../../html/paint/image-layers.js';
import { deflated, NO_RADII, type RoundedBox, roundedBorderBox } from '../../html/paint/rounded-box.js';
import { filled, withEffects } from '../../html/paint/shapes.js';
import type { ElementInstance } from '../build/element-instance.js';
import { loadPicture } from '../html/pictures.js';
import { referenceBoxOf } from './transform.js';

export const HIDE_EVERYTHING: Mask = maskOf([], EMPTY_RECT);

function maskOf(nodes: GraphicsNode[], region: Rect, channel: Mask['channel'] = 'alpha'): Mask {
  return { content: new CompositeGraphicsNode(nodes), contentTransform: IDENTITY, region, channel };
}

/** The mask that one layer's image makes. One that has not arrived hides everything. */
export function imageMask(user: ElementInstance, image: CssImage, layer: number): Mask {
  const { style, context } = user;
  const clip = ofLayer(style.maskClip, layer);
  const isBox = user.element.namespaceURI !== SVG_NAMESPACE;
  const from = ofLayer(style.maskOrigin, layer);
  // https://drafts.fxtf.org/css-masking/#the-mask-origin
  const origin = areaOf(user, from === 'border-box' && !isBox ? 'fill-box' : from).rect;
  // With no clip the tiles go on for ever, and an element paints little beyond its own size around it.
  const area = clip === 'no-clip' ? sharp(outset(origin, origin.width, origin.height)) : areaOf(user, clip);
  return context.dependencies.share(style, JSON.stringify([layer, origin, area, isBox]), () => {
    const source = image.kind === 'url' ? loadPicture(user, image.url) : image;
    const look = {
      size: ofLayer(style.maskSize, layer),
      position: ofLayer(style.maskPosition, layer),
      repeat: ofLayer(style.maskRepeat, layer),
    };
    const tiling = source && tile(source, origin, look, isBox);
    const node = tiling && paintTiling(tiling, area, style.color);
    const channel = ofLayer(style.maskMode, layer) === 'luminance' ? 'luminance' : 'alpha';
    return node ? maskOf([node], area.rect, channel) : HIDE_EVERYTHING;
  });
}

const sharp = (rect: Rect): RoundedBox => ({ rect, radii: NO_RADII });

function areaOf(user: ElementInstance, box: ReferenceBox): RoundedBox {
  const { style, element } = user;
  if (element.namespaceURI === SVG_NAMESPACE) return sharp(referenceBoxOf(user, box));
  const border = roundedBorderBox(style, referenceBoxOf(user, 'border-box'));
  if (box !== 'padding-box' && box !== 'content-box' && box !== 'fill-box') return border;
  const [top, right, bottom, left] = SIDES.map(
    (side) =>
      borderWidth(style, side) +
      (box === 'padding-box' ? 0 : (resolve(style[`padding${side}`], border.rect.width) ?? 0)),
  );
  return deflated(border, edges(top, right, bottom, left));
}

/** A layer is a list of masks, which multiply. Gives the list for `top` laid over `below`. */
export function compositeLayers(top: readonly Mask[], below: readonly Mask[], operator: MaskOperator): readonly Mask[] {
  const region = union(top[0].region, below[0].region) ?? EMPTY_RECT;
  const through = (masks: readonly Mask[], color: Color = BLACK): GraphicsNode =>
    withEffects(filled(rectPath(region), color), { masks });
  const without = (kept: readonly Mask[], cut: readonly Mask[]): Mask[] => [
    ...kept,
    maskOf([through([], WHITE), through(cut)], region, 'luminance'),
  ];
  switch (operator) {
    case 'add':
      return [maskOf([through(below), through(top)], region)];
    case 'intersect':
      return [...top, ...below];
    case 'subtract':
      return without(top, below);
    case 'exclude': {
      const second = withEffects(through(without(below, top)), { blendMode: 'plus-lighter' });
      return [maskOf([through(without(top, below)), second], region)];
    }
  }
}
