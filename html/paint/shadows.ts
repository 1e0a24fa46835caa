import type { Color } from '../../core/color.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveColor } from '../../css/values/color.js';
import type { Shadow } from '../../css/values/shadow.js';
import { translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { hasArea, outset } from '../../geometry/rect.js';
import { pathClip } from '../../gvt/effects.js';
import { Filter } from '../../gvt/filter/filter.js';
import type { Operation } from '../../gvt/filter/operations.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint } from '../../gvt/paint.js';
import type { ShapeStyle } from '../../gvt/shape-node.js';
import { NO_RADII, pathOf, type RoundedBox, ringOf, spread } from './rounded-box.js';
import { filled, shape, withEffects } from './shapes.js';

/** The filter that blurs a shadow, if it is blurred. */
export function blurOf({ blur }: Shadow): Filter | null {
  if (blur <= 0) return null;
  const operations: Operation[] = [
    { kind: 'source', inputs: [] },
    { kind: 'blur', inputs: [0], deviation: { x: blur / 2, y: blur / 2 }, edgeMode: 'none' },
  ];
  return new Filter(operations.map((operation) => ({ operation, subregion: null, linear: false })));
}

/** The shadows outside a border box, or those inside a padding box. https://drafts.csswg.org/css-backgrounds/#box-shadow */
export function paintBoxShadows(style: ComputedStyle, box: RoundedBox, areInside: boolean): GraphicsNode[] {
  return style.boxShadow.toReversed().flatMap((shadow): GraphicsNode | [] => {
    const color = resolveColor(shadow.color, style.color);
    if (shadow.inset !== areInside || color.a === 0 || (areInside && !hasArea(box.rect))) return [];
    const { rect, radii } = spread(box, areInside ? -shadow.spread : shadow.spread);
    const cast = { rect: { ...rect, x: rect.x + shadow.x, y: rect.y + shadow.y }, radii };
    const reach = 2 * shadow.blur + Math.abs(shadow.spread) + Math.abs(shadow.x) + Math.abs(shadow.y) + 2;
    const all = { rect: outset(box.rect, reach), radii: NO_RADII };
    const clip = areInside ? pathClip(pathOf(box)) : pathClip(ringOf(all, box));
    return withEffects(filled(areInside ? ringOf(all, cast) : pathOf(cast), color), { filter: blurOf(shadow), clip });
  });
}

/** How the shadow of some text is filled and stroked: wherever the text itself is. */
export function shadowStyle(look: Partial<ShapeStyle>, shadow: Shadow, currentColor: Color): Partial<ShapeStyle> {
  const paint = colorPaint(resolveColor(shadow.color, currentColor));
  return { ...look, fill: look.fill && paint, stroke: look.stroke ? paint : null, fillRule: 'nonzero' };
}

/** https://drafts.csswg.org/css-text-decor/#text-shadow-property */
export function paintTextShadows(style: ComputedStyle, outline: Path, look: Partial<ShapeStyle>): GraphicsNode[] {
  return style.textShadow.toReversed().map((shadow) => {
    const node = shape(outline, shadowStyle(look, shadow, style.color));
    node.transform = translation(shadow.x, shadow.y);
    return withEffects(node, { filter: blurOf(shadow) });
  });
}
