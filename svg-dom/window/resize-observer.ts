// https://drafts.csswg.org/resize-observer/

import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { EMPTY_RECT, type Rect, rect, type Size } from '../../geometry/rect.js';
import { onStyleEdit } from '../cssom/tree-styles.js';
import { toElement } from '../elements/graphics.js';
import { toDictionary, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject, type Realm } from '../idl/realm.js';
import { isExtensionElement } from '../layout/ancestry.js';
import { boundingBoxOf } from '../layout/bounds.js';
import { boxSizesOf } from '../layout/box-sizes.js';
import { ElementLayout } from '../layout/layout.js';
import { ownCell } from '../values/cell.js';
import { DomRectReadOnly } from '../values/dom-rect.js';

const BOXES = ['content-box', 'border-box', 'device-pixel-content-box'] as const;
type Box = (typeof BOXES)[number];
type Boxes = Record<Box, Size> & { readonly contentRect: Rect };

function measure(window: DomWindow, target: Element): Boxes {
  const layout = target.isConnected ? new ElementLayout(target) : undefined;
  const isShape =
    (target.namespaceURI === SVG_NAMESPACE || isExtensionElement(target)) && layout?.element !== layout?.top?.element;
  const drawn = layout && isShape && layout.isRendered ? { ...boundingBoxOf(layout), x: 0, y: 0 } : EMPTY_RECT;
  const { content, border } = (layout && !isShape && boxSizesOf(layout)) || { content: drawn, border: drawn };
  const [width, height] = [content.width, content.height].map((side) => Math.round(side * window.devicePixelRatio));
  return {
    contentRect: content,
    'content-box': content,
    'border-box': border,
    'device-pixel-content-box': rect(0, 0, width, height),
  };
}

class ObserverSize extends PlatformObject {
  readonly #size: Size;

  constructor(size: Size) {
    super();
    this.#size = size;
  }

  get inlineSize(): number {
    return this.#size.width;
  }

  get blockSize(): number {
    return this.#size.height;
  }
}

class ObserverEntry extends PlatformObject {
  readonly #target: Element;
  readonly #contentRect: DomRectReadOnly;
  readonly #sizes: ObserverSize[];

  constructor(target: Element, boxes: Boxes) {
    super();
    this.#target = target;
    this.#contentRect = new DomRectReadOnly(ownCell(boxes.contentRect));
    this.#sizes = BOXES.map((box) => new ObserverSize(boxes[box]));
  }

  get target(): Element {
    return this.#target;
  }

  get contentRect(): DomRectReadOnly {
    return this.#contentRect;
  }

  get contentBoxSize(): ObserverSize[] {
    return [this.#sizes[0]];
  }

  get borderBoxSize(): ObserverSize[] {
    return [this.#sizes[1]];
  }

  get devicePixelContentBoxSize(): ObserverSize[] {
    return [this.#sizes[2]];
  }
}

class Observer extends PlatformObject {
  readonly callback: (entries: unknown, observer: unknown) => void;
  /** With the size that was last reported. */
  readonly targets = new Map<Element, { readonly box: Box; size: Size }>();
  readonly #watch: Watch;

  constructor(watch: Watch, callback: unknown) {
    super();
    if (typeof callback !== 'function') throw new Fault('TypeError', 'A ResizeObserver needs a function');
    this.#watch = watch;
    this.callback = callback as Observer['callback'];
  }

  observe(target: unknown, options: unknown = {}): void {
    const box = toText(toDictionary(options).box ?? 'content-box') as Box;
    if (!BOXES.includes(box)) throw new Fault('TypeError', `"${box}" is not a box`);
    if (this.targets.get(toElement(target))?.box === box) return;
    // No size equals this one, so the first is always reported.
    this.targets.set(toElement(target), { box, size: { width: -1, height: -1 } });
    this.#watch.add(this, toElement(target));
  }

  unobserve(target: unknown): void {
    this.targets.delete(toElement(target));
    if (this.targets.size === 0) this.#watch.remove(this);
  }

  disconnect(): void {
    this.targets.clear();
    this.#watch.remove(this);
  }
}

/** The observers of one window. It measures in the frame after an edit, and costs nothing while all is still. */
class Watch {
  readonly #realm: Realm;
  readonly #observers = new Set<Observer>();
  readonly #ask = (): void => {
    if (this.#isAsked || this.#observers.size === 0) return;
    this.#isAsked = true;
    const { window } = this.#realm;
    (window.requestAnimationFrame ?? window.setTimeout).call(window, () => this.#deliver());
  };
  #edits: MutationObserver | undefined;
  #isAsked = false;

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  add(observer: Observer, target: Element): void {
    const { window } = this.#realm;
    this.#observers.add(observer);
    if (!this.#edits) {
      this.#edits = new window.MutationObserver(this.#ask);
      window.addEventListener('resize', this.#ask);
      onStyleEdit(target, this.#ask);
    }
    for (const tree of [target.ownerDocument, target.getRootNode()]) {
      this.#edits.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
    }
    this.#ask();
  }

  remove(observer: Observer): void {
    this.#observers.delete(observer);
    if (this.#observers.size === 0) this.#edits?.disconnect();
  }

  /** What a callback resizes is reported in the next frame, so there can be no endless loop. */
  #deliver(): void {
    const realm = this.#realm;
    this.#isAsked = false;
    const reports = [...this.#observers].map((observer) => ({ observer, entries: this.#changesOf(observer) }));
    for (const { observer, entries } of reports) {
      if (entries.length === 0 || !this.#observers.has(observer)) continue;
      try {
        observer.callback.call(realm.wrap(observer), realm.wrap(entries), realm.wrap(observer));
      } catch (error) {
        // jsdom reports what a timer throws as a browser would, and the other observers are still told.
        realm.window.setTimeout(() => {
          throw error;
        });
      }
    }
  }

  #changesOf({ targets }: Observer): ObserverEntry[] {
    return [...targets].flatMap(([target, known]) => {
      const boxes = measure(this.#realm.window, target);
      const size = boxes[known.box];
      if (size.width === known.size.width && size.height === known.size.height) return [];
      known.size = size;
      return new ObserverEntry(target, boxes);
    });
  }
}

export function defineResizeObserver(realm: Realm): void {
  if (typeof realm.window.ResizeObserver === 'function') return;
  const watch = new Watch(realm);
  realm.expose({
    ResizeObserver: { type: Observer, construct: (callback) => new Observer(watch, callback) },
    ResizeObserverEntry: { type: ObserverEntry },
    ResizeObserverSize: { type: ObserverSize },
  });
}
