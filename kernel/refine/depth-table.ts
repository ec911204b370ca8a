// Look-up tables of how deep a point lies in a region, and which way leads out.
//
// A table is a grid whose cells are worked out when first asked. A cell is free, or holds one plane,
// or holds the pieces of boundary that cross it. So depth is exact near the boundary, and close inside.

import { clamp, double, least, most, nearestWhole, setDouble } from '../shared/floats';
import { BOX_AT, TOUCH } from '../shared/no-fit-fields';
import { contains, distanceToBoundary, EDGE_BYTES, firstEdge, regionEnd, towardX, towardY } from './region';
import { TABLE_SIDE } from './tuning';

/** Its cells follow it in memory, with a ring of free ones around those that cover the region's box. */
@unmanaged
export class Table {
  /** The middle of the first cell. */
  x: f64 = 0;
  y: f64 = 0;
  perX: f64 = 0;
  perY: f64 = 0;
  region: usize = 0;
}

// A cell is the address of a plane nx, ny, c; or `UNKNOWN`; or the address of a list plus `LIST`.
const UNKNOWN: usize = 1;
const LIST: usize = 1;
const FREE_PLANE = memory.data<f64>([0, 0, 0]);

/** A list is its end, then pieces: a plane, the span along it, and a bias that is 1 except for a slit. */
const PIECE_BYTES: usize = 48;
/** Of two pieces that meet at the nearest corner, the one faced more squarely knows the side. */
const PAST_END_BIAS: f64 = 1.01;
/** A slit's mouth is also a corner of the ordinary boundary, which must win there. */
const SLIT_BIAS: f64 = 1.03;
const CHUNK_BYTES: usize = 1 << 18;

/** After `depthIn`: the unit vector that leads further in. */
export let inwardX: f64 = 0;
export let inwardY: f64 = 0;

// Planes and lists are cut from chunks, since an allocation of their own would double their size.
let chunk: usize = 0;
let chunkEnd: usize = 0;

export function createTable(region: usize): Table {
  const side = TABLE_SIDE + 2;
  const table = changetype<Table>(heap.alloc(offsetof<Table>() + 4 * side * side));
  const box = region + 8 * BOX_AT;
  table.region = region;
  table.perX = f64(TABLE_SIDE) / (double(box, 2) - double(box, 0));
  table.perY = f64(TABLE_SIDE) / (double(box, 3) - double(box, 1));
  table.x = double(box, 0) - 0.5 / table.perX;
  table.y = double(box, 1) - 0.5 / table.perY;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const isRim = row === 0 || column === 0 || row === side - 1 || column === side - 1;
      store<usize>(cellAt(table, column, row), isRim ? FREE_PLANE : UNKNOWN);
    }
  }
  return table;
}

function cellAt(table: Table, column: i32, row: i32): usize {
  return changetype<usize>(table) + offsetof<Table>() + (usize(row * (TABLE_SIDE + 2) + column) << 2);
}

/** At most 0 outside the region. */
export function depthIn(table: Table, x: f64, y: f64): f64 {
  const column = nearestWhole(clamp((x - table.x) * table.perX, 0, TABLE_SIDE + 1));
  const row = nearestWhole(clamp((y - table.y) * table.perY, 0, TABLE_SIDE + 1));
  const cell = load<usize>(cellAt(table, column, row));
  if (cell & LIST) {
    if (cell !== UNKNOWN) return depthInList(cell - LIST, x, y);
    return fillAndAsk(table, column, row, x, y);
  }
  inwardX = double(cell, 0);
  inwardY = double(cell, 1);
  return double(cell, 0) * x + double(cell, 1) * y + double(cell, 2);
}

function depthInList(list: usize, x: f64, y: f64): f64 {
  let lowest: f64 = Infinity;
  let nearest: usize = 0;
  for (let piece = list + 8, end = load<usize>(list); piece < end; piece += PIECE_BYTES) {
    const across = double(piece, 0) * x + double(piece, 1) * y + double(piece, 2);
    const along = double(piece, 1) * x - double(piece, 0) * y;
    const past = along - clamp(along, double(piece, 3), double(piece, 4));
    const remoteness = (across * across + PAST_END_BIAS * past * past) * double(piece, 5);
    nearest = select<usize>(piece, nearest, remoteness < lowest);
    lowest = least(lowest, remoteness);
  }
  const nx = double(nearest, 0);
  const ny = double(nearest, 1);
  const across = nx * x + ny * y + double(nearest, 2);
  inwardX = nx;
  inwardY = ny;
  if (double(nearest, 5) === 1) return across;
  // Both sides of a slit are inside.
  const past = ny * x - nx * y - clamp(ny * x - nx * y, double(nearest, 3), double(nearest, 4));
  const distance = Math.sqrt(across * across + past * past);
  inwardX = (nx * across + ny * past) / distance;
  inwardY = (ny * across - nx * past) / distance;
  return distance;
}

