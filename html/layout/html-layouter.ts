import { getOrCreate } from '../../core/collections.js';
import { type Box, type BoxKind, type Edges, lineClampOf, type Measure, scrolls } from '../box.js';
import { plainAxis, shareOf } from './alignment.js';
import { BLOCKS } from './blocks.js';
import {
  frameOf,
  givenHeight,
  isAuto,
  limitHeight,
  marginsOf,
  most,
  outerSize,
  percentOf,
  snapDown,
  throughRatio,
} from './box-model.js';
import { FLEX } from './flex.js';
import { moved } from './floats.js';
import type { Arrangement, Content, Demands, Fragment, IntrinsicWidths, Layouter, Placed, Room } from './fragment.js';
import { GRID } from './grid.js';
import { MATH } from './math.js';
import { PARAGRAPH } from './paragraph.js';
import { TABLE } from './table.js';
import { TURNED } from './turned.js';

/** https://drafts.csswg.org/css2/#inline-replaced-width */
const REPLACED: Arrangement = {
  widths(_, { natural: { width, height, ratio } = {} }) {
    const size = width ?? (ratio ? (height ?? 0) * ratio : 300);
    return { min: snapDown(size), max: snapDown(size) };
  },
  layout: (_, { natural }) => ({ height: snapDown(natural?.height ?? 150), children: [] }),
};

const ARRANGEMENTS: Partial<Record<BoxKind, Arrangement>> = {
  blocks: BLOCKS,
  paragraph: PARAGRAPH,
  flex: FLEX,
  grid: GRID,
  table: TABLE,
  math: MATH,
  turned: TURNED,
};

/** A parent tries few sizes for one layout, but an animation tries a new one for each frame. */
const KEPT_FRAGMENTS = 24;
const NO_DEMANDS: Demands = {};

/**
 * Lays out trees of boxes. It keeps its answers for each box, so that after an edit only new boxes, and those with new
 * room, are laid out. Without that, nested flex boxes would also take exponential time.
 */
export class HtmlLayouter implements Layouter {
  readonly #spend: (steps: number) => void;
  readonly #contentWidths = new WeakMap<Box, IntrinsicWidths>();
  readonly #fragments = new WeakMap<Box, Map<string, Fragment>>();

  constructor(spend: (steps: number) => void) {
    this.#spend = spend;
  }

  tick(steps = 1): void {
    this.#spend(steps);
  }

