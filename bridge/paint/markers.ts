import { parseAngle } from '../../css/values/numeric.js';
import { ATTRIBUTES } from '../../dom/attributes.js';
import type { SourceElement } from '../../dom/source-element.js';
import { compose, IDENTITY, invert, rotation, scaling, transformPoint, translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import type { PathPosition } from '../../geometry/path-measure.js';
import { hasArea, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { verticesOf } from '../../geometry/vertices.js';
import { pathClip } from '../../gvt/effects.js';
import type { Marker } from '../../gvt/shape-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { viewportKey } from '../effects/units.js';
import { fitViewBox, overflowClip, parseViewBox, readAspectRatio } from '../elements/view-box.js';
import { declarerOf } from './resolve-paint.js';
import { screenSpaceOf } from './shape-style.js';

const NO_MARKERS: readonly Marker[] = [];
const SHARE_OF_KEYWORD = new Map(Object.entries({ left: 0, top: 0, center: 0.5, right: 1, bottom: 1 }));

export function resolveMarkers(shape: ElementInstance, path: Path): readonly Marker[] {
  const { markerStart, markerMid, markerEnd } = shape.style;
  if ((markerStart ?? markerMid ?? markerEnd) === null || shape.scope.clipping || path.isEmpty) return NO_MARKERS;
  const { references } = shape.context;
  shape.context.userAgent.budget.spend('elements', path.verbs.length, shape.element);
  const vertices = verticesOf(path);
  const place = (key: 'markerStart' | 'markerMid' | 'markerEnd', at: PathPosition[]): Marker[] => {
    const href = shape.style[key];
    if (href === null || at.length === 0) return [];
    const element = references.findOfKind(
      declarerOf(shape, shape, (style) => style[key] === href),
      href,
      'marker',
    );
    return (element && references.enter(element, () => placeMarker(element, shape, at, key === 'markerStart'))) ?? [];
  };
  return [
    ...place('markerStart', vertices.slice(0, 1)),
    ...place('markerMid', vertices.slice(1, -1)),
    ...place('markerEnd', vertices.slice(-1)),
  ];
}

function placeMarker(
  element: SourceElement,
  shape: ElementInstance,
  vertices: PathPosition[],
  isStart: boolean,
): Marker[] {
  const { context } = shape;
  const reader = new ElementReader(context, element, context.references.watch(element), shape.viewport);
  const box = rect(
    0,
    0,
    reader.lengthOf(ATTRIBUTES.marker.markerWidth, 'x'),
    reader.lengthOf(ATTRIBUTES.marker.markerHeight, 'y'),
  );
  const viewBox = reader.parsed('viewBox', parseViewBox);
  if (!hasArea(box) || (viewBox && !hasArea(viewBox))) return [];
  const fit = viewBox ? fitViewBox(viewBox, box, readAspectRatio(reader)) : IDENTITY;
  const inner = viewBox ?? box;
  const reference = (name: string, axis: 'x' | 'y'): number => {
    const share = SHARE_OF_KEYWORD.get(reader.get(name) ?? '');
    return share === undefined
      ? (reader.length(name, axis) ?? 0)
      : inner[axis] + share * (axis === 'x' ? inner.width : inner.height);
  };
  const anchor = transformPoint(fit, reference('refX', 'x'), reference('refY', 'y'));
  const inStrokeWidths = reader.keywordOf(ATTRIBUTES.marker.markerUnits) === 'strokeWidth';
  const size = inStrokeWidths ? strokeWidthOf(shape) : 1;
  const local = compose(scaling(size), translation(-anchor.x, -anchor.y), fit);
  const orient =
    reader.parsed('orient', (text) => (/^auto(-start-reverse)?$/.test(text) ? text : parseAngle(text))) ?? 0;
  const turn = isStart && orient === 'auto-start-reverse' ? 180 : 0;
  const visible = transformRect(invert(fit) ?? IDENTITY, overflowClip(reader, box));
  const key = viewportKey(shape.viewport);

  return vertices.map(({ x, y, angle }) => {
    const transform = compose(translation(x, y), rotation(typeof orient === 'number' ? orient : angle + turn), local);
    const content = context.dependencies.share(element, key, () => {
      const group = context
        .getGVTBuilder()
        .buildContent(element, shape, { contextElement: shape, placement: transform });
      group.setEffects({ clip: visible && pathClip(rectPath(visible)), opacity: reader.style.opacity });
      return group;
    });
    return { content, transform };
  });
}

/** In user units. For a stroke that does not scale, as Chromium has it, by the mean of the scale on both axes. */
function strokeWidthOf(shape: ElementInstance): number {
  const width = shape.resolve(shape.style.strokeWidth, 'diagonal');
  if (shape.style.vectorEffect === 'none') return width;
  const scale = Math.hypot(...shape.readLate(() => screenSpaceOf(shape))) / Math.SQRT2;
  return scale > 0 ? width / scale : 0;
}
