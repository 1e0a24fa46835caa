import { getOrCreate } from '../../core/collections.js';
import { type Embedding, resolveLevels } from '../../text/shaping/bidi.js';
import { Break, findBreaks, type LineItem } from '../../text/shaping/line-breaking.js';
import { type Cluster, OBJECT_CHARACTER, type StyledRun, shapeText } from '../../text/shaping/shape-text.js';
import { type CharacterRules, TextBuilder } from '../../text/shaping/text-builder.js';
import type { Box } from '../box.js';
import { frameOf, marginsOf } from './box-model.js';

/** An inline box, or the paragraph itself, with those around it. */
export interface InlineScope {
  readonly box: Box;
  readonly parent: InlineScope | null;
}

/** Something on a line: a cluster, an edge of an inline box, a box that is laid out by itself, or the place of one. */
export interface ParagraphItem extends LineItem {
  readonly role: 'text' | 'space' | 'open' | 'close' | 'object' | 'float' | 'absolute';
  readonly scope: InlineScope;
  readonly level: number;
  readonly cluster?: Cluster;
  readonly object?: Box;
}

interface Run extends StyledRun {
  readonly scope: InlineScope;
  readonly object?: Box;
}

interface Edge {
  readonly at: number;
  readonly role: 'open' | 'close' | 'float' | 'absolute';
  readonly scope: InlineScope;
  readonly object?: Box;
}

const itemsOfParagraphs = new WeakMap<Box, readonly ParagraphItem[]>();

/** Objects have no advance yet, since that depends on the room. */
export const itemsOf = (paragraph: Box): readonly ParagraphItem[] =>
  getOrCreate(itemsOfParagraphs, paragraph, () => paragraphItems(paragraph));

/** Whether an inline box has its margin, border and padding where it opens or closes. */
export const hasEdge = ({ continues }: Box, role: 'open' | 'close'): boolean => !continues?.[Number(role === 'close')];

function gather(paragraph: Box): { text: string; runs: Run[]; edges: Edge[]; embeddings: Embedding[] } {
  const builder = new TextBuilder(true);
  const runs: Run[] = [];
  const edges: Edge[] = [];
  const embeddings: Embedding[] = [];
  const visit = (scope: InlineScope): void => {
    const { children, style, text } = scope.box;
    const embedding = { start: builder.length, end: 0, mode: style.unicodeBidi, direction: style.direction };
    if (style.unicodeBidi !== 'normal' && (scope.parent || style.unicodeBidi !== 'isolate')) embeddings.push(embedding);
    // An `xml:space` on the SVG around it means nothing to HTML.
    const rules: CharacterRules =
      style.whiteSpaceCollapse === 'preserve-spaces'
        ? { whiteSpaceCollapse: 'collapse', textTransform: style.textTransform }
        : style;
    for (const child of children) {
      const start = builder.length;
      if (typeof child !== 'string' && (child.level === 'float' || child.level === 'absolute')) {
        edges.push({ at: start, role: child.level, scope, object: child });
        continue;
      }
      if (typeof child !== 'string' && child.kind === 'inline') {
        const inner = { box: child, parent: scope };
        edges.push({ at: start, role: 'open', scope: inner });
        visit(inner);
        edges.push({ at: builder.length, role: 'close', scope: inner });
        continue;
      }
      const object = typeof child === 'string' || child.kind === 'break' ? undefined : child;
      if (typeof child === 'string') builder.add(child, rules);
      else builder.addVerbatim(object ? OBJECT_CHARACTER : '\n');
      if (builder.length > start) runs.push({ start, end: builder.length, style: text, scope, object });
    }
    embedding.end = builder.length;
  };
  visit({ box: paragraph, parent: null });
  return { text: builder.finish(), runs, edges, embeddings };
}

