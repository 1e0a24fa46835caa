import type { Color } from '../../core/color.js';
import { sameValue } from '../../core/values.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveColor } from '../../css/values/color.js';
import type { Path } from '../../geometry/path.js';
import { PathBuilder } from '../../geometry/path-builder.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import type { Rect } from '../../geometry/rect.js';
import { polylinePath } from '../../geometry/shapes.js';
import { intersectClips, pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { Edges, Side } from '../box.js';
import { borderWidth, edges, lineWidthOf } from '../layout/box-model.js';
import { deflated, inflated, isRounded, pathOf, type RoundedBox, ringOf } from './rounded-box.js';
import { filled, stroked, withEffects } from './shapes.js';

export interface BorderLine {
  readonly line: string;
  readonly width: number;
  readonly color: Color;
}

/** What a line with a relief takes for `currentcolor`. */
const RELIEF: Color = { r: 238, g: 238, b: 238, a: 1 };
const MOST_DASHES = 10_000;

const hasRelief = (line: string): boolean => /set$|groove|ridge/.test(line);

export function borderLineOf(style: ComputedStyle, side: Side): BorderLine {
  const line = style[`border${side}Style`];
  const color = resolveColor(style[`border${side}Color`], hasRelief(line) ? RELIEF : style.color);
  return { line, color, width: borderWidth(style, side) };
}

/** https://drafts.csswg.org/css-ui/#outline-props */
export function paintOutline(style: ComputedStyle, box: RoundedBox): GraphicsNode[] {
  const isAuto = style.outlineStyle === 'auto';
  const width = isAuto ? 1 : lineWidthOf(style.outlineStyle, style.outlineWidth);
  const line = {
    line: isAuto ? 'solid' : style.outlineStyle,
    width,
    color: resolveColor(style.outlineColor, style.color),
  };
  return width > 0
    ? paintBorders(inflated(box, Math.trunc(style.outlineOffset.px) + width), [line, line, line, line])
    : [];
}

/** `lines` go clockwise from the top. https://drafts.csswg.org/css-backgrounds/#borders */
export function paintBorders(box: RoundedBox, lines: readonly BorderLine[]): GraphicsNode[] {
  const widths = edges(lines[0].width, lines[1].width, lines[2].width, lines[3].width);
  const drawn = [0, 1, 2, 3].filter((side) => lines[side].width > 0);
  const looks = lines.map(stripesOf);
  const nodes: GraphicsNode[] = [];
  for (const side of drawn) {
    const { line, width, color } = lines[side];
    // Sides that look alike are one shape, or a seam would show between them.
    const alike = drawn.filter((other) => sameValue(looks[other], looks[side]) && lines[other].line === line);
    if (color.a === 0) continue;
    if (line === 'dashed' || line === 'dotted') {
      const isWhole = alike.length === 4 && lines.every((other) => other.width === width);
      if (!isRounded(box)) nodes.push(brokenLine(middleOf(box.rect, side, lines[side]), lines[side], false));
      else if (!isWhole || side === 0) {
        const ring = pathClip(ringOf(box, deflated(box, widths)));
        const clip = isWhole ? null : intersectClips(ring, pathClip(wedges(box.rect, widths, [side], true)));
        nodes.push(withEffects(brokenLine(pathOf(deflated(box, widths, 0.5)), lines[side], true), { clip }));
      }
    } else if (alike[0] === side) {
      const isPlain = !isRounded(box) && looks[side].length === 1;
      for (const { from, to, color } of looks[side]) {
        const ring = ringOf(deflated(box, widths, from), deflated(box, widths, to));
        if (alike.length === drawn.length) nodes.push(filled(ring, color));
        else if (isPlain) nodes.push(filled(wedges(box.rect, widths, alike, false), color));
        else nodes.push(withEffects(filled(ring, color), { clip: pathClip(wedges(box.rect, widths, alike, true)) }));
      }
    }
  }
  return nodes;
}

/** The bands of one side, as shares of the way from its outer edge to its inner. */
function stripesOf({ line, width, color }: BorderLine, side: number): { from: number; to: number; color: Color }[] {
  if (line === 'double' && width >= 3) {
    const third = Math.round(width / 3) / width;
    return [
      { from: 0, to: third, color },
      { from: 1 - third, to: 1, color },
    ];
  }
  if (!hasRelief(line)) return [{ from: 0, to: 1, color }];
  const isSunk = (line === 'inset' || line === 'groove') === (side % 3 === 0);
  if (line.endsWith('set')) return [{ from: 0, to: 1, color: shaded(color, isSunk) }];
  return [
    { from: 0, to: 0.5, color: shaded(color, isSunk) },
    { from: 0.5, to: 1, color: shaded(color, !isSunk) },
  ];
}

/** A shade lies a third of the range of brightness away. Near black, both sides are lightened instead. */
function shaded({ r, g, b, a }: Color, isDark: boolean): Color {
  const brightest = Math.max(r, g, b);
  const isBlack = brightest <= 32;
  if (!isDark && !isBlack && brightest > 235) return { r, g, b, a };
  const wanted = isBlack
    ? brightest + (isDark ? 84 : 168)
    : isDark
      ? Math.max(0, brightest - 84)
      : Math.min(255, brightest + 84);
  const level = (channel: number): number => (brightest === 0 ? wanted : Math.round((channel * wanted) / brightest));
  return { r: level(r), g: level(g), b: level(b), a };
}

/** The parts of a box that belong to some sides: up to the inner edge, or with `isDeep` as far as the middle. */
function wedges({ x, y, width, height }: Rect, widths: Edges, sides: readonly number[], isDeep: boolean): Path {
  const corners = [0, 1, 2, 3].map((corner) => {
    const [isLeft, isTop] = [corner % 3 === 0, corner < 2];
    const [dx, dy] = [isLeft ? widths.left : -widths.right, isTop ? widths.top : -widths.bottom];
    const depth = isDeep && (dx || dy) ? Math.max(1, Math.min(width / 2 / Math.abs(dx), height / 2 / Math.abs(dy))) : 1;
    const outer = [isLeft ? x : x + width, isTop ? y : y + height];
    return { outer, inner: [outer[0] + dx * depth, outer[1] + dy * depth] };
  });
  const builder = new PathBuilder();
  for (const side of sides) {
    const [from, to] = [corners[side], corners[(side + 1) % 4]];
    builder.append(polylinePath([...from.outer, ...to.outer, ...to.inner, ...from.inner], true));
  }
  return builder.build();
}

const hasRoundDots = ({ line, width }: BorderLine): boolean => line === 'dotted' && width > 3;

function middleOf({ x, y, width, height }: Rect, side: number, line: BorderLine): Path {
  const half = line.width / 2;
  const end = hasRoundDots(line) ? half : 0;
  const [across, down] = [side === 1 ? x + width - half : x + half, side === 2 ? y + height - half : y + half];
  return polylinePath(
    side % 2 ? [across, y + end, across, y + height - end] : [x + end, down, x + width - end, down],
    false,
  );
}

/** The gaps are stretched so that an open line starts and ends with a whole dash. */
function brokenLine(path: Path, border: BorderLine, isClosed: boolean): GraphicsNode {
  const { line, width, color } = border;
  const { length } = PathMeasure.of(path);
  const isRound = hasRoundDots(border);
  const [dash, gap] = isRound
    ? [0, 2 * width]
    : line === 'dotted'
      ? [width, width]
      : width < 3
        ? [3 * width, 2 * width]
        : [2 * width, width];
  const fewest = Math.floor((length + (isClosed ? 0 : gap)) / (dash + gap));
  const [wide, narrow] = [fewest, fewest + 1].map((count) => (length - count * dash) / (count - Number(!isClosed)));
  const best = narrow <= 0 || Math.abs(wide - gap) < Math.abs(narrow - gap) ? wide : narrow;
  const fitted = line === 'dotted' && !isRound ? gap : best - (isRound ? 1e-3 : 0);
  const dashes = length > 2 * dash && fitted > 0 && fitted < Infinity && fewest < MOST_DASHES ? [dash, fitted] : [];
  return stroked(path, color, { width, dashes, cap: isRound ? 'round' : 'butt' });
}
