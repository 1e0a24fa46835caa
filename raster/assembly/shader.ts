import { ShaderReal, ShaderWord } from '../protocol';

export function shaderWord(shader: usize, field: ShaderWord): i32 {
  return load<i32>(shader + field * 4);
}

export function shaderReal(shader: usize, field: ShaderReal): f64 {
  return load<f64>(shader + field * 8);
}
