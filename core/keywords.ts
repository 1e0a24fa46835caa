// The keywords that both the cascade and the scene graph must know.

export const BLEND_MODES = [
  'normal',
  'multiply',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
  'plus-lighter',
] as const;
export type BlendMode = (typeof BLEND_MODES)[number];

export const POINTER_EVENTS = [
  'auto',
  'bounding-box',
  'visiblepainted',
  'visiblefill',
  'visiblestroke',
  'visible',
  'painted',
  'fill',
  'stroke',
  'all',
  'none',
] as const;
export type PointerEvents = (typeof POINTER_EVENTS)[number];
