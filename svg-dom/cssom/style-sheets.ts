// Hands out style sheets whose edits reach the engine. https://drafts.csswg.org/cssom/#css-style-sheet-collections

import { getOrCreate } from '../../core/collections.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { inherits, type Realm } from '../idl/realm.js';
import type { Tree } from '../session.js';
import { announcerFor, TreeStyles } from './tree-styles.js';
import { appendRules, WatchedSheet } from './watched-sheet.js';

type Owner = Element & LinkStyle;

const svgSheets = new WeakMap<Element, { sheet: CSSStyleSheet; text: string }>();
const adoptedLists = new WeakMap<Tree, CSSStyleSheet[]>();

function own(owner: Element, watched: WatchedSheet, isCurrent: () => boolean): void {
  TreeStyles.of(owner.getRootNode() as Tree).owned.set(owner, { watched, isCurrent });
}

/** jsdom makes no sheet for an SVG `style` element. */
function svgSheetOf(window: DomWindow, owner: Element): CSSStyleSheet | null {
  if (!owner.isConnected || !/^(text\/css)?$/i.test(owner.getAttribute('type') ?? '')) return null;
  const text = owner.textContent ?? '';
  let made = svgSheets.get(owner);
  if (made?.text !== text) {
    made = { sheet: Object.defineProperty(new window.CSSStyleSheet(), 'ownerNode', { value: owner }), text };
    svgSheets.set(owner, made);
    appendRules(made.sheet, text);
  }
  own(
    owner,
    WatchedSheet.of(made.sheet, announcerFor(owner), () => text),
    () => owner.textContent === text,
  );
  return made.sheet;
}

export function defineStyleSheets(realm: Realm): void {
  const { window } = realm;
  const add = (Interface: { prototype: object }, members: ThisType<Owner> & object): void =>
    realm.addMembers(Interface.prototype, members, (self) => inherits(self, Interface.prototype));
  for (const Interface of [window.HTMLStyleElement, window.HTMLLinkElement]) {
    const usual = Object.getOwnPropertyDescriptor(Interface.prototype, 'sheet')?.get;
    add(Interface, {
      get sheet(): CSSStyleSheet | null {
        const sheet: CSSStyleSheet | null = usual?.call(this) ?? null;
        const text = (): string => this.textContent ?? '';
        if (sheet) own(this, WatchedSheet.of(sheet, announcerFor(this), text), () => usual?.call(this) === sheet);
        return sheet;
      },
    });
  }
  add(window.SVGStyleElement, {
    get sheet(): CSSStyleSheet | null {
      return svgSheetOf(window, this);
    },
  });
  for (const Interface of [window.HTMLStyleElement, window.SVGStyleElement]) {
    add(Interface, {
      get disabled(): boolean {
        return this.sheet?.disabled ?? false;
      },

      set disabled(value: unknown) {
        if (this.sheet) this.sheet.disabled = Boolean(value);
      },
    });
  }
  for (const Interface of [window.Document, window.ShadowRoot]) extendTrees(realm, Interface.prototype);
  if (!('replaceSync' in window.CSSStyleSheet.prototype)) defineConstructedSheets(realm);
}

function extendTrees(realm: Realm, prototype: object): void {
  const { window } = realm;
  const usualList = Object.getOwnPropertyDescriptor(prototype, 'styleSheets')?.get;
  const usual = Object.getOwnPropertyDescriptor(prototype, 'adoptedStyleSheets');
  const listOf = (tree: Tree): CSSStyleSheet[] => {
    const list = usual?.get?.call(tree) ?? getOrCreate(adoptedLists, tree, () => new window.Array());
    TreeStyles.of(tree).adopted = () => list;
    return list;
  };
  const adopt = (tree: Tree, sheets: CSSStyleSheet[]): void => {
    if (!sheets.every((sheet) => sheet instanceof window.CSSStyleSheet)) {
      throw new Fault('TypeError', "A value is not of type 'CSSStyleSheet'");
    }
    if (sheets.some((sheet) => sheet.ownerNode)) {
      throw new Fault('NotAllowedError', 'Only a constructed style sheet can be adopted');
    }
    const list = listOf(tree);
    if (usual?.set) usual.set.call(tree, sheets);
    else list.splice(0, list.length, ...sheets);
    announcerFor(tree)();
  };
  const members: ThisType<Tree> & object = {
    get styleSheets(): StyleSheetList {
      const owners = [...this.querySelectorAll<Owner>('style, link')].filter((owner) => owner.sheet);
      if (usualList && !owners.some((owner) => owner.namespaceURI === SVG_NAMESPACE)) return usualList.call(this);
      const sheets = owners.map((owner) => owner.sheet);
      const list = Object.create(window.StyleSheetList.prototype, {
        length: { value: sheets.length },
        item: { value: (index: number) => sheets[index] ?? null },
      });
      return Object.assign(list, sheets);
    },
  };
  realm.addMembers(prototype, members, (self) => inherits(self, prototype));
  // The list is live, so it must not pass through the realm, which copies arrays.
  Object.defineProperty(prototype, 'adoptedStyleSheets', {
    get(this: Tree): CSSStyleSheet[] {
      // The script may be about to push onto it.
      queueMicrotask(announcerFor(this));
      return listOf(this);
    },
    set(this: Tree, sheets: Iterable<CSSStyleSheet>): void {
      realm.guard(() => adopt(this, [...sheets]));
    },
    enumerable: true,
    configurable: true,
  });
}

/** For a jsdom whose sheets cannot be filled from text. Its own class is shared by all windows, and so is left alone. */
function defineConstructedSheets(realm: Realm): void {
  const { window } = realm;
  const Shared = window.CSSStyleSheet;
  class CSSStyleSheet extends Shared {
    static override [Symbol.hasInstance](value: unknown): boolean {
      return value instanceof Shared;
    }

    override replaceSync(text: string): void {
      while (this.cssRules.length > 0) this.deleteRule(0);
      appendRules(this, toText(text));
    }

    override replace(text: string): Promise<this> {
      return window.Promise.resolve().then(() => {
        this.replaceSync(text);
        return this;
      });
    }
  }
  realm.setGlobal('CSSStyleSheet', CSSStyleSheet);
}
