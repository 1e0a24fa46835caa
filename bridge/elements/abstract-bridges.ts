import { Change } from '../../css/style-changes.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { Path } from '../../geometry/path.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { GraphicsNodeBridge } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { resolveEffects } from '../effects/effects.js';
import { resolveTransform } from '../effects/transform.js';
import { resolveMarkers } from '../paint/markers.js';
import { resolveShapeStyle } from '../paint/shape-style.js';
import { passesConditions } from './conditions.js';

/** A bridge whose elements honour `display`, the conditional attributes, transforms, opacity, clips, masks and filters. */
export abstract class AbstractGraphicsNodeBridge<Node extends GraphicsNode> implements GraphicsNodeBridge<Node> {
  readonly namespaceURI: string = SVG_NAMESPACE;
  abstract readonly localName: string;

  isRendered({ style, element, context }: ElementInstance): boolean {
    return style.display !== 'none' && passesConditions(element, context.userAgent);
  }

  abstract createGraphicsNode(instance: ElementInstance): Node;

  buildGraphicsNode(_instance: ElementInstance, _node: Node): void {}

  finishGraphicsNode(instance: ElementInstance, node: Node): void {
    node.transform = multiply(resolveTransform(instance), this.offsetOf(instance));
    node.effects = resolveEffects(instance);
  }

  /** A transform that comes inside the element's own. */
  protected offsetOf(_instance: ElementInstance): Matrix {
    return IDENTITY;
  }
}

/** A bridge whose element groups its children. */
export abstract class AbstractGroupBridge extends AbstractGraphicsNodeBridge<CompositeGraphicsNode> {
  createGraphicsNode(instance: ElementInstance): CompositeGraphicsNode {
    instance.container = new CompositeGraphicsNode();
    return instance.container;
  }
}

/** A bridge that has only to give an outline: fill, stroke, markers, clipping and hit testing come with it. */
export abstract class AbstractShapeBridge extends AbstractGraphicsNodeBridge<ShapeNode> {
  readonly canClip: boolean = true;
  protected readonly hasMarkers: boolean = true;

  /** The outline, or `null` where the element's attributes turn drawing off. */
  abstract createPath(reader: ElementReader): Path | null;

  createGraphicsNode(): ShapeNode {
    return new ShapeNode();
  }

  override buildGraphicsNode(instance: ElementInstance, node: ShapeNode): void {
    if (instance.changes & Change.geometry) node.path = this.createPath(instance) ?? Path.EMPTY;
    node.visible = instance.style.visibility === 'visible';
    node.pointerEvents = instance.style.pointerEvents;
    node.style = resolveShapeStyle(instance, node.path);
    if (this.hasMarkers) node.markers = resolveMarkers(instance, node.path);
  }
}

/** The outline of any shape element, for what follows a path without drawing it. Records the dependency. */
export function outlineOf(reader: ElementReader): Path | null {
  const bridge = reader.context.getBridge(reader.element);
  reader.context.references.watch(reader.element);
  return bridge instanceof AbstractShapeBridge ? bridge.createPath(reader) : null;
}
