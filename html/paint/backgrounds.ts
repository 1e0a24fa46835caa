// https://drafts.csswg.org/css-backgrounds/#backgrounds
import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveColor } from '../../css/values/color.js';
import type { Path } from '../../geometry/path.js';
import { hasArea } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { type LoadedImage, paintTiling, type Tiling, tile } from './image-layers.js';
import { pathOf, type RoundedBox } from './rounded-box.js';
import { filled, withEffects } from './shapes.js';

/** The edges of a box, by the keywords that name them. */
export type BoxAreas = Readonly<Record<'border-box' | 'padding-box' | 'content-box', RoundedBox>>;

export const uniformAreas = (box: RoundedBox): BoxAreas => ({
  'border-box': box,
  'padding-box': box,
  'content-box': box,
});

/** A short list repeats. */
export const ofLayer = <T>(list: readonly T[], layer: number): T => list[layer % list.length];

export const hasBackgroundImage = ({ backgroundImage }: ComputedStyle): boolean => backgroundImage.some(Boolean);

/** The tiles of each layer, from the front one back. `load` gives nothing for an image that has not arrived. */
export function tileBackground(
  style: ComputedStyle,
  areas: BoxAreas,
  load: (url: string) => LoadedImage | undefined,
): (Tiling | null)[] {
  return style.backgroundImage.map((image, layer) => {
    const source = image?.kind === 'url' ? load(image.url) : image;
    if (!source) return null;
    return tile(source, areas[ofLayer(style.backgroundOrigin, layer)].rect, {
      size: ofLayer(style.backgroundSize, layer),
      position: { x: ofLayer(style.backgroundPositionX, layer), y: ofLayer(style.backgroundPositionY, layer) },
      repeat: ofLayer(style.backgroundRepeat, layer),
    });
  });
}

/** From back to front. `text` is the outline that `background-clip: text` means. */
export function paintBackground(
  style: ComputedStyle,
  areas: BoxAreas,
  tilings: readonly (Tiling | null)[],
  text?: Path,
): GraphicsNode[] {
  const nodes: GraphicsNode[] = [];
  const add = (layer: number, paint: (area: RoundedBox) => GraphicsNode | null): void => {
    const clip = ofLayer(style.backgroundClip, layer);
    const area = areas[clip === 'text' ? 'border-box' : clip];
    const node = hasArea(area.rect) && paint(area);
    if (!node) return;
    nodes.push(
      clip === 'text' && text ? withEffects(new CompositeGraphicsNode([node]), { clip: pathClip(text) }) : node,
    );
  };
  const color = resolveColor(style.backgroundColor, style.color);
  if (color.a > 0) add(style.backgroundImage.length - 1, (area) => filled(pathOf(area), color));
  for (const [layer, tiling] of [...tilings.entries()].reverse()) {
    const count = nodes.length;
    if (tiling) add(layer, (area) => paintTiling(tiling, area, style.color));
    nodes[count]?.setEffects({ blendMode: ofLayer(style.backgroundBlendMode, layer) });
  }
  const blends = nodes.some(({ effects }) => effects.blendMode !== 'normal');
  return blends ? [withEffects(new CompositeGraphicsNode(nodes), { isolate: true })] : nodes;
}
