// https://drafts.csswg.org/css-writing-modes/#orthogonal-flows
import { type Box, childBoxes } from '../box.js';
import { frameOf, givenHeight, limitHeight } from './box-model.js';
import type { Arrangement, Fragment, Layouter } from './fragment.js';

/** Vertical text. Its only child is laid out as if horizontal, and then turned a quarter clockwise. */
export const TURNED: Arrangement = {
  widths(layouter, box) {
    const { height } = layoutLines(layouter, box, undefined);
    return { min: height, max: height };
  },
  layout(layouter, box, { width, usedHeight }) {
    const fragment = layoutLines(layouter, box, usedHeight);
    const x = box.style.writingMode === 'vertical-rl' ? width - fragment.height : 0;
    return { height: fragment.width, children: [{ fragment, x, y: 0 }] };
  },
};

function layoutLines(layouter: Layouter, box: Box, height: number | undefined): Fragment {
  const [lines] = childBoxes(box);
  const frame = frameOf(box).height;
  const natural = limitHeight(box, layouter.contentWidths(lines).max + frame, undefined, frame);
  const width = height ?? (givenHeight(box, undefined, frame) ?? natural) - frame;
  return layouter.layout(lines, { width }, width);
}
