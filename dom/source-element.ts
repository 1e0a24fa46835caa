import { exact } from '../core/collections.js';
import { sameValue } from '../core/values.js';
import type { Matrix } from '../geometry/matrix.js';
import { AttributeMap } from './attribute-map.js';
import { SVG_NAMESPACE } from './namespaces.js';
import type { SourceDocument } from './source-document.js';
import { LinkedNode, type SourceNode } from './source-node.js';

export type ElementState = 'hover' | 'active' | 'focus' | 'focus-within';

/** Where animated property values enter the cascade: the first two below `!important` declarations, the last above. */
export type OverlayLevel = 'smil' | 'animation' | 'transition';

/** An animated attribute as a parser would read it. It becomes text only for those who ask for text. */
export interface TypedAttribute {
  /** The parser whose result `value` stands for. */
  readonly parser: unknown;
  readonly value: unknown;
  readonly text: string;
}

/** Animated properties that are computed values already. The style engine knows more of it. */
interface ComputedProperties {
  has(name: string): boolean;
}

interface Overlay {
  attributes?: Map<string, string>;
  typed?: Map<string, TypedAttribute>;
  computed?: ComputedProperties;
  smil?: Map<string, string>;
  animation?: Map<string, string>;
  transition?: Map<string, string>;
  motion?: Matrix | null;
  states?: Set<ElementState>;
}

let edits = 0;

/** Rises with every edit that a selector could see, in any tree. What is worked out from a tree holds until then. */
export function editCount(): number {
  return edits;
}

/**
 * An element as the engine reads it. Animated values and interaction states overlay it, and never change its
 * attributes. Where it mirrors a W3C element (`host`), edit that one instead.
 */
export class SourceElement extends LinkedNode {
  readonly kind = 'element';
  declare host: Element | null;
  /** Empty for no namespace. */
  readonly namespaceURI: string;
  readonly localName: string;
  /** Base values, by `attributeKey`. Change them through `setAttribute` once the element is connected. */
  readonly attributes: AttributeMap;
  prefix = '';
  line = 0;
  column = 0;
  firstChild: SourceNode | null = null;
  lastChild: SourceNode | null = null;
  isConnected = false;
  /** A slot for the style engine, which would otherwise need a map entry for each element. */
  cascade: unknown;
  #children: SourceElement[] | undefined;
  #overlay: Overlay | undefined;

  constructor(document: SourceDocument, namespaceURI: string, localName: string, attributes = new AttributeMap()) {
    super(document);
    this.attributes = attributes;
    this.namespaceURI = namespaceURI;
    this.localName = localName;
  }

  /** Whether this is the SVG element of that name. */
  is(localName: string): boolean {
    return this.localName === localName && this.namespaceURI === SVG_NAMESPACE;
  }

  /** The animated value of an attribute, or else its base value. */
  get(name: string): string | undefined {
    const overlay = this.#overlay;
    return (overlay && (overlay.typed?.get(name)?.text ?? overlay.attributes?.get(name))) ?? this.attributes.get(name);
  }

  /** @internal What `parser` would make of an animated attribute, where that is known without its text. */
  typedValue(name: string, parser: unknown): unknown {
    const typed = this.#overlay?.typed?.get(name);
    return typed?.parser === parser ? typed?.value : undefined;
  }

  get href(): string | undefined {
    return (this.get('href') ?? this.get('xlink:href'))?.trim();
  }

  get children(): readonly SourceElement[] {
    this.#children ??= exact(elementsFrom(this.firstChild));
    return this.#children;
  }

  get childNodes(): SourceNode[] {
    const nodes: SourceNode[] = [];
    for (let node = this.firstChild; node; node = node.nextSibling) nodes.push(node);
    return nodes;
  }

  get textContent(): string {
    return this.childNodes
      .map((node) => (node.kind === 'element' ? node.textContent : node.kind === 'text' ? node.data : ''))
      .join('');
  }

  /** Whether `other` is this element or lies inside it. */
  contains(other: SourceElement | null): boolean {
    for (let at = other; at; at = at.parent) if (at === this) return true;
    return false;
  }

  /** Visits this element and all below it, in document order and without recursion. */
  walk(visit: (element: SourceElement) => void): void {
    for (let node: SourceNode | null = this; node; ) {
      if (node.kind === 'element') visit(node);
      let next: SourceNode | null = node.kind === 'element' ? node.firstChild : null;
      for (let at: SourceNode | null = node; !next && at && at !== this; at = at.parent) next = at.nextSibling;
      node = next;
    }
  }

  /** Sets a base value, or removes the attribute. */
  setAttribute(name: string, value: string | undefined): void {
    const old = this.attributes.get(name);
    if (!store(this.attributes, name, value)) return;
    edits++;
    if (!this.isConnected) return;
    if (name === 'id') this.document.idChanged(this, old, value);
    this.document.notify({ kind: 'attribute', element: this, name, animated: false });
  }

