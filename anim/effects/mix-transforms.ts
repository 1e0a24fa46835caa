import { type Length, ZERO_LENGTH } from '../../css/values/numeric.js';
import { type TransformFunction, transformMatrix } from '../../css/values/transform.js';
import { compose, degrees, IDENTITY, type Matrix, rotation, scaling } from '../../geometry/matrix.js';
import { type Mixer, mixerOf, sumOf } from '../values/computed-value.js';

/** The step of the same kind that does nothing. */
export function neutralStep({ kind }: TransformFunction): TransformFunction {
  if (kind === 'translate') return { kind, x: ZERO_LENGTH, y: ZERO_LENGTH };
  if (kind === 'scale' || kind === 'skew') return { kind, x: Number(kind === 'scale'), y: Number(kind === 'scale') };
  return kind === 'matrix' ? { kind, matrix: IDENTITY } : { kind, angle: 0 };
}

/** Step by step while the kinds agree, and the rest as matrices. There is no mixer where one of those is singular. */
export function transformMixer(
  from: readonly TransformFunction[],
  to: readonly TransformFunction[],
): Mixer<TransformFunction[]> | undefined {
  const mixers: Mixer<TransformFunction[]>[] = [];
  for (let index = 0; index < Math.max(from.length, to.length); index++) {
    const [a, b] = alike(from[index] ?? neutralStep(to[index]), to[index] ?? neutralStep(from[index]));
    const isPair = a.kind === b.kind;
    const mixer = !isPair
      ? matrixMixer(from.slice(index), to.slice(index))
      : a.kind === 'matrix'
        ? matrixMixer([a], [b])
        : mixerOf([a], [b]);
    if (!mixer) return undefined;
    mixers.push(mixer);
    if (!isPair) break;
  }
  return mixers.length === 1 ? mixers[0] : (share) => mixers.flatMap((mixer) => mixer(share) ?? []);
}

/** Adds two lists step by step, as `accumulate` does. Lists that do not pair up are joined. */
export function accumulateTransforms(
  under: readonly TransformFunction[],
  added: readonly TransformFunction[],
): TransformFunction[] {
  const shorter = Math.min(under.length, added.length);
  if (under.slice(0, shorter).some(({ kind }, index) => kind === 'matrix' || kind !== added[index].kind))
    return [...under, ...added];
  const sum = (step: TransformFunction, index: number): TransformFunction =>
    sumOf(sumOf(step, added[index]), neutralStep(step), -1) as TransformFunction;
  return [...under.slice(0, shorter).map(sum), ...under.slice(shorter), ...added.slice(shorter)];
}

/** A turn by 0 degrees is a turn about any axis. */
function alike(a: TransformFunction, b: TransformFunction): [TransformFunction, TransformFunction] {
  if (!('angle' in a && 'angle' in b)) return [a, b];
  return a.angle === 0 ? [neutralStep(b), b] : b.angle === 0 ? [a, neutralStep(a)] : [a, b];
}

const SWAP_AXES: TransformFunction = { kind: 'matrix', matrix: [0, 1, 1, 0, 0, 0] };

function matrixMixer(
  from: readonly TransformFunction[],
  to: readonly TransformFunction[],
): Mixer<TransformFunction[]> | undefined {
  const [a, b] = [decompose(from), decompose(to)];
  if (!a || !b) return undefined;
  const turn = b.angle - a.angle;
  const mixer = mixerOf(a, { ...b, angle: b.angle - 360 * (Math.abs(turn) > 180 ? Math.sign(turn) : 0) });
  return (share) => recompose(mixer?.(share) as Decomposed);
}

function recompose({ x, y, crossX, crossY, scaleX, scaleY, shear, angle }: Decomposed): TransformFunction[] {
  const steps: TransformFunction[] = [{ kind: 'translate', x, y }];
  // Between swapped axes, a percentage of the width moves along y, and one of the height along x.
  if (crossX || crossY)
    steps.push(
      SWAP_AXES,
      { kind: 'translate', x: { px: 0, percent: crossY }, y: { px: 0, percent: crossX } },
      SWAP_AXES,
    );
  return [
    ...steps,
    { kind: 'matrix', matrix: compose(rotation(angle), [1, 0, shear, 1, 0, 0], scaling(scaleX, scaleY)) },
  ];
}

/** The translation keeps its percentages, since the box that they refer to is not known yet. */
interface Decomposed {
  readonly x: Length;
  readonly y: Length;
  /** The shift along x in percent of the height, and along y in percent of the width. */
  readonly crossX: number;
  readonly crossY: number;
  readonly scaleX: number;
  readonly scaleY: number;
  readonly shear: number;
  readonly angle: number;
}

function decompose(steps: readonly TransformFunction[]): Decomposed | undefined {
  const inBox = (width: number, height: number): Matrix => transformMatrix(steps, { width, height });
  const [a, b, c, d, e, f] = inBox(0, 0);
  const [wide, tall] = [inBox(100, 0), inBox(0, 100)];
  const determinant = a * d - b * c;
  if (determinant === 0) return undefined;
  const scaleX = Math.hypot(a, b) * (determinant < 0 && a < d ? -1 : 1);
  return {
    x: { px: e, percent: wide[4] - e },
    y: { px: f, percent: tall[5] - f },
    crossX: tall[4] - e,
    crossY: wide[5] - f,
    scaleX,
    scaleY: determinant / scaleX,
    shear: (a * c + b * d) / determinant,
    angle: degrees(Math.atan2(b / scaleX, a / scaleX)),
  };
}
