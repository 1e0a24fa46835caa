import { type Keyframe, PropertyTrack, type Stop } from '../../../anim/effects/keyframes.js';
import { accepts, type Composite } from '../../../anim/effects/mix-property.js';
import { getOrCreate } from '../../../core/collections.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import type { Easing } from '../../../css/properties/animation-easing.js';
import { type Longhand, longhandNamed, shorthandNamed } from '../../../css/properties/table.js';
import type { StyleEngine } from '../../../css/style-engine.js';
import { parseLength } from '../../../css/values/numeric.js';
import { attributeStep, type TransformFunction } from '../../../css/values/transform.js';
import type { SourceElement } from '../../../dom/source-element.js';
import { parseNumberList } from '../../../geometry/number-scanner.js';
import type { KeyframeEffect } from './keyframe-effect.js';

const GEOMETRY = new Set(['x', 'y', 'cx', 'cy', 'r', 'rx', 'ry', 'width', 'height']);
const NEEDS_CASCADE = /var\(|^(inherit|initial|unset|revert(-layer)?)$/i;

/** The longhands that a property name stands for. */
export function longhandsOf(name: string): Longhand[] {
  const plain = name.replace(/^-webkit-/, '');
  const names = longhandNamed(plain) ? [plain] : (shorthandNamed(plain)?.longhands ?? []);
  return names.flatMap((part) => longhandNamed(part) ?? []).filter(({ type }) => type.interpolation !== 'none');
}

/** A computed value; for geometry that no declaration sets, the attribute's. */
export function animatableValue(
  styles: StyleEngine,
  element: SourceElement,
  style: ComputedStyle,
  { name, index }: Longhand,
): unknown {
  const value = style.at(index);
  if (value !== null) return value;
  if (name === 'transform') return transformSteps(element.get(name) ?? '');
  if (name === 'd') return element.get(name) ?? '';
  if (!GEOMETRY.has(name)) return null;
  return parseLength(element.get(name) ?? (/^(c?[xy]|r)$/.test(name) ? '0' : ''), styles.unitsOf(style)) ?? 'auto';
}

function transformSteps(attribute: string): TransformFunction[] {
  return Array.from(attribute.matchAll(/\b([a-zA-Z]{5,9})\s*\(([^()]*)\)/g)).flatMap(
    ([, name, body]): TransformFunction[] => {
      const numbers = parseNumberList(body) ?? [];
      const matrix = attributeStep(name, numbers);
      if (!matrix) return [];
      if (name === 'translate')
        return [{ kind: name, x: { px: matrix[4], percent: 0 }, y: { px: matrix[5], percent: 0 } }];
      if (name === 'scale') return [{ kind: name, x: matrix[0], y: matrix[3] }];
      if (name === 'rotate' && !numbers[1] && !numbers[2]) return [{ kind: name, angle: numbers[0] }];
      if (name.startsWith('skew'))
        return [{ kind: 'skew', x: name === 'skewX' ? numbers[0] : 0, y: name === 'skewY' ? numbers[0] : 0 }];
      return [{ kind: 'matrix', matrix }];
    },
  );
}

/** Whether a keyframe can hold a text for a property. Only the cascade can tell of some, which count as valid. */
export function isValidValue(name: string, text: string): boolean {
  if (name.startsWith('--') || NEEDS_CASCADE.test(text)) return true;
  const longhands = longhandsOf(name);
  const shorthand = shorthandNamed(name.replace(/^-webkit-/, ''));
  if (!shorthand) return text !== '' && longhands.every((longhand) => accepts(longhand, text));
  const parts = text === '' ? undefined : shorthand.expand(text);
  return parts !== undefined && longhands.every((one) => !parts[one.name] || accepts(one, parts[one.name] as string));
}

/** The longhands and custom properties that a keyframe sets. */
export function propertiesIn({ values }: Keyframe): string[] {
  const valid = [...values].filter(([name, text]) => isValidValue(name, text));
  return valid.flatMap(([name]) => (name.startsWith('--') ? name : longhandsOf(name).map((longhand) => longhand.name)));
}

export function propertiesOf({ keyframes }: KeyframeEffect): string[] {
  return getOrCreate(namesIn, keyframes, () => [...new Set(keyframes.flatMap(propertiesIn))]);
}

const namesIn = new WeakMap<readonly Keyframe[], string[]>();

/** An effect's keyframes as computed values, by property. */
export class ResolvedEffect {
  /** What lies under the element's effects. */
  readonly style: ComputedStyle;
  readonly keyframes: readonly Keyframe[];
  readonly tracks: readonly PropertyTrack[];
  readonly #styles: StyleEngine;
  readonly #composite: Composite;
  readonly #startEasing: Easing;
  /** The attributes that stand in for a property that no declaration sets. */
  readonly #attributesRead: string[] = [];
  #fromAttributes: Map<PropertyTrack, { text: string | undefined; value: unknown }> | undefined;

  constructor(effect: KeyframeEffect, styles: StyleEngine, element: SourceElement, style: ComputedStyle) {
    this.style = style;
    this.keyframes = effect.keyframes;
    this.#styles = styles;
    this.#composite = effect.composite;
    this.#startEasing = effect.startEasing;
    const stops = new Map<string, Stop[]>();
    for (const { offset, easing, composite = effect.composite, values } of effect.keyframes) {
      const declarations = Array.from(values, ([name, value]) => ({ name, value }));
      // A script's keyframe has no order, so a longhand beats a shorthand, and a narrow shorthand a wide one.
      if (!effect.isOfRule) declarations.sort((a, b) => longhandsOf(b.name).length - longhandsOf(a.name).length);
      const computed = styles.baseStyleOf(element, declarations);
      const given = new Map<string, unknown>();
      // Computing the keyframe has warned of an invalid value.
      for (const { name, value } of declarations.filter((one) => isValidValue(one.name, one.value))) {
        if (name.startsWith('--')) given.set(name, (styles.registry.has(name) && computed.custom.get(name)) || value);
        for (const longhand of longhandsOf(name)) {
          if (computed.at(longhand.index) === null) this.#attributesRead.push(longhand.name);
          given.set(longhand.name, animatableValue(styles, element, computed, longhand));
        }
      }
      for (const [name, value] of given) getOrCreate(stops, name, () => []).push({ offset, easing, composite, value });
    }
    this.tracks = Array.from(
      stops,
      ([name, list]) =>
        new PropertyTrack(name, longhandNamed(name), list, effect.startEasing, styles.registry.get(name)?.syntax),
    );
    for (const { name, longhand, readsUnder } of this.tracks)
      if (readsUnder && longhand && style.at(longhand.index) === null) this.#attributesRead.push(name);
  }

  /** Whether it has taken nothing from an element but its style, and would take no more from this one. */
  isPlainFor(element: SourceElement): boolean {
    return this.#attributesRead.every((name) => element.get(name) === undefined);
  }

  serves(effect: KeyframeEffect): boolean {
    return (
      effect.keyframes === this.keyframes &&
      effect.composite === this.#composite &&
      effect.startEasing.text === this.#startEasing.text
    );
  }

  /** The value of a track's property under all effects. It stays the same object while it is unchanged. */
  baseValue(track: PropertyTrack, element: SourceElement): unknown {
    const { longhand, name } = track;
    if (!longhand) return this.style.custom.get(name) ?? 'initial';
    const declared = this.style.at(longhand.index);
    if (declared !== null) return declared;
    const text = element.get(name);
    this.#fromAttributes ??= new Map();
    const known = this.#fromAttributes.get(track);
    if (known && known.text === text) return known.value;
    const value = animatableValue(this.#styles, element, this.style, longhand);
    this.#fromAttributes.set(track, { text, value });
    return value;
  }
}

/** Like elements with the same `@keyframes` have the same values. */
const sharedByStyle = new WeakMap<ComputedStyle, ResolvedEffect[]>();
const MOST_SHARED = 8;

export function resolvedOf(
  effect: KeyframeEffect,
  styles: StyleEngine,
  element: SourceElement,
  style: ComputedStyle,
): ResolvedEffect {
  const own = effect.resolved;
  if (own?.style === style && own.keyframes === effect.keyframes) return own;
  const known = effect.isOfRule ? getOrCreate(sharedByStyle, style, () => []) : [];
  effect.resolved = known.find((one) => one.serves(effect) && one.isPlainFor(element));
  if (effect.resolved) return effect.resolved;
  effect.resolved = new ResolvedEffect(effect, styles, element, style);
  if (effect.resolved.isPlainFor(element) && known.unshift(effect.resolved) > MOST_SHARED) known.pop();
  return effect.resolved;
}
