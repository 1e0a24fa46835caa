import { getOrCreate } from '../../core/collections.js';
import { parseAngle, parsePixels, type UnitContext } from '../../css/values/numeric.js';
import { listItems, parseEach } from '../../css/values/syntax.js';
import { compose, degrees, IDENTITY, type Matrix, type Point, rotation, translation } from '../../geometry/matrix.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import type { Path } from '../../geometry/path.js';
import { PathMeasure, type PathPosition } from '../../geometry/path-measure.js';
import { subpathsOf } from '../../geometry/segments.js';
import type { AttributeSource } from '../timing/timing.js';
import { type AnimatedType, type Form, mixValues, type Value } from '../values/value.js';
import { AnimationFault, type CalcMode, Pacing, readCalcMode, readFractions } from './pacing.js';
import { type AnimationFunction, pacingOf, readCourse } from './value-function.js';

/** The position at each fraction of the simple duration. */
type Track = (fraction: number) => PathPosition;

interface Route {
  /** By the time that has passed. */
  byTime(mode: CalcMode): Track;
  /** By the share of its length. */
  readonly byDistance: Track;
  readonly kind: 'path' | 'values' | 'from' | 'to' | 'by';
}

const POINT_FORM: Form = { key: 'point', format: (numbers) => numbers.join(' ') };

/** The function of an `animateMotion`, along `path` if it has one. Throws an `AnimationFault`. */
export function motionFunction(
  get: AttributeSource,
  path: Path | undefined,
  units: UnitContext,
): AnimationFunction<Matrix> {
  const route = path ? routeAlong(path, get) : routeThrough(get, units);
  const mode = readCalcMode(get, 'paced');
  const keyPoints = readFractions(get, 'keyPoints')?.flat();
  const track = keyPoints ? throughKeyPoints(route.byDistance, keyPoints, get, mode) : route.byTime(mode);
  const adds = route.kind === 'by' || (route.kind !== 'to' && get('additive') === 'sum');
  const end = route.kind !== 'to' && get('accumulate') === 'sum' ? route.byDistance(1) : { x: 0, y: 0 };
  const rotate = get('rotate')?.trim() ?? '0';
  const follows = rotate === 'auto' || rotate === 'auto-reverse';
  const turn = rotate === 'auto-reverse' ? 180 : (parseAngle(rotate) ?? 0);
  return {
    replaces: !adds,
    apply(under, { fraction, iteration }) {
      const { x, y, angle } = track(fraction);
      const shift = translation(x + end.x * iteration, y + end.y * iteration);
      return compose(adds ? under() : IDENTITY, shift, rotation(turn + (follows ? angle : 0)));
    },
  };
}

function throughKeyPoints(track: Track, points: readonly number[], get: AttributeSource, mode: CalcMode): Track {
  if (get('keyTimes') === undefined) throw new AnimationFault('keyPoints needs keyTimes');
  const pacing = Pacing.read(get, mode === 'paced' ? 'linear' : mode, points.length);
  return (fraction) => {
    const { index, share } = pacing.stationAt(fraction);
    return track(points[index] + (share && (points[index + 1] - points[index]) * share));
  };
}

const cornersByPath = new WeakMap<Path, Point[]>();

/** Only the first move counts as a point. */
function cornersOf(path: Path): Point[] {
  const subpaths = subpathsOf(path);
  return [subpaths[0].start, ...subpaths.flatMap(({ segments }) => segments.map(({ points }) => points[3]))];
}

function routeAlong(path: Path, get: AttributeSource): Route {
  const measure = PathMeasure.of(path);
  const byDistance: Track = (share) => measure.positionAt(share * measure.length);
  return {
    kind: 'path',
    byDistance,
    byTime(mode) {
      if (mode === 'discrete') {
        const corners = getOrCreate(cornersByPath, path, () => cornersOf(path));
        const pacing = Pacing.read(get, mode, corners.length);
        return (fraction) => ({ ...byDistance(fraction), ...corners[pacing.stationAt(fraction).index] });
      }
      const times = mode === 'spline' ? readFractions(get, 'keyTimes')?.flat() : undefined;
      if (!times) return byDistance;
      const pacing = Pacing.read(get, mode, times.length);
      return (fraction) => {
        const { index, share } = pacing.stationAt(fraction);
        return byDistance(times[index] + (times[index + 1] - times[index]) * share);
      };
    },
  };
}

function routeThrough(get: AttributeSource, units: UnitContext): Route {
  const type: AnimatedType = {
    parse(text) {
      const sides = [units.viewport.width, units.viewport.height];
      const numbers =
        parseNumberList(text) ?? parseEach(listItems(text), (item, axis) => parsePixels(item, units, sides[axis]));
      return numbers?.length === 2 ? { form: POINT_FORM, numbers } : undefined;
    },
  };
  const course = readCourse(get, type);
  const values: readonly Value[] =
    course.kind === 'to' ? [{ form: POINT_FORM, numbers: [0, 0] }, course.values[1]] : course.values;
  const byTime = (mode: CalcMode): Track => {
    const pacing = pacingOf({ kind: course.kind, values }, get, mode, type);
    return (fraction) => {
      const { index, share } = pacing.stationAt(fraction);
      const [x, y] = mixValues(values[index], values[index + 1] ?? values[index], share).numbers;
      const [from, to = from] = index + 1 < values.length ? [values[index], values[index + 1]] : values.slice(-2);
      return { x, y, angle: degrees(Math.atan2(to.numbers[1] - from.numbers[1], to.numbers[0] - from.numbers[0])) };
    };
  };
  return { kind: course.kind, byTime, byDistance: byTime('paced') };
}
