// For each pair of entries that overlaps or lately did, its loss and its weight.
import { least, most } from '../shared/floats';
import { DECAY, LEAST_GROWTH } from './tuning';

export class Conflict {
  loss: f64 = 0;
  weight: f64 = 1;
  /** `a` is a piece. `b` is a later piece or an obstacle. */
  a: i32 = 0;
  b: i32 = 0;
  /** The quick test has missed an overlap of this pair, so the slow one is asked too. */
  wary: bool = false;
  nextOfA: Conflict | null = null;
  nextOfB: Conflict | null = null;
}

export function nextOf(conflict: Conflict, entry: i32): Conflict | null {
  return entry === conflict.a ? conflict.nextOfA : conflict.nextOfB;
}

/** Keeps sums of weights finite. */
const MOST_WEIGHT: f64 = 1e100;

/** Those from `conflictCount` on are spare. */
export const conflicts: Conflict[] = [];
export let conflictCount = 0;
/** The start of each entry's list. */
export let firstOf = new StaticArray<Conflict | null>(0);

export function createConflicts(capacity: i32): void {
  clearConflicts();
  if (capacity > firstOf.length) firstOf = new StaticArray<Conflict | null>(capacity);
}

function link(conflict: Conflict): void {
  conflict.nextOfA = firstOf[conflict.a];
  conflict.nextOfB = firstOf[conflict.b];
  firstOf[conflict.a] = conflict;
  firstOf[conflict.b] = conflict;
}

export function clearConflicts(): void {
  for (let i = 0; i < conflictCount; i++) {
    firstOf[conflicts[i].a] = null;
    firstOf[conflicts[i].b] = null;
  }
  conflictCount = 0;
}

export function findConflict(a: i32, b: i32): Conflict | null {
  let conflict = firstOf[a];
  while (conflict !== null && conflict.b !== b) conflict = nextOf(conflict, a);
  return conflict;
}

export function conflictOf(a: i32, b: i32): Conflict {
  const known = findConflict(a, b);
  if (known !== null) return known;
  if (conflictCount === conflicts.length) conflicts.push(new Conflict());
  const conflict = conflicts[conflictCount++];
  conflict.a = a;
  conflict.b = b;
  conflict.loss = 0;
  conflict.weight = 1;
  conflict.wary = false;
  link(conflict);
  return conflict;
}

export function overlaps(piece: i32): bool {
  let conflict = firstOf[piece];
  while (conflict !== null && conflict.loss === 0) conflict = nextOf(conflict, piece);
  return conflict !== null;
}

export function totalLoss(): f64 {
  let total: f64 = 0;
  for (let i = 0; i < conflictCount; i++) total += conflicts[i].loss;
  return total;
}

/** Raises the weights of the pairs that overlap, the worst the most. The others fade, and are dropped at 1. */
export function reweigh(heat: f64): void {
  const count = conflictCount;
  let worst: f64 = 0;
  for (let i = 0; i < count; i++) worst = most(worst, conflicts[i].loss);
  clearConflicts();
  for (let i = 0; i < count; i++) {
    const conflict = conflicts[i];
    const growth = 1 + heat * (LEAST_GROWTH + ((1 - LEAST_GROWTH) * conflict.loss) / worst);
    conflict.weight = least(conflict.weight * (conflict.loss > 0 ? growth : DECAY), MOST_WEIGHT);
    if (conflict.weight <= 1) continue;
    conflicts[i] = conflicts[conflictCount];
    conflicts[conflictCount++] = conflict;
    link(conflict);
  }
}
