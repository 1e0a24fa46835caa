import { type Keyframe, PropertyTrack, type Stop } from '../../../anim/effects/keyframes.js';
import { accepts } from '../../../anim/effects/mix-property.js';
import { getOrCreate } from '../../../core/collections.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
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

interface Resolved {
  readonly style: ComputedStyle;
  readonly keyframes: readonly Keyframe[];
  readonly tracks: ReadonlyMap<string, PropertyTrack>;
}

const resolved = new WeakMap<KeyframeEffect, Resolved>();

/** An effect's keyframes as computed values, by property. `style` is what lies under the element's effects. */
export function tracksOf(
  effect: KeyframeEffect,
  styles: StyleEngine,
  element: SourceElement,
  style: ComputedStyle,
): ReadonlyMap<string, PropertyTrack> {
  const { keyframes, startEasing } = effect;
  const known = resolved.get(effect);
  if (known?.style === style && known.keyframes === keyframes) return known.tracks;
  const stops = new Map<string, Stop[]>();
  for (const { offset, easing, composite = effect.composite, values } of keyframes) {
    const computed = styles.baseStyleOf(
      element,
      Array.from(values, ([name, value]) => ({ name, value })),
    );
    for (const [name, value] of valuesIn(values, (longhand) => animatableValue(styles, element, computed, longhand)))
      getOrCreate(stops, name, () => []).push({ offset, easing, composite, value });
  }
  const tracks = new Map(
    Array.from(stops, ([name, list]) => [name, new PropertyTrack(longhandNamed(name), list, startEasing)]),
  );
  resolved.set(effect, { style, keyframes, tracks });
  return tracks;
}

function valuesIn(texts: ReadonlyMap<string, string>, compute: (longhand: Longhand) => unknown): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [name, text] of texts) {
    if (name.startsWith('--')) values.set(name, text);
    const longhands = longhandsOf(name);
    // Computing the keyframe has warned of an invalid value.
    if (longhands[0]?.name === name && !NEEDS_CASCADE.test(text) && !accepts(longhands[0], text)) continue;
    for (const longhand of longhands) values.set(longhand.name, compute(longhand));
  }
  return values;
}
