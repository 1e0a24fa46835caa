import { getOrCreate } from '../../core/collections.js';
import { blocksWidths, layoutBlocks } from './blocks.js';
import type { Box, Content, Fragment, IntrinsicWidths, Layouter, Placed, Room } from './box.js';
import { bordersOf, frameOf, limitSize, marginsOf, outerSize, resolve } from './box-model.js';
import { flexWidths, layoutFlex } from './flex.js';
import { layoutParagraph, paragraphWidths } from './paragraph.js';
import { layoutTable, tableWidths } from './table.js';

interface Arrangement {
  widths(layouter: Layouter, box: Box): IntrinsicWidths;
  layout(layouter: Layouter, box: Box, room: Room): Content;
}

const IMAGE: Arrangement = {
  widths(_, { natural = { width: 0, height: 0 }, style }) {
    const width = (natural.width * (resolve(style.height, undefined) ?? natural.height)) / natural.height || 0;
    return { min: width, max: width };
  },
  layout: (_, { natural }, room) => ({
    height: natural?.width ? (room.width * natural.height) / natural.width : 0,
    children: [],
  }),
};

const ARRANGEMENTS: Partial<Record<Box['kind'], Arrangement>> = {
  blocks: { widths: blocksWidths, layout: layoutBlocks },
  paragraph: { widths: paragraphWidths, layout: layoutParagraph },
  flex: { widths: flexWidths, layout: layoutFlex },
  table: { widths: tableWidths, layout: layoutTable },
};

/** Lays out one tree of boxes. It keeps each answer, or nested flex boxes would take exponential time. */
export class HtmlLayouter implements Layouter {
  readonly tick: () => void;
  readonly #contentWidths = new Map<Box, IntrinsicWidths>();
  readonly #fragments = new Map<Box, Map<string, Fragment>>();

  constructor(tick: () => void) {
    this.tick = tick;
  }

  intrinsicWidths(box: Box, ofContent = false): IntrinsicWidths {
    const { style } = box;
    const frame = frameOf(box).width;
    const content = getOrCreate(this.#contentWidths, box, () => {
      const { min, max } = (ARRANGEMENTS[box.kind] ?? IMAGE).widths(this, box);
      return { min: min + frame, max: max + frame };
    });
    if (ofContent) return content;
    const given = outerSize(style, style.width, undefined, frame);
    const limited = (size: number): number =>
      Math.max(limitSize(style, 'Width', given ?? size, undefined, frame), box.kind === 'table' ? content.min : 0);
    return { min: limited(style.width === 'max-content' ? content.max : content.min), max: limited(content.max) };
  }

  widthOf(box: Box, room: Room, available: number, shrinks: boolean): number {
    const { style, kind } = box;
    const frame = frameOf(box, room.width).width;
    let width = outerSize(style, style.width, room.width, frame);
    if (width === undefined && (shrinks || kind === 'image' || (style.width ?? 'auto') !== 'auto')) {
      const { min, max } = this.intrinsicWidths(box, true);
      width =
        style.width === 'max-content'
          ? max
          : style.width === 'min-content'
            ? min
            : Math.min(Math.max(min, available), max);
    }
    const limited = limitSize(style, 'Width', width ?? available, room.width, frame);
    return kind === 'table' ? Math.max(limited, this.intrinsicWidths(box, true).min) : limited;
  }

  layout(box: Box, room: Room, width: number, height?: number): Fragment {
    const known = getOrCreate(this.#fragments, box, () => new Map());
    return getOrCreate(known, `${room.width} ${room.height} ${width} ${height}`, () =>
      this.#layout(box, room, width, height),
    );
  }

  #layout(box: Box, room: Room, width: number, forcedHeight: number | undefined): Fragment {
    this.tick();
    const { style, kind } = box;
    const frame = frameOf(box, room.width);
    const limited = (size: number): number => limitSize(style, 'Height', size, room.height, frame.height);
    // A cell's height is only a wish, which its table weighs.
    const given = forcedHeight ?? (box.span ? undefined : outerSize(style, style.height, room.height, frame.height));
    const inner = {
      width: Math.max(0, width - frame.width),
      height: given === undefined ? undefined : limited(given) - frame.height,
    };
    const content = (ARRANGEMENTS[kind] ?? IMAGE).layout(this, box, inner);
    const needed = content.height + frame.height;
    const height = kind === 'table' ? needed : limited(given ?? needed);
    if (kind === 'flex' && given === undefined && height !== needed) return this.layout(box, room, width, height);
    const lowered = (baseline: number | undefined): number | undefined =>
      baseline === undefined ? undefined : baseline + frame.top;
    const positioned = box.positioned.map((child) => this.#placeAbsolutely(child, box, { width, height }, frame));
    return {
      ...content,
      box,
      width,
      height,
      inset: { x: frame.left, y: frame.top },
      children: [...content.children, ...positioned],
      firstBaseline: lowered(content.firstBaseline),
      lastBaseline: lowered(content.lastBaseline),
    };
  }

  /** With no offsets, it goes in the corner of its container's content. */
  #placeAbsolutely(box: Box, container: Box, size: Required<Room>, frame: { left: number; top: number }): Placed {
    const { style } = box;
    const borders = bordersOf(container.style);
    const room = { width: size.width - borders.width, height: size.height - borders.height };
    const margins = marginsOf(style, room.width);
    const [left, right] = [resolve(style.left, room.width), resolve(style.right, room.width)];
    const [top, bottom] = [resolve(style.top, room.height), resolve(style.bottom, room.height)];
    const available = room.width - (left ?? 0) - (right ?? 0) - margins.width;
    const stretches = top !== undefined && bottom !== undefined && resolve(style.height, room.height) === undefined;
    const width = this.widthOf(box, room, available, left === undefined || right === undefined);
    const fragment = this.layout(box, room, width, stretches ? room.height - top - bottom - margins.height : undefined);
    const x =
      left ?? (right === undefined ? frame.left - borders.left : room.width - right - margins.width - fragment.width);
    const y =
      top ?? (bottom === undefined ? frame.top - borders.top : room.height - bottom - margins.height - fragment.height);
    return { fragment, x: x + margins.left + borders.left - frame.left, y: y + margins.top + borders.top - frame.top };
  }
}
