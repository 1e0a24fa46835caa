// https://w3c.github.io/mathml-core/#layout-algorithms, with the constants that it gives a font with no MATH table.
import { PathBuilder } from '../../geometry/path-builder.js';
import { rect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { outlineOfClusters } from '../../text/layout/outlines.js';
import { exactMetrics } from '../../text/shaping/text-style.js';
import { type Box, inFlowBoxes } from '../box.js';
import { marginsOf, most, snapDown } from './box-model.js';
import {
  type Arrangement,
  type Fragment,
  type FragmentChild,
  type Layouter,
  shifted,
  type TextPiece,
} from './fragment.js';
import { coreOf, mathLength, operatorOf } from './math-operators.js';

/** A part of a formula. Its children are measured from the left end of its baseline. */
interface Formula {
  readonly width: number;
  readonly ascent: number;
  readonly descent: number;
  readonly children: readonly FragmentChild[];
}

/** A formula with its left end, and how far its baseline is lowered. */
type Arranged = readonly [Formula, number, number];

const NOTHING: Formula = { width: 0, ascent: 0, descent: 0, children: [] };
const NO_ROOM = { width: 0 };

export const MATH: Arrangement = {
  widths(layouter, box) {
    const { width } = formulaOf(layouter, box);
    return { min: width, max: width };
  },
  layout(layouter, box, { width: room }) {
    const { width, ascent, descent, children } = formulaOf(layouter, box);
    return {
      height: ascent + descent,
      children: children.map((child) => shifted(child, snapDown(Math.max(0, room - width) / 2), ascent)),
      firstBaseline: ascent,
      lastBaseline: ascent,
    };
  },
};

function combine(parts: readonly Arranged[]): Formula {
  const extreme = (of: (part: Arranged) => number): number =>
    parts.reduce((high, part) => Math.max(high, of(part)), parts.length ? -Infinity : 0);
  return {
    width: extreme(([{ width }, x]) => x + width),
    ascent: extreme(([{ ascent }, , drop]) => ascent - drop),
    descent: extreme(([{ descent }, , drop]) => descent + drop),
    children: parts.flatMap(([{ children }, x, drop]) =>
      children.map((child) => shifted(child, snapDown(x), snapDown(drop))),
    ),
  };
}

/** A child with its margins. A token is as high as its ink, and a table stands on the axis. */
function measure(layouter: Layouter, box: Box): Formula {
  const margins = marginsOf(box);
  const fragment = layouter.layout(box, NO_ROOM, layouter.contribution(box).max - margins.width);
  const baseline =
    box.kind === 'table' ? fragment.height / 2 + axisOf(box) : (fragment.firstBaseline ?? fragment.height);
  const ink = box.kind === 'paragraph' ? inkOf(fragment) : undefined;
  return {
    width: fragment.width + margins.width,
    ascent: (ink?.ascent ?? baseline) + margins.top,
    descent: (ink?.descent ?? fragment.height - baseline) + margins.bottom,
    children: [{ fragment, x: margins.left, y: -baseline }],
  };
}

function inkOf({ children }: Fragment): { ascent: number; descent: number } | undefined {
  const pieces = children.filter((child): child is TextPiece => 'clusters' in child);
  if (pieces.length < children.length) return undefined;
  const bounds = outlineOfClusters(pieces.flatMap(({ clusters }) => clusters)).bounds;
  return bounds
    ? { ascent: Math.ceil(-bounds.y), descent: Math.ceil(bounds.y + bounds.height) }
    : { ascent: 0, descent: 0 };
}

const axisOf = ({ text }: Box): number => exactMetrics(text).xHeight / 2;
const ruleOf = ({ text }: Box): number => text.fonts.primary.typeface.metrics.underlineThickness * text.size;
const isCompact = ({ style }: Box): boolean => style.mathStyle === 'compact';

function formulaOf(layouter: Layouter, box: Box): Formula {
  const boxes = inFlowBoxes(box);
  const parts = boxes.map((child) => measure(layouter, child));
  const [base, second, third] = parts;
  const name = box.math?.name ?? '';
  const core = isCompact(box) ? coreOf(box) : undefined;
  const stack = core && operatorOf(core, 'infix').movesLimits ? scripts : limits;
  switch (`${name} ${parts.length}`) {
    case 'mfrac 2':
      return fraction(box, base, second);
    case 'msub 2':
    case 'msubsup 3':
      return scripts(box, base, second, third);
    case 'msup 2':
      return scripts(box, base, undefined, second);
    case 'munder 2':
    case 'munderover 3':
      return stack(box, base, second, third);
    case 'mover 2':
      return stack(box, base, undefined, second);
    case 'mroot 2':
      return radical(box, base, second);
  }
  const content = row(boxes, parts, box.math?.name === 'math' || !coreOf(box));
  if (name === 'msqrt') return radical(box, content, NOTHING);
  if (name !== 'mspace' && name !== 'mpadded') return content;
  return {
    width: Math.max(0, mathLength(box, 'width', content.width) ?? content.width),
    ascent: mathLength(box, 'height', content.ascent) ?? content.ascent,
    descent: mathLength(box, 'depth', content.descent) ?? content.descent,
    children: combine([[content, mathLength(box, 'lspace') ?? 0, -(mathLength(box, 'voffset') ?? 0)]]).children,
  };
}

function row(boxes: readonly Box[], parts: readonly Formula[], addsSpace: boolean): Formula {
  let pen = 0;
  const arranged = parts.map((part, index): Arranged => {
    const core = addsSpace ? coreOf(boxes[index]) : undefined;
    const place =
      parts.length === 1 ? 'infix' : index === 0 ? 'prefix' : index === parts.length - 1 ? 'postfix' : 'infix';
    const { before = 0, after = 0 } = core ? operatorOf(core, place) : {};
    pen += snapDown(before) + part.width + snapDown(after);
    return [part, pen - snapDown(after) - part.width, 0];
  });
  return { ...combine(arranged), width: pen };
}

function line(box: Box, rule: TextPiece['rule']): Formula {
  const { x = 0, y = 0, width = 0, height = 0 } = rule?.bounds ?? {};
  return { width: x + width, ascent: -y, descent: y + height, children: [{ box, clusters: [], baseline: 0, rule }] };
}

function fraction(box: Box, numerator: Formula, denominator: Formula): Formula {
  const rule = ruleOf(box);
  const thickness = Math.max(0, mathLength(box, 'linethickness', rule) ?? rule);
  const gap = rule * (thickness > 0 ? (isCompact(box) ? 1 : 3) : isCompact(box) ? 1.5 : 3.5);
  const axis = thickness > 0 ? axisOf(box) : 0;
  const width = Math.max(numerator.width, denominator.width);
  return combine([
    [numerator, (width - numerator.width) / 2, -(axis + thickness / 2 + gap + numerator.descent)],
    [denominator, (width - denominator.width) / 2, thickness / 2 + gap + denominator.ascent - axis],
    [line(box, rectPath(rect(0, -axis - thickness / 2, width, thickness))), 0, 0],
  ]);
}

function scripts(box: Box, base: Formula, below: Formula | undefined, above: Formula | undefined): Formula {
  const { xHeight } = exactMetrics(box.text);
  let drop = below ? Math.max(xHeight / 3, base.descent + xHeight / 2, below.ascent - (4 * xHeight) / 5) : 0;
  let rise = above ? Math.max(xHeight, base.ascent - xHeight / 2, above.descent + xHeight / 4) : 0;
  const lack = below && above ? box.text.size / 5 - (drop - below.ascent + rise - above.descent) : 0;
  if (above && lack > 0) {
    const lift = Math.max(0, Math.min(lack, (4 * xHeight) / 5 - (rise - above.descent)));
    [rise, drop] = [rise + lift, drop + lack - lift];
  }
  const formula = combine([
    [base, 0, 0],
    [below ?? NOTHING, base.width, drop],
    [above ?? NOTHING, base.width, -rise],
  ]);
  return { ...formula, width: formula.width + box.text.size / 5 };
}

function limits(box: Box, base: Formula, below: Formula = NOTHING, above: Formula = NOTHING): Formula {
  const width = most([base.width, below.width, above.width]);
  const gapOf = (part: Formula, accent: string): number =>
    part === NOTHING || box.math?.attributes[accent] === 'true' ? 0 : 3 * ruleOf(box);
  return combine([
    [base, (width - base.width) / 2, 0],
    [below, (width - below.width) / 2, base.descent + gapOf(below, 'accentunder') + below.ascent],
    [above, (width - above.width) / 2, -(base.ascent + gapOf(above, 'accent') + above.descent)],
  ]);
}

/** The sign is drawn rather than taken from the font, which would need a MATH table to stretch it. */
function radical(box: Box, base: Formula, index: Formula): Formula {
  const rule = ruleOf(box);
  const { size } = box.text;
  const gap = isCompact(box) ? 1.25 * rule : rule + exactMetrics(box.text).xHeight / 4;
  const [top, bottom, width] = [-base.ascent - gap - rule, Math.max(0, base.descent), 0.6 * size];
  const hook = bottom - Math.min(0.45 * size, (bottom - top) / 2);
  const sign = new PathBuilder()
    .moveTo(0, hook + rule)
    .lineTo(0.3 * width, hook - rule)
    .lineTo(0.55 * width, bottom - 2 * rule)
    .lineTo(width - rule, top)
    .lineTo(width + base.width, top)
    .lineTo(width + base.width, top + rule)
    .lineTo(width - rule / 4, top + rule)
    .lineTo(0.52 * width, bottom)
    .lineTo(0.18 * width, hook + rule / 2)
    .close();
  const left = Math.max(0, index.width - 0.45 * width);
  const formula = combine([
    [line(box, sign.build()), left, 0],
    [base, left + width, 0],
    [index, 0, bottom - 0.6 * (bottom - top) - index.descent],
  ]);
  return { ...formula, ascent: formula.ascent + rule };
}
