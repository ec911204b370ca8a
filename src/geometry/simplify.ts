// Outward simplification: fewer vertices around a region that only ever grows.

import FlatQueue from 'flatqueue';
import { unite } from './clip.js';
import { cross, distance, type Point, type Ring, signedArea } from './ring.js';

export interface Detail {
  /** An outline with no more vertices than this stays exact. */
  exactUpTo: number;
  /** The share of its area that a larger outline may gain for free. */
  freeGrowth: number;
  /** It is cut down to this many vertices whatever the growth. */
  atMost: number;
}

interface Corner {
  point: Point;
  previous: Corner;
  next: Corner;
  ring: { size: number; first: Corner };
  /** What removing this corner costs; stale heap entries no longer match it. */
  cost: number;
}

/** Where the edges on either side of the edge after `corner` meet, if they meet outside it. */
function apexAfter({ previous, point, next }: Corner): Point | undefined {
  const beyond = next.next.point;
  if (cross(point, next.point, beyond) <= 0) return undefined;
  const [inX, inY] = [point[0] - previous.point[0], point[1] - previous.point[1]];
  const [outX, outY] = [beyond[0] - next.point[0], beyond[1] - next.point[1]];
  const turn = inX * outY - inY * outX;
  if (turn <= 0) return undefined;
  const reach = ((next.point[0] - point[0]) * outY - (next.point[1] - point[1]) * outX) / turn;
  return [point[0] + reach * inX, point[1] + reach * inY];
}

function removalCost(corner: Corner): number {
  const turn = cross(corner.previous.point, corner.point, corner.next.point);
  if (turn <= 0) return -turn / 2;
  const apex = apexAfter(corner);
  if (!apex) return Infinity;
  const area = Math.abs(cross(corner.point, apex, corner.next.point)) / 2;
  // A needle adds little area but blocks a lot, so its height counts too.
  const height = (2 * area) / distance(corner.point, corner.next.point);
  return area + height * height || 0;
}

function linkedCorners(points: Ring): Corner[] {
  const corners = points.map((point) => ({ point, cost: Infinity }) as Corner);
  const ring = { size: corners.length, first: corners[0] };
  corners.forEach((corner, i) => {
    corner.previous = corners[(i + ring.size - 1) % ring.size];
    corner.next = corners[(i + 1) % ring.size];
    corner.ring = ring;
  });
  return corners;
}

function remove(corner: Corner): void {
  const { previous, next, ring } = corner;
  if (cross(previous.point, corner.point, next.point) > 0) next.point = apexAfter(corner) ?? next.point;
  previous.next = next;
  next.previous = previous;
  ring.first = next;
  ring.size--;
  corner.cost = Number.NaN;
}

function pointsOf({ size, first }: Corner['ring']): Ring {
  const points: Ring = [];
  for (let corner = first; points.length < size; corner = corner.next) points.push(corner.point);
  return points;
}

/**
 * Each step adds a triangle: it fills a dent, or extends two edges over a third. Winding numbers only
 * rise, so the union at the end covers the original even where the steps made a ring cross itself.
 */
export function simplifyOutward(rings: Ring[], detail: Detail): Ring[] {
  const linked = rings.map(linkedCorners);
  const corners = linked.flat();
  const heap = new FlatQueue<Corner>();
  const price = (corner: Corner): void => {
    corner.cost = removalCost(corner);
    if (corner.cost < Infinity) heap.push(corner, corner.cost);
  };
  corners.forEach(price);

  const area = rings.reduce((sum, ring) => sum + signedArea(ring), 0);
  let allowance = corners.length > detail.exactUpTo ? detail.freeGrowth * area : 0;
  for (let count = corners.length; heap.length > 0; ) {
    const cost = heap.peekValue() as number;
    const corner = heap.pop() as Corner;
    if (corner.cost !== cost || corner.ring.size < 3) continue;
    if (cost > Math.max(allowance, 0) && count <= detail.atMost) break;
    remove(corner);
    allowance -= cost;
    count -= corner.ring.size < 3 ? 3 : 1;
    const { previous, next } = corner;
    if (corner.ring.size >= 3) [previous.previous, previous, next, next.next].forEach(price);
  }
  return unite(linked.map(([corner]) => pointsOf(corner.ring)).filter((ring) => ring.length >= 3));
}
