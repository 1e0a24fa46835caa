import type { SourceElement } from '../dom/source-element.js';
import type { Rect } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import type { GradientStop, Paint } from '../gvt/paint.js';
import type { BridgeContext } from './bridge-context.js';
import type { ElementInstance } from './build/element-instance.js';
import type { ElementReader } from './build/element-reader.js';

/** Gives meaning to one kind of element. One with no other member marks an element that draws nothing itself. */
export interface Bridge {
  readonly namespaceURI: string;
  readonly localName: string;
}

/** Turns an element into a node of the scene graph. One bridge serves all elements of its kind, and keeps no state. */
export interface GraphicsNodeBridge<Node extends GraphicsNode = GraphicsNode> extends Bridge {
  /** Whether the element may stand in a `clipPath`. */
  readonly canClip?: boolean;
  /**
   * @internal Promises that transforms and opacity are read only in `finishGraphicsNode`, presentation attributes only
   * through the style, and that `isRendered` asks no more than `display` and the conditions. Steps that a change
   * does not need are then left out.
   */
  readonly tellsChangesApart?: boolean;
  isRendered(instance: ElementInstance): boolean;
  /** Makes an empty node, which then lasts through edits. To have children built, set `instance.container`. */
  createGraphicsNode(instance: ElementInstance): Node;
  /** Makes the node show the element. Runs again after every edit or animation step of anything that it read. */
  buildGraphicsNode(instance: ElementInstance, node: Node): void;
  /** The elements to build into the container, where those are not simply the element's children. */
  selectChildren?(instance: ElementInstance): readonly SourceElement[];
  /** Whether the selected elements are drawn here and nowhere else, so that they are not copies. */
  readonly ownsSelection?: boolean;
  /** Runs after the children are built, and again when they change if it read `instance.boundingBox()`. */
  finishGraphicsNode(instance: ElementInstance, node: Node): void;
  /** Runs when a node that is bound to its element leaves the scene. */
  disposeGraphicsNode?(instance: ElementInstance, node: Node): void;
}

export interface PaintRequest {
  /** The element that is being painted. */
  readonly user: ElementInstance;
  /** Its bounding box. */
  boundingBox(): Rect | null;
  /** Reads the paint server's own attributes and style. */
  readonly reader: ElementReader;
  /** Reads the server's `stop` children. */
  stops(): GradientStop[];
  /** Builds the server's children, for a pattern. Gives `undefined` where they are painted with the server itself. */
  content(): GraphicsNode | undefined;
}

/** Turns an element into what `fill` and `stroke` can refer to. */
export interface PaintBridge extends Bridge {
  /** `null` paints nothing; `undefined` leaves it to the fallback colour. */
  createPaint(element: SourceElement, request: PaintRequest): Paint | null | undefined;
}

/** A set of bridges. Where two extensions register the same element, the higher priority wins. */
export interface BridgeExtension {
  /** The built-in elements have 0. The default is 1. */
  readonly priority?: number;
  registerTags(context: BridgeContext): void;
  /** Runs before a document is built, each time that is tried. It may ask for resources; the build is then tried again. */
  prepare?(context: BridgeContext): void;
  /** Whether an element needs the DYNAMIC mode, when the mode is chosen automatically. */
  isDynamicElement?(element: SourceElement): boolean;
  /** Runs when the context is disposed. */
  dispose?(context: BridgeContext): void;
}

export function isGraphicsNodeBridge(bridge: Bridge | undefined): bridge is GraphicsNodeBridge {
  return bridge !== undefined && 'createGraphicsNode' in bridge;
}

export function isPaintBridge(bridge: Bridge | undefined): bridge is PaintBridge {
  return bridge !== undefined && 'createPaint' in bridge;
}
