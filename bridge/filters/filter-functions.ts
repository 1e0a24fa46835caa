import type { Color } from '../../core/color.js';
import { resolveColor } from '../../css/values/color.js';
import type { AmountFunction, CssFilter } from '../../css/values/filter.js';
import type { Point } from '../../geometry/matrix.js';
import type { FilterStep, Operation } from '../../gvt/filter/operations.js';
import { hueRotation, levels, opacity, saturation, sepia, tint } from './color-matrices.js';

const MATRICES: Record<Exclude<AmountFunction, 'blur'>, (amount: number) => number[]> = {
  brightness: (amount) => levels(amount, 0),
  contrast: (amount) => levels(amount, (1 - amount) / 2),
  grayscale: (amount) => saturation(1 - amount),
  'hue-rotate': hueRotation,
  invert: (amount) => levels(1 - 2 * amount, amount),
  opacity,
  saturate: saturation,
  sepia,
};

/** Adds the steps of a CSS function, which works in sRGB on the last step so far. */
export function addFunction(steps: FilterStep[], item: Exclude<CssFilter, { name: 'url' }>, currentColor: Color): void {
  const inputs = [steps.length - 1];
  const add = (operation: Operation): number => steps.push({ operation, subregion: null, linear: false }) - 1;
  if (item.name === 'drop-shadow') {
    const color = resolveColor(item.color, currentColor);
    add(dropShadow(add, inputs[0], { x: item.x, y: item.y }, { x: item.blur, y: item.blur }, color));
  } else if (item.name === 'blur') {
    add({ kind: 'blur', inputs, deviation: { x: item.amount, y: item.amount }, edgeMode: 'none' });
  } else {
    add({ kind: 'color-matrix', inputs, matrix: MATRICES[item.name](item.amount) });
  }
}

/** Adds the steps of a shadow, which must work in sRGB, and gives the operation that lays the input over it. */
export function dropShadow(
  add: (operation: Operation) => number,
  input: number,
  by: Point,
  deviation: Point,
  color: Color,
): Operation {
  const alpha = add({ kind: 'alpha', inputs: [input] });
  const blurred = add({ kind: 'blur', inputs: [alpha], deviation, edgeMode: 'none' });
  const moved = add({ kind: 'offset', inputs: [blurred], by });
  return { kind: 'merge', inputs: [add({ kind: 'color-matrix', inputs: [moved], matrix: tint(color) }), input] };
}
