// The edits that a live document gets by the thousand, without the records and cache resets that jsdom spends on each.
// They rest on the insides of Tulis's own copy of jsdom, so only a window that Tulis has made gets them.
import type { DomMirror } from '../../dom/dom-mirror.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { globalOf, innerOf } from './internals.js';

interface Inner {
  readonly nodeType: number;
  readonly parentNode: Inner | null;
  readonly _namespaceURI?: string;
  readonly _localName?: string;
  readonly _registeredObserverList: readonly { readonly observer: { readonly _recordQueue: readonly unknown[] } }[];
  readonly _referencedRanges: ReadonlySet<unknown>;
  [key: symbol]: unknown;
}

interface InnerText extends Inner {
  _data: string;
}

interface InnerElement extends Inner {
  readonly firstChild: Inner | null;
  readonly lastChild: Inner | null;
  readonly _attributesByNameMap: ReadonlyMap<string, readonly { readonly _namespace: string | null; _value: string }[]>;
  _attrModified(name: string, value: string, old: string): void;
  _insert(node: Inner, before: null, unobserved: true): void;
  _remove(node: Inner, unobserved: true): void;
}

interface InnerDocument extends Inner {
  _styleCache: WeakMap<object, unknown>;
  createTextNode(data: string): InnerText;
  _clearStyleCache(): void;
  _clearDOMSelector(): void;
  _getDOMSelector(): unknown;
}

const TEXT_NODE = 3;
/** On an inner text node that a shortcut has made: its wrapper, and whether only the mirror has had that so far. */
const WRAPPER = Symbol('unseen wrapper');
const UNSEEN = Symbol('unseen');

/** To be called once the mirror watches the document, and before anything else does. */
export function installEditShortcuts(document: Document, mirror: DomMirror): void {
  const { Element, Node, CharacterData } = globalOf(document);
  const innerDocument = innerOf<InnerDocument>(document);
  const innerKey = Object.getOwnPropertySymbols(document).find((key) => Reflect.get(document, key) === innerDocument);
  const wrapperKey = Object.getOwnPropertySymbols(innerDocument).find((key) => innerDocument[key] === document);
  const observer = innerDocument._registeredObserverList?.[0]?.observer;
  if (!innerKey || !wrapperKey || !observer?._recordQueue || !innerDocument._clearDOMSelector) return;
  const outdateCaches = deferCacheResets(innerDocument);

  /**
   * The inner node, if only the mirror would hear of an edit to it. The first edit of a batch takes the usual way, so
   * that its record has the mirror called back.
   */
  const unwatched = (node: unknown): Inner | undefined => {
    const inner = observer._recordQueue.length > 0 ? ((node as Inner | undefined)?.[innerKey] as Inner) : undefined;
    let at: Inner | null | undefined = inner;
    while (at && at._registeredObserverList?.length === 0) at = at.parentNode;
    const observers = at === innerDocument ? at._registeredObserverList : undefined;
    return observers?.length === 1 && observers[0].observer === observer ? inner : undefined;
  };

  const changeAttribute = (element: Element, name: unknown, value: unknown): boolean => {
    if (typeof name !== 'string' || (typeof value !== 'string' && typeof value !== 'number')) return false;
    const inner = unwatched(element) as InnerElement | undefined;
    const attribute = inner?._namespaceURI === SVG_NAMESPACE ? inner._attributesByNameMap.get(name)?.[0] : undefined;
    if (!inner || attribute?._namespace !== null) return false;
    const old = attribute._value;
    const text = `${value}`;
    attribute._value = text;
    if (hasStepsOfItsOwn(name)) inner._attrModified(name, text, old);
    else outdateCaches();
    mirror.noteAttribute(element, name, text);
    return true;
  };

  const changeData = (node: Node, data: unknown): boolean => {
    const inner = typeof data === 'string' ? (unwatched(node) as InnerText | undefined) : undefined;
    if (inner?.nodeType !== TEXT_NODE || inner._referencedRanges.size > 0 || !holdsPlainText(inner.parentNode))
      return false;
    inner._data = data as string;
    outdateCaches();
    mirror.noteText(node, inner._data);
    return true;
  };

  /** A new text node is due. Where no script has ever held the old one, none can tell if that is used again. */
  const replaceText = (element: Node, value: unknown): boolean => {
    if (typeof value !== 'number' && (typeof value !== 'string' || value === '')) return false;
    const inner = unwatched(element) as InnerElement | undefined;
    if (!inner || !holdsPlainText(inner) || inner._referencedRanges.size > 0) return false;
    const old = inner.firstChild as InnerText | null;
    if (old?.nodeType !== TEXT_NODE || old !== inner.lastChild) return false;
    if (old[UNSEEN]) {
      old._data = `${value}`;
      outdateCaches();
      mirror.noteText(old[WRAPPER] as Node, old._data);
      return true;
    }
    const text = innerDocument.createTextNode(`${value}`);
    inner._remove(old, true);
    inner._insert(text, null, true);
    mirror.noteMove(old[wrapperKey] as Node);
    mirror.noteMove(text[wrapperKey] as Node);
    text[WRAPPER] = text[wrapperKey];
    text[UNSEEN] = true;
    Object.defineProperty(text, wrapperKey, { get: revealWrapper });
    return true;
  };

  const { setAttribute, setAttributeNS } = Element.prototype;
  Object.assign(Element.prototype, {
    setAttribute(this: Element, name: string, value: string): void {
      // biome-ignore lint/complexity/noArguments: jsdom counts them
      if (!changeAttribute(this, name, value)) Reflect.apply(setAttribute, this, arguments);
    },
    setAttributeNS(this: Element, namespace: string | null, name: string, value: string): void {
      const isPlain = namespace === null && typeof name === 'string' && !name.includes(':') && name !== 'xmlns';
      // biome-ignore lint/complexity/noArguments: jsdom counts them
      if (!isPlain || !changeAttribute(this, name, value)) Reflect.apply(setAttributeNS, this, arguments);
    },
  });
  tryFirst(Node.prototype, 'textContent', replaceText);
  tryFirst(Node.prototype, 'nodeValue', changeData);
  tryFirst(CharacterData.prototype, 'data', changeData);
}

