import type { BridgeContext } from '../bridge/bridge-context.js';
import { declaredSize } from '../bridge/elements/document-size.js';
import { fitViewBox } from '../bridge/elements/view-box.js';
import { IDENTITY, type Matrix, multiply, scaling } from '../geometry/matrix.js';
import { containsRect, intersection, type Rect, rect, roundOut, type Size, transformRect } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import type { RootGraphicsNode } from '../gvt/root-graphics-node.js';
import type { StaticRenderer } from '../renderer/static-renderer.js';
import { heedSignal } from './event-loop.js';
import { backgroundOf, type Options } from './options.js';
import { pageOf } from './output/held-page.js';
import { prepareSelection, selectedArea, soloNodeOf } from './output/selection.js';
import { secondsOf, warnOfHiddenStart } from './start-time.js';

/** Where a document goes in the output. */
export interface PictureLayout extends Size {
  /** From the document's CSS pixels to the output's. */
  readonly transform: Matrix;
  /** The part of the output that the document covers. */
  readonly frame: Rect;
  /** The part of the document that is shown, in its CSS pixels. */
  readonly own: Rect;
  /** The size of the output before it is rounded to whole pixels. */
  readonly exactSize: Size;
  /** Output pixels for each pixel of the imagined screen, as `scale` and `dpi` ask. */
  readonly pixelRatio: number;
  /** The only node to draw, as `id` asks. */
  readonly solo: GraphicsNode | null;
}

type Sizing = Pick<
  Options,
  'width' | 'height' | 'fit' | 'maxWidth' | 'maxHeight' | 'scale' | 'dpi' | 'area' | 'id' | 'crop'
>;

function askedSize(own: Size, { width, height, fit }: Sizing, pixelRatio: number): Size {
  if (width && height && fit !== 'inside') return { width, height };
  if (width && (!height || width / own.width <= height / own.height))
    return { width, height: own.height * (width / own.width) };
  if (height) return { width: own.width * (height / own.height), height };
  return { width: own.width * pixelRatio, height: own.height * pixelRatio };
}

export function layOut(context: BridgeContext, sizing: Sizing, size: Size = context.getDocumentSize()): PictureLayout {
  const {
    width,
    height,
    scale = 1,
    dpi = 96,
    maxWidth = Number.POSITIVE_INFINITY,
    maxHeight = Number.POSITIVE_INFINITY,
  } = sizing;
  const { root } = context.document;
  const isPhysical = ['width', 'height'].some((name) => /\d\s*(in|cm|mm|q|pt|pc)\s*$/i.test(root.get(name) ?? ''));
  const askedRatio = width || height ? 1 : scale * (isPhysical ? dpi / 96 : 1);
  const { page, toPage, covered } = pageOf(context, size);
  const own = selectedArea(context, sizing, page, width || height ? null : askedRatio) ?? page;
  const asked = askedSize(own, sizing, askedRatio);
  const shrink = Math.min(1, maxWidth / asked.width, maxHeight / asked.height);
  const whole = (length: number): number => Math.max(1, Math.round(length));
  const exactSize = { width: asked.width * shrink, height: asked.height * shrink };
  const output = rect(0, 0, whole(exactSize.width), whole(exactSize.height));
  const fit = fitViewBox(own, output);
  const solo = soloNodeOf(context, sizing.id);
  return {
    width: output.width,
    height: output.height,
    transform: toPage === IDENTITY ? fit : multiply(fit, toPage),
    frame: transformRect(fit, (own === page && covered && intersection(covered, page)) || own),
    own,
    exactSize,
    pixelRatio: askedRatio * shrink,
    solo,
  };
}

/** Tells the document how large its window is, which media queries, `vw` and a size of 100% depend on. */
export function sizeWindow(context: BridgeContext, options: Sizing): void {
  // A part is cut from the document as that lies at its own size.
  const sizing = options.area || options.crop || options.id !== undefined ? {} : options;
  const { width, height } = sizing;
  context.windowSize.isChosen = false;
  // A box to fit inside is the window only of a document that has no shape of its own.
  const size = width && height && sizing.fit !== 'inside' ? undefined : declaredSize(context, context.document.root);
  if (width && height && !size) {
    context.windowSize.isChosen = true;
    context.setWindowSize({ width, height });
    return;
  }
  const layout = size && layOut(context, sizing, size);
  if (layout)
    context.setWindowSize({ width: layout.width / layout.pixelRatio, height: layout.height / layout.pixelRatio });
}

/** Loads what a document needs, builds it, and works out where it goes. */
export async function buildScene(
  context: BridgeContext,
  options: Options,
): Promise<{ root: RootGraphicsNode; layout: PictureLayout }> {
  prepareSelection(context, options);
  sizeWindow(context, options);
  await heedSignal(context.userAgent.budget);
  const root = await context.getGVTBuilder().buildWhenLoaded();
  // Only a built document knows its end, since sheets and images bring animations too. Scripts move the clock themselves.
  const end =
    options.time === 'end' && !(options.scripts === 'trusted' && context.isDynamic()) ? secondsOf(context, 'end') : 0;
  if (end > 0) {
    context.getAnimationEngine().setCurrentTime(end);
    context.getAnimationEngine().sample();
    context.restyle();
    context.userAgent.budget.resetTotals();
    sizeWindow(context, options);
    await context.getGVTBuilder().buildWhenLoaded();
  }
  await heedSignal(context.userAgent.budget);
  const layout = layOut(context, options);
  setScreenTransform(context, layout);
  if (options.time === undefined && !context.isInteractive()) warnOfHiddenStart(context);
  return { root, layout };
}

/** `zoom` is the viewer's own transform, in output pixels. */
export function setScreenTransform(
  context: BridgeContext,
  { transform, pixelRatio }: PictureLayout,
  zoom: Matrix = IDENTITY,
): void {
  context.getGVTBuilder().setScreenTransform(multiply(scaling(1 / pixelRatio), multiply(zoom, transform)));
}

/** Gives a renderer everything but its size. */
export function aimRenderer(
  renderer: StaticRenderer,
  layout: PictureLayout,
  options: Options,
  zoom: Matrix = IDENTITY,
): void {
  renderer.setTransform(multiply(zoom, layout.transform));
  renderer.setSolo(layout.solo);
  renderer.setBackground(backgroundOf(options));
  renderer.setFrame(hasMargins(layout) ? transformRect(zoom, layout.frame) : null);
}

/**
 * Whether the document leaves part of the output free, and so is cut off at its own edge. Otherwise the output is its
 * viewport, and panning brings in what lies beyond, as in a browser.
 */
export function hasMargins({ frame, width, height }: PictureLayout): boolean {
  return !containsRect(roundOut(frame), rect(0, 0, width, height));
}
