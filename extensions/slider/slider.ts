import { TulisError } from '../../index.js';
import { DEFAULT_LOOK } from './default-look.js';
import { DomLook } from './dom-look.js';
import type { Value } from './expression.js';
import {
  DEFAULT_TRACK,
  nearestValue,
  positionOf,
  type Track,
  trackMatrix,
  valueAt,
  WIDGETS_NAMESPACE,
} from './track.js';

export type SliderCallback = (this: Slider, value: number) => void;

/** Each is `null` until `realize`. */
export interface SliderNodes {
  /** What was given to `realize`. */
  parent: Element | null;
  /** The `slider` element. */
  root: Element | null;
  body: Element | null;
  thumb: Element | null;
}

type Setting = keyof Track | 'value';

/**
 * Makes a `slider` element, and steers it. The view needs `sliderExtension`. Any property that is put on a `Slider`
 * can be read in its pSVG.
 *
 * @example
 * const slider = new Slider(50, 200, 100, 0, (value) => console.log(value));
 * slider.realize(view.document.documentElement);
 */
export class Slider {
  /** Called when the user changes the value, and by the methods that are told to. */
  callback: SliderCallback | undefined;
  bodyText: string;
  thumbText: string;
  /** Whether a drag is going on. */
  active = false;
  readonly nodes: SliderNodes = { parent: null, root: null, body: null, thumb: null };
  /** Stands in for the element's attributes until there is one. */
  readonly #settings: Record<Setting, number> = { ...DEFAULT_TRACK, value: DEFAULT_TRACK.min };
  #looks: DomLook[] = [];

  constructor(
    x: number = DEFAULT_TRACK.x,
    y: number = DEFAULT_TRACK.y,
    length: number = DEFAULT_TRACK.length,
    direction: number = DEFAULT_TRACK.direction,
    callback?: SliderCallback | null,
    bodyText?: string | null,
    thumbText?: string | null,
  ) {
    this.#set({ x, y, length, direction });
    this.callback = callback ?? undefined;
    this.bodyText = bodyText || DEFAULT_LOOK.body;
    this.thumbText = thumbText || DEFAULT_LOOK.thumb;
  }

