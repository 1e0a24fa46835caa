import { motionFunction } from '../../../anim/smil/motion-function.js';
import { AnimationFault } from '../../../anim/smil/pacing.js';
import { type AnimationFunction, constantFunction, valueFunction } from '../../../anim/smil/value-function.js';
import { TimedElement } from '../../../anim/timing/timed-element.js';
import { parseTiming, type Timing } from '../../../anim/timing/timing.js';
import { DISCRETE } from '../../../anim/values/basic-types.js';
import { transformType } from '../../../anim/values/transform-type.js';
import { type AnimatedType, fixedValue, type Value } from '../../../anim/values/value.js';
import { RecentCache } from '../../../core/collections.js';
import { quote } from '../../../core/diagnostics.js';
import { sameValue } from '../../../core/values.js';
import { isPresentationAttributeOf } from '../../../css/cascade.js';
import { longhandNamed, shorthandNamed } from '../../../css/properties/table.js';
import { SVG_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { Matrix } from '../../../geometry/matrix.js';
import type { Path } from '../../../geometry/path.js';
import { parsePath } from '../../../geometry/path-parser.js';
import type { BridgeContext } from '../../bridge-context.js';
import { ElementReader } from '../../build/element-reader.js';
import { outlineOf } from '../../elements/abstract-bridges.js';
import { attributeType, isFixedAttribute, propertyType, TRANSFORM_ATTRIBUTES } from './attribute-types.js';
import { Surroundings } from './surroundings.js';

export const ANIMATION_ELEMENTS: ReadonlySet<string> = new Set([
  'animate',
  'set',
  'animateColor',
  'animateTransform',
  'animateMotion',
  'discard',
]);

export const isAnimationElement = ({ localName, namespaceURI }: SourceElement): boolean =>
  ANIMATION_ELEMENTS.has(localName) && namespaceURI === SVG_NAMESPACE;

/** What an animation writes to. */
export interface Channel {
  readonly kind: 'attribute' | 'property' | 'motion';
  readonly name: string;
}

/** A function, with the type that read its values. */
export interface Typed {
  readonly animation: AnimationFunction<Value>;
  readonly type: AnimatedType;
}

/** Lies above every other layer of its sandwich, whenever it begins. */
export const DISCARDED: Typed = { animation: { replaces: true, apply: () => fixedValue('none') }, type: DISCRETE };

const FUNCTION_ATTRIBUTES = 'attributeName type values from to by calcMode keyTimes keySplines accumulate'.split(' ');
const LONGEST_KEY = 512;

/** Many elements animate alike, and a frame is quicker for reading one function rather than a copy for each. */
class SharedFunctions extends RecentCache<string, Typed> {
  constructor() {
    super(256);
  }
}

/** One SMIL element: its timing, its target, and its function. */
export class AnimationElement {
  readonly element: SourceElement;
  readonly timed: TimedElement;
  target: SourceElement | undefined;
  channel: Channel | undefined;
  readonly #context: BridgeContext;
  /** `null` when it has a fault. */
  #typed: Typed | null | undefined;
  /** The lists of times as they were last read, which keep what a script has set while their text stays. */
  #lists: { begin?: string; end?: string; timing: Timing } | undefined;
  #motion: { animation: AnimationFunction<Matrix> | null; path: Path | null | undefined } | undefined;

  constructor(context: BridgeContext, element: SourceElement) {
    this.#context = context;
    this.element = element;
    this.timed = new TimedElement(this.readTiming());
    this.timed.element = element.host as Element | null;
  }

  /** Whether its value changes while it is active. */
  get moves(): boolean {
    return this.channel !== undefined && !this.element.is('set') && this.timed.timing.duration < Infinity;
  }

  readTiming(): Timing {
    const { element } = this;
    const get = (name: string): string | undefined =>
      element.is('discard') && name !== 'begin' ? undefined : this.#get(name);
    const read = parseTiming(get, (name, text) =>
      this.#warn('bad-value', `${quote(text)} is not a valid value of ${name}`),
    );
    const old = this.#lists;
    const timesOf = (name: 'begin' | 'end'): Timing['begin'] =>
      (old && old[name] === get(name) ? old.timing : read)[name];
    const timing = { ...read, begin: timesOf('begin'), end: timesOf('end') };
    this.#lists = { begin: get('begin'), end: get('end'), timing };
    return timing;
  }

  /** Finds the target and the channel again, and forgets the function. */
  retarget(): void {
    const { element } = this;
    const href = (this.#get('href') ?? this.#get('xlink:href'))?.trim();
    if (href && !href.startsWith('#'))
      this.#warn('bad-animation', `This ${element.localName} has no effect: its target must be in the same document`);
    this.target = href
      ? href.startsWith('#')
        ? this.#context.references.find(element, href)
        : undefined
      : (element.parent ?? undefined);
    this.channel = (this.target && this.#guard(() => this.#readChannel())) ?? undefined;
    this.#typed = this.#motion = undefined;
  }

  /** Nothing, where it has a fault. */
  valueFunction(): Typed | undefined {
    if (this.#typed !== undefined) return this.#typed ?? undefined;
    if (this.element.is('discard')) return DISCARDED;
    const key = this.#keyOfFunction();
    const shared = this.#context.part(SharedFunctions);
    this.#typed = key === undefined ? undefined : shared.get(key);
    if (this.#typed) return this.#typed;
    const surroundings = new Surroundings(this.#context, this.target as SourceElement);
    const typed = this.#guard(() => {
      const type = this.#typeOfValues(surroundings);
      return { type, animation: (this.element.is('set') ? constantFunction : valueFunction)(this.#get, type) };
    });
    if (!surroundings.wasAsked) this.#typed = typed;
    if (this.#typed && key !== undefined) shared.set(key, this.#typed);
    return typed ?? undefined;
  }

  motionFunction(): AnimationFunction<Matrix> | undefined {
    const path = this.#referencedPath();
    if (this.#motion && sameValue(path, this.#motion.path)) return this.#motion.animation ?? undefined;
    const data = this.#get('path');
    const surroundings = new Surroundings(this.#context, this.target as SourceElement);
    const own = path || !data ? undefined : parsePath(data);
    if (own && own.errorAt >= 0)
      this.#warn('bad-path', `The motion path has an error at offset ${own.errorAt}; it is followed up to there`);
    const followed = path ?? own?.path;
    const animation = this.#guard(() =>
      motionFunction(this.#get, followed?.verbs.length ? followed : undefined, surroundings),
    );
    if (!surroundings.wasAsked) this.#motion = { animation, path };
    return animation ?? undefined;
  }

  /** Base values only: an animation's own attributes cannot be animated. */
  readonly #get = (name: string): string | undefined => this.element.attributes.get(name);

  /** Equal for animations that have the same function. A percentage is written with the target's own measures. */
  #keyOfFunction(): string | undefined {
    const { namespaceURI, localName } = this.target as SourceElement;
    const parts = [
      this.element.localName,
      namespaceURI,
      localName,
      this.channel?.kind,
      ...FUNCTION_ATTRIBUTES.map(this.#get),
    ];
    const key = JSON.stringify(parts);
    return key.length > LONGEST_KEY || key.includes('%') || this.#adds() ? undefined : key;
  }

  /** Whether the value under it counts, which may be a percentage. */
  #adds(): boolean {
    return this.#get('additive') === 'sum' || (this.#get('values') ?? this.#get('from')) === undefined;
  }

  #referencedPath(): Path | null | undefined {
    const context = this.#context;
    const mpath = this.element.children.find((child) => child.is('mpath'));
    const shape = mpath?.href ? context.references.find(mpath, mpath.href) : undefined;
    if (!shape) return undefined;
    return outlineOf(
      new ElementReader(context, shape, context.contextOf(shape).styles.styleOf(shape), context.windowSize),
    );
  }

  #readChannel(): Channel {
    const { element } = this;
    if (element.is('animateMotion')) return { kind: 'motion', name: '' };
    if (element.is('discard')) return { kind: 'property', name: 'display' };
    const name = this.#get('attributeName')
      ?.trim()
      .replace(/^[\w-]+:href$/, 'href');
    if (!name) throw new AnimationFault('it has no attributeName');
    if (isFixedAttribute(this.target as SourceElement, name))
      throw new AnimationFault(`${quote(name)} cannot be animated`);
    if (TRANSFORM_ATTRIBUTES.has(name) !== element.is('animateTransform'))
      throw new AnimationFault('only animateTransform animates a transform, and it animates nothing else');
    const saysCss = this.#get('attributeType') === 'CSS';
    if (saysCss && (element.is('animateTransform') || !(longhandNamed(name) ?? shorthandNamed(name))))
      throw new AnimationFault(`its attributeType cannot be CSS for ${quote(name)}`);
    const isProperty =
      isPresentationAttributeOf(this.target as SourceElement, name) ||
      name === 'marker' ||
      name === 'font' ||
      (saysCss && name.includes('-'));
    return { kind: isProperty ? 'property' : 'attribute', name };
  }

  #typeOfValues(surroundings: Surroundings): AnimatedType {
    const { kind, name } = this.channel as Channel;
    if (this.element.is('animateTransform')) {
      const type = transformType(this.#get('type')?.trim() ?? 'translate');
      if (!type) throw new AnimationFault(`${quote(this.#get('type') ?? '')} is not a type of transform`);
      return type;
    }
    if (kind === 'attribute') return attributeType(this.target as SourceElement, name, surroundings);
    const longhand = longhandNamed(name);
    return longhand ? propertyType(longhand, surroundings) : DISCRETE;
  }

  #guard<T>(read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof AnimationFault)) throw error;
      this.#warn('bad-animation', `This ${this.element.localName} has no effect: ${error.message}`);
      return null;
    }
  }

  #warn(code: string, message: string): void {
    this.#context.warn(code, message, this.element);
  }
}
