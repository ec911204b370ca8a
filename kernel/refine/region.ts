// Slow, exact questions to a region: a no-fit polygon, or a part's outline in the same layout without cells.

import { clamp, double } from '../shared/floats';
import { linkAt, noFitContains } from '../shared/no-fit';
import { EDGE_SIZE, EDGES_AT, FIRST_CELL, LENGTH_AT } from '../shared/no-fit-fields';

export const EDGE_BYTES: usize = 8 * EDGE_SIZE;

/** After `distanceToBoundary`: the offset to the nearest point. */
export let towardX: f64 = 0;
export let towardY: f64 = 0;

export function firstEdge(region: usize): usize {
  return linkAt(region, region + 8 * EDGES_AT);
}

export function regionEnd(region: usize): usize {
  return linkAt(region, region + 8 * LENGTH_AT);
}

export function contains(region: usize, x: f64, y: f64): bool {
  if (firstEdge(region) > region + 8 * FIRST_CELL) return noFitContains(region, x, y);
  // An outline's vertices are whole numbers, so a ray between two of those meets none.
  const rayY = Math.floor(y) + 0.5;
  let inside = false;
  for (let edge = firstEdge(region), end = regionEnd(region); edge < end; edge += EDGE_BYTES) {
    const rise = rayY - double(edge, 1);
    if (rise < 0 === rise < double(edge, 3) * double(edge, 4)) continue;
    if (x < double(edge, 0) + (rise * double(edge, 2)) / double(edge, 3)) inside = !inside;
  }
  return inside;
}

export function distanceToBoundary(region: usize, x: f64, y: f64): f64 {
  let nearest: f64 = Infinity;
  for (let edge = firstEdge(region), end = regionEnd(region); edge < end; edge += EDGE_BYTES) {
    const ux = double(edge, 2);
    const uy = double(edge, 3);
    const along = clamp(ux * (x - double(edge, 0)) + uy * (y - double(edge, 1)), 0, double(edge, 4));
    const dx = double(edge, 0) + along * ux - x;
    const dy = double(edge, 1) + along * uy - y;
    if (dx * dx + dy * dy >= nearest) continue;
    nearest = dx * dx + dy * dy;
    towardX = dx;
    towardY = dy;
  }
  return Math.sqrt(nearest);
}