  /** Appends the slider to an element. A second call moves it there, and reads `bodyText` and `thumbText` again. */
  realize(parent: Element): void {
    const document = parent?.ownerDocument;
    if (!document) throw new TulisError('bad-option', 'realize needs the element that is to hold the slider');
    const looks = [new DomLook(document, 'body', this.bodyText), new DomLook(document, 'thumb', this.thumbText)];
    if (this.thumbText === DEFAULT_LOOK.thumb) looks[1].part.setAttribute('focus-ring', '');
    const root = this.nodes.root ?? this.#createElement(document);
    for (const old of this.#looks) old.part.remove();
    this.#looks = looks;
    Object.assign(this.nodes, { parent, root, body: looks[0].node, thumb: looks[1].node });
    this.#refresh();
    root.append(...looks.map(({ part }) => part));
    parent.appendChild(root);
  }

  /** Sets the value at the start of the track, which may be above `max`. The value is kept within the range. */
  setMin(min: number): void {
    this.#set({ min });
  }

  setMax(max: number): void {
    this.#set({ max });
  }

  setMinmax(min: number, max: number): void {
    this.#set({ min, max });
  }

  setValue(value: number, callCallback = false): void {
    this.#set({ value });
    if (callCallback) this.callback?.(this.value);
  }

  /** Sets the value that lies at a distance from the start of the track. */
  setPosition(position: number, callCallback = false): void {
    this.setValue(valueAt(this.#track, checked('position', position)), callCallback);
  }

  /** How far along the track a point in client coordinates lies, or the pointer of an event. */
  findPosition(event: { readonly clientX: number; readonly clientY: number }): number;
  findPosition(clientX: number, clientY: number): number;
  findPosition(first: number | { readonly clientX: number; readonly clientY: number }, second = 0): number {
    const { clientX, clientY } = typeof first === 'object' ? first : { clientX: first, clientY: second };
    const { x, y } = this.getUserCoordinate(this.#realized('findPosition'), clientX, clientY);
    const [cos, sin] = trackMatrix(this.#track);
    return (x - this.x) * cos + (y - this.y) * sin;
  }

  /** A point in client coordinates, in the user space of an element. */
  getUserCoordinate(node: Element, x: number, y: number): DOMPoint {
    const inverse = this.getTransformToElement(node).inverse();
    return inverse.transformPoint({ x: checked('x', x), y: checked('y', y) });
  }

  /** From the user space of an element to client coordinates. */
  getTransformToElement(node: Element): DOMMatrix {
    const matrix = (node as Partial<SVGGraphicsElement> | null)?.getScreenCTM?.();
    if (!matrix)
      throw new TulisError('bad-option', 'The element must be one that is drawn, in a window with the SVG DOM');
    return matrix;
  }

  /** Makes elements from pSVG, with the values that the slider has now. Several come in a `g`. */
  textToSVG(text: string): Element {
    const look = new DomLook(this.#realized('textToSVG').ownerDocument, 'body', text);
    look.refresh((name) => asValue(Reflect.get(this, name)));
    const problem = look.part.getAttribute('problem');
    if (problem) throw new TulisError('bad-option', problem);
    return look.part.removeChild(look.node);
  }

  #realized(method: string): Element {
    if (!this.nodes.root) throw new TulisError('bad-option', `${method} needs a slider that has been realized`);
    return this.nodes.root;
  }

  /** How far the thumb is from the start of the track. */
  get position(): number {
    return positionOf(this.#track, this.value);
  }

  get value(): number {
    return nearestValue(this.#track, this.#get('value'));
  }

  set value(value: number) {
    this.#set({ value });
  }

  declare x: number;
  declare y: number;
  declare length: number;
  /** The same as `length`. */
  declare size: number;
  declare direction: number;
  declare min: number;
  declare max: number;
  declare step: number;

  static {
    for (const property of ['size', ...Object.keys(DEFAULT_TRACK)]) {
      const name = (property === 'size' ? 'length' : property) as Setting;
      Object.defineProperty(Slider.prototype, property, {
        configurable: true,
        get(this: Slider): number {
          return this.#get(name);
        },
        set(this: Slider, value: number): void {
          this.#set({ [name]: value });
        },
      });
    }
  }

  get #track(): Track {
    const { x, y, length, direction, min, max, step } = this;
    return { x, y, length, direction, min, max, step };
  }

  #get(name: Setting): number {
    const { root } = this.nodes;
    if (!root) return this.#settings[name];
    const written = Number.parseFloat(root.getAttribute(name) ?? '');
    return Number.isFinite(written) ? written : name === 'value' ? this.min : DEFAULT_TRACK[name];
  }

  #set(changes: Partial<Record<Setting, number>>): void {
    const given = Object.entries(changes).map(([name, value]) => [name, checked(name, value)]);
    const { value, ...track } = { ...this.#track, value: this.value, ...Object.fromEntries(given) };
    for (const [name, number] of [...given, ['value', nearestValue(track, value)]] as [Setting, number][]) {
      this.#settings[name] = number;
      this.nodes.root?.setAttribute(name, String(number));
    }
    this.#refresh();
  }

  #createElement(document: Document): Element {
    const root = document.createElementNS(WIDGETS_NAMESPACE, 'w:slider');
    for (const [name, value] of Object.entries(this.#settings)) {
      if (name !== 'step' || value > 0) root.setAttribute(name, String(value));
    }
    root.addEventListener('input', () => {
      this.#refresh();
      this.callback?.(this.value);
    });
    root.addEventListener('pointerdown', (event) => {
      this.active ||= (event as PointerEvent).button === 0;
    });
    for (const type of ['pointerup', 'lostpointercapture']) {
      root.addEventListener(type, () => {
        this.active = false;
      });
    }
    const Observer = document.defaultView?.MutationObserver;
    if (Observer) new Observer(() => this.#refresh()).observe(root, { attributes: true });
    return root;
  }

  #refresh(): void {
    for (const look of this.#looks) look.refresh((name) => asValue(Reflect.get(this, name)));
  }
}

function asValue(property: unknown): Value | undefined {
  return ['number', 'string', 'boolean'].includes(typeof property) ? (property as Value) : undefined;
}

/** Takes a numeric string too, since values often come from attributes. */
function checked(name: string, given: unknown): number {
  const value = typeof given === 'string' && given.trim() ? Number(given) : given;
  const isSize = name === 'length' || name === 'step';
  if (typeof value === 'number' && Number.isFinite(value) && !(isSize && value < 0)) return value;
  throw new TulisError('bad-option', `${name} must be a number${isSize ? ', 0 or more' : ''}, not ${String(given)}`);
}
