import { sameValue } from '../core/values.js';
import type { SourceElement } from '../dom/source-element.js';
import type { ComputedStyle } from './computed-style.js';
import { type Longhand, longhandNamed } from './properties/table.js';

/** Computed values that lie over a style, with no cascade and no text between. */
class OverlayLayer {
  /** Replaced rather than changed, since styles keep it. */
  #indices: readonly number[] = [];
  readonly #values: unknown[] = [];
  #base: ComputedStyle | undefined;
  #style: ComputedStyle | undefined;

  /** Those of the longhands that have a value. */
  get indices(): readonly number[] {
    return this.#indices;
  }

  /** `undefined` takes the value away. Tells whether that is a change. */
  set(index: number, value: unknown): boolean {
    const at = this.#indices.indexOf(index);
    if (sameValue(at < 0 ? undefined : this.#values[at], value)) return false;
    if (value === undefined) {
      this.#indices = this.#indices.toSpliced(at, 1);
      this.#values.splice(at, 1);
    } else if (at < 0) {
      this.#indices = [...this.#indices, index];
      this.#values.push(value);
    } else {
      this.#values[at] = value;
    }
    this.#base = undefined;
    return true;
  }

  over(base: ComputedStyle): ComputedStyle {
    if (this.#indices.length === 0) return base;
    if (base !== this.#base) this.#style = base.withValues(this.#indices, this.#values);
    this.#base = base;
    return this.#style as ComputedStyle;
  }
}

/** The animated properties of one element that need no cascade: SMIL's, and above them those of keyframe effects. */
export class ComputedOverlay {
  readonly smil = new OverlayLayer();
  readonly effects = new OverlayLayer();

  /** That of an element, which gets one if it has none. */
  static of(element: SourceElement): ComputedOverlay {
    element.computedOverlay ??= new ComputedOverlay();
    return element.computedOverlay as ComputedOverlay;
  }

  has(name: string): boolean {
    const index = longhandNamed(name)?.index ?? -1;
    return this.smil.indices.includes(index) || this.effects.indices.includes(index);
  }

  over(base: ComputedStyle): ComputedStyle {
    return this.effects.over(this.smil.over(base));
  }
}

export const overlayOf = (element: SourceElement): ComputedOverlay | undefined =>
  element.computedOverlay as ComputedOverlay | undefined;

const STANDS_ALONE =
  /^(c?[xy]|r[xy]?|transform(-origin)?|translate|rotate|scale|offset-distance|filter|clip-path|visibility|(fill|stroke|stop|flood)(-(opacity|color|width|dash.+))?|opacity|width|height)$/;
const answers: boolean[] = [];

/** Whether a longhand can take a computed value as it is: no other is measured against it, and none adjusts it. */
export function standsAlone({ name, index }: Longhand): boolean {
  answers[index] ??= STANDS_ALONE.test(name);
  return answers[index];
}
