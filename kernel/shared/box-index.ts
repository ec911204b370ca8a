// Finds the boxes that meet a query box, among boxes that come and move.
//
// Each band of x or y has two bit sets: the boxes that start in or before it, and those that end in or
// after it. A query is the AND of four of them. With many boxes, each column also notes which words of those sets
// have ever had a box in it, and a query reads only these.
import { clamp, double, least, most, nearestWhole, setDouble } from './floats';

const ROWS = 32;
const FEW_WORDS = 8;

let capacity = 0;
let words = 0;
let usedWords = 0;
let columns = 0;
let perColumn: f64 = 0;
let perRow: f64 = 0;
/** minX, minY, maxX, maxY of each id. */
let boxes: usize = 0;
/** The four families of bit sets, in the order of a box's fields. */
let bits = new StaticArray<u64>(0);
/** For each id and family, the first set that holds it (minima) or the first that does not (maxima). */
let bands = new StaticArray<i32>(0);
/** For each column, a bit for each word. */
let wordsIn = new StaticArray<u64>(0);
let groups = 0;
/** The answer to the last `search`. */
export let found = new StaticArray<i32>(0);

/** May be called again. Memory is never freed, so it is only taken for more ids than ever before. */
export function createIndex(ids: i32): void {
  capacity = ids;
  words = (capacity + 63) >> 6;
  groups = (words + 63) >> 6;
  columns = min(max(48, capacity >> 2), 1024);
  if (capacity < found.length) return;
  bits = new StaticArray<u64>(2 * (columns + ROWS) * words);
  wordsIn = new StaticArray<u64>(columns * groups);
  bands = new StaticArray<i32>(4 * capacity);
  found = new StaticArray<i32>(capacity + 1);
  boxes = heap.alloc(32 * capacity);
}

/** Boxes beyond the given extent are found too, only more slowly. */
export function clearIndex(length: f64, height: f64): void {
  perColumn = f64(columns) / length;
  perRow = f64(ROWS) / height;
  usedWords = 0;
  memory.fill(changetype<usize>(bits), 0, 16 * (columns + ROWS) * words);
  memory.fill(changetype<usize>(wordsIn), 0, 8 * columns * groups);
  for (let at = 0; at < 4 * capacity; at += 4) {
    bands[at] = columns;
    bands[at + 1] = ROWS;
    bands[at + 2] = 0;
    bands[at + 3] = 0;
  }
}

function columnAt(x: f64): i32 {
  return nearestWhole(clamp(x * perColumn, 0, columns - 1));
}

function rowAt(y: f64): i32 {
  return nearestWhole(clamp(y * perRow, 0, ROWS - 1));
}

/** Membership flips in exactly the sets between the old band and the new. */
function shift(id: i32, family: i32, firstSet: i32, band: i32): void {
  const old = bands[4 * id + family];
  bands[4 * id + family] = band;
  const first = firstSet * words + (id >> 6);
  const end = first + max(old, band) * words;
  for (let at = first + min(old, band) * words; at < end; at += words) bits[at] ^= u64(1) << u64(id);
}

export function setBox(id: i32, minX: f64, minY: f64, maxX: f64, maxY: f64): void {
  setDouble(boxes, 4 * id, minX);
  setDouble(boxes, 4 * id + 1, minY);
  setDouble(boxes, 4 * id + 2, maxX);
  setDouble(boxes, 4 * id + 3, maxY);
  usedWords = max(usedWords, (id >> 6) + 1);
  shift(id, 0, 0, columnAt(minX));
  shift(id, 1, columns, rowAt(minY));
  shift(id, 2, columns + ROWS, columnAt(maxX) + 1);
  shift(id, 3, 2 * columns + ROWS, rowAt(maxY) + 1);
  if (words <= FEW_WORDS) return;
  for (let column = columnAt(minX), last = columnAt(maxX); column <= last; column++)
    wordsIn[column * groups + (id >> 12)] |= u64(1) << u64(id >> 6);
}

export function leftOf(id: i32): f64 {
  return double(boxes, 4 * id);
}

export function rightOf(id: i32): f64 {
  return double(boxes, 4 * id + 2);
}

/** The highest word, from `word` down, that may have a box between these two; or −1. */
function wordNear(word: i32, minX: f64, maxX: f64): i32 {
  const first = columnAt(least(minX, maxX));
  const last = columnAt(most(minX, maxX));
  for (; word >= 0; word = (word & ~63) - 1) {
    let near: u64 = 0;
    for (let column = first; column <= last; column++) near |= wordsIn[column * groups + (word >> 6)];
    near <<= u64(63 - (word & 63));
    if (near !== 0) return word - i32(clz(near));
  }
  return -1;
}

/** Fills `found` with the ids other than `except` whose boxes overlap this one, highest first. Returns how many. */
export function search(minX: f64, minY: f64, maxX: f64, maxY: f64, except: i32): i32 {
  const startsLeft = columnAt(maxX) * words;
  const startsBelow = (columns + rowAt(maxY)) * words;
  const endsRight = (columns + ROWS + columnAt(minX)) * words;
  const endsAbove = (2 * columns + ROWS + rowAt(minY)) * words;
  const low = f64x2(minX, minY);
  const high = f64x2(maxX, maxY);
  const sets = bits;
  const ids = found;
  let count = 0;
  for (let word = usedWords - 1; word >= 0; word--) {
    if (words > FEW_WORDS) word = wordNear(word, minX, maxX);
    if (word < 0) break;
    let hits = sets[startsLeft + word] & sets[endsRight + word] & sets[startsBelow + word] & sets[endsAbove + word];
    hits &= ~(u64(except >> 6 === word) << u64(except));
    while (hits !== 0) {
      const bit = 63 - clz(hits);
      hits ^= u64(1) << bit;
      const id = (word << 6) + i32(bit);
      const box = boxes + (usize(id) << 5);
      ids[count] = id;
      count += i32(i64x2.all_true(v128.and(f64x2.lt(v128.load(box), high), f64x2.gt(v128.load(box, 16), low))));
    }
  }
  return count;
}
