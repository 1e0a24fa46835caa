import type { Path } from '../../geometry/path.js';
import { parsePath, pathOf, scanPathData } from '../../geometry/path-parser.js';
import { type AnimatedType, addValues, canCombine, formatAmount, type Value } from './value.js';

/** What each argument of a command is: a coordinate along x or y, a flag, or another number. */
const ARGUMENTS: Record<string, string> = {
  M: 'xy',
  L: 'xy',
  H: 'x',
  V: 'y',
  C: 'xyxyxy',
  S: 'xyxy',
  Q: 'xyxy',
  T: 'xy',
  A: 'nnnffxy',
  Z: '',
};

/** Coordinates are made absolute, so that paths mix whichever way each command is written. */
function parse(text: string): Value | undefined {
  const numbers: number[] = [];
  const commands: { name: string; relative: boolean }[] = [];
  const pen = new PenPosition();
  const errorAt = scanPathData(text, (name, relative, values) => {
    const absolute = Array.from(ARGUMENTS[name], (role, index) => values[index] + (relative ? pen.along(role) : 0));
    numbers.push(...absolute);
    commands.push({ name, relative });
    pen.follow(name, absolute);
  });
  if (errorAt >= 0 && commands.length === 0 && text !== 'none') return undefined;
  const format = (amounts: readonly number[]): string => {
    const at = new PenPosition();
    let next = 0;
    const parts = commands.map(({ name, relative }) => {
      const roles = ARGUMENTS[name];
      const absolute = amounts.slice(next, next + roles.length);
      next += roles.length;
      let part = relative && name !== 'Z' ? name.toLowerCase() : name;
      for (const [index, amount] of absolute.entries())
        part += ` ${roles[index] === 'f' ? Number(amount >= 0.5) : formatAmount(amount - (relative ? at.along(roles[index]) : 0))}`;
      at.follow(name, absolute);
      return part;
    });
    return parts.join(' ');
  };
  const letters = Uint8Array.from(commands, ({ name }) => name.charCodeAt(0));
  const allRoles = commands.map(({ name }) => ARGUMENTS[name]).join('');
  const build = (amounts: readonly number[]): Path => {
    const values = new Float64Array(amounts);
    for (let at = allRoles.indexOf('f'); at >= 0; at = allRoles.indexOf('f', at + 1))
      values[at] = Number(values[at] >= 0.5);
    return pathOf({ count: letters.length, letters, values, errorAt: -1 });
  };
  const key = `path ${commands.map(({ name }) => name).join('')}`;
  return { form: { key, format, parser: parsePath, build }, numbers };
}

class PenPosition {
  #x = 0;
  #y = 0;
  #start = [0, 0];

  along(role: string): number {
    return role === 'x' ? this.#x : role === 'y' ? this.#y : 0;
  }

  follow(command: string, absolute: readonly number[]): void {
    if (command === 'H') this.#x = absolute[0];
    else if (command === 'V') this.#y = absolute[0];
    else [this.#x, this.#y] = command === 'Z' ? this.#start : absolute.slice(-2);
    if (command === 'M') this.#start = [this.#x, this.#y];
  }
}

export const PATH: AnimatedType = {
  parse,
  takesEmpty: true,
  distance: () => Number.NaN,
  stack: (under, value) => (canCombine(under, value) ? addValues(value, under) : under),
};
