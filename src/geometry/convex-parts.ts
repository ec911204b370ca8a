// Splits a region into few convex polygons (triangulate, then drop needless diagonals).
import earcut from 'earcut';
import { convexHull, cross, distance, type Point, type Ring, ringContains, signedArea } from './ring.js';

/** Pairs each counter-clockwise ring with the holes directly inside it. */
export function polygonsOf(rings: Ring[]): Ring[][] {
  const polygons = rings
    .filter((ring) => signedArea(ring) > 0)
    .sort((a, b) => signedArea(a) - signedArea(b))
    .map((outer) => [outer]);
  for (const hole of rings.filter((ring) => signedArea(ring) < 0)) {
    const middle: Point = [(hole[0][0] + hole[1][0]) / 2, (hole[0][1] + hole[1][1]) / 2];
    const around = polygons.find(([outer]) => signedArea(outer) > -signedArea(hole) && ringContains(outer, middle));
    (around ?? polygons.at(-1))?.push(hole);
  }
  return polygons;
}

interface HalfEdge {
  from: Point;
  next: HalfEdge;
  previous: HalfEdge;
  done: boolean;
}

function triangulate(polygon: Ring[]): { edges: HalfEdge[]; diagonals: [HalfEdge, HalfEdge][] } {
  const points = polygon.flat();
  let start = 0;
  const holeStarts = polygon.slice(0, -1).map((ring) => (start += ring.length));
  const indices = earcut(points.flat(), holeStarts);
  const byEnds = new Map<number, HalfEdge>();
  const edges: HalfEdge[] = [];
  const diagonals: [HalfEdge, HalfEdge][] = [];
  for (let i = 0; i < indices.length; i += 3) {
    const ids = [indices[i], indices[i + 1], indices[i + 2]];
    if (cross(points[ids[0]], points[ids[1]], points[ids[2]]) < 0) ids.reverse();
    const sides = ids.map((id) => ({ from: points[id], done: false }) as HalfEdge);
    sides.forEach((side, k) => {
      side.next = sides[(k + 1) % 3];
      side.previous = sides[(k + 2) % 3];
      const twin = byEnds.get(ids[(k + 1) % 3] * points.length + ids[k]);
      if (twin) diagonals.push([side, twin]);
      byEnds.set(ids[k] * points.length + ids[(k + 1) % 3], side);
      edges.push(side);
    });
  }
  return { edges, diagonals };
}

function splitPolygon(polygon: Ring[]): Ring[] {
  const { edges, diagonals } = triangulate(polygon);
  const span = ([a, b]: HalfEdge[]): number => distance(a.from, b.from);
  const staysConvex = (a: HalfEdge, b: HalfEdge): boolean => cross(a.previous.from, a.from, b.next.next.from) >= 0;
  // Long diagonals go first, which leaves fat parts rather than slivers.
  for (const [a, b] of diagonals.sort((p, q) => span(q) - span(p))) {
    if (a.done || b.done || !staysConvex(a, b) || !staysConvex(b, a)) continue;
    a.previous.next = b.next;
    b.next.previous = a.previous;
    b.previous.next = a.next;
    a.next.previous = b.previous;
    a.done = true;
    b.done = true;
  }
  const parts: Ring[] = [];
  for (const first of edges) {
    const face: Ring = [];
    for (let edge = first; !edge.done; edge = edge.next) {
      edge.done = true;
      face.push(edge.from);
    }
    const part = convexHull(face);
    if (part.length >= 3) parts.push(part);
  }
  return parts;
}

/** Largest first. Material lies left of every ring. */
export function convexParts(rings: Ring[]): Ring[] {
  return polygonsOf(rings)
    .flatMap(splitPolygon)
    .sort((a, b) => signedArea(b) - signedArea(a));
}