function writePlane(plane: usize, nx: f64, ny: f64, c: f64): void {
  setDouble(plane, 0, nx);
  setDouble(plane, 1, ny);
  setDouble(plane, 2, c);
}

/** Writes the region's edges, cut to the cell: the way from a point in it to the nearest piece crosses no edge. */
function writePieces(region: usize, x: f64, y: f64, halfX: f64, halfY: f64, first: usize): usize {
  let piece = first;
  for (let edge = firstEdge(region), end = regionEnd(region); edge < end; edge += EDGE_BYTES) {
    const startX = double(edge, 0);
    const startY = double(edge, 1);
    const ux = double(edge, 2);
    const uy = double(edge, 3);
    const length = double(edge, 4);
    if (Math.abs(ux * (y - startY) - uy * (x - startX)) > Math.abs(uy) * halfX + Math.abs(ux) * halfY) continue;
    let from: f64 = 0;
    let to = length;
    if (ux !== 0) {
      from = most(from, (x - startX) / ux - halfX / Math.abs(ux));
      to = least(to, (x - startX) / ux + halfX / Math.abs(ux));
    }
    if (uy !== 0) {
      from = most(from, (y - startY) / uy - halfY / Math.abs(uy));
      to = least(to, (y - startY) / uy + halfY / Math.abs(uy));
    }
    if (from > to) continue;
    const middle = (from + to) / 2;
    const isSlit = contains(region, startX + middle * ux + 4 * TOUCH * uy, startY + middle * uy - 4 * TOUCH * ux);
    if (!isSlit && length < 4 * TOUCH) continue;
    writePlane(piece, -uy, ux, uy * startX - ux * startY);
    setDouble(piece, 3, ux * startX + uy * startY + from);
    setDouble(piece, 4, ux * startX + uy * startY + to);
    setDouble(piece, 5, isSlit ? SLIT_BIAS : 1);
    piece += PIECE_BYTES;
  }
  return piece;
}

function workOutCell(region: usize, x: f64, y: f64, halfX: f64, halfY: f64): usize {
  const largest: usize = 8 + ((regionEnd(region) - firstEdge(region)) / EDGE_BYTES + 1) * PIECE_BYTES;
  if (chunk + largest > chunkEnd) {
    chunk = heap.alloc(CHUNK_BYTES + largest);
    chunkEnd = chunk + CHUNK_BYTES + largest;
  }
  const list = chunk;
  const first = list + 8;
  const end = writePieces(region, x, y, halfX, halfY, first);
  if (end > first + PIECE_BYTES || (end > first && double(first, 5) !== 1)) {
    store<usize>(list, end);
    chunk = end;
    return list + LIST;
  }
  if (end > first) writePlane(list, double(first, 0), double(first, 1), double(first, 2));
  else if (contains(region, x, y)) {
    // The depth as seen from the middle, raised if it would not stay positive across the cell.
    const distance = distanceToBoundary(region, x, y);
    const nx = -towardX / distance;
    const ny = -towardY / distance;
    writePlane(list, nx, ny, most(distance, Math.abs(nx) * halfX + Math.abs(ny) * halfY + TOUCH) - nx * x - ny * y);
  } else return FREE_PLANE;
  chunk += 24;
  return list;
}

function fillAndAsk(table: Table, column: i32, row: i32, x: f64, y: f64): f64 {
  const middleX = table.x + f64(column) / table.perX;
  const middleY = table.y + f64(row) / table.perY;
  const cell = workOutCell(table.region, middleX, middleY, 0.5 / table.perX + TOUCH, 0.5 / table.perY + TOUCH);
  store<usize>(cellAt(table, column, row), cell);
  return depthIn(table, x, y);
}
