import type { DomWindow } from '../../dom/dom-window.js';
import { isOutermost } from '../../dom/element-roles.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { EMPTY_RECT, type Rect } from '../../geometry/rect.js';
import { toDictionary, toFloat, toUnsignedShort } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { encloses, intersects, type Overlap, overlaps } from '../layout/hits.js';
import { ElementLayout } from '../layout/layout.js';
import { Session } from '../session.js';
import { type Cell, ownCell, partOf, writerOf } from '../values/cell.js';
import { rectFromInit } from '../values/dom-rect.js';
import { keywordConstants } from '../values/interfaces.js';
import { NO_QUANTITY, SvgAngle, SvgLength, SvgNumber } from '../values/quantities.js';
import {
  pointValue,
  type SvgMatrix,
  SvgPoint,
  type SvgRect,
  svgMatrix,
  svgPoint,
  svgRect,
} from '../values/svg-geometry.js';
import { type SvgTransform, transformFrom } from '../values/transform.js';
import { toElement } from './graphics.js';
import { type Members, reflect } from './reflect.js';

export const FACTORIES: Members = {
  createSVGNumber: (): SvgNumber => new SvgNumber(ownCell(0)),
  createSVGLength: (): SvgLength => new SvgLength(ownCell(NO_QUANTITY)),
  createSVGAngle: (): SvgAngle => new SvgAngle(ownCell(NO_QUANTITY)),
  createSVGPoint: (): SvgPoint => svgPoint({ x: 0, y: 0 }),
  createSVGMatrix: (): SvgMatrix => svgMatrix(IDENTITY),
  createSVGRect: (): SvgRect => svgRect(EMPTY_RECT),
  createSVGTransform: (): SvgTransform => transformFrom({}),
  createSVGTransformFromMatrix: (matrix: unknown = {}): SvgTransform => transformFrom(matrix),
};

/** The zoom and pan of an outermost `svg`. Any other has none, and ignores a new one. */
function zoomCell(svg: Element): Cell<Matrix> {
  return {
    element: svg,
    get() {
      const { screen, context } = Session.of(svg);
      const source = context.sourceOf(svg);
      return source.isConnected && isOutermost(source) ? screen.zoomOf(source) : IDENTITY;
    },
    set(zoom) {
      const { screen, context } = Session.of(svg);
      const source = context.sourceOf(svg);
      if (source.isConnected && isOutermost(source)) screen.setZoom(source, zoom);
    },
  };
}

function currentTranslate(svg: Element): SvgPoint {
  const cell = partOf(
    zoomCell(svg),
    (zoom) => pointValue(zoom[4], zoom[5]),
    ({ x, y }, [a, b, c, d]): Matrix => [a, b, c, d, x, y],
  );
  return new SvgPoint(cell);
}

export const ZOOM: readonly Members[] = [
  reflect({ currentTranslate }),
  {
    get currentScale(): number {
      const [a, b] = zoomCell(this).get();
      return Math.fround(b === 0 ? a : Math.hypot(a, b));
    },

    set currentScale(value: unknown) {
      const scale = toFloat(value);
      const cell = zoomCell(this);
      const [, , , , x, y] = cell.get();
      writerOf(cell)([scale, 0, 0, scale, x, y]);
    },
  },
];

const ZOOM_MODES = ['disable', 'magnify'];
export const ZOOM_AND_PAN_TYPES = keywordConstants('SVG_ZOOMANDPAN', ZOOM_MODES);

export const ZOOM_AND_PAN: Members = {
  get zoomAndPan(): number {
    return this.getAttribute('zoomAndPan') === 'disable' ? 1 : 2;
  },

  set zoomAndPan(value: unknown) {
    const mode = ZOOM_MODES[toUnsignedShort(value) - 1];
    if (mode) this.setAttribute('zoomAndPan', mode);
  },
};

function toRect(value: unknown): Rect {
  if (toDictionary(value).width === undefined) throw new Fault('TypeError', 'The value is not a rectangle');
  return rectFromInit(value);
}

/** jsdom offers no way to make a `NodeList`, whose other methods need only these. */
function staticNodeList(window: DomWindow, nodes: readonly Node[]): NodeList {
  const list = Object.create(window.NodeList.prototype, {
    length: { value: nodes.length },
    item: { value: (index: number) => nodes[index] ?? null },
  });
  return Object.assign(list, nodes);
}

function listOverlapping(svg: Element, area: Rect, within: unknown, overlap: Overlap): NodeList {
  const layout = new ElementLayout(svg);
  const scope = within === null || within === undefined ? undefined : layout.context.sourceOf(toElement(within));
  const found: Node[] = [];
  layout.element.walk((element) => {
    if (scope && (scope === element || !scope.contains(element))) return;
    if (element.host && overlaps(layout, element, area, overlap)) found.push(element.host);
  });
  return staticNodeList(layout.session.realm.window, found);
}

function checkOverlap(svg: Element, element: unknown, area: unknown, overlap: Overlap): boolean {
  const layout = new ElementLayout(svg);
  return overlaps(layout, layout.context.sourceOf(toElement(element)), toRect(area), overlap);
}

export const SEARCHING: Members = {
  getIntersectionList(area: unknown, within: unknown): NodeList {
    return listOverlapping(this, toRect(area), within, intersects);
  },

  getEnclosureList(area: unknown, within: unknown): NodeList {
    return listOverlapping(this, toRect(area), within, encloses);
  },

  checkIntersection(element: unknown, area: unknown): boolean {
    return checkOverlap(this, element, area, intersects);
  },

  checkEnclosure(element: unknown, area: unknown): boolean {
    return checkOverlap(this, element, area, encloses);
  },

  deselectAll(): void {
    this.ownerDocument.getSelection()?.removeAllRanges();
  },
};
