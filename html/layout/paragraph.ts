// https://drafts.csswg.org/css2/#inline-formatting
import { reorder } from '../../text/shaping/bidi.js';
import { Break, breakLines, LAYOUT_UNIT, type Line } from '../../text/shaping/line-breaking.js';
import { shapeText } from '../../text/shaping/shape-text.js';
import type { Box } from '../box.js';
import { marginsOf, most, resolve, snapDown, snapUp, sum } from './box-model.js';
import { type Band, bandAt, placeFloat } from './floats.js';
import {
  type Arrangement,
  type Content,
  type Float,
  type FragmentChild,
  type Inside,
  type Layouter,
  shifted,
} from './fragment.js';
import { isEmptyLine, type LineBoxItem, placeLine } from './line-box.js';
import { reachOf } from './line-heights.js';
import { clonedEdges, itemsOf, type ParagraphItem } from './paragraph-items.js';

/** Browsers balance no more lines than this. */
const MOST_BALANCED = 6;

/** Breaks text and inline boxes into lines, beside floats. */
export const PARAGRAPH: Arrangement = {
  widths(layouter, box) {
    const breaksAnywhere = ({ scope }: ParagraphItem): boolean =>
      scope.box.style.overflowWrap === 'anywhere' || scope.box.style.wordBreak === 'break-word';
    const widest = (size: 'min' | 'max'): number => {
      const items = itemsOf(box);
      const own = items.map(({ object, role, advance }) =>
        object && role !== 'absolute' ? layouter.contribution(object)[size] : advance,
      );
      const measured = items.map((item, index) => ({
        hangs: item.hangs,
        advance: item.role === 'float' ? 0 : own[index],
        breakBefore: item.breakBefore === Break.emergency && !breaksAnywhere(item) ? Break.never : item.breakBefore,
      }));
      const indent = box.style.textIndent.px;
      const widths = breakLines(measured, size === 'min' ? 0 : Infinity, indent).map(({ start, end, width }) => {
        let [floating, widest] = [0, 0];
        for (let at = start; at < end; at++) {
          if (items[at].role !== 'float') continue;
          const { clear, float } = (items[at].object as Box).style;
          floating = own[at] + (size === 'max' && clear !== 'both' && clear !== float ? floating : 0);
          widest = Math.max(widest, floating);
        }
        return Math.max(widest, width + (start === 0 ? indent : 0) + (size === 'max' ? floating : 0));
      });
      return snapUp(most(widths));
    };
    return { min: widest('min'), max: widest('max') };
  },
  layout: (layouter, box, inside) => new LineStack(layouter, box, inside).layout(),
};

class LineStack {
  readonly #layouter: Layouter;
  readonly #box: Box;
  readonly #inside: Inside;
  readonly #items: readonly LineBoxItem[];
  readonly #floats: Float[];
  readonly #children: FragmentChild[] = [];
  /** The items before this one have had their floats placed. */
  #floated = 0;
  #top = 0;

