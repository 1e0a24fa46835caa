import { type Matrix, multiply, translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { PathBuilder } from '../../geometry/path-builder.js';
import { rect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { Cluster } from '../shaping/shape-text.js';
import { exactMetrics, lineMetrics, type TextStyle, usedSize } from '../shaping/text-style.js';

export type DecorationLine = 'underline' | 'overline' | 'line-through';
export type DecorationStyle = 'solid' | 'double' | 'dotted' | 'dashed' | 'wavy';

export interface Stripe {
  /** From the baseline down to its upper edge. */
  readonly top: number;
  readonly thickness: number;
  readonly style: DecorationStyle;
}

const MOST_REPEATS = 2000;

/** Where the font puts a line. */
export function fontStripe(line: DecorationLine, text: TextStyle, style: DecorationStyle, given?: number): Stripe {
  const { primary } = text.fonts;
  const { metrics } = primary.typeface;
  const size = usedSize(text, primary);
  const thickness = given ?? metrics.underlineThickness * size;
  const height = {
    underline: -metrics.underlineOffset,
    overline: metrics.ascent,
    'line-through': metrics.strikeoutOffset,
  }[line];
  return { top: -height * size - thickness / 2, thickness, style };
}

/** A line beside vertical text, measured from the middle of the column. */
export function columnStripe(line: DecorationLine, text: TextStyle, style: DecorationStyle, given?: number): Stripe {
  const { ascent, descent } = exactMetrics(text);
  const { thickness } = fontStripe(line, text, style, given);
  const side = { underline: 1, overline: -1, 'line-through': 0 }[line];
  return { top: (side * (ascent + descent) - thickness) / 2, thickness, style };
}

/** The clusters of a vertical line, each with its frame on the middle of the column. */
export function centred(clusters: readonly Cluster[], text: TextStyle): Cluster[] {
  const { ascent, descent } = exactMetrics(text);
  const toMiddle = translation(0, (descent - ascent) / 2);
  return clusters.map((cluster) =>
    cluster.upright ? cluster : { ...cluster, frame: multiply(cluster.frame, toMiddle) },
  );
}

/** Where browsers put a line in HTML. */
export function browserStripe(line: DecorationLine, text: TextStyle, style: DecorationStyle, given?: number): Stripe {
  const { ascent } = lineMetrics(text);
  const exact = Math.max(1, given ?? text.size / 10);
  const thickness = Math.floor(exact);
  const top = {
    underline: Math.ceil(exact / 2),
    overline: -ascent - thickness,
    'line-through': Math.round(-ascent / 3 - exact / 2),
  }[line];
  return { top, thickness, style };
}

/** A line along clusters. It is in one piece for as long as they stay on one baseline without a gap, or with `bridgesGaps` even across one. */
export function decorationPath(clusters: readonly Cluster[], stripe: Stripe, bridgesGaps = false): Path {
  const builder = new PathBuilder();
  let frame: Matrix | undefined;
  let [from, to] = [0, 0];
  for (const cluster of clusters) {
    const start = frame && offsetAlong(frame, cluster.frame);
    const end = (start ?? 0) + cluster.advance;
    if (start !== undefined && (bridgesGaps || (start <= to + 1e-6 && end >= from - 1e-6))) {
      [from, to] = [Math.min(from, start), Math.max(to, end)];
      continue;
    }
    if (frame) addStripe(builder, frame, from, to, stripe);
    [frame, from, to] = [cluster.frame, 0, cluster.advance];
  }
  if (frame) addStripe(builder, frame, from, to, stripe);
  return builder.build();
}

/** How far along the x axis of one frame another lies, if it differs in nothing else. */
function offsetAlong([a, b, c, d, x, y]: Matrix, other: Matrix): number | undefined {
  const [dx, dy] = [other[4] - x, other[5] - y];
  const differences = [other[0] - a, other[1] - b, other[2] - c, other[3] - d, dx * b - dy * a];
  return differences.every((difference) => Math.abs(difference) < 1e-6)
    ? (dx * a + dy * b) / (a * a + b * b) || 0
    : undefined;
}

function addStripe(
  builder: PathBuilder,
  frame: Matrix,
  from: number,
  to: number,
  { top, thickness, style }: Stripe,
): void {
  const bar = (x: number, y: number, length: number): void => {
    if (length > 0) builder.append(rectPath(rect(x, y, length, thickness)), frame);
  };
  const period = { solid: 0, double: 0, dotted: 2, dashed: 5, wavy: 3 }[style] * thickness;
  if (!((to - from) / period < MOST_REPEATS) || period === 0) {
    bar(from, top, to - from);
    if (style === 'double') bar(from, top + 2 * thickness, to - from);
    return;
  }
  for (let index = 0; from + index * period < to; index++) {
    const x = from + index * period;
    if (style !== 'wavy') {
      bar(x, top, Math.min(to - x, style === 'dotted' ? thickness : 3 * thickness));
      continue;
    }
    const [y, crest, half] = [top + thickness, (index & 1 ? 2 : -2) * thickness, Math.min(period, to - x) / 2];
    const arch = new PathBuilder()
      .moveTo(x, y)
      .quadTo(x + half, y + crest, x + 2 * half, y)
      .lineTo(x + 2 * half, y + thickness);
    builder.append(
      arch
        .quadTo(x + half, y + crest + thickness, x, y + thickness)
        .close()
        .build(),
      frame,
    );
  }
}