/** Shapes a paragraph and finds where it may break. */
function paragraphItems(paragraph: Box): ParagraphItem[] {
  const { text, runs, edges, embeddings } = gather(paragraph);
  const levels = resolveLevels(text, 0, text.length, paragraph.style.direction, embeddings);
  const clusters = shapeText(text, runs, {
    start: 0,
    end: text.length,
    levels,
    vertical: paragraph.style.writingMode !== 'horizontal-tb',
  });
  const mayBreak = findBreaks(text, paragraph.text.fonts.set.resolver.runtime);
  const items: ParagraphItem[] = [];
  let nextEdge = 0;
  let level = clusters[0]?.level ?? 0;
  /** A break goes before the first box that opens. Gives it back if none does. */
  const addEdges = (upTo: number, wanted: Break, nextLevel: number): Break => {
    let breakBefore = wanted;
    for (; nextEdge < edges.length && edges[nextEdge].at <= upTo; nextEdge++) {
      const { role, scope, object } = edges[nextEdge];
      if (role === 'float' || role === 'absolute') {
        const isForced = breakBefore === Break.forced;
        items.push({
          role,
          scope,
          level,
          object,
          advance: 0,
          hangs: true,
          breakBefore: isForced ? breakBefore : Break.never,
        });
        if (isForced) breakBefore = Break.never;
        continue;
      }
      const advance = edgeWidthOf(scope.box, role);
      if (role === 'open') level = nextLevel;
      items.push({
        role,
        scope,
        level,
        advance,
        hangs: advance === 0,
        breakBefore: role === 'open' ? breakBefore : Break.never,
      });
      if (role === 'open') breakBefore = Break.never;
    }
    level = nextLevel;
    return breakBefore;
  };
  let lineWidth = 0;
  for (const [index, cluster] of clusters.entries()) {
    const { scope, object, style: textStyle } = runs[cluster.run];
    const character = text[cluster.start];
    const before = index > 0 ? runs[clusters[index - 1].run].scope : undefined;
    // Between two boxes, the one around both decides; after a space, the one that holds it.
    const previous = before && (text[cluster.start - 1] === ' ' ? before : commonScope(before, scope)).box;
    const breakBefore = addEdges(
      cluster.start,
      previous ? breakAt(text, cluster.start, previous, mayBreak) : Break.never,
      cluster.level,
    );
    const { whiteSpaceCollapse, textWrapMode, tabSize } = scope.box.style;
    const keepsRoom =
      whiteSpaceCollapse === 'break-spaces' || (whiteSpaceCollapse === 'preserve' && textWrapMode === 'nowrap');
    const stop =
      character === '\t'
        ? tabSize * ((cluster.font.typeface.advanceOf(' ') ?? 0) * textStyle.size + textStyle.letterSpacing)
        : 0;
    if (stop > 0) cluster.advance = stop - (lineWidth % stop);
    lineWidth = character === '\n' ? 0 : lineWidth + cluster.advance;
    const hangs = character === '\n' || (character === ' ' && !keepsRoom);
    const role = object ? 'object' : character === ' ' ? 'space' : 'text';
    items.push({ role, scope, level, advance: cluster.advance, hangs, breakBefore, cluster, object });
  }
  // What stands after the last line break is on a line of its own, which is empty.
  addEdges(Number.POSITIVE_INFINITY, text.endsWith('\n') ? Break.forced : Break.never, level);
  return items;
}

/** The edges that boxes with `box-decoration-break: clone` repeat where a line breaks before an item. */
export function clonedEdges(next: ParagraphItem | undefined, role: 'open' | 'close'): ParagraphItem[] {
  const items: ParagraphItem[] = [];
  for (
    let scope = next?.role === 'open' ? next.scope.parent : next?.scope;
    next && scope?.parent;
    scope = scope.parent
  ) {
    if (scope.box.style.boxDecorationBreak !== 'clone') continue;
    items.push({
      role,
      scope,
      level: next.level,
      advance: edgeWidthOf(scope.box, role),
      hangs: false,
      breakBefore: Break.never,
    });
  }
  return role === 'open' ? items.reverse() : items;
}

function edgeWidthOf(box: Box, role: 'open' | 'close'): number {
  const side = (role === 'open') === (box.style.direction === 'ltr') ? 'left' : 'right';
  return hasEdge(box, role) ? frameOf(box)[side] + marginsOf(box)[side] : 0;
}

function commonScope(a: InlineScope, b: InlineScope): InlineScope {
  for (let outer: InlineScope | null = a; outer && a !== b; outer = outer.parent)
    for (let other: InlineScope | null = b; other; other = other.parent) if (other === outer) return outer;
  return a;
}

function breakAt(text: string, at: number, { style }: Box, mayBreak: (at: number) => boolean): Break {
  if (text[at - 1] === '\n') return Break.forced;
  if (style.textWrapMode === 'nowrap' || text[at] === '\n') return Break.never;
  if (text[at] === ' ')
    return style.whiteSpaceCollapse === 'break-spaces' && text[at - 1] === ' ' ? Break.allowed : Break.never;
  const joinsLetters = style.wordBreak === 'keep-all' && /^\p{L}{2}/u.test(text.slice(at - 1, at + 1));
  if (style.wordBreak === 'break-all' || (mayBreak(at) && !joinsLetters)) return Break.allowed;
  return style.overflowWrap !== 'normal' || style.wordBreak === 'break-word' ? Break.emergency : Break.never;
}
