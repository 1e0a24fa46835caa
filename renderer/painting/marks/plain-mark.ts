import type { Color } from '../../../core/color.js';
import { isAxisAligned, type Matrix, multiply } from '../../../geometry/matrix.js';
import type { Rect } from '../../../geometry/rect.js';
import type { GraphicsNode } from '../../../gvt/graphics-node.js';
import { ShapeNode } from '../../../gvt/shape-node.js';

/** In square pixels. Above it, the rasteriser's speed a pixel outweighs its cost a call. */
const LARGEST_MARK = 2048;
/** In pixels. The coverage of a smaller disc is no longer a simple ramp. */
const SMALLEST_RADIUS = 0.75;

/** A small circle or upright rectangle in plain colours, in device space. */
export interface PlainMark {
  readonly node: ShapeNode;
  readonly isRound: boolean;
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** Half the width of its stroke, or 0. */
  readonly reach: number;
}

export function asPlainMark(node: GraphicsNode, parentMatrix: Matrix): PlainMark | undefined {
  if (!(node instanceof ShapeNode) || !node.visible || node.markers.length > 0) return undefined;
  const { primitive } = node.path;
  const { filter, clip, masks, blendMode } = node.effects;
  const { fill, stroke, pen, penSpace, paintOrder, antialias } = node.style;
  if (!primitive || filter || clip || masks.length > 0 || blendMode !== 'normal' || !antialias) return undefined;
  const m = multiply(parentMatrix, node.transform);
  if (!isAxisAligned(m) || (fill && fill.kind !== 'color')) return undefined;
  const isRound = primitive.kind === 'ellipse';
  if (stroke) {
    const hasSharpCorners = isRound || (pen.join === 'miter' && pen.miterLimit > Math.SQRT2);
    const isEven = !penSpace && pen.dashes.length === 0 && Math.abs(m[0]) === Math.abs(m[3]);
    if (stroke.kind !== 'color' || !isEven || !hasSharpCorners || paintOrder[0] !== 'fill') return undefined;
  }
  const { box } = primitive;
  const halfWidth = Math.abs(m[0] * box.width) / 2;
  const halfHeight = Math.abs(m[3] * box.height) / 2;
  const reach = stroke ? (Math.abs(m[0]) * pen.width) / 2 : 0;
  if (!(4 * (halfWidth + reach + 1) * (halfHeight + reach + 1) <= LARGEST_MARK)) return undefined;
  if (isRound && halfWidth !== halfHeight) return undefined;
  // A speck is drawn as the square of its area.
  const isSpeck = isRound && halfWidth - reach < SMALLEST_RADIUS;
  if (isSpeck && reach > 0) return undefined;
  const fit = isSpeck ? Math.sqrt(Math.PI) / 2 : 1;
  const x = m[0] * (box.x + box.width / 2) + m[4];
  const y = m[3] * (box.y + box.height / 2) + m[5];
  if (!Number.isFinite(x + y)) return undefined;
  return { node, isRound: isRound && !isSpeck, x, y, halfWidth: halfWidth * fit, halfHeight: halfHeight * fit, reach };
}

const NO_COLOR: Color = { r: 0, g: 0, b: 0, a: 0 };
// biome-ignore lint/complexity/useMathMinMax: its care for NaN and -0 is slow in the pixel loop
const unit = (value: number): number => (value < 0 ? 0 : value > 1 ? 1 : value);

/** How much of a pixel at `distance` from the middle lies within `half` of the middle. */
const overlap = (distance: number, half: number): number =>
  half > 0 ? unit(half - distance + 0.5) - unit(0.5 - half - distance) : 0;

/** Where coverage reaches zero. A ramp one pixel wide would add a twelfth to the square of the radius. */
const rampEnd = (radius: number): number => Math.sqrt(radius * radius - 1 / 12) + 0.5;

/** Blends a mark into straight RGBA pixels, one word each with red in the low byte, which cover `area`. */
export function drawPlainMark(mark: PlainMark, pixels: Int32Array, area: Rect): void {
  const { node, isRound, halfWidth, halfHeight, reach } = mark;
  const { style } = node;
  const { opacity } = node.effects;
  const fill = style.fill?.kind === 'color' ? style.fill.color : NO_COLOR;
  const stroke = style.stroke?.kind === 'color' ? style.stroke.color : NO_COLOR;
  const fillAlpha = fill.a * style.fillOpacity;
  const strokeAlpha = stroke.a * style.strokeOpacity;
  const { r: fillR, g: fillG, b: fillB } = fill;
  const { r: strokeR, g: strokeG, b: strokeB } = stroke;
  const solid = (fillR + 0.5) | ((fillG + 0.5) << 8) | ((fillB + 0.5) << 16) | (255 << 24);
  const middleX = mark.x - area.x;
  const middleY = mark.y - area.y;
  const left = Math.max(0, Math.floor(middleX - halfWidth - reach)) | 0;
  const right = Math.min(area.width, Math.ceil(middleX + halfWidth + reach)) | 0;
  const bottom = Math.min(area.height, Math.ceil(middleY + halfHeight + reach)) | 0;
  const inner = rampEnd(halfWidth - reach);
  const edge = rampEnd(halfWidth);
  const outer = rampEnd(halfWidth + reach);
  const stride = area.width | 0;
  for (let y = Math.max(0, Math.floor(middleY - halfHeight - reach)) | 0; y < bottom; y++) {
    const dy = Math.abs(y + 0.5 - middleY);
    const innerRow = overlap(dy, halfHeight - reach);
    const edgeRow = overlap(dy, halfHeight);
    const outerRow = overlap(dy, halfHeight + reach);
    for (let x = left, at = y * stride + left; x < right; x++, at++) {
      const dx = Math.abs(x + 0.5 - middleX);
      let under = 0;
      let over = 0;
      if (isRound) {
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (distance >= outer) continue;
        under = unit(edge - distance);
        over = unit(outer - distance) - unit(inner - distance);
      } else {
        under = edgeRow * overlap(dx, halfWidth);
        if (reach > 0) over = outerRow * overlap(dx, halfWidth + reach) - innerRow * overlap(dx, halfWidth - reach);
      }
      over *= strokeAlpha;
      under *= fillAlpha * (1 - over) * opacity;
      over *= opacity;
      if (under === 1) {
        pixels[at] = solid;
        continue;
      }
      const old = pixels[at];
      const behind = (old >>> 24) * (1 / 255) * (1 - under - over);
      const alpha = under + over + behind;
      if (alpha <= 0) continue;
      const scale = 1 / alpha;
      pixels[at] =
        ((fillR * under + strokeR * over + (old & 255) * behind) * scale + 0.5) |
        (((fillG * under + strokeG * over + ((old >> 8) & 255) * behind) * scale + 0.5) << 8) |
        (((fillB * under + strokeB * over + ((old >> 16) & 255) * behind) * scale + 0.5) << 16) |
        ((alpha * 255 + 0.5) << 24);
    }
  }
}
