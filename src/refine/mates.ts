// Offsets at which two shapes meet along a long edge, corner to corner. Random samples rarely hit those.

import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { bodyOf, type Edge, FULL_TURN } from '../geometry/body.js';
import { turned } from '../geometry/pose.js';
import { demandOf } from '../problem/items.js';
import type { Outlines } from '../problem/outlines.js';
import type { Problem } from '../problem/problem.js';

export interface Mate {
  moving: number;
  fixed: number;
  /** Of the moving shape from the fixed one. */
  x: number;
  y: number;
}

/** As a share of the root of the part's area. */
const SHORTEST_EDGE = 0.15;
const SAME_ANGLE = 1e-5;
/** Beyond this many edges, or mates, they are too common to point anywhere. */
const MOST_EDGES = 3_000;
const MOST_MATES = 20_000;

function longEdges(problem: Problem, outlines: Outlines, shapes: number[]): (Edge & { shape: number })[] {
  return shapes.flatMap((shape) => {
    const { type, rotation, mirrored } = problem.shapes[shape];
    const { area, spacing } = problem.types[type];
    const rings = outlines
      .rings(type, false, spacing)
      .map((ring) => turned(mirrored ? ring.toReversed() : ring, rotation, mirrored));
    return bodyOf(rings, [])
      .edges.filter(({ length }) => length > SHORTEST_EDGE * Math.sqrt(area))
      .map((edge) => ({ ...edge, shape }));
  });
}

export function matesOf(problem: Problem, outlines: Outlines): Mate[] {
  const { types, shapes } = problem;
  const copies = demandOf(problem.pieces);
  const listed = [...copies.keys()].flatMap((type) =>
    types[type].turnsFreely ? [] : types[type].shapes.concat(types[type].reversed ?? []),
  );
  const edges = listed.length > MOST_EDGES / 3 ? [] : longEdges(problem, outlines, listed);
  if (edges.length > MOST_EDGES) return [];
  const mates: Mate[] = [];
  for (const own of edges) {
    const { type } = shapes[own.shape];
    const isSlanted = Math.abs(own.ux * own.uy) > SAME_ANGLE;
    for (const other of edges) {
      if (Math.abs(Math.abs(own.angle - other.angle) - FULL_TURN / 2) > SAME_ANGLE) continue;
      if (shapes[other.shape].type === type && copies.get(type) === 1) continue;
      const surplus = other.length - own.length;
      // Upright and level edges face each other by chance, so of those only equal ones count.
      const shifts = Math.abs(surplus) <= 2 * TOUCH ? [0] : isSlanted ? [0, surplus] : [];
      for (const shift of shifts) {
        const along = own.length + shift;
        mates.push({
          moving: own.shape,
          fixed: other.shape,
          x: other.x + along * other.ux - own.x,
          y: other.y + along * other.uy - own.y,
        });
      }
    }
    if (mates.length > MOST_MATES) return [];
  }
  return mates;
}
