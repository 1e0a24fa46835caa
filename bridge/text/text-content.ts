import { parseNumber, parsePixels, resolveLength } from '../../css/values/numeric.js';
import { listItems, parseEach } from '../../css/values/syntax.js';
import { TEXT_CONTENT } from '../../dom/attributes.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { baselineHeight } from '../../text/layout/baselines.js';
import {
  POSITION_NAMES,
  type PositionList,
  type TextContent,
  type TextLength,
  type WrapArea,
} from '../../text/layout/text-content.js';
import { exactMetrics, lineHeightOf, lineMetrics, type TextStyle } from '../../text/shaping/text-style.js';
import type { ElementInstance } from '../build/element-instance.js';
import { DocumentFonts } from './document-fonts.js';
import type { Span, TextSpans } from './text-spans.js';

export interface SpanStyle {
  readonly text: TextStyle;
  readonly baseline: string;
  /** The sum of `baseline-shift`, upwards. */
  readonly raise: number;
}

export function resolveSpanStyles(instance: ElementInstance, spans: readonly Span[]): Map<Span, SpanStyle> {
  const fonts = instance.context.part(DocumentFonts);
  const styles = new Map<Span, SpanStyle>();
  for (const span of spans) {
    const { style } = span.reader;
    const text = fonts.textStyleOf(span.reader);
    const outer = span.parent && styles.get(span.parent);
    const { alignmentBaseline: aligned, dominantBaseline: dominant, baselineShift: shift } = style;
    const inherits = outer && dominant === span.parent?.reader.style.dominantBaseline;
    const automatic = instance.style.writingMode === 'horizontal-tb' ? 'alphabetic' : 'central';
    const own = inherits ? outer.baseline : dominant === 'auto' ? automatic : dominant;
    let raise = 0;
    if (typeof shift === 'object') raise = resolveLength(shift, style.fontSize);
    else if (shift !== 'baseline') {
      const { ascent, descent } = lineMetrics(text);
      raise = (ascent + descent) / (shift === 'super' ? 2 : -2);
    }
    styles.set(span, {
      text,
      baseline: aligned === 'auto' || aligned === 'baseline' ? own : aligned,
      raise: outer ? outer.raise + raise : 0,
    });
  }
  return styles;
}

/** Resolves the attributes and styles of a text's elements into what layout needs. */
export function resolveTextContent(
  instance: ElementInstance,
  { text, spans, runs, paths }: TextSpans,
  styles: ReadonlyMap<Span, SpanStyle>,
  area: Omit<WrapArea, 'lineHeights'> | null,
): TextContent {
  const { direction, writingMode } = instance.style;
  const isHorizontal = writingMode === 'horizontal-tb';
  const styleOf = (span: Span): SpanStyle => styles.get(span) as SpanStyle;
  const embeddings: TextContent['embeddings'][number][] = [];
  const positions: PositionList[] = [];
  const lengths: TextLength[] = [];
  for (const span of spans) {
    const { start, end } = span;
    const { style } = span.reader;
    if (style.unicodeBidi !== 'normal')
      embeddings.push({ start, end, mode: style.unicodeBidi, direction: style.direction });
    if (area) continue;
    positions.push(...positionsOf(span));
    lengths.push(...lengthOf(span, isHorizontal));
  }
  return {
    text,
    direction,
    writingMode,
    paths,
    runs: runs.map(({ span, start, end }) => {
      const { text: style, baseline, raise } = styleOf(span);
      const { textAnchor: anchor, glyphOrientationHorizontal: turn } = span.reader.style;
      // Sideways glyphs must line up with upright ones, which are centred exactly.
      const height = baselineHeight(baseline, (isHorizontal ? lineMetrics : exactMetrics)(style));
      return {
        start,
        end,
        style,
        anchor,
        baseline: height,
        shift: height - raise,
        path: area ? -1 : span.path,
        turn: isHorizontal ? turn : 0,
      };
    }),
    embeddings,
    positions,
    lengths: lengths.reverse(),
    wrap: area && {
      ...area,
      lineHeights: runs.map(({ span }) => lineHeightOf(span.reader.style.lineHeight, styleOf(span).text)),
    },
  };
}

function positionsOf({ reader, start, end }: Span): PositionList[] {
  const lists: PositionList[] = [];
  if (reader.element.localName === 'textPath' || reader.element.localName === 'a') return lists;
  for (const name of POSITION_NAMES) {
    if (reader.get(name) === undefined) continue;
    const parseItem = (item: string): number | undefined =>
      name === 'rotate'
        ? parseNumber(item)
        : parsePixels(item, reader.context.styles.unitsOf(reader.style), reader.basis(name.endsWith('x') ? 'x' : 'y'));
    const values = reader.parsed(name, (list) => parseNumberList(list) ?? parseEach(listItems(list), parseItem));
    if (values?.length) lists.push({ name, values, start, end });
  }
  return lists;
}

function lengthOf({ reader, start, end }: Span, isHorizontal: boolean): TextLength[] {
  const length = reader.size('textLength', null, isHorizontal ? 'x' : 'y');
  if (length === undefined) return [];
  return [
    {
      start,
      end,
      length,
      stretchesGlyphs: reader.keywordOf(TEXT_CONTENT.lengthAdjust) === 'spacingAndGlyphs',
    },
  ];
}
