import type { BridgeContext } from '../../bridge/bridge-context.js';
import { declaredSize } from '../../bridge/elements/document-size.js';
import { getOrCreate } from '../../core/collections.js';
import { quote } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';
import { inkOf } from '../../formats/bitmap.js';
import { scaling } from '../../geometry/matrix.js';
import { hasArea, intersection, outset, type Rect, rect, roundOut, transformRect } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { StaticRenderer } from '../../renderer/static-renderer.js';
import { type Options, requireOption } from '../options.js';
import { showSymbol, useOfSymbol } from './sprite.js';

type Selection = Pick<Options, 'area' | 'id' | 'crop'>;

/** An element is measured by painting it at most this many pixels across. */
const PROBE_SIZE = 2048;
const MOST_PROBES = 4;
/** Stands for an element that is not drawn at present. */
const ABSENT = new CompositeGraphicsNode();

/** Kept from the first layout, so that the frames of an animation are all of one size. */
const measured = new WeakMap<BridgeContext, Rect>();

function checkSelection({ area, id, crop = false }: Selection): void {
  requireOption(typeof crop === 'boolean', 'crop', 'true or false', crop);
  requireOption(id === undefined || (typeof id === 'string' && id !== ''), 'id', 'the id of an element', id);
  if (area === undefined) return;
  const numbers = [area?.x, area?.y, area?.width, area?.height];
  const isValid = numbers.every(Number.isFinite) && hasArea(area);
  requireOption(isValid, 'area', 'numbers x, y, width and height, with a size above 0', numbers.join(', '));
}

/** Checks what is selected, and readies the context for it before the build. */
export function prepareSelection(context: BridgeContext, selection: Selection): void {
  checkSelection(selection);
  const { id, crop } = selection;
  // Only then are elements tied to their nodes.
  if ((id !== undefined || crop) && !context.isInteractive()) context.setInteractive(true);
  const element = id === undefined ? undefined : context.document.getElementById(id);
  if (id && element?.is('symbol') && !useOfSymbol(context)) showSymbol(context, element, id);
}

export function soloNodeOf(context: BridgeContext, id: string | undefined): GraphicsNode | null {
  if (id === undefined) return null;
  const element = useOfSymbol(context) ?? context.document.getElementById(id);
  if (element) return context.getGraphicsNode(element) ?? ABSENT;
  if (measured.has(context)) return ABSENT;
  throw new TulisError('bad-option', `There is no element with the id ${quote(id)}`);
}

/** The part of the document to draw. An element's is snapped to output pixels, where their `scale` is known. */
export function selectedArea(
  context: BridgeContext,
  { area, id, crop }: Selection,
  page: Rect,
  scale: number | null,
): Rect | undefined {
  const node = soloNodeOf(context, id);
  const isSizedSymbol = node && useOfSymbol(context) && declaredSize(context, context.document.root);
  if (crop && (!node || area || isSizedSymbol)) {
    return getOrCreate(measured, context, () => cropOf(context, node, area ?? page, scale));
  }
  if (!node || isSizedSymbol) return area;
  return getOrCreate(measured, context, () => {
    const ink = area ?? measureInk(context, node, scale);
    if (ink) return ink;
    const element = context.document.getElementById(id as string);
    const message = `The element ${quote(id as string)} paints nothing where it stands, so it has no size; give an area`;
    throw new TulisError('bad-option', message, { line: element?.line, column: element?.column });
  });
}

function cropOf(context: BridgeContext, solo: GraphicsNode | null, whole: Rect, scale: number | null): Rect {
  const node = solo ?? context.getGraphicsNode(context.document.root);
  const ink = node && measureInk(context, node, scale, whole);
  if (!ink) context.warn('nothing-to-crop', 'Nothing is painted, so the picture is not cropped');
  return ink ?? whole;
}

/** Bounds allow for the longest miter and the whole region of a filter, so only painting tells what is covered. */
function measureInk(context: BridgeContext, node: GraphicsNode, scale: number | null, within?: Rect): Rect | null {
  const cut = (area: Rect | null): Rect | null => (area && within ? intersection(area, within) : area);
  let [top, bounds] = [node, node.boundsInParent];
  for (; top.parent; top = top.parent) {
    const { effects, transform } = top.parent;
    bounds = transformRect(transform, effects.filter ? effects.filter.regionFor(bounds) : bounds);
  }
  bounds = cut(bounds);
  const renderer = new StaticRenderer({ budget: context.userAgent.budget });
  renderer.setTree(top);
  renderer.setSolo(node);
  try {
    for (let probe = 0; bounds && probe < MOST_PROBES; probe++) {
      const longest = Math.max(bounds.width, bounds.height);
      if (!(longest > 0)) return null;
      const zoom = Math.min(scale ?? Number.POSITIVE_INFINITY, PROBE_SIZE / longest);
      const region = outset(roundOut(transformRect(scaling(zoom), bounds)), within ? 0 : 1);
      renderer.setTransform(scaling(zoom));
      const ink = inkOf({ width: region.width, height: region.height, pixels: renderer.paintRegion(region) });
      if (!ink) return null;
      bounds = transformRect(scaling(1 / zoom), rect(region.x + ink.x, region.y + ink.y, ink.width, ink.height));
      if (zoom === scale || Math.max(ink.width, ink.height) * 2 > PROBE_SIZE) break;
    }
  } finally {
    renderer.dispose();
  }
  return cut(
    bounds && scale ? transformRect(scaling(1 / scale), roundOut(transformRect(scaling(scale), bounds))) : bounds,
  );
}
