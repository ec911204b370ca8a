// Polygon booleans and offsets on whole-number coordinates. Material lies left of every ring.
import { difference, EndType, FillRule, inflatePaths, intersect, JoinType, type Paths64, union } from 'clipper2-ts';
import { type Point, type Ring, signedArea } from './ring.js';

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

const FINEST_CORNER_STEP = Math.PI / 32;

/** Grows the rings. Edges move by exactly `by`, and corners become tangents that stay within `slack` of the true arc. */
export function tangentOffset(rings: Ring[], by: number, slack: number): Ring[] {
  const widestStep = Math.max(2 * Math.acos(by / (by + slack)), FINEST_CORNER_STEP);
  const grown = (ring: Ring): Ring =>
    ring.flatMap(([x, y], i): Ring => {
      const [before, after] = [ring[(i + ring.length - 1) % ring.length], ring[(i + 1) % ring.length]];
      const normal = Math.atan2(before[0] - x, y - before[1]);
      const bend = Math.atan2(x - after[0], after[1] - y) - normal;
      const turn = Math.atan2(Math.sin(bend), Math.cos(bend));
      const at = (angle: number, radius: number): Point => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      // The loop through a hollow corner winds backwards, and the union drops it.
      if (turn <= 0) return [at(normal, by), [x, y], at(normal + turn, by)];
      const steps = Math.ceil(turn / widestStep);
      const step = turn / steps;
      return Array.from({ length: steps }, (_, k) => at(normal + (k + 0.5) * step, by / Math.cos(step / 2)));
    });
  // Holes are left to the library, which knows when one closes up.
  const holes = offset(rings, by, 1.1).filter((ring) => signedArea(ring) < 0);
  return subtract(unite(rings.filter((ring) => signedArea(ring) > 0).map(grown)), holes);
}