function revealWrapper(this: Inner): unknown {
  this[UNSEEN] = false;
  return this[WRAPPER];
}

/** Whether jsdom does more about the attribute of an SVG element than to store it. */
function hasStepsOfItsOwn(name: string): boolean {
  return name === 'class' || name === 'style' || name === 'id' || name === 'slot' || name.startsWith('on');
}

function holdsPlainText(element: Inner | null): boolean {
  return element?._namespaceURI === SVG_NAMESPACE && element._localName !== 'style' && element._localName !== 'script';
}

/** Puts a shortcut in front of a setter. It tells whether it has done the work. */
function tryFirst(prototype: object, name: string, shortcut: (node: Node, value: unknown) => boolean): void {
  const usual = Object.getOwnPropertyDescriptor(prototype, name)?.set;
  Object.defineProperty(prototype, name, {
    set(this: Node, value: unknown): void {
      if (!shortcut(this, value)) usual?.call(this, value);
    },
  });
}

/** jsdom makes new caches for selectors and styles at each edit. This has them made when they are next read. */
function deferCacheResets(document: InnerDocument): () => void {
  const { _clearDOMSelector: clearSelector, _getDOMSelector: getSelector } = document;
  let styles: WeakMap<object, unknown> | undefined;
  let selectorIsOutdated = false;
  const outdate = (): void => {
    styles = undefined;
    selectorIsOutdated = true;
  };
  document._clearStyleCache = document._clearDOMSelector = outdate;
  document._getDOMSelector = () => {
    if (selectorIsOutdated) clearSelector.call(document);
    selectorIsOutdated = false;
    return getSelector.call(document);
  };
  Object.defineProperty(document, '_styleCache', {
    get() {
      styles ??= new WeakMap();
      return styles;
    },
  });
  return outdate;
}
