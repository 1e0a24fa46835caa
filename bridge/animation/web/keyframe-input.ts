// https://drafts.csswg.org/web-animations-1/#processing-a-keyframes-argument
import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { spreadEvenly } from '../../../css/properties/animation-easing.js';
import { isValidValue, longhandsOf } from './effect-tracks.js';
import { demand, readChoice, readEasing, readNumber } from './timing-input.js';

type Given = string | number | null | undefined;

/** A list of keyframes, or an object with a list of values for each property, as Web Animations has them. */
export type KeyframesInput = Iterable<Record<string, Given>> | Record<string, Given | readonly Given[]> | null;

interface Draft {
  offset: number | null;
  easing: string;
  composite: Composite | undefined;
  readonly values: Map<string, string>;
}

const SETTINGS = new Set(['offset', 'easing', 'composite', 'computedOffset']);
const NOT_ANIMATABLE = /^(direction|unicode-bidi|writing-mode|text-(orientation|combine-upright))$/;

function readComposite(given: unknown): Composite | undefined {
  const choice = given === undefined ? 'auto' : readChoice('composite', given, 'replace', 'add', 'accumulate', 'auto');
  return choice === 'auto' ? undefined : choice;
}

const readOffset = (given: unknown): number | null =>
  given === null || given === undefined ? null : readNumber('offset', given);
const isObject = (value: unknown): value is object => Object(value) === value;

/** A value or a list of them, as a list. */
function listOf<T>(given: unknown, read: (item: unknown) => T): T[] {
  if (given === undefined) return [];
  const isList = isObject(given) && (Reflect.get(given, Symbol.iterator) ?? null) !== null;
  return isList ? Array.from(given as Iterable<unknown>, (item) => read(item)) : [read(given)];
}

/** Reads the keyframes that a script gives. Each member is read once, and in the order that the specification has. */
export class KeyframeReader {
  /** The names that were passed over, as no property that can be animated. */
  readonly unknown = new Set<string>();
  readonly #takesCssNames: boolean;

  /** A browser takes only `strokeWidth`. With `takesCssNames`, `stroke-width` will do as well. */
  constructor(takesCssNames: boolean) {
    this.#takesCssNames = takesCssNames;
  }

  read(input: unknown): Keyframe[] {
    if (input === null || input === undefined) return [];
    demand(isObject(input), 'The keyframes', 'an array or an object', input);
    const iterate: unknown = Reflect.get(input as object, Symbol.iterator);
    const spare: string[] = [];
    const drafts =
      iterate === undefined || iterate === null
        ? this.#fromLists(input as Record<string, unknown>, spare)
        : Array.from(
            { [Symbol.iterator]: () => Reflect.apply(iterate as () => Iterator<unknown>, input, []) },
            (item) => this.#fromKeyframe(item),
          );
    const known = drafts.flatMap(({ offset }) => offset ?? []);
    const rises = known.every((offset, index) => offset >= (known[index - 1] ?? 0) && offset <= 1);
    demand(rises, 'The offsets', 'rising from 0 to 1', known);
    const offsets = spreadEvenly(drafts.map(({ offset }) => offset ?? undefined));
    const keyframes = drafts.map(({ offset, easing, composite, values }, index) => ({
      offset: offsets[index],
      isSpaced: offset === null,
      easing: readEasing(easing),
      composite,
      values,
    }));
    for (const easing of spare) readEasing(easing);
    return keyframes;
  }

  #fromKeyframe(item: unknown): Draft {
    demand(item === null || item === undefined || isObject(item), 'A keyframe', 'an object', item);
    const given = (item ?? {}) as Record<string, unknown>;
    const composite = readComposite(given.composite);
    const { easing = 'linear' } = given;
    const draft = { composite, easing: `${easing}`, offset: readOffset(given.offset), values: new Map() };
    for (const [key, name] of this.#propertiesIn(given)) {
      const value = given[key];
      if (value !== undefined) draft.values.set(name, `${value}`.trim());
    }
    return draft;
  }

  /** `spare` receives the easings that no keyframe is left for, which must be valid all the same. */
  #fromLists(given: Record<string, unknown>, spare: string[]): Draft[] {
    const composites = listOf(given.composite, readComposite);
    const easings = listOf(given.easing, (easing) => `${easing}`);
    const offsets = listOf(given.offset, readOffset);
    const byOffset = new Map<number, Map<string, string>>();
    for (const [key, name] of this.#propertiesIn(given)) {
      const values = listOf(given[key], (value) => `${value}`.trim());
      for (const [index, value] of values.entries()) {
        const offset = values.length === 1 ? 1 : index / (values.length - 1);
        byOffset.set(offset, (byOffset.get(offset) ?? new Map<string, string>()).set(name, value));
      }
    }
    spare.push(...easings.slice(byOffset.size));
    const sorted = [...byOffset].sort(([a], [b]) => a - b);
    return sorted.map(([, values], index) => ({
      offset: offsets[index] ?? null,
      easing: easings[index % easings.length] ?? 'linear',
      composite: composites[index % composites.length],
      values,
    }));
  }

  /** Each key that names a property, with the property's name. */
  #propertiesIn(given: object): [string, string][] {
    const found: [string, string][] = [];
    for (const key of Object.keys(given).sort()) {
      if (SETTINGS.has(key)) continue;
      const name = cssNameOf(key);
      const isSpeltRight = this.#takesCssNames || keyOf(name) === key;
      const animates = longhandsOf(name).length > 0 && !NOT_ANIMATABLE.test(name);
      if (key.startsWith('--') || (isSpeltRight && animates)) found.push([key, name]);
      else this.unknown.add(key);
    }
    return found;
  }
}

export type ComputedKeyframe = Record<string, string | number | null>;

/** The keyframes as Web Animations reports them. `write` gives the text of a value, if that is valid. */
export function describeKeyframes(
  keyframes: readonly Keyframe[],
  write = (name: string, text: string): string | undefined => (isValidValue(name, text) ? text : undefined),
): ComputedKeyframe[] {
  return keyframes.map(({ offset, isSpaced, easing, composite = 'auto', values }) => ({
    offset: isSpaced ? null : offset,
    easing: easing.text,
    composite,
    ...Object.fromEntries(
      Array.from(values, ([name, text]) => [keyOf(name), write(name, text)]).filter(([, text]) => text !== undefined),
    ),
    computedOffset: offset,
  }));
}

function cssNameOf(key: string): string {
  if (key === 'cssOffset' || key === 'cssFloat') return key.slice(3).toLowerCase();
  return key.startsWith('--') ? key : key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function keyOf(name: string): string {
  if (name === 'offset' || name === 'float') return name === 'offset' ? 'cssOffset' : 'cssFloat';
  return name.startsWith('--') ? name : name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