  contentWidths(box: Box, basis?: number): IntrinsicWidths {
    const frame = frameOf(box, basis).width;
    const { min, max } = getOrCreate(this.#contentWidths, box, () => {
      const fixed = box.control?.width;
      return fixed === undefined ? (ARRANGEMENTS[box.kind] ?? REPLACED).widths(this, box) : { min: fixed, max: fixed };
    });
    return { min: min + frame, max: Math.max(min, max) + frame };
  }

  contribution(box: Box, roomHeight?: number): IntrinsicWidths {
    const margins = marginsOf(box).width;
    const size = (available: number): number => this.#width(box, undefined, roomHeight, available, true) + margins;
    // https://drafts.csswg.org/css-sizing-3/#compressible
    const yields = (box.natural || box.control?.width) && (percentOf(box.width) || percentOf(box.style.maxWidth));
    return { min: yields ? this.limitWidth(box, 0, undefined) + margins : size(0), max: size(Infinity) };
  }

  widthOf(box: Box, room: Room, available: number, shrinks: boolean, height?: number): number {
    return this.#width(box, room.width, room.height, Math.max(0, available), shrinks, height);
  }

  limitWidth(box: Box, width: number, basis: number | undefined): number {
    const { maxWidth, minWidth } = box.style;
    const frame = frameOf(box, basis).width;
    const available = basis === undefined ? undefined : basis - marginsOf(box, basis).width;
    const largest = this.#measured(box, maxWidth, basis, frame, available) ?? width;
    const least = this.#measured(box, minWidth, basis ?? 0, frame, available ?? 0) ?? frame;
    return Math.max(Math.min(width, largest), least, box.kind === 'table' ? this.contentWidths(box).min : frame);
  }

  layout(box: Box, room: Room, width: number, demands: Demands = NO_DEMANDS): Fragment {
    const { height, isIndefinite, floats, linesLeft } = demands;
    const around = floats?.map((float) => Object.values(float));
    const key = `${room.width} ${room.height} ${width} ${height} ${isIndefinite} ${linesLeft} ${around}`;
    const known = getOrCreate(this.#fragments, box, () => new Map());
    let fragment = known.get(key);
    if (!fragment) {
      fragment = this.#layout(box, { width: room.width, height: room.height }, width, demands);
      if (known.size >= KEPT_FRAGMENTS) known.delete(known.keys().next().value as string);
      known.set(key, fragment);
    }
    return fragment;
  }

  /** A `width` or one of its limits, keywords included, as the width of the border box. */
  #measured(
    box: Box,
    measure: Measure,
    basis: number | undefined,
    frame: number,
    available?: number,
  ): number | undefined {
    if (typeof measure !== 'string' || measure === 'auto') return outerSize(box, measure, basis, frame);
    if (measure === 'stretch') return basis === undefined ? undefined : available;
    const { min, max } = this.contentWidths(box, basis);
    return measure === 'min-content'
      ? min
      : measure === 'max-content'
        ? max
        : Math.min(max, Math.max(min, available ?? max));
  }

  #width(
    box: Box,
    basis: number | undefined,
    roomHeight: number | undefined,
    available: number,
    shrinks: boolean,
    forcedHeight?: number,
  ): number {
    const frame = frameOf(box, basis);
    let width = this.#measured(box, box.width, basis, frame.width, available);
    if (width !== undefined) return this.limitWidth(box, width, basis);
    const { natural, style } = box;
    const hasRatio = natural?.ratio || style.aspectRatio;
    const height = hasRatio ? (forcedHeight ?? givenHeight(box, roomHeight, frame.height)) : undefined;
    width = height === undefined ? undefined : throughRatio(box, 'width', height, frame);
    if (width !== undefined) {
      const holdsContent = !natural && isAuto(style.minWidth) && !scrolls(style);
      return this.limitWidth(box, holdsContent ? Math.max(width, this.contentWidths(box).min) : width, basis);
    }
    // A picture that has only a ratio is as wide as a block.
    const fills = natural ? natural.ratio && natural.width === undefined && natural.height === undefined : !shrinks;
    width =
      fills && basis !== undefined ? available : (this.#measured(box, 'fit-content', basis, 0, available) as number);
    const own = hasRatio ? throughRatio(box, 'height', width, frame) : undefined;
    const allowed = own === undefined ? own : limitHeight(box, own, roomHeight, frame.height);
    if (allowed !== undefined && allowed !== own) width = throughRatio(box, 'width', allowed, frame) as number;
    return this.limitWidth(box, width, basis);
  }

  #layout(box: Box, room: Room, width: number, demands: Demands): Fragment {
    this.tick();
    const { style, kind } = box;
    const frame = frameOf(box, room.width);
    const ofContent = demands.height === 'content';
    const limited = (height: number): number =>
      ofContent ? height : limitHeight(box, height, room.height, frame.height);
    const given =
      typeof demands.height === 'number'
        ? demands.height
        : ofContent
          ? undefined
          : givenHeight(box, room.height, frame.height);
    const byRatio = given === undefined ? throughRatio(box, 'height', width, frame) : undefined;
    const known = given ?? (byRatio === undefined ? undefined : limited(byRatio));
    const usedHeight = known === undefined ? undefined : Math.max(0, known - frame.height);
    const content = (ARRANGEMENTS[kind] ?? REPLACED).layout(this, box, {
      width: Math.max(0, width - frame.width),
      // Percentages look through an anonymous box.
      height: demands.isIndefinite ? undefined : (usedHeight ?? (box.isAnonymous ? room.height : undefined)),
      usedHeight,
      limitHeight: (height) => limited(height + frame.height) - frame.height,
      floats: demands.floats && moved(demands.floats, -frame.left, -frame.top),
      linesLeft: lineClampOf(style) ?? demands.linesLeft,
    });
    const marker = box.marker && this.#markerOf(box, box.marker, content, width, frame);
    const filled = most([
      content.height,
      marker ? marker.y + marker.fragment.height : 0,
      ...(box.isolated ? (content.floats ?? []).map(({ y, height }) => y + height) : []),
    ]);
    const needed = (box.control?.height ?? filled) + frame.height;
    const grows = byRatio !== undefined && !box.natural && isAuto(style.minHeight) && !scrolls(style);
    const height = kind === 'table' ? needed : grows ? limited(Math.max(byRatio, needed)) : (known ?? limited(needed));
    const [above, below] = content.captions ?? [0, 0];
    const top = frame.top + above + snapDown(contentShareOf(box, height - frame.height - filled));
    const lowered = (baseline: number | undefined): number | undefined =>
      baseline === undefined ? baseline : baseline + top;
    const hidesBaseline = scrolls(style) && (kind === 'blocks' || kind === 'paragraph') && !box.centers;
    return {
      ...content,
      box,
      room,
      width,
      height: height + above + below,
      inset: { x: frame.left, y: top },
      children: marker ? [marker, ...content.children] : content.children,
      firstBaseline: lowered(content.firstBaseline),
      lastBaseline: hidesBaseline ? height + marginsOf(box, room.width).bottom : lowered(content.lastBaseline),
      marginsBelow: known === undefined && height === needed ? content.marginsBelow : undefined,
      floats: box.isolated ? undefined : content.floats,
    };
  }

  /** An outside marker stands before the border, on the first baseline. */
  #markerOf({ style }: Box, marker: Box, content: Content, width: number, frame: Edges): Placed {
    const fragment = this.layout(marker, { width }, this.contribution(marker).max);
    const ascent = fragment.firstBaseline ?? 0;
    const x = (style.direction === 'ltr' ? -fragment.width : width) - frame.left;
    return { fragment, x, y: (content.firstBaseline ?? ascent) - ascent };
  }
}

/** How far `align-content` lowers what is in a block. */
function contentShareOf({ kind, style, centers, control }: Box, spare: number): number {
  if ((kind !== 'blocks' && kind !== 'paragraph') || (spare <= 0 && !(centers && control?.width))) return 0;
  const rule = style.alignContent.replace(/space-(around|evenly)/, 'center');
  return spare * (centers && rule === 'normal' ? 0.5 : shareOf(rule, plainAxis()));
}
