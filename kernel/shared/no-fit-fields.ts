// The layout of a no-fit polygon in one array of doubles. The host reads this file too.
//
// The region is the union of the *interiors* of convex cells, so an exact slot stays a free slit and
// an exact hole a free point. Its boundary is kept beside the cells as loose edges, some of length 0.
//
//   [where the edges start] [length] [box] [cell: box, end, planes…]… [edge]…

/** Grid steps by which outlines may reach into each other: it absorbs the rounding of their vertices. */
export const TOUCH = 2.0;

export const EDGES_AT = 0;
export const LENGTH_AT = 1;
/** A box is minX, minY, maxX, maxY. */
export const BOX_AT = 2;
export const FIRST_CELL = 6;

export const CELL_END = 4;
export const CELL_PLANES = 5;
/** A plane is nx, ny, c: the depth of a point inside it is nx·x + ny·y + c. */
export const PLANE_SIZE = 3;

/** An edge is x, y, ux, uy, length, with the no-fit region to its left. */
export const EDGE_SIZE = 5;
