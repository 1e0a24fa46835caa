// What the SVG DOM adds to, or changes in, the interfaces that are not its own.

import { SVG_NAMESPACE } from '../dom/namespaces.js';
import { IDENTITY, invert, multiply } from '../geometry/matrix.js';
import { EMPTY_RECT, type Rect, transformRect } from '../geometry/rect.js';
import { toDictionary, toDouble } from './idl/convert.js';
import type { Realm } from './idl/realm.js';
import { clientBoxesOf } from './layout/bounds.js';
import { extendBoxMembers } from './layout/box-members.js';
import { unionOfBoxes } from './layout/css-boxes.js';
import { elementsAt } from './layout/hits.js';
import { ElementLayout } from './layout/layout.js';
import { Session } from './session.js';
import { timelineOfDocument } from './time/dom-effect.js';
import { animate, animationsOf } from './time/web-animations.js';
import { ownCell } from './values/cell.js';
import { DomRect, DomRectList } from './values/dom-rect.js';
import { floatRect } from './values/svg-geometry.js';

/** Whether an element is SVG, or HTML inside that. */
export function isInSvg(element: Element): boolean {
  for (let at: Element | null = element; at; at = at.parentElement) if (at.namespaceURI === SVG_NAMESPACE) return true;
  return false;
}

const domRect = (area: Rect): DomRect => new DomRect(ownCell(floatRect(area)));
const isNodeOfType =
  (type: number) =>
  (self: unknown): boolean =>
    (self as Node | null | undefined)?.nodeType === type;
export const isElement = isNodeOfType(1);
const isDocument = isNodeOfType(9);

/**
 * The client coordinates of a view are its own pixels. The elements around the `svg` that it shows are moved into
 * those, since a library places an event by the box of its container.
 */
function boxesOf(element: Element): Rect[] {
  const layout = new ElementLayout(element);
  const boxes = clientBoxesOf(layout);
  const view = Session.partialsOf(element.ownerDocument).findLast(({ tree }) => element.contains(tree.parentNode));
  if (!view || layout.session.screen.isView) return boxes;
  const svg = view.tree as Element;
  const fromPage = invert(layout.session.screen.transformOf(layout.session.current(svg))) ?? IDENTITY;
  const toView = multiply(view.screen.transformOf(view.current(svg)), fromPage);
  return boxes.map((box) => transformRect(toView, box));
}

export function extendElements(realm: Realm): void {
  const { prototype } = realm.window.Element;
  const { getBoundingClientRect, getClientRects } = prototype;
  const members: ThisType<Element> & object = {
    getBoundingClientRect(): unknown {
      const given = isInSvg(this) ? undefined : getBoundingClientRect.call(this);
      if (given && (given.width || given.height || !this.isConnected)) return given;
      return domRect(unionOfBoxes(boxesOf(this)) ?? EMPTY_RECT);
    },

    getClientRects(): unknown {
      const given = isInSvg(this) ? undefined : getClientRects.call(this);
      if (given && (given.length > 0 || !this.isConnected)) return given;
      return new DomRectList(boxesOf(this).map(domRect));
    },

    animate(keyframes: unknown, options: unknown = {}): unknown {
      return animate(this, keyframes, options);
    },

    getAnimations(options: unknown = {}): unknown {
      return animationsOf(this, Boolean(toDictionary(options).subtree));
    },
  };
  realm.addMembers(prototype, members, isElement);
  extendBoxMembers(realm, isElement);
}

/** The page itself lies behind all that is drawn. */
function* stackAt(document: Document, x: number, y: number): Generator<Element> {
  if (x < 0 || y < 0) return;
  const view = Session.partialsOf(document).findLast(({ tree }) => tree.isConnected);
  yield* elementsAt(view ?? Session.of(document), x, y);
  const { defaultView: window, documentElement: root } = document;
  if (window && root && root.namespaceURI !== SVG_NAMESPACE && x < window.innerWidth && y < window.innerHeight)
    yield root;
}

export function extendDocuments(realm: Realm): void {
  const members: ThisType<Document> & object = {
    get rootElement(): Element | null {
      const root: Element | null = this.documentElement;
      return root?.localName === 'svg' && root.namespaceURI === SVG_NAMESPACE ? root : null;
    },

    get timeline(): unknown {
      return timelineOfDocument(this);
    },

    getAnimations(): unknown {
      return animationsOf(this, true);
    },

    elementFromPoint(x: unknown, y: unknown): Element | null {
      const [front] = stackAt(this, toDouble(x), toDouble(y));
      return front ?? null;
    },

    elementsFromPoint(x: unknown, y: unknown): Element[] {
      return [...new Set(stackAt(this, toDouble(x), toDouble(y)))];
    },
  };
  realm.addMembers(realm.window.Document.prototype, members, isDocument);
}
