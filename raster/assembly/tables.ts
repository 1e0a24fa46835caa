// Small tables that change. They cannot be the module's data, which each thread that starts writes anew.
import { TABLES_START } from '../protocol';

export const LINEAR_LIGHT: usize = TABLES_START;
export const LEAVES: usize = LINEAR_LIGHT + 256 * 4;
export const WEIGHTS: usize = LEAVES + 288 * 4;
export const LINKS: usize = WEIGHTS + 576 * 4;
export const NEXT_WORDS: usize = LINKS + 576 * 4;
export const COUNTS: usize = NEXT_WORDS + 20 * 4;
export const CODES: usize = COUNTS + 320 * 4;
export const LENGTH_COUNTS: usize = CODES + 320 * 4;
export const LENGTH_CODES: usize = LENGTH_COUNTS + 20 * 4;
export const LITERAL_COSTS: usize = LENGTH_CODES + 20 * 4;

export function get(table: usize, index: i32): i32 {
  return load<i32>(table + index * 4);
}

export function put(table: usize, index: i32, value: i32): void {
  store<i32>(table + index * 4, value);
}
