import { getOrCreate } from '../core/collections.js';
import { type Place, TulisError } from '../core/errors.js';
import type { StyleEngine } from '../css/style-engine.js';
import type { DomMirror } from '../dom/dom-mirror.js';
import type { SourceDocument } from '../dom/source-document.js';
import { SourceElement } from '../dom/source-element.js';
import type { Size } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { lateAnimationExtension } from './animation/animation-extension.js';
import { SVGAnimationEngine } from './animation/svg-animation-engine.js';
import { type Bridge, type BridgeExtension, isGraphicsNodeBridge } from './bridge.js';
import { GVTBuilder } from './build/gvt-builder.js';
import { UpdateManager } from './build/update-manager.js';
import { BUILT_IN_EXTENSIONS } from './built-in-extensions.js';
import { BindingMap } from './context/binding-map.js';
import { BridgeRegistry } from './context/bridge-registry.js';
import { DependencyIndex } from './context/dependency-index.js';
import { changesByItself, contextToAsk, reactsToInput } from './context/document-needs.js';
import { createStyleEngine, WindowSize } from './context/document-styles.js';
import { References } from './context/references.js';
import { type Viewport, ViewportStack } from './context/viewport-stack.js';
import { type FontFamilyResolver, type TextPainter, TextServices } from './extending/text-services.js';
import { CursorManager } from './interaction/cursor-manager.js';
import { FocusManager } from './interaction/focus-manager.js';
import { InterpreterPool } from './interaction/interpreter-pool.js';
import type { DocumentLoader } from './resources/document-loader.js';
import { homeOf } from './shadow/shadow-document.js';
import type { UserAgent } from './user-agent.js';
import { XBLManager } from './xbl/xbl-manager.js';

/** An element of the W3C document of a view, or the engine's own. */
export type AnyElement = Element | SourceElement;
export type DynamicState = 0 | 1 | 2;

export interface BridgeContextOptions {
  readonly extensions?: readonly BridgeExtension[];
  /** The tie to a W3C document, when the document mirrors one. */
  readonly mirror?: DomMirror;
  /** The context of the document that refers to this one. */
  readonly parent?: BridgeContext;
  /** Whether the document is shown as an image, and so may load nothing. */
  readonly isImage?: boolean;
}

/** They hold no state, and registering them takes as long as drawing an icon. */
let builtInBridges: BridgeRegistry | undefined;

/**
 * All that ties one document to its scene graph. It is a facade: the work is done by the parts that it holds, which
 * the contexts of referenced documents share.
 *
 * @example
 * const context = new BridgeContext(document, userAgent, loader);
 * context.setDynamicState(BridgeContext.DYNAMIC);
 * const scene = context.getGVTBuilder().build();
 */
export class BridgeContext {
  /** Builds a picture, and keeps no binding and no listener. */
  static readonly STATIC = 0;
  /** Also binds elements to nodes, for hit testing. */
  static readonly INTERACTIVE = 1;
  /** Also follows every edit. */
  static readonly DYNAMIC = 2;

  readonly document: SourceDocument;
  readonly userAgent: UserAgent;
  readonly loader: DocumentLoader;
  readonly extensions: readonly BridgeExtension[];
  readonly mirror: DomMirror | undefined;
  readonly isImage: boolean;
  readonly primary: BridgeContext;
  readonly dependencies: DependencyIndex;
  readonly references: References;
  readonly bindings: BindingMap;
  readonly viewports: ViewportStack;
  readonly windowSize: WindowSize;
  readonly styles: StyleEngine;
  readonly #registry: BridgeRegistry;
  readonly #builder: GVTBuilder;
  readonly #subContexts: WeakMap<SourceDocument, BridgeContext>;
  readonly #children = new Set<WeakRef<BridgeContext>>();
  readonly #elementData = new WeakMap<SourceElement, unknown>();
  readonly #parts = new Map<unknown, object>();
  readonly #cleanUps: (() => void)[] = [];
  #updateManager: UpdateManager | undefined;
  #state: DynamicState = BridgeContext.STATIC;
  #viewFragment: string;

