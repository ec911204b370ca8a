// What one part needs to be probed by others, and to probe them: a distance grid, inner circles, and
// points along its boundary under a tree of circles.
import { bodyOf } from '../geometry/body.js';
import {
  boundsOf,
  distance,
  grownBox,
  heightOf,
  lengthOf,
  type Point,
  type Ring,
  ringContains,
} from '../geometry/ring.js';
import { offsetToBoundary, type Region } from './depth-fields.js';

/** x, y and radius, then the place after the node's subtree. A boundary point has radius 0. */
export const NODE_SIZE = 4;
/** x, y and radius. */
export const POLE_SIZE = 3;

const GRID_CELLS = 1_600;
const POLES = 6;
/** Boundary points are no further apart than this share of the part's diagonal. */
const POINT_SPACING = 1 / 10;
const BRANCHES = 4;

export interface Probes {
  region: Region;
  tree: Float64Array;
  poles: Float64Array;
  /** The signed depth at the middle of each cell of a grid around the part: positive inside. */
  depths: Float32Array;
  /** For each cell, the direction in which depth falls. */
  waysOut: Float32Array;
  minX: number;
  minY: number;
  perCell: number;
  columns: number;
  rows: number;
  /** The most by which a depth in a cell differs from its middle's. */
  error: number;
}

function regionOf(rings: Ring[]): Region {
  const { edges, box } = bodyOf(rings, []);
  return {
    box,
    edges: Float64Array.from(edges.flatMap(({ x, y, ux, uy, length }) => [x, y, ux, uy, length])),
    contains: (x, y) => rings.reduce((inside, ring) => inside !== ringContains(ring, [x, y]), false),
  };
}

function boundaryPoints(rings: Ring[], spacing: number): Point[] {
  return rings.flatMap((ring) =>
    ring.flatMap((from, i) => {
      const to = ring[(i + 1) % ring.length];
      const steps = Math.ceil(distance(from, to) / spacing);
      return Array.from(
        { length: steps },
        (_, k): Point => [from[0] + ((to[0] - from[0]) * k) / steps, from[1] + ((to[1] - from[1]) * k) / steps],
      );
    }),
  );
}

function addBranches(points: Point[], tree: number[]): void {
  const each = Math.ceil(points.length / (points.length <= 1.5 * BRANCHES ? points.length : BRANCHES));
  for (let start = 0; start < points.length; start += each) {
    const branch = points.slice(start, start + each);
    const box = boundsOf(branch);
    const middle: Point = [(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2];
    const end = tree.push(...middle, Math.max(...branch.map((point) => distance(point, middle))), 0) - 1;
    if (branch.length > 1) addBranches(branch, tree);
    tree[end] = tree.length;
  }
}

/** Each is the largest circle that fits the part outside the earlier ones' reach. */
function polesOf(inner: { middle: Point; depth: number }[]): number[] {
  const poles: number[] = [];
  const room = inner.map(({ depth }) => depth);
  while (poles.length < POLES * POLE_SIZE && inner.length > 0) {
    const widest = room.reduce((best, value, i) => (value > room[best] ? i : best), 0);
    if (room[widest] <= 0) break;
    const { middle, depth } = inner[widest];
    poles.push(...middle, depth);
    for (const [i, cell] of inner.entries()) room[i] = Math.min(room[i], distance(cell.middle, middle) - depth);
  }
  return poles;
}

export function probesOf(rings: Ring[]): Probes {
  const region = regionOf(rings);
  const [length, height] = [lengthOf(region.box), heightOf(region.box)];
  const diagonal = Math.hypot(length, height);
  const box = grownBox(region.box, 0.15 * diagonal);
  const side = Math.sqrt((lengthOf(box) * heightOf(box)) / GRID_CELLS);
  const [columns, rows] = [Math.ceil(lengthOf(box) / side), Math.ceil(heightOf(box) / side)];
  const depths = new Float32Array(columns * rows);
  const waysOut = new Float32Array(2 * depths.length);
  const inner: { middle: Point; depth: number }[] = [];
  for (let cell = 0; cell < depths.length; cell++) {
    const x = box.minX + ((cell % columns) + 0.5) * side;
    const y = box.minY + (Math.floor(cell / columns) + 0.5) * side;
    const [dx, dy] = offsetToBoundary(region.edges, x, y);
    const depth = Math.sqrt(dx * dx + dy * dy) * (region.contains(x, y) ? 1 : -1);
    depths[cell] = depth;
    waysOut[2 * cell] = dx / depth || 0;
    waysOut[2 * cell + 1] = dy / depth || 0;
    if (depth > 0) inner.push({ middle: [x, y], depth });
  }
  const tree: number[] = [];
  addBranches(boundaryPoints(rings, POINT_SPACING * diagonal), tree);
  const [poles, error] = [Float64Array.from(polesOf(inner)), 0.71 * side];
  return {
    region,
    tree: Float64Array.from(tree),
    poles,
    depths,
    waysOut,
    minX: box.minX,
    minY: box.minY,
    perCell: 1 / side,
    columns,
    rows,
    error,
  };
}
