import type { BridgeContext } from '../bridge/bridge-context.js';
import { getOrCreate } from '../core/collections.js';
import type { SourceElement } from '../dom/source-element.js';
import type { Matrix } from '../geometry/matrix.js';
import type { Rect, Size } from '../geometry/rect.js';
import { Fault } from './idl/errors.js';
import type { Realm } from './idl/realm.js';
import { windowOf } from './jsdom/internals.js';

/** What a document is shown on: a view, or the imagined page of a window. */
export interface Screen {
  readonly isView?: boolean;
  /** Applies all edits so far. */
  flush(): void;
  /** Makes sure that an outermost `svg` has a scene, and that this is up to date. */
  prepare(svg: SourceElement): void;
  sizeOf(svg: SourceElement): Size;
  /** The box with its padding and border, in the pixels of the `svg`. */
  borderBoxOf(svg: SourceElement): Rect;
  /** From the pixels of an outermost `svg`, or of HTML around one, to client coordinates. */
  transformOf(svg: SourceElement): Matrix;
  zoomOf(svg: SourceElement): Matrix;
  setZoom(svg: SourceElement, zoom: Matrix): void;
}

/** A tree with its own ids and style sheets. */
export type Tree = Document | ShadowRoot;

/** What a window needs to give any of its documents a session. */
export interface SessionOpener {
  readonly realm: Realm;
  openSession(tree: Tree): Session;
}

const openers = new WeakMap<object, SessionOpener>();
/** A view adds a session for as long as it is open. The oldest view answers, and a page only where there is none. */
const sessions = new WeakMap<Node, Session[]>();
/** By document, the sessions of views that show one `svg` of it. */
const partialSessions = new WeakMap<Document, Set<Session>>();

const ELEMENT_NODE = 1;
const FRAGMENT_NODE = 11;

export const documentOf = (node: Node): Document => node.ownerDocument ?? (node as Document);
export const sessionOpenerOf = (node: Node): SessionOpener | undefined => openers.get(windowOf(node));

export function setSessionOpener(document: Document, opener: SessionOpener): void {
  openers.set(windowOf(document), opener);
}

/** Ties the SVG DOM of a document to the engine that answers for it. */
export class Session {
  /** What it answers for: a whole tree, or the one `svg` that a view shows. */
  readonly tree: Tree | Element;
  readonly document: Document;
  readonly realm: Realm;
  readonly context: BridgeContext;
  readonly screen: Screen;

  /** The session ends when the context is disposed. */
  constructor(tree: Tree | Element, realm: Realm, context: BridgeContext, screen: Screen) {
    this.tree = tree;
    this.document = documentOf(tree);
    this.realm = realm;
    this.context = context;
    this.screen = screen;
    const stack = sessions.get(tree) ?? [];
    sessions.set(tree, stack);
    if (tree.nodeType === ELEMENT_NODE) getOrCreate(partialSessions, this.document, () => new Set()).add(this);
    stack.push(this);
    context.onDispose(() => {
      stack.splice(stack.indexOf(this), 1);
      partialSessions.get(this.document)?.delete(this);
    });
  }

  static find(tree: Tree | Element): Session | undefined {
    const stack = sessions.get(tree);
    return stack?.find(({ screen }) => screen.isView) ?? stack?.at(-1);
  }

  /** The session of a node's tree, which is opened at the first need. */
  static of(node: Node): Session {
    const partial = Session.#partialAround(node);
    if (partial) return partial;
    const top = node.getRootNode();
    const tree =
      top.nodeType === FRAGMENT_NODE && 'host' in top && top.isConnected ? (top as ShadowRoot) : documentOf(node);
    const session = Session.find(tree) ?? (sessionOpenerOf(tree) ?? sessionOpenerOf(node))?.openSession(tree);
    if (!session) throw new Fault('InvalidStateError', 'The document has no SVG DOM');
    return session;
  }

  static #partialAround(node: Node): Session | undefined {
    return Session.partialsOf(documentOf(node)).findLast(({ tree }) => tree.contains(node));
  }

  /** The sessions of the open views of single `svg` elements, from the oldest. */
  static partialsOf(document: Document): Session[] {
    return [...(partialSessions.get(document) ?? [])];
  }

  /** Whether this is the session that answers for a node of its tree, and no later one has taken over. */
  answersFor(node: Node): boolean {
    return (Session.#partialAround(node) ?? Session.find(this.tree)) === this;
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
