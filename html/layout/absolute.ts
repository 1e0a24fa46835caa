// https://drafts.csswg.org/css-position/#abspos-layout
import type { Rect } from '../../geometry/rect.js';
import type { Measure } from '../box.js';
import { plainAxis, shareOf } from './alignment.js';
import { frameOf, isAuto, limitHeight, marginsOf, resolve, snapDown } from './box-model.js';
import type { Layouter, Placed, StaticPosition } from './fragment.js';

/** What the offsets on one axis leave of the containing block, and where in that the box goes. */
interface Gap {
  readonly start: number;
  readonly size: number;
  /** Whether both offsets are given. */
  readonly isClosed: boolean;
  readonly share: number;
}

/** `anchor` is the static position, at `share` of the way through the box. */
function gapOf(before: Measure, after: Measure, room: number, anchor: number, share: number): Gap {
  const [start, end] = [resolve(before, room), resolve(after, room)];
  if (start !== undefined || end !== undefined) {
    const isClosed = start !== undefined && end !== undefined;
    return { start: start ?? 0, size: room - (start ?? 0) - (end ?? 0), isClosed, share: Number(start === undefined) };
  }
  const size = share === 0 ? room - anchor : share === 1 ? anchor : 2 * Math.min(anchor, room - anchor);
  return { start: anchor - size * share, size, isClosed: false, share };
}

/** Lays a box out against its containing block. That and the static position are in one space, and so is the result. */
export function placeAbsolutely(
  layouter: Layouter,
  { absolute: box, area, share }: StaticPosition,
  block: Rect,
  isBackward: boolean,
): Placed {
  const { style } = box;
  const room = { width: block.width, height: block.height };
  const margins = marginsOf(box, room.width);
  const across = gapOf(style.left, style.right, room.width, area.x + area.width * share.x - block.x, share.x);
  const down = gapOf(style.top, style.bottom, room.height, area.y + area.height * share.y - block.y, share.y);
  const fills = (gap: Gap, size: Measure, rule: string): boolean =>
    gap.isClosed && isAuto(size) && /^(auto|normal|stretch)$/.test(rule) && !box.natural && box.kind !== 'table';
  const fillsWidth = fills(across, box.width, style.justifySelf);
  const followsRatio = style.aspectRatio !== null && (fillsWidth || !isAuto(box.width));
  const height =
    fills(down, box.height, style.alignSelf) && !followsRatio
      ? limitHeight(box, down.size - margins.height, room.height, frameOf(box, room.width).height)
      : undefined;
  const width = layouter.widthOf(box, room, across.size - margins.width, !fillsWidth, height);
  const fragment = layouter.layout(box, room, width, { height });
  const offset = (
    gap: Gap,
    spare: number,
    before: Measure,
    after: Measure,
    rule: string,
    isAcross: boolean,
  ): number => {
    if (!gap.isClosed) return gap.start + spare * gap.share;
    const backward = isAcross && isBackward;
    const centred = isAcross && spare < 0 ? Number(backward) : 0.5;
    const aligned = shareOf(rule, plainAxis(backward), spare);
    return gap.start + spare * (before === 'auto' ? (after === 'auto' ? centred : 1) : after === 'auto' ? 0 : aligned);
  };
  const x = offset(
    across,
    across.size - margins.width - fragment.width,
    style.marginLeft,
    style.marginRight,
    style.justifySelf,
    true,
  );
  const y = offset(
    down,
    down.size - margins.height - fragment.height,
    style.marginTop,
    style.marginBottom,
    style.alignSelf,
    false,
  );
  return { fragment, x: block.x + snapDown(x) + margins.left, y: block.y + snapDown(y) + margins.top };
}
