// What each shape knows of the layout so far: the entries that may still hold its place, and their unwalked edges.
import { leftOf, rightOf } from '../shared/box-index';
import { most, setDouble } from '../shared/floats';
import { reserve, store, storeUsed, truncateStore } from './blocks';
import { collisionBoxes, entries, entryCount, WALL } from './entries';

/** The host's stream of numbers, through which a placement is broken off and taken up again. */
declare function write(value: f64): void;
declare function read(): f64;

/** An entry that may still hold the shape's place. */
export class Source {
  /** None of its live edges is further left. */
  left: f64 = 0;
  owner: i32 = 0;
  /** Its block in the store; `UNREAD` until it is first needed. */
  start: usize = 0;
  end: usize = 0;
  next: Source | null = null;
}

class Frontier {
  /** Only its `next` is used. */
  head: Source = new Source();
  last: Source | null = null;
  entriesSeen: i32 = 0;
  /** Nothing left of here is free. */
  leftmost: f64 = -Infinity;
}

export const UNREAD: usize = usize.MAX_VALUE;

const END: f64 = -1;

let frontiers = new StaticArray<Frontier | null>(0);
let spareSources: Source | null = null;

export function createFrontiers(shapes: i32): void {
  frontiers = new StaticArray<Frontier | null>(shapes);
}

export function release(source: Source): void {
  source.next = spareSources;
  spareSources = source;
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

export function forgetAll(): void {
  truncateStore(0);
  for (let shape = 0; shape < frontiers.length; shape++) forget(shape);
}

function frontierOf(shape: i32): Frontier {
  let frontier = frontiers[shape];
  if (frontier === null) frontier = new Frontier();
  frontiers[shape] = frontier;
  return frontier;
}

function append(frontier: Frontier, owner: i32, left: f64): Source {
  let source = spareSources;
  if (source === null) source = new Source();
  spareSources = source.next;
  source.left = left;
  source.owner = owner;
  source.start = UNREAD;
  source.next = null;
  const last = frontier.last;
  if (last === null) frontier.head.next = source;
  else last.next = source;
  frontier.last = source;
  return source;
}

export function catchUp(shape: i32, from: f64): Frontier {
  const frontier = frontierOf(shape);
  frontier.leftmost = most(frontier.leftmost, from);
  const box = collisionBoxes[shape];
  for (let owner = frontier.entriesSeen; owner < entryCount; owner++) {
    const isWall = entries[owner].shape === WALL;
    if ((isWall ? entries[owner].x : rightOf(owner)) - box.minX < frontier.leftmost) continue;
    append(frontier, owner, (isWall ? entries[owner].x : leftOf(owner)) - box.maxX);
  }
  frontier.entriesSeen = entryCount;
  return frontier;
}

/** Walking the edges again from their starts would round differently, and so give another layout. */
export function writeFrontiers(): void {
  for (let shape = 0; shape < frontiers.length; shape++) {
    const frontier = frontiers[shape];
    if (frontier === null || frontier.entriesSeen === 0) continue;
    write(shape);
    write(frontier.entriesSeen);
    write(frontier.leftmost);
    let next = frontier.head.next;
    while (next !== null) {
      const source = next as Source;
      next = source.next;
      write(source.owner);
      write(source.left);
      write(source.start === UNREAD ? END : f64(source.end - source.start));
      for (let at = source.start; at < source.end; at += 8) write(load<f64>(store + at));
    }
    write(END);
  }
  write(END);
}

export function readFrontiers(): void {
  for (let shape = i32(read()); shape >= 0 && shape < frontiers.length; shape = i32(read())) {
    const frontier = frontierOf(shape);
    frontier.entriesSeen = max(i32(read()), 0);
    frontier.leftmost = read();
    for (let owner = i32(read()); owner >= 0 && owner < entryCount; owner = i32(read())) {
      const source = append(frontier, owner, read());
      const bytes = i32(read());
      if (bytes < 0) continue;
      reserve(bytes);
      source.start = storeUsed;
      source.end = storeUsed + bytes;
      for (let at = 0; at < bytes >> 3; at++) setDouble(store + storeUsed, at, read());
      truncateStore(source.end);
    }
  }
}
