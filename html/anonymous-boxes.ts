// https://drafts.csswg.org/css2/#anonymous-block-level, and https://drafts.csswg.org/css-tables-3/#fixup-algorithm
import type { TextStyle } from '../text/shaping/text-style.js';
import type { Box, BoxKind, BoxLevel, BoxSource } from './box.js';
import { withCollapsedBorders } from './layout/table-grid.js';

export type Child = Box | string;

/** What anonymous boxes inherit from. */
export interface Heritage {
  readonly source: BoxSource;
  readonly text: TextStyle;
}

const TABLE_PARTS: readonly BoxLevel[] = ['caption', 'column', 'section', 'row', 'cell'];

const levelOf = (child: Child): BoxLevel => (typeof child === 'string' ? 'inline' : child.level);
const isBlank = (child: Child): boolean => typeof child === 'string' && !/[^ \t\r\n]/.test(child);
const isOnLine = (level: BoxLevel): boolean => level === 'inline' || level === 'float' || level === 'absolute';

export function anonymousBox(
  { source, text }: Heritage,
  kind: BoxKind,
  level: BoxLevel,
  children: readonly Child[],
): Box {
  const style = source.style.forChild();
  return { kind, level, source, style, text, children, isAnonymous: true, isolated: false, width: null, height: null };
}

/** Replaces each run of strays with one box. White space joins a run, and is dropped where it is all there is. */
function wrapRuns(
  children: readonly Child[],
  isStray: (level: BoxLevel) => boolean,
  wrap: (run: Child[]) => Box,
): Child[] {
  const result: Child[] = [];
  let run: Child[] = [];
  const close = (): void => {
    if (!run.every(isBlank)) result.push(wrap(run));
    run = [];
  };
  for (const child of children) {
    if (isStray(levelOf(child)) || (run.length > 0 && isBlank(child))) {
      run.push(child);
    } else {
      close();
      result.push(child);
    }
  }
  close();
  return result;
}

function withTables(parent: Heritage, children: readonly Child[], level: BoxLevel): readonly Child[] {
  const isPart = (own: BoxLevel): boolean => TABLE_PARTS.includes(own);
  if (!children.some((child) => isPart(levelOf(child)))) return children;
  return wrapRuns(children, isPart, (run) => finishTable({ ...arrange(parent, 'table', run), level }));
}

/** An anonymous box of some kind, whose children are of the kinds that it can hold. `blocks` may give a `paragraph`. */
export function arrange(parent: Heritage, kind: BoxKind, children: readonly Child[]): Box {
  const create = (level: BoxLevel, inside: readonly Child[]): Box => anonymousBox(parent, kind, level, inside);
  const paragraph = (run: readonly Child[]): Box => anonymousBox(parent, 'paragraph', 'block', run);
  switch (kind) {
    case 'flex':
    case 'grid':
    case 'math': {
      const items = wrapRuns(
        children,
        (level) => level === 'inline',
        (run) => ({ ...paragraph(run), isolated: true }),
      ) as Box[];
      return create(
        'block',
        items.sort((a, b) => a.style.order - b.style.order),
      );
    }
    case 'table': {
      const isStray = (level: BoxLevel): boolean => level !== 'caption' && level !== 'column' && level !== 'section';
      return {
        ...create(
          'block',
          wrapRuns(children, isStray, (run) => arrange(parent, 'section', run)),
        ),
        isolated: true,
      };
    }
    case 'section':
      return create(
        'section',
        wrapRuns(
          children,
          (level) => level !== 'row',
          (run) => arrange(parent, 'row', run),
        ),
      );
    case 'row': {
      const cell = (run: Child[]): Box => ({ ...arrange(parent, 'blocks', run), level: 'cell', isolated: true });
      return create(
        'row',
        wrapRuns(children, (level) => level !== 'cell', cell),
      );
    }
    case 'column':
      return create(
        'column',
        children.filter((child) => levelOf(child) === 'column'),
      );
    default: {
      const flow = withTables(parent, children, 'block');
      return flow.every((child) => isOnLine(levelOf(child)))
        ? paragraph(flow)
        : create('block', wrapRuns(flow, isOnLine, paragraph));
    }
  }
}

/** To be called once a table has its own style. */
export const finishTable = (table: Box): Box =>
  table.style.borderCollapse === 'collapse' ? withCollapsedBorders(table) : table;

/** The boxes of an inline element: one, unless blocks inside take it apart. */
export function inlineBoxes(parent: Heritage, all: readonly Child[]): Box[] {
  const children = withTables(parent, all, 'inline');
  const own = (inside: readonly Child[]): Box => ({
    ...anonymousBox(parent, 'inline', 'inline', inside),
    style: parent.source.style,
    isAnonymous: false,
  });
  if (children.every((child) => isOnLine(levelOf(child)))) return [own(children)];
  const parts = wrapRuns(children, isOnLine, own);
  const blocks = (run: Child[]): Box => ({ ...anonymousBox(parent, 'blocks', 'block', run), splitsInline: true });
  return (wrapRuns(parts, (level) => level === 'block', blocks) as Box[]).map((box, index, { length }) =>
    box.kind === 'inline' ? { ...box, continues: [index > 0, index < length - 1] } : box,
  );
}
