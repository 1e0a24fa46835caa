import type { FaceTraits, Range, Slant } from '../fonts/face-description.js';

export interface WantedTraits {
  readonly weight: number;
  readonly stretch: number;
  readonly slant: Slant;
  /** In degrees, clockwise. */
  readonly angle: number;
}

const SLANT_ORDER: Record<Slant, readonly Slant[]> = {
  normal: ['normal', 'oblique', 'italic'],
  italic: ['italic', 'oblique', 'normal'],
  oblique: ['oblique', 'italic', 'normal'],
};

/** More than any distance, so that it puts one group of faces after another. */
const NEXT_GROUP = 10_000;

function distance([low, high]: Range, wanted: number, prefersLower: boolean): number {
  if (high < wanted) return wanted - high + (prefersLower ? 0 : NEXT_GROUP);
  return low > wanted ? low - wanted + (prefersLower ? NEXT_GROUP : 0) : 0;
}

function weightDistance(range: Range, wanted: number): number {
  if (wanted < 400 || wanted > 500) return distance(range, wanted, wanted < 400);
  // Regular and medium stand in for each other before any lighter weight does.
  return range[0] > 500 ? range[0] + 2 * NEXT_GROUP : distance(range, wanted, false);
}

/** https://drafts.csswg.org/css-fonts-4/#font-style-matching: faces that lean the other way come last. */
function angleDistance([low, high]: Range, wanted: number): number {
  if (wanted < 0) return angleDistance([-high, -low], -wanted);
  return high < 0 ? 2 * NEXT_GROUP - high : distance([low, high], wanted, wanted < 11);
}

/** CSS font matching within one family: by width, then slant, then weight. Gives all faces that tie. */
export function matchFaces<Face>(
  faces: readonly Face[],
  traitsOf: (face: Face) => FaceTraits,
  wanted: WantedTraits,
): readonly Face[] {
  const costs: ((traits: FaceTraits) => number)[] = [
    ({ stretch }) => distance(stretch, wanted.stretch, wanted.stretch <= 100),
    ({ angle }) => angleDistance(angle, wanted.angle),
    ({ slant }) => SLANT_ORDER[wanted.slant].indexOf(slant),
    ({ weight }) => weightDistance(weight, wanted.weight),
  ];
  return costs.reduce((left, cost) => {
    const least = left.reduce((best, face) => Math.min(best, cost(traitsOf(face))), Number.POSITIVE_INFINITY);
    return left.filter((face) => cost(traitsOf(face)) === least);
  }, faces);
}
