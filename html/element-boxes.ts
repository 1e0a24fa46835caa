import { anonymousBox, arrange, type Child, finishTable, type Heritage, inlineBoxes } from './anonymous-boxes.js';
import { type Box, type BoxKind, scrolls } from './box.js';
import { roleOf } from './display.js';

/** What an element's name and attributes add to its box. */
export type BoxTraits = Partial<Pick<Box, 'width' | 'height' | 'natural' | 'control' | 'centers' | 'span' | 'math'>>;

/** The boxes of an element around those of its children. `isItem` is for a child of a flex box or a grid. */
export function createBoxes(
  heritage: Heritage,
  traits: BoxTraits,
  isItem: boolean,
  all: readonly Child[],
  marker?: Box,
): Box[] {
  const { style } = heritage.source;
  const [kind, level] = roleOf(style, isItem);
  const isInside = style.listStylePosition === 'inside';
  const children = marker && isInside ? [marker, ...all] : all;
  const isAtomic = Boolean(traits.natural || traits.control) || startsVerticalText(heritage);
  if (kind === 'inline' && !isAtomic) return inlineBoxes(heritage, children);
  const isPlainBlock =
    level === 'block' && !isItem && !isAtomic && /^(block|list-item|block flow)$/.test(style.display);
  const isPart = level === 'row' || level === 'section' || level === 'column' || level === 'cell';
  const box: Box = {
    ...contentOf(heritage, traits, kind, children),
    width: style.width,
    height: style.height,
    ...traits,
    style,
    level: isPart && (traits.natural || traits.control) ? 'inline' : level,
    isAnonymous: false,
    isolated: !isPlainBlock || scrolls(style) || style.alignContent !== 'normal',
    marker:
      marker && !isInside
        ? { ...anonymousBox(heritage, 'paragraph', 'inline', [marker]), style: marker.style.forChild() }
        : undefined,
  };
  return [box.kind === 'table' ? finishTable(box) : box];
}

function startsVerticalText({ source: { style, parentStyle } }: Heritage): boolean {
  return style.writingMode !== 'horizontal-tb' && parentStyle.writingMode === 'horizontal-tb';
}

function contentOf(heritage: Heritage, { natural, math }: BoxTraits, asked: BoxKind, children: readonly Child[]): Box {
  if (natural) return anonymousBox(heritage, 'replaced', 'block', []);
  const isToken = asked === 'math' && (!math || /^m([inos]|text)$/.test(math.name));
  const inside = math?.name === 'mtd' ? [arrange(heritage, 'math', children)] : children;
  const content = arrange(heritage, asked === 'inline' || isToken ? 'blocks' : asked, inside);
  const turns = startsVerticalText(heritage) && content.level === 'block' && content.kind !== 'table';
  return turns ? anonymousBox(heritage, 'turned', 'block', [{ ...content, isolated: true }]) : content;
}
