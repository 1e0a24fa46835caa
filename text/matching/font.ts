import { clamp } from '../../core/values.js';
import type { FaceTraits } from '../fonts/face-description.js';
import type { FontFace } from '../fonts/font-face.js';
import type { Typeface } from '../fonts/typeface.js';
import type { FontRequest } from './font-set.js';

/** A typeface as it answers a request, with what has to be imitated. */
export interface Font {
  readonly typeface: Typeface;
  readonly syntheticBold: boolean;
  readonly syntheticSlant: boolean;
}

const BOLD_FROM = 600;
const OBLIQUE_DEGREES = 14;

/** `traits` are those under which the face was chosen. */
export function instantiate(face: FontFace, traits: FaceTraits, request: FontRequest): Font {
  const { axes, weight: ownWeight, slant: ownSlant, hasColor } = face.description;
  const wantsSlant = request.slant !== 'normal';
  const weight = clamp(request.weight, ...traits.weight);
  const settings: (readonly [string, number])[] = [
    ['wght', weight],
    ['wdth', request.stretch],
    ...(wantsSlant ? [axes.has('ital') ? (['ital', 1] as const) : (['slnt', -OBLIQUE_DEGREES] as const)] : []),
    ...(request.opticalSize > 0 ? [['opsz', request.opticalSize] as const] : []),
    ...request.variations,
  ];
  const variations = settings.flatMap(([tag, value]) => {
    const range = axes.get(tag);
    return range ? [[tag, clamp(value, ...range)] as const] : [];
  });
  const isBold = weight >= BOLD_FROM || (!axes.has('wght') && ownWeight[0] >= BOLD_FROM);
  const isSlanted = traits.slant !== 'normal' || ownSlant !== 'normal' || axes.has('ital') || axes.has('slnt');
  return {
    typeface: face.typeface(variations),
    syntheticBold: request.synthesizeWeight && request.weight >= BOLD_FROM && !isBold && !hasColor,
    syntheticSlant: request.synthesizeSlant && wantsSlant && !isSlanted,
  };
}
