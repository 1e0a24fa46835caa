import { sameValue } from '../../core/values.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import type { Glyph } from '../fonts/shape-run.js';
import type { Font } from '../matching/font.js';
import { CURSIVE, GRAPHEME, scriptKey, UPRIGHT } from './scripts.js';
import { type TextStyle, usedSize } from './text-style.js';

/** Characters of one style. The runs of a text follow each other without a gap. */
export interface StyledRun {
  readonly start: number;
  readonly end: number;
  readonly style: TextStyle;
}

/** The smallest piece of text that layout moves: a letter with its marks, or a ligature. */
export interface Cluster {
  readonly start: number;
  readonly end: number;
  readonly characters: string;
  /** The index of the run that holds its first character. */
  readonly run: number;
  readonly font: Font;
  /** From font units to user units. */
  readonly scale: number;
  readonly glyphs: readonly Glyph[];
  /** Odd for right to left. */
  readonly level: number;
  /** Whether it stands upright in a vertical line. Its frame is then on the line's middle. */
  readonly upright: boolean;
  /** The letter spacing that `advance` includes. */
  readonly spacing: number;
  advance: number;
  /** Set by layout: to user space, from the space in which the cluster runs along the x axis from the origin. */
  frame: Matrix;
}

export interface ShapingRange {
  readonly start: number;
  readonly end: number;
  /** Counted from `start`. */
  readonly levels?: Uint8Array;
  readonly vertical?: boolean;
}

/** What HarfBuzz can take in one call. */
interface Piece {
  readonly start: number;
  end: number;
  readonly run: number;
  readonly style: TextStyle;
  readonly font: Font;
  readonly level: number;
  readonly upright: boolean;
  readonly reduced: boolean;
  /** A line break, a tab or the place of an object, which have no glyph. */
  readonly blank: boolean;
  script: number;
}

export const OBJECT_CHARACTER = '\ufffc';

const SMALL_CAPS_SCALE = 0.7;
const FIRST_MARK = 0x300;
const CONTEXT_LENGTH = 4;
const NO_GLYPHS: readonly Glyph[] = [];

/** Chooses fonts for a range of a text, and shapes it. The clusters come in logical order. */
export function shapeText(text: string, runs: readonly StyledRun[], range: ShapingRange): Cluster[] {
  const clusters: Cluster[] = [];
  for (const piece of splitIntoPieces(text, runs, range)) shapePiece(text, runs, range, piece, clusters);
  return clusters;
}

/** The index of the run that holds a character. */
function runAt(runs: readonly StyledRun[], index: number): number {
  let low = 0;
  for (let high = runs.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (runs[middle].end <= index) low = middle + 1;
    else high = middle;
  }
  return low;
}

function splitIntoPieces(
  text: string,
  runs: readonly StyledRun[],
  { start, end, levels, vertical }: ShapingRange,
): Piece[] {
  const pieces: Piece[] = [];
  let piece: Piece | undefined;
  let run = runAt(runs, start);
  let style = runs[run]?.style;
  for (let at = start; at < end; ) {
    while (runs[run].end <= at) run++;
    // Kerning and ligatures reach across a change of colour.
    if (runs[run].start === at && !sameValue(style, runs[run].style)) style = runs[run].style;
    const code = text.charCodeAt(at);
    const grapheme =
      code < FIRST_MARK && !(text.charCodeAt(at + 1) >= FIRST_MARK) ? text[at] : graphemeAt(text, at, end);
    const blank = code === 9 || code === 10 || code === 0xfffc;
    const font = blank ? style.fonts.primary : style.fonts.fontFor(grapheme);
    const script = code < 0x80 ? Number((code | 32) >= 0x61 && (code | 32) <= 0x7a) : scriptKey(grapheme);
    const upright =
      !!vertical && (style.orientation === 'mixed' ? UPRIGHT.test(grapheme) : style.orientation === 'upright');
    const level = levels?.[at - start] ?? 0;
    const reduced = style.smallCaps !== 'none' && isReduced(grapheme, style, font);
    if (
      piece?.style !== style ||
      piece.font !== font ||
      piece.level !== level ||
      piece.upright !== upright ||
      piece.reduced !== reduced ||
      piece.blank ||
      blank ||
      (script !== 0 && piece.script !== 0 && script !== piece.script)
    ) {
      piece = { start: at, end: at, run, style, font, level, upright, reduced, blank, script };
      pieces.push(piece);
    }
    piece.script ||= script;
    at += blank ? 1 : grapheme.length;
    piece.end = at;
  }
  return pieces;
}

function graphemeAt(text: string, start: number, end: number): string {
  GRAPHEME.lastIndex = start;
  GRAPHEME.test(text);
  return text.slice(start, Math.max(start + 1, Math.min(GRAPHEME.lastIndex, end)));
}

function isReduced(grapheme: string, { smallCaps }: TextStyle, { typeface }: Font): boolean {
  if (smallCaps === 'lower' && grapheme.toUpperCase() === grapheme) return false;
  const [small] = typeface.shape({
    text: 'a',
    before: '',
    after: '',
    direction: 'ltr',
    features: 'smcp=1',
    language: '',
  });
  return small?.glyphs[0].id === typeface.glyphOf(0x61);
}

function shapePiece(
  text: string,
  runs: readonly StyledRun[],
  range: ShapingRange,
  piece: Piece,
  clusters: Cluster[],
): void {
  const { start, end, style, font, level, upright, reduced } = piece;
  const { typeface } = font;
  const scale = (usedSize(style, font) / typeface.unitsPerEm) * (reduced ? SMALL_CAPS_SCALE : 1);
  const characters = text.slice(start, end);
  const isCursive = piece.script > 1 && CURSIVE.test(characters);
  const shaped = piece.blank
    ? [{ offset: 0, advance: 0, glyphs: NO_GLYPHS }]
    : typeface[upright ? 'shapeUpright' : 'shape']({
        text: reduced ? characters.replace(/./gu, capitalOfSameLength) : characters,
        before: isCursive ? text.slice(Math.max(range.start, start - CONTEXT_LENGTH), start) : '',
        after: isCursive ? text.slice(end, Math.min(range.end, end + CONTEXT_LENGTH)) : '',
        direction: level & 1 ? 'rtl' : 'ltr',
        features: style.features,
        language: style.language,
      });
  for (let index = 0, { run } = piece; index < shaped.length; index++) {
    const { offset, advance, glyphs } = shaped[index];
    const from = start + offset;
    while (runs[run].end <= from) run++;
    const code = text.charCodeAt(from);
    const isSpace = code === 0x20 || code === 0xa0;
    const spacing = advance === 0 || (isCursive && !isSpace) ? 0 : style.letterSpacing;
    const to = index + 1 < shaped.length ? start + shaped[index + 1].offset : end;
    clusters.push({
      start: from,
      end: to,
      characters: text.slice(from, to),
      run,
      font,
      scale,
      glyphs,
      level,
      upright,
      spacing,
      advance: advance * scale + spacing + style.kerning + (isSpace ? style.wordSpacing : 0),
      frame: IDENTITY,
    });
  }
}

function capitalOfSameLength(character: string): string {
  const capital = character.toUpperCase();
  return capital.length === character.length ? capital : character;
}
