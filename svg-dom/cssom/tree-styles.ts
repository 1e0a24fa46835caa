import type { BridgeContext } from '../../bridge/bridge-context.js';
import { getOrCreate } from '../../core/collections.js';
import type { ScriptedStyles } from '../../dom/scripted-styles.js';
import type { SourceElement } from '../../dom/source-element.js';
import { windowOf } from '../jsdom/internals.js';
import type { Tree } from '../session.js';
import { WatchedSheet } from './watched-sheet.js';

interface Owned {
  readonly watched: WatchedSheet;
  /** False once the element has another sheet, or none. */
  isCurrent(): boolean;
}

const trees = new WeakMap<Node, TreeStyles>();
/** By window, since one sheet can be adopted by many trees. Each is held by its context. */
const followers = new WeakMap<object, Set<WeakRef<() => void>>>();

/** Has every engine of a node's window look whether its styles have changed. */
export function announcerFor(node: Node): () => void {
  const checks = getOrCreate(followers, windowOf(node), () => new Set());
  return () => {
    for (const held of checks) {
      const check = held.deref();
      if (check) check();
      else checks.delete(held);
    }
  };
}

/** Calls a listener whenever the styles of a node's window may have changed, for as long as the caller keeps it. */
export function onStyleEdit(node: Node, listener: () => void): () => void {
  const held = new WeakRef(listener);
  const checks = getOrCreate(followers, windowOf(node), () => new Set()).add(held);
  return () => checks.delete(held);
}

/** The sheets and fonts of a document or a shadow root that scripts have had their hands on. */
export class TreeStyles implements ScriptedStyles {
  readonly owned = new Map<Node, Owned>();
  /** Reads `adoptedStyleSheets`, once a script has used that. */
  adopted: (() => Iterable<CSSStyleSheet>) | undefined;
  readonly #tree: Tree;
  #fonts: readonly Readonly<Record<string, string>>[] = [];

  private constructor(tree: Tree) {
    this.#tree = tree;
  }

  static of(tree: Tree): TreeStyles {
    return getOrCreate(trees, tree, () => new TreeStyles(tree));
  }

  /** Has a context read these styles, and follow them until it is disposed. */
  lendTo(context: BridgeContext): void {
    let seen = this.#state();
    const check = (): void => {
      const state = this.#state();
      if (state.length === seen.length && state.every((part, at) => part === seen[at])) return;
      seen = state;
      context.restyle();
    };
    const stopListening = onStyleEdit(this.#tree, check);
    context.document.scriptedStyles = this;
    context.styles.reset();
    const leave = context.getUpdateManager()?.addParticipant({ beforeUpdate: check });
    context.onDispose(() => {
      stopListening();
      leave?.();
    });
  }

  sheetOf({ host }: SourceElement): string | undefined {
    const owned = host && this.owned.get(host);
    return owned?.watched.signature && owned.isCurrent() ? owned.watched.text : undefined;
  }

  adoptedSheets(): string[] {
    return this.#adopted().map(({ sheet, text }) =>
      sheet.media?.length ? `@media ${sheet.media.mediaText} {${text}}` : text,
    );
  }

  /** A shadow tree uses the fonts of its document. */
  fontFaces(): readonly Readonly<Record<string, string>>[] {
    const { ownerDocument } = this.#tree;
    return ownerDocument ? TreeStyles.of(ownerDocument).fontFaces() : this.#fonts;
  }

  setFontFaces(fonts: readonly Readonly<Record<string, string>>[]): void {
    this.#fonts = fonts;
    announcerFor(this.#tree)();
  }

  #adopted(): WatchedSheet[] {
    return this.adopted ? Array.from(this.adopted(), (sheet) => WatchedSheet.of(sheet, announcerFor(this.#tree))) : [];
  }

  /** A list that differs whenever the styles may. */
  #state(): unknown[] {
    const state: unknown[] = [this.fontFaces()];
    for (const [owner, { watched, isCurrent }] of this.owned) {
      const { signature } = watched;
      if (!owner.isConnected || (signature && !isCurrent())) this.owned.delete(owner);
      else if (signature) state.push(watched, signature);
    }
    for (const watched of this.#adopted()) state.push(watched, watched.signature, watched.sheet.media?.mediaText);
    return state;
  }
}
