import type { Matrix } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { type Rect, rect, rectFromEdges } from '../../geometry/rect.js';
import type { ElementReader } from '../build/element-reader.js';

export interface AspectRatio {
  /** Where the spare room goes on each axis, from 0 to 1; or `null` to stretch. */
  readonly align: { readonly x: number; readonly y: number } | null;
  readonly slice: boolean;
}

const DEFAULT_ASPECT_RATIO: AspectRatio = { align: { x: 0.5, y: 0.5 }, slice: false };

export function parseViewBox(text: string): Rect | undefined {
  const values = parseNumberList(text);
  return values?.length === 4 && values[2] >= 0 && values[3] >= 0
    ? rect(values[0], values[1], values[2], values[3])
    : undefined;
}

export function parseAspectRatio(text: string): AspectRatio | undefined {
  const match = /^\s*(?:defer\s+)?(?:none|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(meet|slice))?\s*$/.exec(text);
  const share = (name: string): number => ['Min', 'Mid', 'Max'].indexOf(name) / 2;
  return match
    ? { align: match[1] ? { x: share(match[1]), y: share(match[2]) } : null, slice: match[3] === 'slice' }
    : undefined;
}

export function readAspectRatio(reader: ElementReader): AspectRatio {
  return reader.parsed('preserveAspectRatio', parseAspectRatio) ?? DEFAULT_ASPECT_RATIO;
}

/** The transform that shows `viewBox` in `viewport`. */
export function fitViewBox(
  viewBox: Rect,
  viewport: Rect,
  { align, slice }: AspectRatio = DEFAULT_ASPECT_RATIO,
): Matrix {
  let sx = viewport.width / viewBox.width;
  let sy = viewport.height / viewBox.height;
  if (align) sx = sy = slice ? Math.max(sx, sy) : Math.min(sx, sy);
  const x = viewport.x - viewBox.x * sx + (viewport.width - viewBox.width * sx) * (align?.x ?? 0);
  const y = viewport.y - viewBox.y * sy + (viewport.height - viewBox.height * sy) * (align?.y ?? 0);
  return [sx, 0, 0, sy, x, y];
}

/** The part of a box that `overflow` and `clip` leave visible, or `null` when they cut nothing off. */
export function overflowClip(reader: ElementReader, box: Rect): Rect | null {
  const { overflow, clip } = reader.style;
  if (overflow === 'visible' || overflow === 'auto') return null;
  const [top, right, bottom, left] = [0, 1, 2, 3].map((side) => clip?.[side]?.px ?? 0);
  return rectFromEdges(box.x + left, box.y + top, box.x + box.width - right, box.y + box.height - bottom);
}
