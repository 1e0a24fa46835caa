import { TulisError } from '../../core/errors.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { RootGraphicsNode } from '../../gvt/root-graphics-node.js';
import { type GraphicsNodeBridge, isGraphicsNodeBridge } from '../bridge.js';
import type { BridgeContext } from '../bridge-context.js';
import type { Viewport } from '../context/viewport-stack.js';
import { contentSize, declaredSize } from '../elements/document-size.js';
import { type BuildScope, ElementInstance } from './element-instance.js';
import { InstanceBuilder } from './instance-builder.js';
import { LateReads } from './late-reads.js';

export interface ResourceBuildOptions extends Partial<Omit<BuildScope, 'detached'>> {
  /** What percentages inside refer to. The default is the user's viewport. */
  readonly viewport?: Viewport;
  /** From the content's space to the user's, for content that needs to know. */
  readonly placement?: Matrix;
}

/** An outermost `svg` and what it is drawn into. */
export interface Scene {
  readonly root: RootGraphicsNode;
  instance: ElementInstance;
  /** From the document's pixels to the screen's, which a stroke that does not scale is measured in. */
  screenTransform: Matrix;
}

const SCENE_SCOPE: BuildScope = { detached: false, clipping: false, contextElement: null };

/** Stands for a resource element, whose children are drawn but which has no look of its own. */
const CONTENT_BRIDGE: GraphicsNodeBridge = {
  namespaceURI: '',
  localName: '',
  isRendered: () => true,
  createGraphicsNode(instance) {
    instance.container = new CompositeGraphicsNode();
    return instance.container;
  },
  buildGraphicsNode() {},
  finishGraphicsNode() {},
};

/**
 * Builds scene graphs from a document.
 *
 * @example const scene = await context.getGVTBuilder().buildWhenLoaded();
 */
export class GVTBuilder {
  /** @internal */
  readonly lateReads = new LateReads();
  /** @internal */
  readonly instances: InstanceBuilder;
  readonly #context: BridgeContext;
  readonly #scenes = new Map<SourceElement, Scene>();

  constructor(context: BridgeContext) {
    this.#context = context;
    this.instances = new InstanceBuilder(context, this.lateReads);
  }

  get scenes(): Iterable<Scene> {
    return this.#scenes.values();
  }

  sceneOf(svg: SourceElement): Scene | undefined {
    return this.#scenes.get(svg);
  }

  /** Builds an outermost `svg` with the resources that are there now. A second call refills the same root. */
  build(svg: SourceElement = this.#context.document.root): RootGraphicsNode {
    return this.#context.userAgent.budget.step(() => this.#build(svg));
  }

