// Pieces that may overlap, with their conflicts kept up to date as they move.

import { clearIndex, createIndex, found, search, setBox } from '../shared/box-index';
import { most } from '../shared/floats';
import { TOUCH } from '../shared/no-fit-fields';
import { UNPLACED } from '../shared/pose-fields';
import {
  Conflict,
  conflictCount,
  conflictOf,
  conflicts,
  createConflicts,
  findConflict,
  firstOf,
  nextOf,
} from './conflicts';
import { collides, effort, overlapDepth } from './overlap';
import { copy, NO_TYPE, orient, Pose, roomCount, rooms, types } from './pose';

/** The pieces, then what never moves: obstacles and fixed pieces. */
export let entries = new StaticArray<Pose>(0);
export let pieceCount = 0;
export let entryCount = 0;
/** Added to every depth, so that one deep overlap is cheaper than many slight ones. */
export let touchCost: f64 = 0;
/** Boxes grown by these that do not overlap prove the spacing and the margin. */
let pieceReach: f64 = 0;
let obstacleReach: f64 = 0;
/** The area that the pieces on the last sheet may have together. */
export let lastLoad: f64 = Infinity;
/** Counted in overlap look-ups, never in time. */
let work: i64 = 0;

export function createArrangement(pieces: i32, capacity: i32, spacing: f64, margin: f64, costOfTouch: f64): void {
  createIndex(capacity);
  createConflicts(capacity);
  if (capacity > entries.length) {
    entries = new StaticArray<Pose>(capacity);
    for (let i = 0; i < capacity; i++) entries[i] = new Pose(NO_TYPE);
  }
  pieceCount = pieces;
  touchCost = costOfTouch;
  pieceReach = (spacing - TOUCH) / 2;
  obstacleReach = margin;
}

export function definePiece(piece: i32, type: i32): void {
  entries[piece].type = types[type];
  if (types[type].pieceCount++ === 0) types[type].firstPiece = piece;
  const twin = types[type].twin;
  if (twin !== null && twin.pieceCount++ === 0) twin.firstPiece = piece;
}

export function clearObstacles(): void {
  entryCount = pieceCount;
}

export function addObstacle(type: i32, sheet: i32, x: f64, y: f64, rotation: f64, mirrored: bool): void {
  const pose = entries[entryCount++];
  orient(pose, types[type], rotation, mirrored ? -1 : 1);
  pose.sheet = sheet;
  pose.x = rooms[sheet].left + x;
  pose.y = y;
}

export function limitLastLoad(area: f64): void {
  lastLoad = area;
}

/** How many sheets, from the first, the piece may move to. */
export function sheetsOpenTo(piece: i32): i32 {
  const last = roomCount - 1;
  if (lastLoad === Infinity || entries[piece].sheet === last) return roomCount;
  let load = entries[piece].type.area;
  for (let other = 0; other < pieceCount; other++) if (entries[other].sheet === last) load += entries[other].type.area;
  return load > lastLoad ? last : roomCount;
}

export function spend(amount: i32): void {
  work += amount;
}

export function workDone(): f64 {
  return f64(work);
}

/** Fills `found` with the entries that the piece may touch at this pose. */
export function neighbours(piece: i32, pose: Pose): i32 {
  const x = pose.x;
  const y = pose.y;
  const reach = pieceReach;
  return search(x + pose.minX - reach, y + pose.minY - reach, x + pose.maxX + reach, y + pose.maxY + reach, piece);
}

function lossAt(a: i32, b: i32, depth: f64): f64 {
  return (depth + touchCost) * entries[a].type.bulk * entries[b].type.bulk;
}

function enter(entry: i32): void {
  const pose = entries[entry];
  if (pose.sheet === UNPLACED) return;
  const reach = pose.type.isObstacle ? obstacleReach : pieceReach;
  const x = pose.x;
  const y = pose.y;
  setBox(entry, x + pose.minX - reach, y + pose.minY - reach, x + pose.maxX + reach, y + pose.maxY + reach);
}

/** Sets the piece's losses against the entries from `first` on. A pair is always measured the same way round. */
function judge(piece: i32, first: i32): void {
  if (entries[piece].sheet === UNPLACED) return;
  const count = neighbours(piece, entries[piece]);
  spend(count * effort);
  for (let i = 0; i < count && found[i] >= first; i++) {
    const a = min(piece, found[i]);
    const b = max(piece, found[i]);
    const depth = overlapDepth(entries[b], entries[a], Infinity);
    if (depth > TOUCH) conflictOf(a, b).loss = lossAt(a, b, depth);
    else {
      const conflict = findConflict(a, b);
      if (conflict !== null) conflict.loss = conflict.wary && collides(entries[b], entries[a]) ? lossAt(a, b, 0) : 0;
    }
  }
}

/** Works out every loss from the poses. Weights stay. */
export function judgeAll(): void {
  let width: f64 = 0;
  for (let sheet = 0; sheet < roomCount; sheet++) width = most(width, rooms[sheet].maxY);
  clearIndex(rooms[roomCount - 1].maxX, width);
  for (let entry = 0; entry < entryCount; entry++) enter(entry);
  for (let i = 0; i < conflictCount; i++) conflicts[i].loss = 0;
  for (let piece = 0; piece < pieceCount; piece++) judge(piece, piece + 1);
}

export function relocate(piece: i32, to: Pose): void {
  copy(entries[piece], to);
  enter(piece);
  for (let conflict = firstOf[piece]; conflict !== null; conflict = nextOf(conflict as Conflict, piece))
    conflict.loss = 0;
  judge(piece, 0);
}

/** Asks the slow test about every pair, and records what the quick one missed. Returns whether all is clear. */
export function audit(): bool {
  let clear = true;
  for (let piece = 0; piece < pieceCount; piece++) {
    if (entries[piece].sheet === UNPLACED) continue;
    const count = neighbours(piece, entries[piece]);
    for (let i = 0; i < count && found[i] > piece; i++) {
      spend(effort * effort);
      if (!collides(entries[found[i]], entries[piece])) continue;
      const conflict = conflictOf(piece, found[i]);
      conflict.wary = true;
      conflict.loss = lossAt(piece, found[i], 0);
      clear = false;
    }
  }
  return clear;
}
