import { reorder, resolveLevels } from '../shaping/bidi.js';
import { Break, breakLines, findBreaks } from '../shaping/line-breaking.js';
import { type Cluster, shapeText } from '../shaping/shape-text.js';
import { lineMetrics } from '../shaping/text-style.js';
import type { PositionName, TextAnchor, TextContent, WrapArea } from './text-content.js';

/** For each attribute that is given, a value or NaN at each index of the text. */
export type Positions = Partial<Record<PositionName, number[]>>;

/** Text that is ordered and anchored as one. Coordinates are along and across the line; NaN goes on from before. */
export interface Chunk {
  /** In the order in which the pen meets them: from the right, where the direction is right to left. */
  readonly clusters: readonly Cluster[];
  readonly along: number;
  readonly across: number;
  readonly anchor: TextAnchor;
  readonly path: number;
}

export function resolvePositions({ text, positions: lists }: TextContent): Positions {
  const positions: Positions = {};
  for (const { name, values, start, end } of lists) {
    positions[name] ??= [];
    const resolved = positions[name];
    // The last angle goes on to the end of the element.
    for (let at = start, index = 0; at < end && (index < values.length || name === 'rotate'); index++) {
      while (resolved.length < at) resolved.push(Number.NaN);
      resolved[at] = values[Math.min(index, values.length - 1)];
      at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
    }
  }
  return positions;
}

function shapeRange(
  { text, runs, direction, embeddings, writingMode }: TextContent,
  start: number,
  end: number,
): Cluster[] {
  const levels = resolveLevels(text, start, end, direction, embeddings);
  return shapeText(text, runs, { start, end, levels, vertical: writingMode !== 'horizontal-tb' });
}

function inPenOrder(clusters: readonly Cluster[], { direction }: TextContent): readonly Cluster[] {
  return direction === 'rtl' ? reorder(clusters).toReversed() : reorder(clusters);
}

const JOINS_PREVIOUS = /\p{M}|\u200d|\p{Emoji_Modifier}/uy;

/** Splits unwrapped text at each absolute position, and where a path starts or ends. */
export function positionedChunks(content: TextContent, { x = [], y = [] }: Positions): Chunk[] {
  const { text, runs } = content;
  const [along, across] = content.writingMode === 'horizontal-tb' ? [x, y] : [y, x];
  const starts: { at: number; run: number }[] = [];
  for (const [run, { start, end, path }] of runs.entries()) {
    for (let at = start; at < end && (at === start || at < x.length || at < y.length); at++) {
      const isPlaced = !Number.isNaN(along[at] ?? Number.NaN) || (path < 0 && !Number.isNaN(across[at] ?? Number.NaN));
      JOINS_PREVIOUS.lastIndex = at;
      const continues = (): boolean => text.charCodeAt(at) >= 0x300 && JOINS_PREVIOUS.test(text);
      if ((at === start && path !== runs[run - 1]?.path) || (isPlaced && !continues())) starts.push({ at, run });
    }
  }
  return starts.map(({ at, run }, index) => ({
    clusters: inPenOrder(shapeRange(content, at, starts[index + 1]?.at ?? text.length), content),
    along: along[at] ?? Number.NaN,
    across: runs[run].path < 0 ? (across[at] ?? Number.NaN) : Number.NaN,
    anchor: runs[run].anchor,
    path: runs[run].path,
  }));
}

/** Makes a chunk of each line of wrapped text. */
export function wrappedChunks(content: TextContent, area: WrapArea): Chunk[] {
  const { text, runs, direction, writingMode } = content;
  const clusters = shapeRange(content, 0, text.length);
  const mayBreak = findBreaks(text, runs[0].style.fonts.set.resolver.runtime);
  const items = clusters.map(({ start, advance }) => ({
    advance,
    breakBefore: text[start - 1] === '\n' ? Break.forced : mayBreak(start) ? Break.allowed : Break.never,
    hangs: text[start] === ' ' || text[start] === '\n',
  }));
  const extents = runs.map(({ style }, run) => {
    const { ascent, descent } = lineMetrics(style);
    const above = (area.lineHeights[run] + (writingMode === 'horizontal-tb' ? ascent - descent : 0)) / 2;
    return { above, below: area.lineHeights[run] - above };
  });
  const anchor = area.align === 'justify' ? 'start' : area.align;
  const share = { start: 0, middle: 0.5, end: 1 }[anchor];
  const along = area.start + area.size * (direction === 'rtl' ? 1 - share : share);
  const progression = writingMode === 'vertical-rl' ? -1 : 1;
  let across = area.first;
  return breakLines(items, area.size).map(({ start, end, width }) => {
    const line = clusters.slice(start, end);
    const most = (side: 'above' | 'below'): number =>
      line.reduce((far, { run }) => Math.max(far, extents[run][side]), Number.NEGATIVE_INFINITY);
    let inked = line.length;
    while (inked > 0 && items[start + inked - 1].hangs) line[--inked].advance = 0;
    if (area.align === 'justify' && items[end]?.breakBefore === Break.allowed) {
      const spaces = line.slice(0, inked).filter((cluster) => text[cluster.start] === ' ');
      for (const space of spaces) space.advance += Math.max(0, area.size - width) / spaces.length;
    }
    if (start > 0 || area.fromTop) across += progression * most('above');
    const chunk = { clusters: inPenOrder(line, content), along, across, anchor, path: -1 };
    across += progression * most('below');
    return chunk;
  });
}
