// What the user agent draws itself: bullets, and the plain look of form controls.
import { type Color, WHITE } from '../../core/color.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveColor } from '../../css/values/color.js';
import { type Rect, rect } from '../../geometry/rect.js';
import { ellipsePath, polylinePath, rectPath } from '../../geometry/shapes.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { lineMetrics, type TextStyle } from '../../text/shaping/text-style.js';
import type { NaturalSize, Widget } from '../box.js';
import { inflated, pathOf, type RoundedBox, ringOf } from './rounded-box.js';
import { filled, stroked } from './shapes.js';

const grey = (level: number): Color => ({ r: level, g: level, b: level, a: 1 });
const EDGE = grey(118);
const ACCENT: Color = { r: 0, g: 117, b: 255, a: 1 };
const GOOD: Color = { r: 16, g: 124, b: 16, a: 1 };
/** Between a bullet and its item. */
const BULLET_GAP = 7;
const TRIANGLE_EMS = 0.66;

const bulletRoom = (text: TextStyle): number => Math.floor((lineMetrics(text).ascent * 2) / 3);
const bulletSize = (text: TextStyle): number => (bulletRoom(text) + 1) >> 1;

/** A bullet stands on the baseline with no height, and its width includes the gap after it. */
export function bulletBoxSize(name: string, text: TextStyle, isInside: boolean): NaturalSize {
  if (name.startsWith('disclosure')) return { width: (TRIANGLE_EMS + 0.4) * text.size, height: 0 };
  return { width: isInside ? bulletSize(text) + 1 + text.size : bulletRoom(text) + BULLET_GAP, height: 0 };
}

function rounded(area: Rect, radius: number): RoundedBox {
  const corner = { x: radius, y: radius };
  return { rect: area, radii: [corner, corner, corner, corner] };
}

const framed = (box: RoundedBox, face: Color, edge: Color): GraphicsNode[] => [
  filled(pathOf(box), face),
  filled(ringOf(box, inflated(box, -1)), edge),
];

export function paintWidget({ name, value }: Widget, box: Rect, style: ComputedStyle, text: TextStyle): GraphicsNode[] {
  const { x, y, width, height } = box;
  const accent = resolveColor(style.accentColor ?? ACCENT, style.color);
  const through = (...shares: number[]): number[] =>
    shares.map((share, at) => (at % 2 ? y + share * height : x + share * width));
  switch (name) {
    case 'frame':
      return framed(rounded(box, 2), resolveColor(style.backgroundColor, style.color), EDGE);
    case 'arrow': {
      const [across, down] = [x + width - 9, y + height / 2];
      return [
        stroked(polylinePath([across - 4, down - 2, across, down + 2, across + 4, down - 2], false), style.color, {
          width: 2,
        }),
      ];
    }
    case 'checkbox':
      if (!value) return framed(rounded(box, 2), WHITE, EDGE);
      return [
        filled(pathOf(rounded(box, 2)), accent),
        stroked(polylinePath(through(0.2, 0.5, 0.4, 0.7, 0.8, 0.2), false), WHITE, { width: height * 0.16 }),
      ];
    case 'radio': {
      const disc = rounded(box, width / 2);
      return [
        ...framed(disc, WHITE, value ? accent : EDGE),
        ...(value ? [filled(pathOf(inflated(disc, -0.2 * width)), accent)] : []),
      ];
    }
    case 'bar':
      return [
        filled(rectPath(box), grey(128)),
        filled(rectPath({ ...box, width: width * value }), { r: 0, g: 128, b: 0, a: 1 }),
      ];
    case 'progress':
    case 'meter':
    case 'range': {
      const thickness = name === 'range' ? 8 : height / 2;
      const track = rounded(rect(x, y + (height - thickness) / 2, width, thickness), thickness / 2);
      const done = rounded({ ...track.rect, width: width * value }, thickness / 2);
      const thumb =
        name === 'range' ? [filled(ellipsePath(x + 8 + (width - 16) * value, y + height / 2, 7.5, 7.5), accent)] : [];
      return [...framed(track, grey(239), grey(178)), filled(pathOf(done), name === 'meter' ? GOOD : accent), ...thumb];
    }
    default:
      return [paintBullet(name, box, style, text)];
  }
}

function paintBullet(name: string, box: Rect, { color, direction }: ComputedStyle, text: TextStyle): GraphicsNode {
  const isTriangle = name.startsWith('disclosure');
  const size = isTriangle ? TRIANGLE_EMS * text.size : bulletSize(text);
  const x = direction === 'ltr' ? box.x : box.x + box.width - size;
  if (isTriangle) {
    const corners = name.endsWith('open') ? [0, 0.07, 0.5, 0.93, 1, 0.07] : [0, 0, 0.86, 0.5, 0, 1];
    return filled(
      polylinePath(
        corners.map((share, at) => (at % 2 ? box.y - size : x) + share * size),
        true,
      ),
      color,
    );
  }
  const { ascent } = lineMetrics(text);
  const y = box.y - ascent + ((3 * (ascent - bulletRoom(text))) >> 1);
  const path =
    name === 'square' ? rectPath(rect(x, y, size, size)) : ellipsePath(x + size / 2, y + size / 2, size / 2, size / 2);
  return name === 'circle' ? stroked(path, color, {}) : filled(path, color);
}
