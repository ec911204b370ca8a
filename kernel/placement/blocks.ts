// Blocks of edges. A block holds what is still unwalked of one entry's no-fit edges for one shape.

import { double, least, most, setDouble } from '../shared/floats';
import { linkAt } from '../shared/no-fit';
import { EDGE_SIZE, EDGES_AT, LENGTH_AT, TOUCH } from '../shared/no-fit-fields';
import { addressOf, cosOf, pairOf, sinOf } from '../shared/pairs';
import { entries, outlineBoxes, rooms, WALL } from './entries';

export const EDGE_BYTES: usize = 8 * EDGE_SIZE;

let capacity: usize = 1 << 16;
/** All blocks lie here. It may move as it grows, so blocks are known by their offsets. */
export let store = heap.alloc(capacity);
export let storeUsed: usize = 0;

export function truncateStore(used: usize): void {
  storeUsed = used;
}

export function reserve(bytes: usize): void {
  if (storeUsed + bytes <= capacity) return;
  capacity = 2 * (storeUsed + bytes);
  store = heap.realloc(store, capacity);
}

export function writeEdge(edge: usize, x: f64, y: f64, ux: f64, uy: f64, length: f64): void {
  setDouble(edge, 0, x);
  setDouble(edge, 1, y);
  setDouble(edge, 2, ux);
  setDouble(edge, 3, uy);
  setDouble(edge, 4, length);
}

function keep(x: f64, y: f64, ux: f64, uy: f64, length: f64): void {
  writeEdge(store + storeUsed, x, y, ux, uy, length);
  storeUsed += EDGE_BYTES;
}

/** Appends the entry's right-facing edges that reach `leftmost`, cut to where the shape stays on the sheet. */
export function collectEdges(owner: i32, shape: i32, leftmost: f64): void {
  const entry = entries[owner];
  const room = rooms[entry.sheet];
  const box = outlineBoxes[shape];
  const lowX = room.minX - box.minX;
  const lowY = room.minY - box.minY;
  if (room.maxX - box.maxX < lowX - TOUCH || room.maxY - box.maxY < lowY - TOUCH) return;
  const highX = most(lowX, room.maxX - box.maxX);
  const highY = most(lowY, room.maxY - box.maxY);
  if (entry.shape === WALL) {
    reserve(EDGE_BYTES);
    keep(lowX, lowY, 0, 1, highY - lowY);
    return;
  }
  const pair = pairOf(entry.shape, shape);
  const noFit = addressOf(pair);
  const cos = cosOf(pair);
  const sin = sinOf(pair);
  const first = linkAt(noFit, noFit + 8 * EDGES_AT);
  const end = linkAt(noFit, noFit + 8 * LENGTH_AT);
  reserve(end - first);
  for (let edge = first; edge < end; edge += EDGE_BYTES) {
    let uy = double(edge, 2) * sin + double(edge, 3) * cos;
    if (uy <= 1e-12) continue;
    let ux = double(edge, 2) * cos - double(edge, 3) * sin;
    let x = double(edge, 0) * cos - double(edge, 1) * sin + entry.x;
    let y = double(edge, 0) * sin + double(edge, 1) * cos + entry.y;
    const length = double(edge, 4);
    if (y > highY + TOUCH || y + uy * length < lowY - TOUCH) continue;
    let from = most(0, least((lowY - y) / uy, length));
    let to = least(length, most((highY - y) / uy, 0));
    // Walks run rightward, or upward on an edge that is upright within the tolerance.
    const start = ux * length < -TOUCH ? to : from;
    x += ux * start;
    y += uy * start;
    to = most(to - from, 0);
    if (ux * length < -TOUCH) {
      ux = -ux;
      uy = -uy;
    }
    const right = x + ux * to;
    if (right < most(leftmost, lowX - TOUCH) || x > highX + TOUCH) continue;
    from = x < lowX - TOUCH ? least((lowX - x) / ux, to) : 0;
    if (right > highX + TOUCH) to = (highX - x) / ux;
    keep(x + from * ux, y + from * uy, ux, uy, most(to - from, 0));
  }
}
