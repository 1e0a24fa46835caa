import type { Color } from '../../../core/color.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import type { Longhand } from '../../../css/properties/table.js';
import type { ColorScheme } from '../../../css/values/color.js';
import type { UnitContext } from '../../../css/values/numeric.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { BridgeContext } from '../../bridge-context.js';
import { percentBasis } from './percent-basis.js';

/** What an animation's values are measured against. It notes being asked, since its answers can be animated too. */
export class Surroundings implements UnitContext {
  wasAsked = false;
  readonly colorScheme: ColorScheme;
  readonly #context: BridgeContext;
  readonly #target: SourceElement;

  constructor(context: BridgeContext, target: SourceElement) {
    this.#context = context;
    this.#target = target;
    this.colorScheme = context.userAgent.colorScheme;
  }

  get fontSize(): number {
    return this.#style().fontSize;
  }

  get rootFontSize(): number {
    return this.#context.styles.unitsOf(this.#style()).rootFontSize;
  }

  get viewport(): UnitContext['viewport'] {
    this.wasAsked = true;
    return this.#context.windowSize;
  }

  get emsOf(): UnitContext['emsOf'] {
    return this.#context.styles.unitsOf(this.#style()).emsOf;
  }

  get currentColor(): Color {
    return this.#style().color;
  }

  /** Asked as a value is written, so that the function does not depend on it. */
  basisOf(name: string): () => number | undefined {
    return () => percentBasis(this.#context, this.#target, name);
  }

  /** What a text would compute to on the target. */
  computed(longhand: Longhand, text: string): string {
    this.wasAsked = true;
    return this.#context.styles
      .baseStyleOf(this.#target, [{ name: longhand.name, value: text, fromAttribute: true }])
      .format(longhand);
  }

  #style(): ComputedStyle {
    this.wasAsked = true;
    return this.#context.styles.styleUnderEffects(this.#target);
  }
}
