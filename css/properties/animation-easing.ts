import { parseFraction, parseNumber } from '../values/numeric.js';
import { formatNumber, parseEach, parseFunction, splitTopLevel, words } from '../values/syntax.js';

export type BezierPoints = readonly [x1: number, y1: number, x2: number, y2: number];
export type StepPosition = 'jump-start' | 'jump-end' | 'jump-none' | 'jump-both';
export interface EasingStop {
  readonly input: number;
  readonly output: number;
}

/** A timing function, with the text that it computes to. */
export type Easing = { readonly text: string } & (
  | { readonly kind: 'linear'; readonly stops: readonly EasingStop[] }
  | { readonly kind: 'bezier'; readonly points: BezierPoints }
  | { readonly kind: 'steps'; readonly count: number; readonly position: StepPosition }
);

export const LINEAR: Easing = { text: 'linear', kind: 'linear', stops: [] };
export const EASE: Easing = { text: 'ease', kind: 'bezier', points: [0.25, 0.1, 0.25, 1] };

const NAMED = new Map<string, Easing>(
  Object.entries({
    linear: LINEAR,
    ease: EASE,
    'ease-in': { text: 'ease-in', kind: 'bezier', points: [0.42, 0, 1, 1] },
    'ease-out': { text: 'ease-out', kind: 'bezier', points: [0, 0, 0.58, 1] },
    'ease-in-out': { text: 'ease-in-out', kind: 'bezier', points: [0.42, 0, 0.58, 1] },
    'step-start': { text: 'steps(1, start)', kind: 'steps', count: 1, position: 'jump-start' },
    'step-end': { text: 'steps(1)', kind: 'steps', count: 1, position: 'jump-end' },
  } satisfies Record<string, Easing>),
);

export function parseEasing(source: string): Easing | undefined {
  const text = source.trim().toLowerCase();
  const call = parseFunction(text);
  if (!call) return NAMED.get(text);
  const parts = splitTopLevel(call.body, ',');
  if (call.name === 'steps') return parseSteps(parts);
  if (call.name === 'linear') return parseStops(parts);
  const numbers = call.name === 'cubic-bezier' ? parseEach(parts, parseNumber) : undefined;
  if (numbers?.length !== 4 || [numbers[0], numbers[2]].some((x) => x < 0 || x > 1)) return undefined;
  const [x1, y1, x2, y2] = numbers;
  return { text: `cubic-bezier(${numbers.map(formatNumber).join(', ')})`, kind: 'bezier', points: [x1, y1, x2, y2] };
}

function parseSteps([countText, term = 'end', extra]: string[]): Easing | undefined {
  const count = parseNumber(countText) ?? 0;
  if (extra !== undefined || !/^((jump-)?(start|end)|jump-(none|both))$/.test(term)) return undefined;
  const position = (term.startsWith('jump-') ? term : `jump-${term}`) as StepPosition;
  if (!Number.isInteger(count) || count < (position === 'jump-none' ? 2 : 1)) return undefined;
  return {
    text: position === 'jump-end' ? `steps(${count})` : `steps(${count}, ${term})`,
    kind: 'steps',
    count,
    position,
  };
}

function parseStops(parts: string[]): Easing | undefined {
  const outputs: number[] = [];
  const given: (number | undefined)[] = [];
  for (const items of parts.map(words)) {
    const inputs = parseEach(
      items.filter((item) => item.includes('%')),
      parseFraction,
    );
    const output = parseNumber(items.find((item) => !item.includes('%')) ?? '');
    if (!inputs || inputs.length > 2 || items.length !== inputs.length + 1 || output === undefined) return undefined;
    for (const input of inputs.length > 0 ? inputs : [undefined]) {
      outputs.push(output);
      given.push(input);
    }
  }
  if (parts.length < 2) return undefined;
  const stops = spreadEvenly(given).map((input, index) => ({ input, output: outputs[index] }));
  const list = stops.map(({ input, output }) => `${formatNumber(output)} ${formatNumber(input * 100)}%`);
  return { text: `linear(${list.join(', ')})`, kind: 'linear', stops };
}

/** Fills the gaps in a list of positions that runs from 0 to 1, and keeps it from going backwards. */
export function spreadEvenly(given: readonly (number | undefined)[]): number[] {
  const positions: number[] = [];
  for (const [index, position] of given.entries()) {
    const wanted = position ?? (index === given.length - 1 ? 1 : index === 0 ? 0 : undefined);
    if (wanted === undefined) continue;
    const from = positions.at(-1) ?? wanted;
    const steps = index + 1 - positions.length;
    for (let step = 1; step < steps; step++) positions.push(from + (Math.max(0, wanted - from) * step) / steps);
    positions.push(Math.max(from, wanted));
  }
  return positions;
}
