// The sRGB transfer function: https://drafts.csswg.org/css-color-4/#predefined-sRGB

/** The host fills it with 256 floats: the linear light of each sRGB level, from 0 to 1. */
const LINEAR_LIGHT = memory.data(1024, 16);

export function linearLightTable(): usize {
  return LINEAR_LIGHT;
}

export function linearLightOf(level: i32): f32 {
  return load<f32>(LINEAR_LIGHT + (level & 255) * 4);
}
