import { clamp } from '../../core/values.js';
import { type FaceDescription, type FaceTraits, USUAL_ANGLE } from '../fonts/face-description.js';
import type { FontFace } from '../fonts/font-face.js';
import type { Typeface } from '../fonts/typeface.js';
import type { FontRequest } from './font-set.js';

/** A typeface as it answers a request, with what has to be imitated. */
export interface Font {
  readonly typeface: Typeface;
  readonly description: FaceDescription;
  readonly syntheticBold: boolean;
  readonly syntheticSlant: boolean;
}

const BOLD_FROM = 600;

/** `traits` are those under which the face was chosen. */
export function instantiate(face: FontFace, traits: FaceTraits, request: FontRequest): Font {
  const { axes, weight: ownWeight, slant: ownSlant, hasColor } = face.description;
  const angle = clamp(request.angle, ...traits.angle);
  const weight = clamp(request.weight, ...traits.weight);
  const usesItalic = angle > 0 && axes.has('ital') && (request.slant === 'italic' || !axes.has('slnt'));
  const settings: (readonly [string, number])[] = [
    ['wght', weight],
    ['wdth', clamp(request.stretch, ...traits.stretch)],
    usesItalic ? ['ital', 1] : ['slnt', -angle],
    ...(request.opticalSize > 0 ? [['opsz', request.opticalSize] as const] : []),
    ...request.variations,
  ];
  const variations = settings.flatMap(([tag, value]) => {
    const range = axes.get(tag);
    return range ? [[tag, clamp(value, ...range)] as const] : [];
  });
  const isBold = weight >= BOLD_FROM || (!axes.has('wght') && ownWeight[0] >= BOLD_FROM);
  const isSlanted = angle > 0 || ownSlant !== 'normal';
  return {
    typeface: face.typeface(variations),
    description: face.description,
    syntheticBold: request.synthesizeWeight && request.weight >= BOLD_FROM && !isBold && !hasColor,
    syntheticSlant: request.synthesizeSlant && request.angle >= USUAL_ANGLE && !isSlanted,
  };
}
