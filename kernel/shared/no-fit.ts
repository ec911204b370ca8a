// Questions to a no-fit polygon. no-fit-fields.ts describes its layout.

import { double, least, nearestWhole } from './floats';
import { CELL_END, CELL_PLANES, EDGES_AT, FIRST_CELL, PLANE_SIZE, TOUCH } from './no-fit-fields';

/** Below this closing rate an exit is aimed just inside a plane, since rounding would throw it far off. */
const GRAZING: f64 = 0.25;

/** The address of the double whose number stands at `address`. */
export function linkAt(noFit: usize, address: usize): usize {
  return noFit + (usize(nearestWhole(load<f64>(address))) << 3);
}

/**
 * How far (x, y) must go along the unit vector (ux, uy) to leave a cell that holds it: 0 if it is free,
 * and infinite if the cell holds it all the way to `limit`.
 */
export function exitDistance(noFit: usize, x: f64, y: f64, ux: f64, uy: f64, limit: f64): f64 {
  const edges = linkAt(noFit, noFit + 8 * EDGES_AT);
  const point = f64x2(x, y);
  for (let cell = noFit + 8 * FIRST_CELL, end = cell; cell < edges; cell = end) {
    end = linkAt(noFit, cell + 8 * CELL_END);
    if (!i64x2.all_true(v128.and(f64x2.lt(v128.load(cell), point), f64x2.gt(v128.load(cell, 16), point)))) continue;
    let exit: f64 = Infinity;
    let plane = cell + 8 * CELL_PLANES;
    for (; plane < end; plane += 8 * PLANE_SIZE) {
      const nx = double(plane, 0);
      const ny = double(plane, 1);
      const depth = nx * x + ny * y + double(plane, 2);
      const rate = -nx * ux - ny * uy;
      if (least(depth, depth - rate * limit) > TOUCH) continue;
      if (depth <= TOUCH) break;
      exit = least(exit, (rate > GRAZING ? depth : depth - 0.5 * TOUCH) / rate);
    }
    if (plane >= end) return exit;
  }
  return 0;
}

export function noFitContains(noFit: usize, x: f64, y: f64): bool {
  return exitDistance(noFit, x, y, 0, 0, 0) > 0;
}
