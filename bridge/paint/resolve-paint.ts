import { quote } from '../../core/diagnostics.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { type CssPaint, isPaintReference } from '../../css/properties/painting.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, invert, multiply } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import { colorPaint, type Paint } from '../../gvt/paint.js';
import { isPaintBridge } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { bridgeFailure } from '../extending/bridge-failure.js';
import { ServerRequest } from '../extending/paint-request.js';
import { isInRenderingTree } from './template-reader.js';

/**
 * Turns a `fill` or `stroke` into a paint in the user space of `user`. `holder` is where the value comes from, which is
 * `user` itself except for a part of it, such as a `tspan`.
 */
export function resolvePaint(
  value: CssPaint,
  holder: ElementReader,
  user: ElementInstance,
  boundingBox: () => Rect | null,
): Paint | null {
  if (value === 'none') return null;
  if (value === 'context-fill' || value === 'context-stroke') return contextPaint(value, user);
  if (!isPaintReference(value)) return colorPaint(holder.color(value));
  const { context } = user;
  const server = context.references.find(
    declarerOf(holder, user, ({ fill, stroke }) => fill === value || stroke === value),
    value.url,
  );
  const bridge = server && context.getBridge(server);
  if (server && isPaintBridge(bridge)) {
    context.dependencies.dependOn(server);
    try {
      const request = new ServerRequest(server, user, boundingBox);
      const paint = isInRenderingTree(server, holder) ? bridge.createPaint(server, request) : undefined;
      if (paint !== undefined) return paint;
    } catch (error) {
      throw bridgeFailure(error, server);
    }
  } else if (server) {
    holder.warn('wrong-reference', `${quote(value.url)} is not a gradient or pattern`);
  }
  return value.fallback ? resolvePaint(value.fallback, holder, user, boundingBox) : null;
}

/** The element that an inherited URL is resolved from, which matters where a `use` leads into another document. */
export function declarerOf(
  holder: ElementReader,
  user: ElementInstance,
  hasValue: (style: ComputedStyle) => boolean,
): SourceElement {
  let { element } = holder;
  if (element.document === user.context.primary.document) return element;
  for (let at: ElementInstance | null = user; at && hasValue(at.style); at = at.parent) {
    if (at.element.document !== element.document) element = at.element;
  }
  return element;
}

function contextPaint(value: 'context-fill' | 'context-stroke', user: ElementInstance): Paint | null {
  const source = user.scope.contextElement;
  if (!source) return null;
  const { dependencies } = user.context;
  dependencies.dependOn(source);
  if (user.scope.detached) dependencies.preventSharing();
  const inherited = value === 'context-fill' ? source.style.fill : source.style.stroke;
  const paint = resolvePaint(inherited, source, source, () => user.readLate(() => source.node?.geometryBounds ?? null));
  if (!paint || paint.kind === 'color') return paint;
  // The paint stays where it is on the context element, so it is carried into the user's space.
  const toSource = user.readLate(() => [user.matrixTo(source), source.matrixTo(null)])[0];
  return { ...paint, transform: multiply(invert(toSource) ?? IDENTITY, paint.transform) };
}
