import type { Point } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import type { Rect, Size } from '../../geometry/rect.js';
import type { Cluster } from '../../text/shaping/shape-text.js';
import type { Box, Side } from '../box.js';

/** A fragment at a place in its parent's content. */
export interface Placed extends Point {
  readonly fragment: Fragment;
}

/** The characters of one inline box on one line, or with `rule` a line of a formula. Frames start from the baseline. */
export interface TextPiece {
  readonly box: Box;
  readonly clusters: readonly Cluster[];
  readonly baseline: number;
  readonly rule?: Path;
}

/** Where an absolutely positioned box would have stood: at a share of the way across and down an area. */
export interface StaticPosition {
  readonly absolute: Box;
  readonly area: Rect;
  readonly share: Point;
}

export type FragmentChild = Placed | TextPiece | StaticPosition;

/** Glyphs move only up and down. */
export function shifted(child: FragmentChild, dx: number, dy: number): FragmentChild {
  if ('fragment' in child) return { ...child, x: child.x + dx, y: child.y + dy };
  if ('area' in child) return { ...child, area: { ...child.area, x: child.area.x + dx, y: child.area.y + dy } };
  return { ...child, rule: child.rule?.transformed([1, 0, 0, 1, dx, 0]), baseline: child.baseline + dy };
}

/** The margin box of a float. */
export interface Float extends Rect {
  readonly side: 'left' | 'right';
}

/** Margins that touch, reduced to the two that decide their width: the largest and the most negative. */
export type Strut = readonly [number, number];

/** What is inside a box, measured from the corner of its content. */
export interface Content {
  readonly height: number;
  readonly children: readonly FragmentChild[];
  readonly firstBaseline?: number;
  /** That by which an inline block is aligned. */
  readonly lastBaseline?: number;
  /** The margins of children that reach out through the top and the bottom. */
  readonly marginsAbove?: Strut;
  readonly marginsBelow?: Strut;
  /** Its own floats, which may reach beyond it. */
  readonly floats?: readonly Float[];
  readonly lineCount?: number;
  /** How far the longest line reaches before an ellipsis shortens it. */
  readonly lineWidth?: number;
  /** The room that a table's captions take above and below its border. */
  readonly captions?: readonly [number, number];
}

/** A box after layout, or the part of an inline box on one line. Baselines are from the top of its border. */
export interface Fragment extends Content, Size {
  readonly box: Box;
  /** What its percentages refer to. */
  readonly room: Room;
  /** From the border box to the corner that children and floats are measured from. */
  readonly inset: Point;
  /** The sides on which an inline box goes on, on another line. */
  readonly open?: readonly Side[];
}

export interface IntrinsicWidths {
  readonly min: number;
  readonly max: number;
}

/** The size of a containing block. The height is there only if it is definite. */
export interface Room {
  readonly width: number;
  readonly height?: number;
}

/** What the boxes before one in the same flow leave to it. */
export interface Flow {
  /** From the corner of its border box; for `Inside`, from that of its content. */
  readonly floats?: readonly Float[];
  /** How many more lines may be shown. */
  readonly linesLeft?: number;
}

/** What a parent decides for a child, beside its width. */
export interface Demands extends Flow {
  /** Of the border box. With `content`, the box's own `height` and its limits do not count. */
  readonly height?: number | 'content';
  /** Whether percentages inside cannot refer to that height. */
  readonly isIndefinite?: boolean;
}

/** The content box that children are arranged in. */
export interface Inside extends Room, Flow {
  /** Where it is known before layout, definite or not. */
  readonly usedHeight?: number;
  /** Applies `min-height` and `max-height`. */
  limitHeight(height: number): number;
}

/** What the layout of one kind of box may ask of the others. Sizes are of border boxes. */
export interface Layouter {
  layout(box: Box, room: Room, width: number, demands?: Demands): Fragment;
  /** The width that a box takes: all of `available`, or with `shrinks` what its content needs of that. */
  widthOf(box: Box, room: Room, available: number, shrinks: boolean, height?: number): number;
  /** What its content needs, whatever its own `width`. `basis` is what a percentage of padding refers to. */
  contentWidths(box: Box, basis?: number): IntrinsicWidths;
  /** What it adds to the intrinsic widths of its parent, margins included. */
  contribution(box: Box, roomHeight?: number): IntrinsicWidths;
  /** Applies `min-width` and `max-width`. */
  limitWidth(box: Box, width: number, basis: number | undefined): number;
  tick(steps?: number): void;
}

/** The layout of one kind of box. Sizes are of content boxes. */
export interface Arrangement {
  widths(layouter: Layouter, box: Box): IntrinsicWidths;
  layout(layouter: Layouter, box: Box, inside: Inside): Content;
}
