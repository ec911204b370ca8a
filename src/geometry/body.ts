// A region prepared for Minkowski sums: its edges with their directions, and its convex parts.
import { type Box, boundsOf, cross, distance, type Ring } from './ring.js';

export interface Edge {
  x: number;
  y: number;
  /** Unit direction. Material lies to its left. */
  ux: number;
  uy: number;
  length: number;
  /** In [0, 2π). */
  angle: number;
  /** How far the outline turns left at this edge's start; negative in a dent. */
  turn: number;
}

export interface ConvexPart {
  /** By rising angle. */
  edges: Edge[];
  box: Box;
}

export interface Body {
  edges: Edge[];
  parts: ConvexPart[];
  box: Box;
}

export const FULL_TURN = 2 * Math.PI;

function edgesOf(ring: Ring): Edge[] {
  return ring.map((from, i) => {
    const before = ring[(i + ring.length - 1) % ring.length];
    const to = ring[(i + 1) % ring.length];
    const [dx, dy, length] = [to[0] - from[0], to[1] - from[1], distance(from, to)];
    const angle = Math.atan2(dy + 0, dx);
    const turn = Math.atan2(cross(before, from, to), (from[0] - before[0]) * dx + (from[1] - before[1]) * dy);
    return {
      x: from[0],
      y: from[1],
      ux: dx / length,
      uy: dy / length,
      length,
      angle: angle < 0 ? angle + FULL_TURN : angle,
      turn,
    };
  });
}

export function bodyOf(rings: Ring[], convexParts: Ring[]): Body {
  return {
    edges: rings.flatMap(edgesOf),
    parts: convexParts.map((part) => ({ edges: edgesOf(part).sort((a, b) => a.angle - b.angle), box: boundsOf(part) })),
    box: boundsOf(rings.flat()),
  };
}
