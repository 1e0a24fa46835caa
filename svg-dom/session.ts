import type { BridgeContext } from '../bridge/bridge-context.js';
import type { SourceElement } from '../dom/source-element.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Rect, Size } from '../geometry/rect.js';
import { Fault } from './idl/errors.js';
import { windowOf } from './idl/jsdom-internals.js';
import type { Realm } from './idl/realm.js';

/** What a document is shown on: a view, or the imagined page of a window. */
export interface Screen {
  /** Applies all edits so far. */
  flush(): void;
  /** Makes sure that an outermost `svg` has a scene, and that this is up to date. */
  prepare(svg: SourceElement): void;
  sizeOf(svg: SourceElement): Size;
  /** The box with its padding and border, in the pixels of the `svg`. */
  borderBoxOf(svg: SourceElement): Rect;
  /** From the pixels of an outermost `svg` to client coordinates. */
  transformOf(svg: SourceElement): Matrix;
  zoomOf(svg: SourceElement): Matrix;
  setZoom(svg: SourceElement, zoom: Matrix): void;
}

/** What a window needs to give any of its documents a session. */
export interface Host {
  readonly realm: Realm;
  openSession(document: Document): Session;
}

const hosts = new WeakMap<object, Host>();
/** The last of a document's sessions is the one that answers. A view adds one for as long as it is open. */
const sessions = new WeakMap<Document, Session[]>();

export const hostOf = (node: Node): Host | undefined => hosts.get(windowOf(node));

export function setHost(document: Document, host: Host): void {
  hosts.set(windowOf(document), host);
}

/** Ties the SVG DOM of a document to the engine that answers for it. */
export class Session {
  readonly document: Document;
  readonly realm: Realm;
  readonly context: BridgeContext;
  readonly screen: Screen;

  /** The session ends when the context is disposed. */
  constructor(document: Document, realm: Realm, context: BridgeContext, screen: Screen) {
    this.document = document;
    this.realm = realm;
    this.context = context;
    this.screen = screen;
    const stack = sessions.get(document) ?? [];
    sessions.set(document, stack);
    stack.push(this);
    context.onDispose(() => stack.splice(stack.indexOf(this), 1));
  }

  static find(document: Document): Session | undefined {
    return sessions.get(document)?.at(-1);
  }

  /** The session of a node's document, which is opened at the first need. */
  static of(node: Node): Session {
    const document = node.ownerDocument ?? (node as Document);
    const session = Session.find(document) ?? (hostOf(document) ?? hostOf(node))?.openSession(document);
    if (!session) throw new Fault('InvalidStateError', 'The document has no SVG DOM');
    return session;
  }

  flush(): void {
    this.context.userAgent.budget.restart();
    this.screen.flush();
  }

  /** The engine's form of an element, with every edit and animation applied. */
  current(element: Element): SourceElement {
    this.flush();
    return this.context.sourceOf(element);
  }
}
