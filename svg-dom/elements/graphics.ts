import { fillContains } from '../../geometry/containment.js';
import { invert, multiply, type Point } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { toDictionary, toFloat } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { establishesViewport } from '../layout/ancestry.js';
import { boundingBoxOf } from '../layout/bounds.js';
import { ElementLayout } from '../layout/layout.js';
import { outlineOf } from '../layout/outline.js';
import { pointFromInit } from '../values/dom-point.js';
import { type SvgMatrix, type SvgPoint, type SvgRect, svgMatrix, svgPoint, svgRect } from '../values/svg-geometry.js';
import type { Members } from './reflect.js';

export function toElement(value: unknown): Element {
  if ((value as Node | null | undefined)?.nodeType !== 1) throw new Fault('TypeError', 'The value is not an element');
  return value as Element;
}

/** From the nearest outwards. */
export function viewportsAround(element: Element): Element[] {
  const viewports: Element[] = [];
  for (let at = element.parentElement; at; at = at.parentElement) if (establishesViewport(at)) viewports.push(at);
  return viewports;
}

export const LOCATABLE: Members = {
  get nearestViewportElement(): Element | null {
    return viewportsAround(this)[0] ?? null;
  },

  get farthestViewportElement(): Element | null {
    return viewportsAround(this).at(-1) ?? null;
  },

  getBBox(options: unknown = {}): SvgRect {
    const { fill = true, stroke, markers, clipped } = toDictionary(options);
    const parts = { noFill: !fill, stroke: !!stroke, markers: !!markers, clipped: !!clipped };
    return svgRect(boundingBoxOf(new ElementLayout(this), parts));
  },

  getCTM(): SvgMatrix {
    return svgMatrix(new ElementLayout(this).viewportTransform);
  },

  getScreenCTM(): SvgMatrix {
    return svgMatrix(new ElementLayout(this).screenTransform);
  },

  getTransformToElement(target: unknown): SvgMatrix {
    const inverse = invert(new ElementLayout(toElement(target)).screenTransform);
    if (!inverse) throw new Fault('InvalidStateError', 'The transform of the target is not invertible');
    return svgMatrix(multiply(inverse, new ElementLayout(this).screenTransform));
  },
};

/** Only the data of a `path` needs no document to be understood. */
function pathOf(host: Element): Path {
  const layout = new ElementLayout(host);
  if (!host.isConnected && host.localName !== 'path') {
    throw new Fault('InvalidStateError', 'The element is not in a document');
  }
  return outlineOf(layout.reader());
}

function finitePoint(init: unknown): Point | undefined {
  const point = pointFromInit(init);
  return Number.isFinite(point.x + point.y) ? point : undefined;
}

export const GEOMETRY: Members = {
  getTotalLength(): number {
    return Math.fround(PathMeasure.of(pathOf(this)).length);
  },

  getPointAtLength(distance: unknown): SvgPoint {
    const along = toFloat(distance);
    const path = pathOf(this);
    const measure = PathMeasure.of(path);
    if (path.isEmpty || (measure.length === 0 && /^(rect|circle|ellipse)$/.test(this.localName))) {
      throw new Fault('InvalidStateError', 'The path of the element is empty');
    }
    return svgPoint(measure.positionAt(along));
  },

  isPointInFill(init: unknown = {}): boolean {
    const point = finitePoint(init);
    const instance = new ElementLayout(this).built();
    if (!point || !(instance?.node instanceof ShapeNode)) return false;
    return fillContains(instance.node.path, instance.style.fillRule, point.x, point.y);
  },

  isPointInStroke(init: unknown = {}): boolean {
    const point = finitePoint(init);
    const node = new ElementLayout(this).built()?.node;
    return point !== undefined && node instanceof ShapeNode && node.strokeContains(point.x, point.y);
  },
};
