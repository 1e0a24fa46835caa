import type { ComputedStyle } from '../css/computed-style.js';
import type { Length } from '../css/values/numeric.js';
import type { TextStyle } from '../text/shaping/text-style.js';

export const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;
export type Side = (typeof SIDES)[number];

/** A length, or a keyword such as `auto`. */
export type Measure = Length | string | null;

export interface Edges {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
  /** Left and right together, and top and bottom. */
  readonly width: number;
  readonly height: number;
}

/** What a box was made for. It outlasts its boxes. */
export interface BoxSource {
  /** The present style, which may differ from that of a box in what layout does not read. */
  readonly style: ComputedStyle;
  readonly parentStyle: ComputedStyle;
  /** The picture of a replaced box. */
  readonly url?: string;
  /** Where the link around it leads. */
  readonly link?: string;
  readonly widgets?: readonly Widget[];
  /** Whether something other than its style transforms it. */
  readonly isTransformed?: boolean;
  /** Whether an effect of it is animated, or is said to be about to change, which makes it a stacking context. */
  readonly willChange?: boolean;
}

/** Something that the user agent draws in place of a box's background: a bullet, or a part of a form control. */
export interface Widget {
  readonly name: string;
  /** How far it is on, from 0 to 1. */
  readonly value: number;
}

/** What is known of the size of a picture. */
export interface NaturalSize {
  readonly width?: number;
  readonly height?: number;
  readonly ratio?: number;
}

/** One side of one element's border. */
export interface BorderOwner {
  readonly source: BoxSource;
  readonly side: Side;
  readonly width: number;
}

/**
 * How a box arranges its children. Only a `paragraph` or an `inline` holds text and inline boxes. A `table` holds
 * captions, columns and sections, a `section` holds rows, and a `row` holds cells.
 */
export type BoxKind =
  | 'blocks'
  | 'paragraph'
  | 'flex'
  | 'grid'
  | 'table'
  | 'section'
  | 'row'
  | 'column'
  | 'inline'
  | 'break'
  | 'replaced'
  | 'turned'
  | 'math';

/** Where a box can stand. Floats and absolutely positioned boxes stand anywhere. */
export type BoxLevel = 'inline' | 'block' | 'float' | 'absolute' | 'caption' | 'column' | 'section' | 'row' | 'cell';

/** A box never changes, so that its layout can be kept for as long as it is in use. */
export interface Box {
  readonly kind: BoxKind;
  readonly level: BoxLevel;
  /** For an anonymous box, that of the box around it. */
  readonly source: BoxSource;
  readonly style: ComputedStyle;
  readonly text: TextStyle;
  readonly children: readonly (Box | string)[];
  /** Made only to hold its children, and with no look of its own. */
  readonly isAnonymous: boolean;
  /** Holds the blocks inside an inline element, which have that one's effects but not its edges. */
  readonly splitsInline?: boolean;
  /** Whether it keeps floats and the margins of its children inside, and other floats outside. */
  readonly isolated: boolean;
  /** The properties, or the attributes of an `svg`. */
  readonly width: Measure;
  readonly height: Measure;
  readonly natural?: NaturalSize;
  /** The size of a form control's content where its style gives none. */
  readonly control?: NaturalSize;
  /** Whether its content stands in the middle of its height, as a button's does. */
  readonly centers?: boolean;
  /** How many columns and rows a cell covers. */
  readonly span?: readonly [number, number];
  /** In a table whose borders collapse: the half of each that lies inside this box, and for a cell whose they are. */
  readonly collapsed?: { readonly inside: Edges; readonly owners?: readonly (BorderOwner | undefined)[] };
  /** The marker of a list item, where that stands outside. */
  readonly marker?: Box;
  /** For a part of an inline element that a block has split: whether other parts come before and after it. */
  readonly continues?: readonly [boolean, boolean];
  /** The name and attributes of a MathML element. */
  readonly math?: { readonly name: string; readonly attributes: Readonly<Record<string, string>> };
}

export const childBoxes = (box: Box): readonly Box[] => box.children as readonly Box[];
export const inFlowBoxes = (box: Box): readonly Box[] => childBoxes(box).filter(({ level }) => level !== 'absolute');

/** Whether what overflows could be scrolled to, which `overflow: clip` forbids. */
export function scrolls({ overflowX, overflowY }: ComputedStyle): boolean {
  return (overflowX !== 'visible' && overflowX !== 'clip') || (overflowY !== 'visible' && overflowY !== 'clip');
}

/** How many lines a box is cut off after. */
export function lineClampOf({ display, WebkitBoxOrient: axis, WebkitLineClamp }: ComputedStyle): number | null {
  return display.startsWith('-webkit-') && (axis === 'vertical' || axis === 'block-axis') ? WebkitLineClamp : null;
}