  constructor(layouter: Layouter, box: Box, inside: Inside) {
    this.#layouter = layouter;
    this.#box = box;
    this.#inside = inside;
    this.#floats = [...(inside.floats ?? [])];
    this.#items = itemsOf(box).map((item): LineBoxItem => {
      const { object, role } = item;
      if (!object || role === 'absolute') return item;
      const { width: margin } = marginsOf(object, inside.width);
      const fragment = layouter.layout(object, inside, layouter.widthOf(object, inside, inside.width - margin, true));
      return { ...item, fragment, advance: role === 'float' ? 0 : fragment.width + margin };
    });
  }

  layout(): Content {
    const items = this.#items;
    const { style } = this.#box;
    const { linesLeft, floats = [] } = this.#inside;
    const firstIndent = resolve(style.textIndent, this.#inside.width) ?? 0;
    const narrowing = style.textWrapStyle === 'balance' ? this.#balancingSlack(firstIndent) : 0;
    const content = { height: 0, lineCount: 0, lineWidth: 0 };
    let firstBaseline: number | undefined;
    let lastBaseline: number | undefined;
    for (let start = 0; start < items.length; ) {
      this.#layouter.tick();
      const indent = content.lineCount === 0 ? firstIndent : 0;
      const reopened = start > 0 && items[start].role !== 'close' ? clonedEdges(items[start], 'open') : [];
      const { end, width: filled, band } = this.#fillLine(start, indent + narrowing + advanceOf(reopened));
      const closed = items[end]?.role === 'close' ? [] : clonedEdges(items[end], 'close');
      const width = filled + advanceOf(reopened) + advanceOf(closed);
      const room = band.right - band.left - indent;
      const isLast = end === items.length || items[end].breakBefore === Break.forced;
      const isClamped = content.lineCount + 1 === linesLeft && !isEmptyLine(items.slice(end));
      const line = this.#finishLine(
        withEdges(items.slice(start, end), reopened, closed),
        width,
        room,
        isLast,
        isClamped,
      );
      const left = band.left + line.offset + (style.direction === 'rtl' ? 0 : indent);
      const [top, first] = [this.#top, this.#children.length];
      const { above, below } = placeLine(this.#box, reorder(line.items), left, this.#top, this.#inside, this.#children);
      if (!isEmptyLine(line.items)) {
        const baseline = this.#top + above;
        this.#top = baseline + below;
        content.lineWidth = Math.max(content.lineWidth, band.left + indent + width);
        firstBaseline ??= baseline;
        if (!(++content.lineCount > (linesLeft ?? Infinity))) [lastBaseline, content.height] = [baseline, this.#top];
      }
      if (style.writingMode === 'vertical-lr') this.#stackUpwards(first, top);
      while (this.#floated < end) this.#placeFloatOf(this.#floated);
      start = end;
    }
    if (style.writingMode === 'vertical-lr') this.#lower(0, content.height);
    return {
      ...content,
      children: this.#children,
      firstBaseline,
      lastBaseline,
      floats: this.#floats.slice(floats.length),
    };
  }

  /** Lines that will run from left to right once they are turned go from the bottom up. */
  #stackUpwards(first: number, top: number): void {
    this.#lower(first, -top - this.#top);
  }

  #lower(first: number, by: number): void {
    const children = this.#children;
    for (let at = first; at < children.length; at++) children[at] = shifted(children[at], 0, by);
  }

  /** How much narrower the lines can be without becoming more. */
  #balancingSlack(indent: number): number {
    const { width } = this.#inside;
    const countAt = (room: number): number => breakLines(this.#items, room, indent).length;
    const count = countAt(width);
    if (count < 2 || count > MOST_BALANCED) return 0;
    let [tooNarrow, enough] = [0, width];
    while (enough - tooNarrow > 1) {
      const middle = (tooNarrow + enough) / 2;
      if (countAt(middle) > count) tooNarrow = middle;
      else enough = middle;
    }
    return width - enough;
  }

  #band(): Band {
    const { above, below } = reachOf(this.#box);
    return bandAt(this.#floats, this.#top, above + below, this.#inside.width);
  }

  /** Fills a line as far as it goes, and moves it below floats that leave no room for its first word. */
  #fillLine(start: number, indent: number): Line & { band: Band } {
    for (;;) {
      const line = this.#fillBand(start, indent);
      const { left, right, until } = line.band;
      if (until === undefined || line.width <= Math.max(0, right - left - indent + LAYOUT_UNIT)) return line;
      if (this.#box.style.textWrapMode === 'nowrap' || !(until > this.#top)) return line;
      this.#top = until;
    }
  }

  #fillBand(start: number, indent: number): Line & { band: Band } {
    const items = this.#items;
    let band = this.#band();
    let allowed: Line | undefined;
    let emergency: Line | undefined;
    let width = 0;
    let isWaiting = false;
    for (let end = start, pen = 0; end < items.length; end++) {
      const { advance, breakBefore, hangs, role, fragment } = items[end];
      if (end > start) {
        if (breakBefore === Break.forced) return { start, end, width, band };
        if (breakBefore === Break.allowed) allowed = { start, end, width };
        else if (breakBefore === Break.emergency && !allowed) emergency = { start, end, width };
      }
      const available = band.right - band.left - indent + LAYOUT_UNIT;
      if (role === 'float' && fragment && end >= this.#floated) {
        // A float that does not fit beside what is on the line waits for the next, and so do those after it.
        isWaiting ||=
          width > 0 && width + fragment.width + marginsOf(fragment.box, this.#inside.width).width > available;
        if (!isWaiting) this.#placeFloatOf(end);
        band = this.#band();
      }
      pen += advance;
      if (hangs) continue;
      width = pen;
      const line = width > available ? (allowed ?? emergency) : undefined;
      if (line) return { ...line, band };
    }
    return { start, end: items.length, width, band };
  }

  #placeFloatOf(index: number): void {
    const { role, fragment } = this.#items[index];
    this.#floated = index + 1;
    if (role !== 'float' || !fragment) return;
    this.#layouter.tick(this.#floats.length / 16);
    const margins = marginsOf(fragment.box, this.#inside.width);
    const [width, height] = [fragment.width + margins.width, Math.max(0, fragment.height + margins.height)];
    const float = placeFloat(this.#floats, fragment.box, width, height, this.#top, this.#inside.width);
    this.#floats.push(float);
    this.#children.push({ fragment, x: float.x + margins.left, y: float.y + margins.top });
  }

  /** Drops the spaces that hang, then aligns or justifies a line, and shortens it where an ellipsis is due. */
  #finishLine(
    all: readonly LineBoxItem[],
    width: number,
    room: number,
    isLast: boolean,
    isClamped: boolean,
  ): { items: readonly LineBoxItem[]; offset: number } {
    const { style, source } = this.#box;
    const isBackward = style.direction === 'rtl';
    const align = isLast && style.textAlignLast !== 'auto' ? style.textAlignLast : style.textAlign;
    const inked = all.findLastIndex(({ hangs }) => !hangs);
    let spare = room - snapUp(width);
    const isJustified = align === 'justify' && spare > 0 && (!isLast || style.textAlignLast === 'justify');
    const spaces = isJustified ? all.slice(0, Math.max(0, inked)).filter(({ role }) => role === 'space').length : 0;
    const items = all.map((item, index) => {
      const advance = index > inked ? 0 : item.advance + (spaces > 0 && item.role === 'space' ? spare / spaces : 0);
      return advance === item.advance ? item : { ...item, advance };
    });
    if (spaces > 0) spare = 0;
    // A line that is too long sticks out at its end, whatever its alignment.
    const offset = snapDown(spare * (spare < 0 ? Number(isBackward) : shareOf(align, isBackward)));
    const holder = this.#box.isAnonymous && !/flex|grid/.test(source.style.display) ? source.style : style;
    const isCut = spare < -LAYOUT_UNIT && holder.textOverflow === 'ellipsis' && holder.overflowX !== 'visible';
    if (!isCut && !isClamped) return { items, offset };
    const shortened = withEllipsis(this.#box, items, isBackward ? room : room - offset);
    const rest = room - advanceOf(shortened);
    return { items: shortened, offset: isBackward ? rest : offset };
  }
}

const advanceOf = (items: readonly { advance: number }[]): number => sum(items.map(({ advance }) => advance));

/** The closing edges go before the spaces that hang. */
function withEdges(line: LineBoxItem[], opening: LineBoxItem[], closing: LineBoxItem[]): LineBoxItem[] {
  return [...opening, ...line.toSpliced(line.findLastIndex(({ hangs }) => !hangs) + 1, 0, ...closing)];
}

/** How much of a line's spare room goes on its left. */
function shareOf(textAlign: string, isBackward: boolean): number {
  if (textAlign.endsWith('center')) return 0.5;
  return textAlign === 'left' ? 0 : textAlign === 'right' ? 1 : Number((textAlign === 'end') !== isBackward);
}

/** https://drafts.csswg.org/css-overflow/#text-overflow */
function withEllipsis(box: Box, items: readonly LineBoxItem[], room: number): LineBoxItem[] {
  const text = box.text.fonts.primary.typeface.advanceOf('…') === undefined ? '...' : '…';
  const style = { ...box.text, letterSpacing: 0 };
  const clusters = shapeText(text, [{ start: 0, end: text.length, style }], { start: 0, end: text.length });
  let left = room - advanceOf(clusters);
  // The first character stays, however little room there is.
  const first = items.findIndex(({ cluster }) => cluster);
  const kept = items.filter(({ advance, role }, index) => {
    left -= advance;
    return index <= first || left >= -LAYOUT_UNIT || role === 'absolute';
  });
  let { scope } = items[0];
  while (scope.parent) scope = scope.parent;
  const level = Number(box.style.direction === 'rtl');
  const mark = { role: 'text', scope, level, hangs: false, isEllipsis: true, breakBefore: Break.never } as const;
  return [...kept, ...clusters.map((cluster) => ({ ...mark, cluster, advance: cluster.advance }))];
}
