// The kernel's seeded random stream: a 64-bit linear congruential generator, read from its high bits.

const MULTIPLIER: u64 = (u64(0x5851f42d) << 32) | 0x4c957f2d;
const INCREMENT: u64 = (u64(0x14057b7e) << 32) | 0x7767814f;

let state: u64 = 0;

export function seed(value: u32): void {
  state = u64(value) * MULTIPLIER;
}

function nextBits(): u32 {
  state = state * MULTIPLIER + INCREMENT;
  return u32(state >> 33);
}

/** In [0, 1). */
export function random(): f64 {
  return f64(i32(nextBits())) * (1.0 / 2147483648);
}

export function below(limit: i32): i32 {
  return i32((u64(nextBits()) * u64(limit)) >> 31);
}