  constructor(
    document: SourceDocument,
    userAgent: UserAgent,
    loader: DocumentLoader,
    options: BridgeContextOptions = {},
  ) {
    const { parent, extensions = [] } = options;
    this.document = document;
    this.userAgent = userAgent;
    this.loader = loader;
    this.mirror = options.mirror;
    this.isImage = options.isImage ?? parent?.isImage ?? false;
    this.primary = parent?.primary ?? this;
    this.dependencies = parent?.dependencies ?? new DependencyIndex();
    this.references = parent?.references ?? new References(this);
    this.bindings = parent?.bindings ?? new BindingMap();
    this.viewports = parent?.viewports ?? new ViewportStack();
    this.windowSize = parent && !this.isImage ? parent.windowSize : new WindowSize();
    this.#registry = parent ? parent.#registry : new BridgeRegistry();
    this.#builder = parent ? parent.#builder : new GVTBuilder(this);
    this.#subContexts = parent ? parent.#subContexts : new WeakMap();
    this.#subContexts.set(document, this);
    this.#viewFragment = document.url?.hash.slice(1) ?? '';
    this.styles = createStyleEngine(this);
    this.extensions =
      parent?.extensions ??
      [...BUILT_IN_EXTENSIONS, ...extensions, lateAnimationExtension].sort(
        (a, b) => (a.priority ?? 1) - (b.priority ?? 1),
      );
    if (parent) return;
    this.onDispose(loader.onSettled((resource) => this.dependencies.notify(resource)));
    this.#registerTags();
  }

  #registerTags(): void {
    const builtInsComeFirst = BUILT_IN_EXTENSIONS.every((extension, index) => extension === this.extensions[index]);
    if (builtInsComeFirst && builtInBridges) {
      this.#registry.copyFrom(builtInBridges);
    } else if (builtInsComeFirst) {
      for (const extension of BUILT_IN_EXTENSIONS) extension.registerTags(this);
      builtInBridges = new BridgeRegistry().copyFrom(this.#registry);
    }
    for (const extension of this.extensions.slice(builtInsComeFirst ? BUILT_IN_EXTENSIONS.length : 0))
      extension.registerTags(this);
  }

  /** Chooses how much is recorded and listened to. Takes effect at the next build. */
  setDynamicState(state: DynamicState): void {
    if (![0, 1, 2].includes(state))
      throw new TulisError('bad-option', 'The state must be STATIC, INTERACTIVE or DYNAMIC');
    this.#state = state;
    if (this.isDynamic()) {
      this.followChanges();
    } else {
      this.dependencies.recording = false;
      this.#updateManager?.dispose();
      this.#updateManager = undefined;
    }
  }

