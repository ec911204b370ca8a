// Exact leftmost-lowest placement, by walking the edges of no-fit polygons.
//
// The leftmost free point of a shape lies on a sheet's left side or on a no-fit edge that faces right.
// For each shape we keep what is left of those edges. Pieces are only ever added, so a stretch that was
// once covered stays covered, and is never walked again.

import { leftOf, rightOf } from '../shared/box-index';
import { double, least, most } from '../shared/floats';
import { TOUCH } from '../shared/no-fit-fields';
import { collectEdges, EDGE_BYTES, store, storeUsed, truncateStore, writeEdge } from './blocks';
import { clearEntries, collisionBoxes, coveredFor, createShapes, entries, entryCount, WALL } from './entries';

export { forgetPairs } from '../shared/pairs';
export { add, defineCollision, defineOutline, openSheet, reserve } from './entries';

/** An entry that may still hold the shape's place. */
class Source {
  /** None of its live edges is further left. */
  left: f64 = 0;
  owner: i32 = 0;
  /** Its block in the store; `UNREAD` until it is first needed. */
  start: usize = 0;
  end: usize = 0;
  next: Source | null = null;
}

/** What one shape knows of the layout so far. */
class Frontier {
  /** Only its `next` is used. */
  head: Source = new Source();
  last: Source | null = null;
  entriesSeen: i32 = 0;
  /** Nothing left of here is free. */
  leftmost: f64 = -Infinity;
}

const UNREAD: usize = usize.MAX_VALUE;

let frontiers = new StaticArray<Frontier | null>(0);
let spareSources: Source | null = null;
let bestX: f64 = 0;
let bestY: f64 = 0;
let bestOwner = 0;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function create(shapes: i32): void {
  createShapes(shapes);
  frontiers = new StaticArray<Frontier | null>(shapes);
}

/** Frees what is known for a shape that will not be asked for again. */
export function forget(shape: i32): void {
  const frontier = frontiers[shape];
  if (frontier === null) return;
  const last = frontier.last;
  if (last !== null && last !== frontier.head) {
    last.next = spareSources;
    spareSources = frontier.head.next;
  }
  frontier.head.next = null;
  frontier.last = null;
  frontier.entriesSeen = 0;
  frontier.leftmost = -Infinity;
}

/** The extent only tunes the index. */
export function clear(length: f64, width: f64): void {
  clearEntries(length, width);
  truncateStore(0);
  for (let shape = 0; shape < frontiers.length; shape++) forget(shape);
}

function catchUp(shape: i32, from: f64): Frontier {
  let frontier = frontiers[shape];
  if (frontier === null) frontier = new Frontier();
  frontiers[shape] = frontier;
  frontier.leftmost = most(frontier.leftmost, from);
  const box = collisionBoxes[shape];
  let last = frontier.last;
  if (last === null) last = frontier.head;
  for (let owner = frontier.entriesSeen; owner < entryCount; owner++) {
    const isWall = entries[owner].shape === WALL;
    if ((isWall ? entries[owner].x : rightOf(owner)) - box.minX < frontier.leftmost) continue;
    let source = spareSources;
    if (source === null) source = new Source();
    spareSources = source.next;
    source.left = (isWall ? entries[owner].x : leftOf(owner)) - box.maxX;
    source.owner = owner;
    source.start = UNREAD;
    source.next = null;
    last.next = source;
    last = source;
  }
  frontier.entriesSeen = entryCount;
  return frontier;
}

/** Walks each edge to its first free point, or past the best point so far, and drops those that are used up. */
function walk(source: Source, shape: i32): void {
  const end = store + source.end;
  let kept = store + source.start;
  source.left = Infinity;
  for (let edge = kept; edge < end; edge += EDGE_BYTES) {
    let x = double(edge, 0);
    let y = double(edge, 1);
    const ux = double(edge, 2);
    const uy = double(edge, 3);
    let remaining = double(edge, 4);
    while (x < bestX - TOUCH || (x <= bestX + TOUCH && y < bestY)) {
      const covered = coveredFor(shape, source.owner, x, y, ux, uy, remaining);
      if (covered === Infinity) {
        remaining = -1;
        break;
      }
      if (covered === 0) {
        bestX = x;
        bestY = y;
        bestOwner = source.owner;
      }
      const step = least(covered, remaining);
      x += step * ux;
      y += step * uy;
      remaining -= step;
    }
    if (remaining < 0) continue;
    writeEdge(kept, x, y, ux, uy, remaining);
    kept += EDGE_BYTES;
    source.left = least(source.left, x);
  }
  source.end = kept - store;
}

/** Looks for the leftmost free position, the lowest among ties, on edges that reach `from`. Returns its sheet, or −1. */
export function find(shape: i32, from: f64): i32 {
  const frontier = catchUp(shape, from);
  bestX = Infinity;
  bestY = Infinity;
  let previous = frontier.head;
  for (let source = previous.next; source !== null; source = previous.next) {
    if (source.left <= bestX + TOUCH) {
      if (source.start === UNREAD) {
        source.start = storeUsed;
        collectEdges(source.owner, shape, frontier.leftmost);
        source.end = storeUsed;
        walk(source, shape);
        truncateStore(source.end);
      } else walk(source, shape);
    }
    if (source.left < Infinity) previous = source;
    else {
      previous.next = source.next;
      source.next = spareSources;
      spareSources = source;
    }
  }
  frontier.last = previous;
  if (bestX === Infinity) return -1;
  frontier.leftmost = bestX - 2 * TOUCH;
  return entries[bestOwner].sheet;
}

export function isFree(shape: i32, x: f64, y: f64): bool {
  return coveredFor(shape, -1, x, y, 0, 0, 0) === 0;
}

export function foundX(): f64 {
  return bestX;
}

export function foundY(): f64 {
  return bestY;
}
