// The built-in `min`, `max` and conversions spend most of their time on NaN and overflow.

export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** Rounds a number that is known to fit: adding 1.5 x 2^52 leaves it in the low bits. */
export function toInteger(value: f64): i32 {
  return i32(reinterpret<i64>(value + 6755399441055744.0));
}

export function lengthOf(x: f64, y: f64): f64 {
  return sqrt(x * x + y * y);
}
