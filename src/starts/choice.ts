// Which builders are worth their time on a problem.
import { demandOf } from '../problem/items.js';
import { distinctPairs } from '../problem/no-fit-pairs.js';
import { hasRestricted } from '../problem/positions.js';
import { type Problem, slendernessOf } from '../problem/problem.js';
import type { BuilderName } from '../problem/tasks.js';

/** Pairs of shapes from which their no-fit polygons are dear, and from which a placement takes many seconds. */
const PAIRS = { many: 2_000, tooMany: 150_000 };
/** Slender parts have this many times their area in their hulls. They reach far into each other's boxes. */
const SLENDER = 1.8;
const LONG_RUN = 24;

const isSlender = (problem: Problem): boolean => slendernessOf(problem) > SLENDER;

export const isDearToPlace = (problem: Problem): boolean =>
  distinctPairs(problem) > (isSlender(problem) ? PAIRS.many : PAIRS.tooMany);

/** With `haste`, only the likeliest builders are tried. */
export function buildersFor(problem: Problem, haste: boolean): BuilderName[] {
  if (hasRestricted(problem)) return ['sequences'];
  const isDear = isDearToPlace(problem);
  const hasMany = distinctPairs(problem) > PAIRS.many;
  const wanted: Record<BuilderName, boolean> = {
    boxes: !haste,
    stacks: !haste || hasMany || isSlender(problem),
    lattices: !haste || [...demandOf(problem.pieces).values()].some((count) => count >= LONG_RUN),
    sequences: !isDear && !(haste && hasMany),
  };
  return (Object.keys(wanted) as BuilderName[]).filter((name) => wanted[name]);
}
