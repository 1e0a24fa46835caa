import { BridgeContext } from '../bridge/bridge-context.js';
import { HostEvents } from '../bridge/xbl/dom/event-paths.js';
import { getOrCreate } from '../core/collections.js';
import type { Diagnostic } from '../core/diagnostics.js';
import { DomMirror } from '../dom/dom-mirror.js';
import type { DomWindow } from '../dom/dom-window.js';
import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import { TreeStyles } from '../svg-dom/cssom/tree-styles.js';
import type { Realm } from '../svg-dom/idl/realm.js';
import { Installation } from '../svg-dom/install.js';
import { jsdomEventPaths } from '../svg-dom/jsdom/event-paths.js';
import { isJsdomNode, windowOf } from '../svg-dom/jsdom/internals.js';
import { Page } from '../svg-dom/layout/page.js';
import { documentOf, type Screen, Session, sessionOpenerOf, type Tree } from '../svg-dom/session.js';
import { dispatchAnimationEvents, playFromLoad } from '../svg-dom/time/timeline.js';
import { Job } from './job.js';
import type { Options } from './options.js';
import { urlOfPage } from './page-options.js';
import { followPage, treeOf } from './page-source.js';
import { secondsOf } from './start-time.js';
import type { Stage } from './view/stage.js';

export interface SvgDomOptions extends Options {
  /** Told of each bad value, unsupported feature or blocked resource that the engine meets while it measures. */
  onWarning?: (warning: Diagnostic) => void;
}

/** Gives a document or a shadow root an engine of its own, which follows its edits and paints nothing. */
function openPageSession(tree: Tree, realm: Realm, options: SvgDomOptions): Session {
  const document = documentOf(tree);
  const job = new Job(urlOfPage(document), options);
  job.onWarning = options.onWarning;
  const mirror = DomMirror.of(tree, job.url);
  const context = job.createContext(mirror.document, mirror);
  const page = new Page(context, realm.window);
  context.setDynamicState(BridgeContext.DYNAMIC);
  prepareSvgDom(tree, context);
  mirror.watch(windowOf(document).MutationObserver);
  const session = new Session(tree, realm, context, page);
  dispatchAnimationEvents(session);
  if (options.time) context.getAnimationEngine().setCurrentTime(secondsOf(context, options.time));
  playFromLoad(session);
  disposeOnClose(windowOf(document), context);
  return session;
}

/** Held weakly, so that a window does not keep every shadow root that it ever had. */
const openContexts = new WeakMap<DomWindow, WeakRef<BridgeContext>[]>();

function disposeOnClose(window: DomWindow, context: BridgeContext): void {
  const open = getOrCreate(openContexts, window, () => {
    const { close } = window;
    window.close = () => {
      for (const held of openContexts.get(window) ?? []) held.deref()?.dispose();
      close.call(window);
    };
    return [];
  });
  open.push(new WeakRef(context));
}

/** The SVG DOM of a document's window, which is installed if it is not there yet. */
export function installationFor(document: Document, global: DomWindow, options: SvgDomOptions): Installation {
  const installation: Installation =
    (sessionOpenerOf(document) as Installation | undefined) ??
    new Installation(
      document,
      global,
      (other) => openPageSession(other, installation.realm, options),
      options.colorScheme ?? 'light',
    );
  return installation;
}

/** Gives a context what it needs of jsdom once its state is chosen, and before its first build. */
function prepareSvgDom(tree: Tree, context: BridgeContext): void {
  if (!isJsdomNode(tree)) return;
  context.part(HostEvents).paths = jsdomEventPaths;
  TreeStyles.of(tree).lendTo(context);
}

export function prepareView(context: BridgeContext): void {
  prepareSvgDom(treeOf(context.document.root.host as Element), context);
  followPage(context);
}

/** Lets the document of a view answer through the view's own engine, until that is disposed. */
export function attachSvgDom(document: Document, stage: Stage): void {
  if (!isJsdomNode(document)) return;
  const { context } = stage;
  const installation = installationFor(document, windowOf(document), { ...stage.job.options, signal: undefined });
  const { root, top } = context.document;
  top.walk(({ host }) => installation.upgrade(host as Element));
  const svg = root.host as Element;
  const shown = svg === document.documentElement ? document : svg;
  dispatchAnimationEvents(new Session(shown, installation.realm, context, screenOf(stage)));
}

function screenOf(stage: Stage): Screen {
  const builder = stage.context.getGVTBuilder();
  return {
    isView: true,
    flush: () => stage.flush(),
    prepare() {},
    sizeOf: (svg) => builder.sizeOf(svg),
    borderBoxOf: (svg) => ({ x: 0, y: 0, ...builder.sizeOf(svg) }),
    transformOf: (svg) => builder.sceneOf(svg)?.screenTransform ?? IDENTITY,
    zoomOf: (svg) =>
      svg === stage.context.document.root ? inPixels(stage.zoom, 1 / stage.windowMetrics.pixelRatio) : IDENTITY,
    setZoom(svg, zoom) {
      if (svg === stage.context.document.root) stage.zoom = inPixels(zoom, stage.windowMetrics.pixelRatio);
    },
  };
}

/** A view's zoom is in the picture's pixels, and `currentTranslate` in those of `clientX`. */
function inPixels([a, b, c, d, e, f]: Matrix, ratio: number): Matrix {
  return [a, b, c, d, e * ratio, f * ratio];
}
