import { getOrCreate } from '../../core/collections.js';
import { isPseudoElement } from '../../css/pseudo-elements.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Rect, Size } from '../../geometry/rect.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { Effects } from '../../gvt/effects.js';
import { Filter } from '../../gvt/filter/filter.js';
import type { FilterStep, Operation } from '../../gvt/filter/operations.js';
import { GlyphRunNode } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { BoxSource, NaturalSize } from '../../html/box.js';
import type { BoxFrame } from '../../html/frames.js';
import type { PaintHost } from '../../html/paint/box-painter.js';
import type { LoadedImage } from '../../html/paint/image-layers.js';
import { StackingPainter } from '../../html/paint/stacking.js';
import { GlyphRun } from '../../text/text-nodes.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import type { DependencySource, Dependent } from '../context/dependency-index.js';
import { addFunction } from '../filters/filter-functions.js';
import { BitmapGlyphs } from '../text/bitmap-glyphs.js';
import { resolvePartEffects } from '../text/part-instance.js';
import type { BoxTreeHost } from './box-tree.js';
import { EmbeddedSvg } from './embedded-svg.js';
import { HtmlLayout } from './html-layout.js';
import type { HtmlSource } from './html-source.js';
import { loadPicture } from './pictures.js';

/** The HTML in one instance of a `foreignObject`: its layout, its nodes, and the SVG inside it. */
export class HtmlContent implements BoxTreeHost, PaintHost, Dependent {
  /** What painting has read. */
  sources: Set<DependencySource> | undefined;
  readonly isDrawn = true;
  readonly layout: HtmlLayout;
  readonly #instance: ElementInstance;
  readonly #painter = new StackingPainter(this);
  #painted: BoxFrame | undefined;
  #drawings = new Map<BoxSource, EmbeddedSvg>();
  #unusedDrawings = new Map<BoxSource, EmbeddedSvg>();

  constructor(instance: ElementInstance) {
    this.#instance = instance;
    this.layout = new HtmlLayout(instance.context, instance.element, this);
  }

  get isInteractive(): boolean {
    return this.#instance.context.isInteractive();
  }

  /** Whether there is an `svg` in it, whose nodes change by themselves. */
  get hasDrawings(): boolean {
    return this.#drawings.size > 0;
  }

  update(area: Rect, group: CompositeGraphicsNode): void {
    const { style, depth, scope, context } = this.#instance;
    const root = this.layout.update(style, area, depth);
    // An edit inside an `svg` in it, or a move of the whole, leaves the HTML as it is.
    if (root === this.#painted) return;
    this.#painted = root;
    context.dependencies.release(this);
    [this.#unusedDrawings, this.#drawings] = [this.#drawings, new Map()];
    // What a resource reads counts for its user.
    if (scope.detached) this.#painter.paint(root, group);
    else context.dependencies.track(this, () => this.#painter.paint(root, group));
    for (const drawing of this.#unusedDrawings.values()) drawing.dispose();
    this.#unusedDrawings.clear();
  }

  invalidate(): void {
    this.#painted = undefined;
    this.#instance.invalidate();
  }

  dispose(): void {
    this.#instance.context.dependencies.release(this);
    for (const drawing of [...this.#drawings.values(), ...this.#unusedDrawings.values()]) drawing.dispose();
  }

  measurePicture(url: string, user: HtmlSource): NaturalSize | undefined {
    return this.pictureAt(url, user)?.natural;
  }

  pictureAt(url: string, user: BoxSource): LoadedImage | undefined {
    const { context, viewport } = this.#instance;
    return loadPicture(new ElementReader(context, (user as HtmlSource).element, user.style, viewport), url);
  }

  drawingOf(source: BoxSource, size: Size, placement: Matrix): GraphicsNode | undefined {
    const own = source as HtmlSource;
    if (!own.element.is('svg')) return undefined;
    const drawing = getOrCreate(
      this.#drawings,
      own,
      () => this.#unusedDrawings.get(own) ?? new EmbeddedSvg(this.#instance, own),
    );
    this.#unusedDrawings.delete(own);
    drawing.update(own, size, placement);
    return drawing.node;
  }

  transformOf(frame: BoxFrame): Matrix {
    return this.layout.ownTransformOf(frame);
  }

  effectsOf(source: BoxSource, box: Rect): Effects {
    return resolvePartEffects(this.#instance, (source as HtmlSource).element, source.style, box);
  }

  /** https://drafts.fxtf.org/filter-effects-2/#BackdropFilterProperty */
  backdropEffectsOf(source: BoxSource, box: Rect): Partial<Effects> {
    const { context } = this.#instance;
    // It reads the root's style, which no dependency follows.
    this.#painted = undefined;
    let top = this.#instance;
    while (top.parent && top.parent.scope.detached === top.scope.detached) top = top.parent;
    const scene = top.parent ? undefined : context.getGVTBuilder().sceneOf(top.element);
    (scene?.root ?? top.container)?.setEffects({ newBackground: true });
    const operations: Operation[] = [
      { kind: 'flood', inputs: [], color: top.color(top.style.backgroundColor) },
      { kind: 'background', inputs: [] },
      { kind: 'merge', inputs: [0, 1] },
    ];
    const steps = operations.map((operation): FilterStep => ({ operation, subregion: box, linear: false }));
    for (const item of source.style.backdropFilter ?? []) {
      if (item.name !== 'url') addFunction(steps, item, source.style.color);
      else
        context.warn(
          'unsupported-property',
          'url() in backdrop-filter is not supported',
          (source as HtmlSource).element,
        );
    }
    // What lies beside the box has no say in it.
    const within = ({ operation }: FilterStep): FilterStep => ({
      operation: operation.kind === 'blur' ? { ...operation, edgeMode: 'duplicate' } : operation,
      subregion: box,
      linear: false,
    });
    return { filter: new Filter(steps.map(within)) };
  }

  adopt(source: BoxSource, node: GraphicsNode): void {
    const { context, isCopy, scope, element: whole } = this.#instance;
    const { element: own } = source as HtmlSource;
    const element = (isPseudoElement(own) && own.parent) || own;
    context.userAgent.budget.spend('elements', 1, element);
    if (node instanceof GlyphRunNode && node.run instanceof GlyphRun) context.part(BitmapGlyphs).count(node.run);
    node.link = source.link ?? null;
    if (element !== whole && !element.is('svg') && !isCopy && !scope.detached) context.bind(element, node);
  }
}
