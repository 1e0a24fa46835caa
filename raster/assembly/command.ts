import { Flag, Real, Word } from '../protocol';

let command: usize = 0;

export function selectCommand(address: usize): void {
  command = address;
}

export function word(field: Word): i32 {
  return load<i32>(command + field * 4);
}

export function real(field: Real): f64 {
  return load<f64>(command + field * 8);
}

export function hasFlag(flag: Flag): bool {
  return (word(Word.flags) & flag) !== 0;
}

export function targetPixel(x: i32, y: i32): usize {
  return word(Word.targetBase) + y * word(Word.targetStride) + x * 4;
}

export function sourcePixel(x: i32, y: i32): usize {
  return word(Word.source) + y * word(Word.sourceStride) + x * 4;
}

export function clipCoverage(x: i32, y: i32): usize {
  return word(Word.clipBase) + y * word(Word.clipStride) + x;
}
