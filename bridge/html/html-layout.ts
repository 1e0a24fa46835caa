import { getOrCreate } from '../../core/collections.js';
import { sameValue } from '../../core/values.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import type { SourceElement } from '../../dom/source-element.js';
import { compose, IDENTITY, type Matrix, translation } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { Box } from '../../html/box.js';
import { type BoxFrame, isTransformed, isTurned, layoutFrames, walkFrames } from '../../html/frames.js';
import { HtmlLayouter } from '../../html/layout/html-layouter.js';
import type { BridgeContext } from '../bridge-context.js';
import { ElementReader } from '../build/element-reader.js';
import { resolveTransform } from '../effects/transform.js';
import { BoxTree, type BoxTreeHost } from './box-tree.js';
import type { HtmlSource } from './html-source.js';

/** The layout of the HTML in a `foreignObject`, or of a page. Each update redoes only what has changed. */
export class HtmlLayout {
  readonly #context: BridgeContext;
  readonly #holder: SourceElement;
  readonly #boxes: BoxTree;
  readonly #layouter: HtmlLayouter;
  #root: BoxFrame | undefined;
  #framesOfElements: Map<SourceElement, BoxFrame[]> | undefined;

  /** `holder` is the element that a limit is blamed on. */
  constructor(context: BridgeContext, holder: SourceElement, host: BoxTreeHost) {
    this.#context = context;
    this.#holder = holder;
    this.#boxes = new BoxTree(context, host);
    this.#layouter = new HtmlLayouter((steps) => context.userAgent.budget.spend('elements', steps, holder));
  }

  /** Fills an area with the holder's children, or with `content` alone. Gives the same frame while nothing changes. */
  update(style: ComputedStyle, area: Rect, depth: number, content?: SourceElement): BoxFrame {
    const box: Box = this.#boxes.build(this.#holder, style, depth, content);
    if (box === this.#root?.box && !this.#boxes.looksDifferent && sameValue(area, this.#root.rect)) return this.#root;
    this.#framesOfElements = undefined;
    this.#root = layoutFrames(this.#layouter, box, area);
    return this.#root;
  }

  /** One for a block, one for each line of an inline element, and none where it is not rendered. */
  framesOf(element: SourceElement): readonly BoxFrame[] {
    if (!this.#framesOfElements && this.#root) {
      const index = new Map<SourceElement, BoxFrame[]>();
      walkFrames(this.#root, (frame) => {
        const { source, isAnonymous, splitsInline } = frame.box;
        if (frame.parent && (!isAnonymous || splitsInline))
          getOrCreate(index, (source as HtmlSource).element, () => []).push(frame);
      });
      this.#framesOfElements = index;
    }
    return this.#framesOfElements?.get(element) ?? [];
  }

  /** What a frame's own transform does to its border box, whose corner is the origin. */
  ownTransformOf(frame: BoxFrame): Matrix {
    const { box, style, rect } = frame;
    if (isTurned(frame)) return [0, 1, -1, 0, rect.height, 0];
    const { element } = box.source as HtmlSource;
    return resolveTransform(
      new ElementReader(this.#context, element, style, rect),
      element.is('svg') ? 'transform' : '',
    );
  }

  /** From the space of the frames to where a frame is seen, after its transform and those around it. */
  transformOf(frame: BoxFrame | null): Matrix {
    if (!frame?.parent) return IDENTITY;
    const outer = this.transformOf(frame.parent);
    const { x, y } = frame.rect;
    return isTransformed(frame)
      ? compose(outer, translation(x, y), this.ownTransformOf(frame), translation(-x, -y))
      : outer;
  }
}