  /** @internal Has the scene follow the compact tree. An INTERACTIVE view asks for that too, for states like `:hover`. */
  followChanges(): void {
    this.dependencies.recording = true;
    if (this.#updateManager) return;
    this.#updateManager = new UpdateManager(this);
    this.getAnimationEngine().follow(this.#updateManager);
  }

  setDynamic(dynamic: boolean): void {
    this.setDynamicState(dynamic ? BridgeContext.DYNAMIC : BridgeContext.STATIC);
  }

  setInteractive(interactive: boolean): void {
    this.setDynamicState(interactive ? BridgeContext.INTERACTIVE : BridgeContext.STATIC);
  }

  isDynamic(): boolean {
    return this.primary.#state === BridgeContext.DYNAMIC;
  }

  /** True in the DYNAMIC state too. */
  isInteractive(): boolean {
    return this.primary.#state !== BridgeContext.STATIC;
  }

  /** Whether a document, by default this context's, needs the DYNAMIC state. */
  isDynamicDocument(document?: Document): boolean {
    return changesByItself(contextToAsk(this, document));
  }

  isInteractiveDocument(document?: Document): boolean {
    return reactsToInput(contextToAsk(this, document));
  }

  putBridge(bridge: Bridge): void;
  putBridge(namespaceURI: string | null, localName: string, bridge: Bridge): void;
  putBridge(first: Bridge | string | null, localName = '', bridge?: Bridge): void {
    if (typeof first === 'object' && first) this.#registry.put(first.namespaceURI, first.localName, first);
    else if (bridge) this.#registry.put(first ?? '', localName, bridge);
    this.#bridgesChanged();
  }

  getBridge(element: AnyElement): Bridge | undefined;
  getBridge(namespaceURI: string | null, localName: string): Bridge | undefined;
  getBridge(first: AnyElement | string | null, localName = ''): Bridge | undefined {
    if (typeof first === 'object' && first) return this.#registry.get(first.namespaceURI ?? '', first.localName);
    return this.#registry.get(first ?? '', localName);
  }

  removeBridge(namespaceURI: string | null, localName: string): void {
    this.#registry.remove(namespaceURI ?? '', localName);
    this.#bridgesChanged();
  }

  /** Sets the bridge of elements that have none, outside the reserved namespaces. */
  setDefaultBridge(bridge: Bridge | null): void {
    this.#registry.defaultBridge = bridge ?? undefined;
    this.#bridgesChanged();
  }

  putReservedNamespaceURI(namespaceURI: string | null): void {
    this.#registry.reservedNamespaces.add(namespaceURI ?? '');
    this.#bridgesChanged();
  }

  removeReservedNamespaceURI(namespaceURI: string | null): void {
    this.#registry.reservedNamespaces.delete(namespaceURI ?? '');
    this.#bridgesChanged();
  }

  hasGraphicsNodeBridge(element: AnyElement): boolean {
    return isGraphicsNodeBridge(this.getBridge(element));
  }

  /** Ties an element to a node that a bridge made for it. Does nothing in the STATIC state. */
  bind(element: AnyElement, node: GraphicsNode): void {
    if (this.isInteractive()) this.bindings.bind(this.sourceOf(element), node);
  }

  unbind(element: AnyElement): void {
    this.bindings.unbind(this.sourceOf(element));
  }

  getGraphicsNode(element: AnyElement): GraphicsNode | null {
    return this.bindings.nodeOf(this.sourceOf(element)) ?? null;
  }

  /** The element of a node: the W3C one, where there is one. */
  getElement(node: GraphicsNode): AnyElement | null {
    return publicElementOf(this.bindings.elementOf(node));
  }

  /** The element that a URL names, in the same form as the one that refers to it. */
  getReferencedElement<From extends AnyElement>(
    from: From,
    href: string,
  ): From extends SourceElement ? SourceElement | null : AnyElement | null;
  getReferencedElement(from: AnyElement, href: string): AnyElement | null {
    const target = this.references.find(this.sourceOf(from), href);
    if (target) this.references.watch(target);
    return from instanceof SourceElement ? (target ?? null) : publicElementOf(target);
  }

  getElementData(element: AnyElement): unknown {
    return this.#elementData.get(this.sourceOf(element));
  }

  setElementData(element: AnyElement, data: unknown): void {
    this.#elementData.set(this.sourceOf(element), data);
  }

  getViewport(element: AnyElement): Viewport {
    return this.viewports.around(this.sourceOf(element)) ?? this.getDocumentSize();
  }

  openViewport(element: AnyElement, viewport: Viewport): void {
    this.viewports.open(this.sourceOf(element), viewport);
  }

  closeViewport(_element?: AnyElement): void {
    this.viewports.close();
  }

  removeViewport(element: AnyElement): void {
    this.viewports.remove(this.sourceOf(element));
  }

  /** The document's own size in CSS pixels. */
  getDocumentSize(): Size {
    return this.#builder.sizeOf(this.document.root);
  }

  /** Sets the size that `vw`, media queries and a root of percentage size refer to. */
  setWindowSize(size: Size): void {
    if (this.windowSize.set(size)) this.restyle();
  }

  /** The URL fragment that chooses a `view` element or gives an `svgView()`. */
  get viewFragment(): string {
    return this.#viewFragment;
  }

  set viewFragment(fragment: string) {
    this.#viewFragment = fragment;
    for (const instance of this.bindings.instancesOf(this.document.root)) instance.invalidate();
  }

  getDocument(): Document | SourceDocument {
    return this.document.host ?? this.document;
  }

  getUserAgent(): UserAgent {
    return this.userAgent;
  }

  getDocumentLoader(): DocumentLoader {
    return this.loader;
  }

  getGVTBuilder(): GVTBuilder {
    return this.#builder;
  }

  /** There is one only in the DYNAMIC state. */
  getUpdateManager(): UpdateManager | undefined {
    return this.isDynamic() ? this.updates : undefined;
  }

  /** @internal The update manager, in any state that has one. */
  get updates(): UpdateManager | undefined {
    return this.primary.#updateManager;
  }

  /** This context's one instance of a class, made at the first call. An extension keeps its state in one. */
  part<Part extends object>(type: new (context: BridgeContext) => Part): Part {
    return getOrCreate(this.#parts, type, () => new type(this)) as Part;
  }

  getAnimationEngine(): SVGAnimationEngine {
    return this.part(SVGAnimationEngine);
  }

  /** Plays at most so many frames a second. The default limit is 60. */
  setAnimationLimitingFPS(fps: number): void {
    this.getAnimationEngine().limiter.limitFps(fps);
  }

  /** Spends at most this share of the time on frames, painting included: above 0, and at most 1. */
  setAnimationLimitingCPU(share: number): void {
    this.getAnimationEngine().limiter.limitCpu(share);
  }

  /** Plays as many frames as the machine can. */
  setAnimationLimitingNone(): void {
    this.getAnimationEngine().limiter.removeLimit();
  }

  getTextPainter(): TextPainter {
    return this.primary.part(TextServices).painter;
  }

  /** Replaces what turns laid-out `text` into nodes. `null` brings the usual one back. */
  setTextPainter(painter: TextPainter | null): void {
    this.primary.part(TextServices).setPainter(painter);
  }

  getFontFamilyResolver(): FontFamilyResolver {
    return this.primary.part(TextServices).resolver;
  }

  /** Puts a resolver in front of the search for installed fonts. `null` takes it away. */
  setFontFamilyResolver(resolver: FontFamilyResolver | null): void {
    this.primary.part(TextServices).setResolver(resolver);
  }

  getFocusManager(): FocusManager {
    return this.part(FocusManager);
  }

  getCursorManager(): CursorManager {
    return this.part(CursorManager);
  }

  getInterpreterPool(): InterpreterPool {
    return this.part(InterpreterPool);
  }

  getXBLManager(): XBLManager {
    return this.part(XBLManager);
  }

  getPrimaryBridgeContext(): BridgeContext {
    return this.primary;
  }

  /** The context of a document that this one refers to. */
  createSubBridgeContext(document: SourceDocument, { isImage }: { isImage?: boolean } = {}): BridgeContext {
    return getOrCreate(this.#subContexts, document, () => {
      const child = new BridgeContext(document, this.userAgent, this.loader, { parent: this, isImage });
      for (const known of this.#children) if (!known.deref()) this.#children.delete(known);
      this.#children.add(new WeakRef(child));
      return child;
    });
  }

  getChildContexts(): BridgeContext[] {
    return [...this.#children].flatMap((child) => child.deref() ?? []);
  }

  /** The context of the document that an element is in. */
  contextOf(element: SourceElement): BridgeContext {
    return element.document === this.document ? this : this.createSubBridgeContext(homeOf(element.document));
  }

  /** The engine's own form of an element. */
  sourceOf(element: AnyElement): SourceElement {
    if (element instanceof SourceElement) return element;
    const { mirror } = this.primary;
    if (!mirror) throw new TulisError('bad-option', 'The element is not in the document of this context');
    return mirror.sourceOf(element);
  }

  /** Reports a fault. One in another document names that document, since its lines are not the user's. */
  warn(code: string, message: string, place?: Place): void {
    const document = place instanceof SourceElement ? place.document : this.document;
    if (homeOf(document) === this.primary.document) {
      this.userAgent.warn(code, message, place);
      return;
    }
    const name = document.url?.pathname.split('/').pop() ?? 'an embedded document';
    this.userAgent.warn(code, `${message} (in ${name}, line ${place?.line})`);
  }

  /** Forgets all styles and shared results. In the DYNAMIC state the scene follows at the next update. */
  restyle(): void {
    this.styles.reset();
    for (const child of this.getChildContexts()) child.restyle();
    this.dependencies.forgetShared();
    this.updates?.invalidateAll();
  }

  onDispose(cleanUp: () => void): void {
    this.primary.#cleanUps.push(cleanUp);
  }

  /** Removes every binding and listener. */
  dispose(): void {
    if (this !== this.primary) return;
    this.#builder.clear();
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) cleanUp();
    for (const extension of this.extensions) extension.dispose?.(this);
    this.setDynamicState(BridgeContext.STATIC);
    this.mirror?.dispose();
    this.bindings.clear();
    this.dependencies.clear();
  }

  #bridgesChanged(): void {
    this.updates?.rebuildAll();
  }
}

function publicElementOf(element: SourceElement | undefined): AnyElement | null {
  return (element?.host as Element | null | undefined) ?? element ?? null;
}
