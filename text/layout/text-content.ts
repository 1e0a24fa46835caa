import type { Path } from '../../geometry/path.js';
import type { Direction, Embedding } from '../shaping/bidi.js';
import type { StyledRun } from '../shaping/shape-text.js';

export type TextAnchor = 'start' | 'middle' | 'end';

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface TextRun extends StyledRun {
  readonly anchor: TextAnchor;
  /** From the current text position to the alphabetic baseline, towards the bottom of the letters. */
  readonly shift: number;
  /** How far the dominant baseline, on which positions are reported, lies above the alphabetic one. */
  readonly baseline: number;
  /** The index of the path that it follows, or -1. */
  readonly path: number;
  /** `glyph-orientation-horizontal`, in degrees. */
  readonly turn: number;
}

export const POSITION_NAMES = ['x', 'y', 'dx', 'dy', 'rotate'] as const;
export type PositionName = (typeof POSITION_NAMES)[number];

/** One attribute's values, which go to the code points of a range in turn. */
export interface PositionList extends TextRange {
  readonly name: PositionName;
  readonly values: readonly number[];
}

export interface TextLength extends TextRange {
  readonly length: number;
  readonly stretchesGlyphs: boolean;
}

export interface TextPath {
  readonly path: Path;
  readonly startOffset: number;
  readonly reversed: boolean;
}

/** The room that wrapped text has. Along the lines it runs from `start` to `start + size`. */
export interface WrapArea {
  readonly start: number;
  readonly size: number;
  /** Where the first line is: its baseline, or with `fromTop` its upper edge. */
  readonly first: number;
  readonly fromTop: boolean;
  readonly align: TextAnchor | 'justify';
  /** The line height of each run. */
  readonly lineHeights: readonly number[];
}

/** A text element with every unit and reference resolved. It is plain data, so two can be compared. */
export interface TextContent {
  readonly text: string;
  readonly runs: readonly TextRun[];
  readonly direction: Direction;
  readonly writingMode: 'horizontal-tb' | 'vertical-rl' | 'vertical-lr';
  readonly embeddings: readonly Embedding[];
  /** An outer element's lists come first. */
  readonly positions: readonly PositionList[];
  /** An inner element's length comes first. */
  readonly lengths: readonly TextLength[];
  readonly paths: readonly TextPath[];
  readonly wrap: WrapArea | null;
}
