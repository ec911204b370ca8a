// What lies on the sheets so far: walls, obstacles and pieces, in the order they were added.
// Sheets lie side by side, and x runs across them all.

import { clearIndex, createIndex, found, search, setBox } from '../shared/box-index';
import { exitDistance } from '../shared/no-fit';
import { TOUCH } from '../shared/no-fit-fields';
import { addressOf, cosOf, createPairs, pairOf, sinOf } from '../shared/pairs';

/** The shape of the entry that stands for a sheet's left side. */
export const WALL = -1;

export class Box {
  constructor(
    public minX: f64,
    public minY: f64,
    public maxX: f64,
    public maxY: f64,
  ) {}
}

export class Entry {
  x: f64 = 0;
  y: f64 = 0;
  shape: i32 = 0;
  sheet: i32 = 0;
}

/** For each shape, the box of its true outline and the box of all that can collide. */
export let outlineBoxes = new StaticArray<Box>(0);
export let collisionBoxes = new StaticArray<Box>(0);
/** For each sheet, where true outlines may lie. */
export let rooms = new StaticArray<Box>(0);
export let entries = new StaticArray<Entry>(0);
export let entryCount = 0;
let sheetCount = 0;

export function createShapes(shapes: i32): void {
  createPairs(shapes);
  outlineBoxes = new StaticArray<Box>(shapes);
  collisionBoxes = new StaticArray<Box>(shapes);
}

/** `capacity` counts pieces, obstacles and sheets. */
export function reserve(capacity: i32): void {
  createIndex(capacity);
  if (capacity <= entries.length) return;
  rooms = new StaticArray<Box>(capacity);
  entries = new StaticArray<Entry>(capacity);
  for (let i = 0; i < capacity; i++) {
    entries[i] = new Entry();
    rooms[i] = new Box(0, 0, 0, 0);
  }
}

export function defineOutline(shape: i32, minX: f64, minY: f64, maxX: f64, maxY: f64): void {
  outlineBoxes[shape] = new Box(minX, minY, maxX, maxY);
}

export function defineCollision(shape: i32, minX: f64, minY: f64, maxX: f64, maxY: f64): void {
  collisionBoxes[shape] = new Box(minX, minY, maxX, maxY);
}

export function clearEntries(length: f64, width: f64): void {
  entryCount = 0;
  sheetCount = 0;
  clearIndex(length, width);
}

export function openSheet(minX: f64, minY: f64, maxX: f64, maxY: f64): void {
  const room = rooms[sheetCount];
  room.minX = minX;
  room.minY = minY;
  room.maxX = maxX;
  room.maxY = maxY;
  add(WALL, sheetCount++, minX, minY);
}

export function add(shape: i32, sheet: i32, x: f64, y: f64): void {
  const entry = entries[entryCount];
  entry.shape = shape;
  entry.sheet = sheet;
  entry.x = x;
  entry.y = y;
  if (shape !== WALL) {
    const box = collisionBoxes[shape];
    setBox(entryCount, x + box.minX, y + box.minY, x + box.maxX, y + box.maxY);
  }
  entryCount++;
}

/** How far from (x, y) along (ux, uy) some entry other than `owner` is in the shape's way; 0 if none is. */
export function coveredFor(shape: i32, owner: i32, x: f64, y: f64, ux: f64, uy: f64, limit: f64): f64 {
  const box = collisionBoxes[shape];
  const count = search(x + box.minX + TOUCH, y + box.minY + TOUCH, x + box.maxX - TOUCH, y + box.maxY - TOUCH, owner);
  for (let i = 0; i < count; i++) {
    const entry = entries[found[i]];
    const pair = pairOf(entry.shape, shape);
    const cos = cosOf(pair);
    const sin = sinOf(pair);
    const dx = x - entry.x;
    const dy = y - entry.y;
    const covered = exitDistance(
      addressOf(pair),
      dx * cos + dy * sin,
      dy * cos - dx * sin,
      ux * cos + uy * sin,
      uy * cos - ux * sin,
      limit,
    );
    if (covered > 0) return covered;
  }
  return 0;
}