  #build(svg: SourceElement): RootGraphicsNode {
    const old = this.#scenes.get(svg);
    if (old) this.#empty(old);
    this.#prepare(svg);
    const scene = {
      root: new RootGraphicsNode(),
      screenTransform: IDENTITY,
      ...old,
      instance: this.#outermost(svg, SCENE_SCOPE),
    };
    this.#scenes.set(svg, scene);
    this.instances.create(scene.instance);
    this.#attach(scene);
    this.settle();
    return scene.root;
  }

  /** Builds the document once all that it refers to has arrived. */
  async buildWhenLoaded(): Promise<RootGraphicsNode> {
    const context = this.#context;
    for (;;) {
      // Reading the rules asks for imported sheets, without which a build would be wasted.
      const root =
        context.userAgent.budget.step(() => context.styles.rules) && !context.loader.hasPending
          ? this.build()
          : undefined;
      if (root && !context.loader.hasPending) {
        context.updates?.markCurrent();
        return root;
      }
      await context.loader.settled();
      context.restyle();
      context.userAgent.budget.resetTotals();
    }
  }

  /** The size of an outermost `svg` in CSS pixels. One that gives none is as large as what it draws. */
  sizeOf(svg: SourceElement): Size {
    return declaredSize(this.#context.contextOf(svg), svg) ?? contentSize(this.#scenes.get(svg)?.root);
  }

  setScreenTransform(transform: Matrix, svg: SourceElement = this.#context.document.root): void {
    const scene = this.#scenes.get(svg);
    if (scene) scene.screenTransform = transform;
    this.settle();
  }

  /** Builds the children of a resource, such as a `mask`, for `user`. They inherit from where they stand. */
  buildContent(
    resource: SourceElement,
    user: ElementInstance,
    options: ResourceBuildOptions = {},
  ): CompositeGraphicsNode {
    return this.#buildResource(resource, CONTENT_BRIDGE, user, options).container as CompositeGraphicsNode;
  }

  /** Builds any element by itself, outside the scene, even one in `defs`. It inherits from where it stands. */
  buildElement(
    element: SourceElement,
    user: ElementInstance,
    options: ResourceBuildOptions = {},
  ): ElementInstance | null {
    const bridge = this.#context.getBridge(element);
    return isGraphicsNodeBridge(bridge) ? this.#buildResource(element, bridge, user, options) : null;
  }

  /** Builds the root of a document that is shown as an image. */
  buildImage(svg: SourceElement): GraphicsNode | null {
    this.#prepare(svg);
    return this.#buildApart(this.#outermost(svg, { ...SCENE_SCOPE, detached: true })).node;
  }

  /** Removes a scene and its bindings. */
  discard(svg: SourceElement): void {
    const scene = this.#scenes.get(svg);
    if (scene) this.#empty(scene);
    this.#scenes.delete(svg);
  }

  /** Builds every scene from nothing, and moves the document's own to its present root. */
  rebuildScenes(): void {
    const { root } = this.#context.document;
    for (const [svg, scene] of [...this.#scenes]) {
      if (svg.isConnected) {
        this.build(svg);
      } else if (!svg.parent && root.is('svg')) {
        this.#scenes.delete(svg);
        this.#scenes.set(root, scene);
        this.build(root);
      }
    }
  }

  /** Builds again what has read geometry that has changed since. */
  settle(): void {
    for (const instance of this.lateReads.outdated()) this.instances.refresh(instance, true, false);
    for (const scene of this.#scenes.values()) this.#attach(scene);
  }

  clear(): void {
    for (const svg of [...this.#scenes.keys()]) this.discard(svg);
    this.lateReads.clear();
  }

  #prepare(svg: SourceElement): void {
    const context = this.#context.contextOf(svg);
    for (const extension of context.extensions) extension.prepare?.(context);
  }

  #attach({ root, instance }: Scene): void {
    root.setChildren(instance.node ? [instance.node] : []);
    const background = instance.color(instance.style.backgroundColor);
    root.background = background.a > 0 ? background : null;
  }

  #empty({ root, instance }: Scene): void {
    root.setChildren([]);
    if (this.#context.isInteractive()) this.instances.dispose(instance);
    else this.lateReads.clear();
  }

  #outermost(svg: SourceElement, scope: BuildScope): ElementInstance {
    const context = this.#context.contextOf(svg);
    const bridge = context.getBridge(svg);
    if (!svg.is('svg') || !isGraphicsNodeBridge(bridge)) {
      const found = svg.localName === 'svg' ? `in the namespace "${svg.namespaceURI}"` : `<${svg.localName}>`;
      throw new TulisError('not-svg', `This is not an SVG document: its root element is ${found}`, svg);
    }
    return new ElementInstance(context, svg, bridge, context.styles.styleOf(svg), context.windowSize, null, scope);
  }

  #buildResource(
    element: SourceElement,
    bridge: GraphicsNodeBridge,
    user: ElementInstance,
    options: ResourceBuildOptions,
  ): ElementInstance {
    const { viewport = user.viewport, placement = IDENTITY, clipping = false, contextElement = null } = options;
    const style = this.#context.references.watch(element);
    const instance = new ElementInstance(this.#context, element, bridge, style, viewport, user, {
      detached: true,
      clipping,
      contextElement,
    });
    instance.placement = placement;
    return this.#buildApart(instance);
  }

  #buildApart(instance: ElementInstance): ElementInstance {
    return this.lateReads.apart(instance.parent, () => {
      this.instances.create(instance);
      for (const late of this.lateReads.outdated()) if (late.scope.detached) this.instances.rebuildLeaf(late);
      return instance;
    });
  }
}
