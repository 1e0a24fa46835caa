import { type BoxFrame, effectStyleOf, isTransformed } from '../frames.js';

export const isItem = ({ parent }: BoxFrame): boolean => parent?.box.kind === 'flex' || parent?.box.kind === 'grid';

export function zIndexOf(frame: BoxFrame): number | null {
  const { zIndex, position } = effectStyleOf(frame);
  return position !== 'static' || isItem(frame) ? zIndex : null;
}

/** https://drafts.csswg.org/css2/#stacking-context */
export function isStackingContext(frame: BoxFrame): boolean {
  const style = effectStyleOf(frame);
  return (
    zIndexOf(frame) !== null ||
    (frame.box.source.willChange && !frame.box.isAnonymous) ||
    style.opacity < 1 ||
    style.position === 'fixed' ||
    style.position === 'sticky' ||
    style.mixBlendMode !== 'normal' ||
    style.isolation === 'isolate' ||
    style.backfaceVisibility === 'hidden' ||
    isTransformed(frame) ||
    Boolean(
      style.filter ||
        style.backdropFilter ||
        style.clipPath ||
        style.maskImage ||
        (style.clip && frame.box.level === 'absolute'),
    )
  );
}

/** Whether a frame is painted apart from the flow that it is in. */
export const isLayer = (frame: BoxFrame): boolean =>
  effectStyleOf(frame).position !== 'static' || isStackingContext(frame);
