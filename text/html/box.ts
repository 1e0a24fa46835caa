import type { Size } from '../../geometry/rect.js';
import type { Direction, UnicodeBidi } from '../shaping/bidi.js';
import type { Cluster } from '../shaping/shape-text.js';
import type { CharacterRules } from '../shaping/text-builder.js';
import type { TextStyle } from '../shaping/text-style.js';

export interface BoxLength {
  readonly px: number;
  readonly percent: number;
}

export const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;
export type Side = (typeof SIDES)[number];

/** A length, or a keyword such as `auto`. */
export type Measure = BoxLength | string | null;

/** The computed values that layout reads, under their CSS names. */
export interface BoxStyle
  extends CharacterRules,
    Readonly<
      Record<`margin${Side}` | Lowercase<Side> | 'width' | 'height' | `${'min' | 'max'}${'Width' | 'Height'}`, Measure>
    >,
    Readonly<Record<`padding${Side}` | `border${Side}Width` | 'textIndent', BoxLength>>,
    Readonly<Record<`border${Side}Style` | 'boxSizing' | 'position' | 'overflow' | 'borderCollapse', string>>,
    Readonly<Record<'textAlign' | 'textWrapMode' | 'overflowWrap' | 'wordBreak', string>>,
    Readonly<Record<'flexDirection' | 'flexWrap' | 'justifyContent' | 'alignItems' | 'alignSelf', string>> {
  readonly rowGap: BoxLength | null;
  readonly columnGap: BoxLength | null;
  readonly borderSpacing: { readonly x: BoxLength };
  readonly flexGrow: number;
  readonly flexShrink: number;
  readonly flexBasis: Measure;
  readonly verticalAlign: BoxLength | string;
  readonly lineHeight: 'normal' | number | BoxLength;
  readonly direction: Direction;
  readonly unicodeBidi: UnicodeBidi;
}

/**
 * How a box arranges its children. Only a `paragraph` or an `inline` holds text and inline boxes; a `table` holds
 * rows, and a `row` holds cells.
 */
export type BoxKind = 'blocks' | 'paragraph' | 'flex' | 'table' | 'row' | 'inline' | 'break' | 'image';

export interface Box {
  readonly kind: BoxKind;
  readonly style: BoxStyle;
  readonly text: TextStyle;
  readonly children: readonly (Box | string)[];
  /** Whether its children's margins stay inside it. */
  readonly isolated: boolean;
  /** The absolutely positioned boxes that are placed against it. */
  readonly positioned: readonly Box[];
  /** An image's own size. */
  readonly natural?: Size;
  /** How many columns and rows a cell covers. */
  readonly span?: readonly [number, number];
}

/** A fragment at a place in its parent's border box. */
export interface Placed {
  readonly fragment: Fragment;
  readonly x: number;
  readonly y: number;
}

/** The characters of one inline box on one line. The frames start from the line's baseline. */
export interface TextPiece {
  readonly box: Box;
  readonly clusters: readonly Cluster[];
  readonly baseline: number;
}

/** What is inside a box, measured from the corner of its content. */
export interface Content {
  readonly height: number;
  readonly children: readonly (Placed | TextPiece)[];
  readonly firstBaseline?: number;
  readonly lastBaseline?: number;
  /** The margins of children that reach out through the top and the bottom. */
  readonly marginsAbove?: readonly number[];
  readonly marginsBelow?: readonly number[];
}

/** A box after layout, or the part of an inline box on one line. Baselines are from the top of its border. */
export interface Fragment extends Content, Size {
  readonly box: Box;
  /** From the border box to the corner that the children are measured from. */
  readonly inset: { readonly x: number; readonly y: number };
  /** The sides on which an inline box goes on, on another line. */
  readonly open?: readonly Side[];
}

export interface IntrinsicWidths {
  readonly min: number;
  readonly max: number;
}

/** The size of a content box. The height is there only if it is known before layout. */
export interface Room {
  readonly width: number;
  readonly height?: number;
}

/** What the layout of one kind of box may ask of the others. Sizes are of border boxes. */
export interface Layouter {
  /** Lays a box out at a width, and at a height where its parent decides that. */
  layout(box: Box, room: Room, width: number, height?: number): Fragment;
  /** The width that a box takes: all of `available`, or with `shrinks` what its content needs of that. */
  widthOf(box: Box, room: Room, available: number, shrinks: boolean): number;
  /** With `ofContent`, the box's own `width` does not count. */
  intrinsicWidths(box: Box, ofContent?: boolean): IntrinsicWidths;
  tick(): void;
}

export const childBoxes = (box: Box): readonly Box[] => box.children as readonly Box[];
