import type { ComputedStyle } from '../../css/computed-style.js';
import { Change } from '../../css/style-changes.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { GraphicsNodeBridge } from '../bridge.js';
import type { BridgeContext } from '../bridge-context.js';
import type { DependencySource, Dependent } from '../context/dependency-index.js';
import type { Viewport } from '../context/viewport-stack.js';
import { ElementReader } from './element-reader.js';

/** What a subtree is built for. Children take it from their parent. */
export interface BuildScope {
  /** Part of a resource, such as a marker: it is never updated, but built again with its user. */
  readonly detached: boolean;
  /** Built only for its outline, inside a `clipPath`. */
  readonly clipping: boolean;
  /** Whose paints `context-fill` and `context-stroke` mean. */
  readonly contextElement: ElementInstance | null;
}

/** One place where an element is drawn. An element has several when `use` copies it, each with its own style. */
export class ElementInstance<Data = unknown> extends ElementReader implements Dependent {
  readonly bridge: GraphicsNodeBridge;
  /** For the top of a resource, the instance that refers to it. */
  readonly parent: ElementInstance | null;
  readonly scope: BuildScope;
  readonly depth: number;
  /** Whether it is drawn somewhere other than where the element stands. */
  readonly isCopy: boolean;
  /** `null` while the element is not rendered. */
  node: GraphicsNode | null = null;
  /** The group that receives the children's nodes: the node itself, or a child of it. */
  container: CompositeGraphicsNode | null = null;
  /** Set by a bridge whose element establishes a viewport. */
  innerViewport: Viewport | null = null;
  /** Set by a bridge whose children are built for something else than itself. */
  innerScope: BuildScope | null = null;
  /** For the top of a resource: from the space that its node is painted in to that of its parent. */
  placement: Matrix | null = null;
  /** For the bridge to keep what it has worked out. Its methods name the type, as `ElementInstance<Layout>`. */
  data: Data | undefined;
  /** @internal Kept only where elements are bound. */
  children: Map<SourceElement, ElementInstance> | null = null;
  /** @internal What `selectChildren` last gave. */
  selection: readonly SourceElement[] | null = null;
  /** Kept by the dependency index. */
  sources: Set<DependencySource> | undefined;
  /** @internal */
  readsBounds = false;
  /** @internal */
  disposed = false;
  /** @internal The kinds of `Change` that the next build has to follow. */
  outdated: number = Change.none;
  /** @internal Those that the present one follows. */
  changes: number = Change.node;
  /** @internal Whether it waits in an update. */
  isQueued = false;

  constructor(
    context: BridgeContext,
    element: SourceElement,
    bridge: GraphicsNodeBridge,
    style: ComputedStyle,
    viewport: Viewport,
    parent: ElementInstance | null,
    scope: BuildScope,
  ) {
    super(context, element, style, viewport);
    this.bridge = bridge;
    this.parent = parent;
    this.scope = scope;
    this.depth = parent ? parent.depth + 1 : 0;
    this.isCopy =
      parent !== null && (parent.isCopy || (parent.element !== element.parent && !parent.bridge.ownsSelection));
  }

  /** Asks for the node to be built again at the next update. */
  invalidate(): void {
    this.context.updates?.invalidate(this);
  }

  /** The bounding box of the node's geometry, or of its strokes too. */
  boundingBox(withStroke = false): Rect | null {
    this.readsBounds = true;
    return (withStroke ? this.node?.strokeBounds : this.node?.geometryBounds) ?? null;
  }

  /** From this instance's user space to an ancestor's, or with `null` to the document's pixels. */
  matrixTo(ancestor: ElementInstance | null): Matrix {
    let matrix = IDENTITY;
    for (let at: ElementInstance | null = this; at && at !== ancestor; at = at.parent) {
      const { node, parent, placement }: ElementInstance = at;
      const inner = parent && parent.container !== parent.node ? parent.container?.transform : undefined;
      matrix = multiply(placement ?? inner ?? IDENTITY, multiply(node?.transform ?? IDENTITY, matrix));
    }
    return matrix;
  }

  /**
   * Reads geometry that is final only once the whole scene is built, such as an ancestor's transform. The instance is
   * built again whenever the answer changes.
   */
  readLate<T>(read: () => T): T {
    return this.context.getGVTBuilder().lateReads.record(this, read);
  }
}
