// Where dashes lie along a subpath: https://svgwg.org/svg2-draft/painting.html#TermDashPositions
// Each end is worked out from its number rather than added up, so skipping some moves none of the others.
import { Real, Word } from '../protocol';
import { real, word } from './command';
import { spend } from './host';

export let isDashed = false;
export let isInDash = true;
/** The distance at which the present dash or gap ends. */
export let boundary: f64 = Infinity;
let ends: usize = 0;
let count = 0;
let period: f64 = 0;
let offset: f64 = 0;
let cycle: f64 = 0;
let index = 0;

export function openDashes(): void {
  count = word(Word.dashCount);
  isDashed = count > 0;
  isInDash = true;
  boundary = Infinity;
  if (!isDashed) return;
  ends = word(Word.dashes);
  period = load<f64>(ends + (count - 1) * 8);
  offset = real(Real.dashOffset);
}

function locate(): void {
  boundary = cycle * period + load<f64>(ends + index * 8) - offset;
  isInDash = (index & 1) === 0;
}

export function nextDash(): void {
  spend(8);
  if (++index === count) {
    index = 0;
    cycle++;
  }
  locate();
}

/** Goes to the dash or gap that a walk would be in on reaching a distance. */
export function seekDash(distance: f64): void {
  cycle = floor((distance + offset) / period) - 1;
  index = count - 1;
  locate();
  while (boundary < distance) nextDash();
}

/** A dash that ends where the subpath starts is left out, unless it has no length at all. */
export function startDashes(): void {
  cycle = 0;
  index = 0;
  locate();
  for (let start = -offset; boundary < 0 || (boundary === 0 && start < 0); nextDash()) start = boundary;
}

/** From a gap, passes over whole periods that end well before a distance. */
export function skipDashesBefore(distance: f64): void {
  const periods = floor((distance - boundary) / period) - 1;
  if (!(periods > 0)) return;
  cycle += periods;
  locate();
}
