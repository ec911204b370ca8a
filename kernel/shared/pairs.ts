// Remembers what the host answered for a pair of shapes: the address of their no-fit polygon, and the
// quarter turn that takes an offset into it. Pairs that share a slot push each other out.
import { double } from './floats';

/** An address that is a multiple of 4, plus the number of quarter turns. */
declare function pairFor(fixed: i32, moving: i32): usize;

const MOST_SLOTS: u32 = 1 << 19;
const QUARTER_COSINES = memory.data<f64>([1, 0, -1, 0]);
const QUARTER_SINES = memory.data<f64>([0, 1, 0, -1]);

let shapeCount: u64 = 0;
let slotCount: u32 = 0;
/** Each slot is the pair's number plus 1, then the answer. */
let slots = new StaticArray<u64>(0);

export function createPairs(shapes: i32): void {
  shapeCount = shapes;
  slotCount = 1;
  while (slotCount < MOST_SLOTS && u64(slotCount) <= shapeCount * shapeCount) slotCount <<= 1;
  slots = new StaticArray<u64>(2 * slotCount);
}

export function forgetPairs(): void {
  memory.fill(changetype<usize>(slots), 0, 16 * slotCount);
}

export function pairOf(fixed: i32, moving: i32): usize {
  const key = u64(moving) * shapeCount + u64(fixed) + 1;
  const slot = (u32(key) & (slotCount - 1)) << 1;
  if (slots[slot] !== key) {
    const answer = pairFor(fixed, moving);
    slots[slot] = key;
    slots[slot + 1] = answer;
  }
  return usize(slots[slot + 1]);
}

export function addressOf(pair: usize): usize {
  return pair & ~3;
}

/** An offset (x, y) of the moving shape from the fixed one is (x·cos + y·sin, y·cos − x·sin) in the polygon. */
export function cosOf(pair: usize): f64 {
  return double(QUARTER_COSINES, i32(pair & 3));
}

export function sinOf(pair: usize): f64 {
  return double(QUARTER_SINES, i32(pair & 3));
}
