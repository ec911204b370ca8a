// Plain arithmetic for hot loops. The language's own `min`, `max` and casts pay for their care with NaN.

/** The `index`th double from `address`. */
export function double(address: usize, index: i32): f64 {
  return load<f64>(address + (usize(index) << 3));
}

export function setDouble(address: usize, index: i32, value: f64): void {
  store<f64>(address + (usize(index) << 3), value);
}

export function least(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function most(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.pmin(f64x2.splat(value), f64x2.splat(high)), f64x2.splat(low)), 0);
}

/** Adding 1.5 × 2⁵² leaves the nearest whole number in the low bits. */
const ROUNDER: f64 = 6755399441055744;

/** The nearest whole number, for a value that fits one. */
export function nearestWhole(value: f64): i32 {
  return i32(reinterpret<i64>(value + ROUNDER));
}