  /** Puts a node before `next`, or at the end. It leaves the parent that it had. */
  insertBefore(node: SourceNode, next: SourceNode | null = null): void {
    node.parent?.removeChild(node);
    node.parent = this;
    node.nextSibling = next;
    node.previousSibling = next ? next.previousSibling : this.lastChild;
    if (node.previousSibling) node.previousSibling.nextSibling = node;
    else this.firstChild = node;
    if (next) next.previousSibling = node;
    else this.lastChild = node;
    this.#childChanged('inserted', node);
  }

  removeChild(node: SourceNode): void {
    if (node.previousSibling) node.previousSibling.nextSibling = node.nextSibling;
    else this.firstChild = node.nextSibling;
    if (node.nextSibling) node.nextSibling.previousSibling = node.previousSibling;
    else this.lastChild = node.previousSibling;
    node.parent = node.previousSibling = node.nextSibling = null;
    this.#childChanged('removed', node);
  }

  /** @internal Whether it has ever been animated or had a state. */
  get hasOverlay(): boolean {
    return this.#overlay !== undefined;
  }

  get animatedAttributes(): ReadonlyMap<string, string> | undefined {
    const { attributes, typed } = this.#overlay ?? {};
    if (!typed?.size) return attributes;
    return new Map([...(attributes ?? []), ...Array.from(typed, ([name, { text }]) => [name, text] as const)]);
  }

  /** Overlays an attribute, or with `undefined` uncovers its base value. Tells whether that is a change. */
  setAnimatedAttribute(name: string, value: string | TypedAttribute | undefined): boolean {
    const isTyped = typeof value === 'object';
    let changed = this.#storeOverlay('attributes', name, isTyped ? undefined : value);
    if (isTyped) {
      this.#overlay ??= {};
      this.#overlay.typed ??= new Map();
      changed ||= !sameValue(this.#overlay.typed.get(name)?.value, value.value);
      this.#overlay.typed.set(name, value);
    } else if (this.#overlay?.typed?.delete(name)) {
      changed = true;
    }
    if (changed && name === 'class') edits++;
    if (changed) this.document.notify({ kind: 'attribute', element: this, name, animated: true });
    return changed;
  }

  animatedProperties(level: OverlayLevel): ReadonlyMap<string, string> | undefined {
    return this.#overlay?.[level];
  }

  /** Overlays a CSS property, or with `undefined` leaves it to the cascade. Tells whether that is a change. */
  setAnimatedProperty(name: string, value: string | undefined, level: OverlayLevel = 'animation'): boolean {
    const changed = this.#storeOverlay(level, name, value);
    if (changed) this.document.notify({ kind: 'overlay', element: this, part: 'declarations' });
    return changed;
  }

  /** @internal */
  get computedOverlay(): ComputedProperties | undefined {
    return this.#overlay?.computed;
  }

  /** @internal */
  set computedOverlay(computed: ComputedProperties | undefined) {
    this.#overlay ??= {};
    this.#overlay.computed = computed;
  }

  animatesProperty(name: string): boolean {
    const { smil, animation, transition, computed } = this.#overlay ?? {};
    return Boolean(smil?.has(name) || animation?.has(name) || transition?.has(name) || computed?.has(name));
  }

  /** The transform that a motion animation puts in front of the element's own. */
  get motion(): Matrix | null {
    return this.#overlay?.motion ?? null;
  }

  set motion(motion: Matrix | null) {
    if (sameValue(motion, this.motion)) return;
    this.#overlay ??= {};
    this.#overlay.motion = motion;
    this.document.notify({ kind: 'overlay', element: this, part: 'motion' });
  }

  hasState(state: ElementState): boolean {
    return this.#overlay?.states?.has(state) ?? false;
  }

  setState(state: ElementState, on: boolean): void {
    if (on === this.hasState(state)) return;
    edits++;
    this.#overlay ??= {};
    this.#overlay.states ??= new Set();
    if (on) this.#overlay.states.add(state);
    else this.#overlay.states.delete(state);
    this.document.notify({ kind: 'state', element: this, state });
  }

  #storeOverlay(part: 'attributes' | OverlayLevel, name: string, value: string | undefined): boolean {
    if (value === undefined && !this.#overlay?.[part]) return false;
    this.#overlay ??= {};
    this.#overlay[part] ??= new Map();
    return store(this.#overlay[part], name, value);
  }

  #childChanged(kind: 'inserted' | 'removed', child: SourceNode): void {
    edits++;
    if (child.kind === 'element') this.#children = undefined;
    if (!this.isConnected) return;
    if (child.kind === 'text') this.document.notify({ kind: 'text', element: this });
    if (child.kind !== 'element') return;
    this.document.connect(child, kind === 'inserted');
    this.document.notify({ kind, element: this, child });
  }
}

/** Nothing may follow the loop: code that V8 has optimised in the midst of a long one would be undone at each later call. */
function elementsFrom(first: SourceNode | null): SourceElement[] {
  const elements: SourceElement[] = [];
  for (let node = first; node; node = node.nextSibling) if (node.kind === 'element') elements.push(node);
  return elements;
}

/** Sets or deletes an entry, and tells whether that changed anything. */
function store(map: Map<string, string>, name: string, value: string | undefined): boolean {
  if (map.get(name) === value) return false;
  if (value === undefined) map.delete(name);
  else map.set(name, value);
  return true;
}
