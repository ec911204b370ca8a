// Polygon booleans and offsets on whole-number coordinates. Material lies left of every ring.
import { difference, EndType, FillRule, inflatePaths, intersect, JoinType, type Paths64, union } from 'clipper2-ts';
import type { Ring } from './ring.js';

const toPaths = (rings: Ring[]): Paths64 =>
  rings.map((ring) => ring.map(([x, y]) => ({ x: Math.round(x), y: Math.round(y) })));
const toRings = (paths: Paths64): Ring[] => paths.map((path) => path.map(({ x, y }) => [x, y]));

/** What the rings wind around counter-clockwise, as rings that do not cross. */
export function unite(rings: Ring[]): Ring[] {
  return toRings(union(toPaths(rings), FillRule.Positive));
}

export function evenOddRegion(rings: Ring[]): Ring[] {
  return toRings(union(toPaths(rings), FillRule.EvenOdd));
}

export function subtract(rings: Ring[], removed: Ring[]): Ring[] {
  return toRings(difference(toPaths(rings), toPaths(removed), FillRule.NonZero));
}

/** Mitres, and the bevels past `mitreLimit`, lie outside the true arc, so a clearance is never cut short. */
export function offset(rings: Ring[], by: number, mitreLimit: number): Ring[] {
  return toRings(inflatePaths(toPaths(rings), by, JoinType.Miter, EndType.Polygon, mitreLimit));
}

/** With arcs round the corners, as lines within `tolerance` of them. */
export function roundOffset(rings: Ring[], by: number, tolerance: number): Ring[] {
  return toRings(inflatePaths(toPaths(rings), by, JoinType.Round, EndType.Polygon, 2, tolerance));
}

export function intersection(rings: Ring[], others: Ring[]): Ring[] {
  return toRings(intersect(toPaths(rings), toPaths(others), FillRule.NonZero));
}
