// The layout of a no-fit polygon in one flat array, and the questions it answers.
//
// The region is the union of the *interiors* of convex cells, so an exact slot stays a free slit and
// an exact hole a free point. Its boundary is kept beside the cells as loose edges, some of length 0.
//
//   [edgesAt] [cell: box, end, planes…]… [edge]…

/** Grid steps by which outlines may reach into each other: it absorbs the rounding of their vertices. */
export const TOUCH = 2;

export type NoFit = Float64Array;

export const EDGES_AT = 0;
export const FIRST_CELL = 1;

/** A cell starts with minX, minY, maxX, maxY and the index of its end. */
export const CELL_END = 4;
export const CELL_PLANES = 5;
/** A plane is nx, ny, c: the depth of a point inside it is nx·x + ny·y + c. */
export const PLANE_SIZE = 3;

/** An edge is x, y, ux, uy, length, with the no-fit region to its left. */
export const EDGE_SIZE = 5;

/** Below this closing rate an exit is aimed just inside a plane, since rounding would throw it far off. */
const GRAZING = 0.25;

/** How far (x, y) must go along the unit vector (ux, uy) to leave a cell that holds it; 0 if it is free. */
export function exitDistance(noFit: NoFit, x: number, y: number, ux: number, uy: number): number {
  const edgesAt = noFit[EDGES_AT] | 0;
  for (let cell = FIRST_CELL, end = 0; cell < edgesAt; cell = end) {
    end = noFit[cell + CELL_END] | 0;
    if (x <= noFit[cell] || y <= noFit[cell + 1] || x >= noFit[cell + 2] || y >= noFit[cell + 3]) continue;
    let exit = Infinity;
    let plane = cell + CELL_PLANES;
    for (; plane < end; plane += PLANE_SIZE) {
      const nx = noFit[plane];
      const ny = noFit[plane + 1];
      const depth = nx * x + ny * y + noFit[plane + 2];
      if (depth <= TOUCH) break;
      const rate = -nx * ux - ny * uy;
      const gap = rate > GRAZING ? depth : depth - TOUCH / 2;
      if (gap < exit * rate) exit = gap / rate;
    }
    if (plane >= end) return exit;
  }
  return 0;
}

export function noFitContains(noFit: NoFit, x: number, y: number): boolean {
  return exitDistance(noFit, x, y, 1, 0) > 0;
}
