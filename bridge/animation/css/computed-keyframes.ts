import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import { longhandNamed } from '../../../css/properties/table.js';
import type { BridgeContext } from '../../bridge-context.js';
import { animatableValue, propertiesIn, propertiesOf } from '../web/effect-tracks.js';
import type { KeyframeEffect } from '../web/keyframe-effect.js';

/**
 * The keyframes of a CSS animation as a script sees them: computed, and with each property at both ends.
 * https://drafts.csswg.org/css-animations-2/#keyframe-processing
 */
export function computedKeyframes(effect: KeyframeEffect, context: BridgeContext): readonly Keyframe[] {
  if (!effect.target) return effect.keyframes;
  const { styles } = context;
  const element = context.sourceOf(effect.target);
  const valuesIn = (style: ComputedStyle, names: readonly string[]): Map<string, string> => {
    const textOf = (name: string): string => {
      const longhand = longhandNamed(name);
      return longhand?.type.format(animatableValue(styles, element, style, longhand)) ?? style.custom.get(name) ?? '';
    };
    return new Map(names.map((name) => [name, textOf(name)]));
  };
  const written = effect.keyframes.map((keyframe) => {
    const declarations = Array.from(keyframe.values, ([name, value]) => ({ name, value }));
    return { ...keyframe, values: valuesIn(styles.baseStyleOf(element, declarations), propertiesIn(keyframe)) };
  });
  const implied = (offset: number): Keyframe[] => {
    const isGiven = (name: string): boolean => written.some((one) => one.offset === offset && one.values.has(name));
    const values = valuesIn(
      styles.baseStyleOf(element),
      propertiesOf(effect).filter((name) => !isGiven(name)),
    );
    return values.size > 0 ? [{ offset, easing: effect.startEasing, composite: 'replace', values }] : [];
  };
  return [...implied(0), ...written, ...implied(1)];
}
