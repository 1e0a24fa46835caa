// https://drafts.csswg.org/cssom-view/, for the elements that CSS lays out: on the page, or in a `foreignObject`.
import type { ElementInstance } from '../../bridge/build/element-instance.js';
import { htmlLayoutOf } from '../../bridge/html/foreign-object-bridge.js';
import type { HtmlLayout } from '../../bridge/html/html-layout.js';
import type { HtmlSource } from '../../bridge/html/html-source.js';
import { isOutermost } from '../../dom/element-roles.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, multiply } from '../../geometry/matrix.js';
import { EMPTY_RECT, type Rect, rect, type Size, transformRect, union } from '../../geometry/rect.js';
import { type BoxFrame, isTransformed, paddingBoxOf, scrollableAreaOf } from '../../html/frames.js';
import type { Session } from '../session.js';
import { ancestorsOf } from './ancestry.js';
import type { ElementLayout } from './layout.js';
import { Page } from './page.js';

/** The boxes of one element at this moment. It has none where it is not rendered. */
export class CssBoxes {
  readonly frames: readonly BoxFrame[];
  readonly #layout: ElementLayout;
  readonly #html: HtmlLayout | undefined;
  readonly #holder: ElementInstance | undefined;

  constructor(layout: ElementLayout) {
    const { element, session } = layout;
    const isBox =
      element.isConnected && (element.namespaceURI !== SVG_NAMESPACE || (element.is('svg') && isOutermost(element)));
    const holder = ancestorsOf(element).find((ancestor) => ancestor.is('foreignObject'));
    this.#layout = layout;
    this.#holder = isBox && holder ? layout.measured(holder) : undefined;
    this.#html = holder ? this.#holder && htmlLayoutOf(this.#holder) : isBox ? pageOf(session) : undefined;
    this.frames = this.#html?.framesOf(element) ?? [];
  }

  get clientRects(): Rect[] {
    const toClient = this.#holder ? this.#layout.screenTransformOf(this.#holder.element) : IDENTITY;
    return this.frames.map((frame) =>
      transformRect(multiply(toClient, this.#html?.transformOf(frame) ?? IDENTITY), frame.rect),
    );
  }

  /** The border box before any transform, from the padding edge of the offset parent. */
  get offsetBox(): Rect {
    const box = unionOfBoxes(this.frames.map((frame) => frame.rect));
    if (!box) return EMPTY_RECT;
    const parent = this.#offsetParent();
    const isBody = parent && elementOf(parent).localName === 'body' && parent.style.position === 'static';
    const origin = parent && !isBody ? paddingBoxOf(parent) : EMPTY_RECT;
    const isPage = this.#layout.element.localName === 'body';
    return isPage ? { ...box, x: 0, y: 0 } : { ...box, x: box.x - origin.x, y: box.y - origin.y };
  }

  get offsetParent(): SourceElement | undefined {
    const parent = this.#offsetParent();
    return parent && elementOf(parent);
  }

  /** The padding box, from the corner of the border box. For the root it is the window. */
  get clientBox(): Rect {
    const frame = this.#block();
    if (!frame) return EMPTY_RECT;
    if (this.#standsForWindow())
      return rect(0, 0, this.#layout.context.windowSize.width, this.#layout.context.windowSize.height);
    const box = paddingBoxOf(frame);
    return { ...box, x: box.x - frame.rect.x, y: box.y - frame.rect.y };
  }

  get scrollSize(): Size {
    let frame = this.#block();
    while (frame?.parent && this.#standsForWindow()) frame = frame.parent;
    if (!frame) return EMPTY_RECT;
    const [own, all] = [paddingBoxOf(frame), scrollableAreaOf(frame)];
    const width = frame.style.direction === 'rtl' ? own.x + own.width - all.x : all.x + all.width - own.x;
    return { width, height: all.y + all.height - own.y };
  }

  #block(): BoxFrame | undefined {
    return this.frames.find(({ box }) => box.kind !== 'inline' && !box.splitsInline);
  }

  #standsForWindow(): boolean {
    const { element, session } = this.#layout;
    if (this.#holder || element.is('svg')) return false;
    return (
      element.host ===
      (session.document.compatMode === 'BackCompat' ? session.document.body : session.document.documentElement)
    );
  }

  #offsetParent(): BoxFrame | undefined {
    const [frame] = this.frames;
    if (!frame || frame.style.position === 'fixed' || elementOf(frame).localName === 'body') return undefined;
    for (let at = frame.parent; at?.parent; at = at.parent) {
      const { localName: name } = elementOf(at);
      const isTable = frame.style.position === 'static' && /^(t[dh]|table)$/.test(name);
      if (!at.box.isAnonymous && (at.style.position !== 'static' || isTransformed(at) || isTable || name === 'body'))
        return at;
    }
    return undefined;
  }
}

/** A view shows its `svg` on no page. */
const pageOf = ({ screen }: Session): HtmlLayout | undefined =>
  screen instanceof Page ? screen.layOutPage() : undefined;

const elementOf = ({ box }: BoxFrame): SourceElement => (box.source as HtmlSource).element;

/** Empty boxes count only where all are. */
export function unionOfBoxes(boxes: readonly Rect[]): Rect | undefined {
  return boxes.filter(({ width, height }) => width > 0 && height > 0).reduce<Rect | null>(union, null) ?? boxes[0];
}
