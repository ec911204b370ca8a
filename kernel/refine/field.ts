// What one part needs to be probed by others, and to probe them: a grid of signed depths, inner circles,
// and points along its boundary under a tree of circles.

import { double, least, most, setDouble } from '../shared/floats';
import { BOX_AT } from '../shared/no-fit-fields';
import { createTable, Table } from './depth-table';
import { contains, distanceToBoundary, EDGE_BYTES, firstEdge, regionEnd, towardX, towardY } from './region';

/** Four circles side by side, for SIMD: their x, their y, their radii, and what each stands for. */
export const QUAD_BYTES = 64;
export const QUAD_Y = 16;
export const QUAD_RADIUS = 32;
/** The address of the quad below a circle; or, plus `LEAF`, of a boundary point as two doubles. */
export const QUAD_CHILD = 48;
export const LEAF: usize = 1;
export const POLE_QUADS = 2;

const GRID_CELLS: f64 = 1600;
/** As shares of the part's diagonal: the grid's rim, and the greatest distance between boundary points. */
const RIM: f64 = 0.12;
const POINT_SPACING: f64 = 0.1;

export class Field {
  /** The middle of the grid's first cell. */
  x: f32 = 0;
  y: f32 = 0;
  side: f32 = 0;
  columns: i32 = 0;
  rows: i32 = 0;
  /** The most by which a depth in a cell differs from its middle's. */
  error: f32 = 0;
  /** At the middle of each cell, positive inside. */
  depths: StaticArray<f32> = new StaticArray<f32>(0);
  /** For each cell, the unit vector that leads further in. */
  inward: StaticArray<f32> = new StaticArray<f32>(0);
  poles: usize = 0;
  tree: usize = 0;

  constructor(
    public table: Table,
    /** Each convex part is its number of points and then their x and y. A count of 0 ends the list. */
    public parts: usize,
  ) {}
}

function setCircle(quad: usize, lane: i32, x: f64, y: f64, radius: f64, child: usize): void {
  const at = quad + 4 * lane;
  store<f32>(at, f32(x));
  store<f32>(at, f32(y), QUAD_Y);
  store<f32>(at, f32(radius), QUAD_RADIUS);
  store<usize>(at, child, QUAD_CHILD);
}

/** A circle with a radius of −∞ never reaches anything. */
function emptyQuads(count: i32): usize {
  const quads = heap.alloc(count * QUAD_BYTES);
  for (let i = 0; i < 4 * count; i++) setCircle(quads + (i >> 2) * QUAD_BYTES, i & 3, 0, 0, -Infinity, 0);
  return quads;
}

function fillGrid(field: Field, region: usize, diagonal: f64): void {
  const box = region + 8 * BOX_AT;
  const length = double(box, 2) - double(box, 0) + 2 * RIM * diagonal;
  const height = double(box, 3) - double(box, 1) + 2 * RIM * diagonal;
  field.side = f32(Math.sqrt((length * height) / GRID_CELLS));
  field.x = f32(double(box, 0) - RIM * diagonal);
  field.y = f32(double(box, 1) - RIM * diagonal);
  field.columns = i32(length / field.side) + 2;
  field.rows = i32(height / field.side) + 2;
  field.error = 0.71 * field.side;
  field.depths = new StaticArray<f32>(field.columns * field.rows);
  field.inward = new StaticArray<f32>(2 * field.depths.length);
  for (let cell = 0; cell < field.depths.length; cell++) {
    const x = middleX(field, cell);
    const y = middleY(field, cell);
    const depth = most(distanceToBoundary(region, x, y), 1e-9) * (contains(region, x, y) ? 1 : -1);
    field.depths[cell] = f32(depth);
    field.inward[2 * cell] = f32(-towardX / depth);
    field.inward[2 * cell + 1] = f32(-towardY / depth);
  }
}

function middleX(field: Field, cell: i32): f64 {
  return f64(field.x) + f64(cell % field.columns) * field.side;
}

function middleY(field: Field, cell: i32): f64 {
  return f64(field.y) + f64(cell / field.columns) * field.side;
}

/** Each pole stands where the part has the most room outside the earlier ones. */
function fillPoles(field: Field): void {
  const room = field.depths.slice<StaticArray<f32>>();
  field.poles = emptyQuads(POLE_QUADS);
  for (let pole = 0; pole < 4 * POLE_QUADS; pole++) {
    let widest = 0;
    for (let cell = 1; cell < room.length; cell++) if (room[cell] > room[widest]) widest = cell;
    if (room[widest] <= 0) return;
    const x = middleX(field, widest);
    const y = middleY(field, widest);
    const radius = field.depths[widest];
    setCircle(field.poles + (pole >> 2) * QUAD_BYTES, pole & 3, x, y, radius, 0);
    for (let cell = 0; cell < room.length; cell++) {
      if (room[cell] > 0)
        room[cell] = min(room[cell], f32(Math.hypot(middleX(field, cell) - x, middleY(field, cell) - y)) - radius);
    }
  }
}

function buildTree(points: usize, count: i32): usize {
  const quad = emptyQuads(1);
  let each = 1;
  while (4 * each < count) each *= 4;
  // Above the leaves, the lanes share the points evenly, in whole quads.
  if (each > 4) each = ((count + 15) >> 4) << 2;
  for (let start = 0; start < count; start += each) {
    const branch = points + 16 * start;
    const size = min(each, count - start);
    let minX: f64 = Infinity;
    let minY: f64 = Infinity;
    let maxX: f64 = -Infinity;
    let maxY: f64 = -Infinity;
    for (let i = 0; i < size; i++) {
      minX = least(minX, double(branch, 2 * i));
      maxX = most(maxX, double(branch, 2 * i));
      minY = least(minY, double(branch, 2 * i + 1));
      maxY = most(maxY, double(branch, 2 * i + 1));
    }
    const x = (minX + maxX) / 2;
    const y = (minY + maxY) / 2;
    let radius: f64 = 0;
    for (let i = 0; i < size; i++)
      radius = most(radius, Math.hypot(double(branch, 2 * i) - x, double(branch, 2 * i + 1) - y));
    setCircle(quad, start / each, x, y, radius, size === 1 ? branch + LEAF : buildTree(branch, size));
  }
  return quad;
}

function fillTree(field: Field, region: usize, spacing: f64): void {
  let count = 0;
  for (let edge = firstEdge(region); edge < regionEnd(region); edge += EDGE_BYTES)
    count += i32(Math.ceil(double(edge, 4) / spacing));
  const points = heap.alloc(16 * count);
  let at = 0;
  for (let edge = firstEdge(region); edge < regionEnd(region); edge += EDGE_BYTES) {
    const steps = Math.ceil(double(edge, 4) / spacing);
    for (let step: f64 = 0; step < steps; step++) {
      setDouble(points, at++, double(edge, 0) + (double(edge, 2) * double(edge, 4) * step) / steps);
      setDouble(points, at++, double(edge, 1) + (double(edge, 3) * double(edge, 4) * step) / steps);
    }
  }
  field.tree = buildTree(points, count);
}

export function createField(region: usize, parts: usize): Field {
  const field = new Field(createTable(region), parts);
  const box = region + 8 * BOX_AT;
  const diagonal = Math.hypot(double(box, 2) - double(box, 0), double(box, 3) - double(box, 1));
  fillGrid(field, region, diagonal);
  fillPoles(field);
  fillTree(field, region, POINT_SPACING * diagonal);
  return field;
}
