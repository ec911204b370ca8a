// Chooses between searching a job whole, on two islands, and splitting it.
import { signedArea } from '../geometry/ring.js';
import { distinctPairs } from '../problem/no-fit-pairs.js';
import type { Problem } from '../problem/problem.js';
import { isPinned, type Order, sheetsFor } from './order.js';
import { TUNING } from './tuning.js';

/** So many kinds, or so many slender ones, that one placement of the genetic algorithm takes many seconds. */
const DEAR = { pairs: 150_000, slenderPairs: 2_000, hullOverArea: 1.8 };

function isDearToPlace(problem: Problem): boolean {
  const { kinds, pieces, pieceArea } = problem;
  const hulls = pieces.reduce((sum, kind) => sum + signedArea(kinds[kind].hull), 0);
  return distinctPairs(problem) > (hulls > DEAR.hullOverArea * pieceArea ? DEAR.slenderPairs : DEAR.pairs);
}

export function suitsSplitting(problem: Problem, orders: Order[]): boolean {
  const { job, pieces, ranks } = problem;
  if (orders.length !== 1) return orders.length > 1;
  const [order] = orders;
  const isSpecial =
    job.cuts === 'guillotine' ||
    (ranks > 1 && !job.strip) ||
    order.lots.some(isPinned) ||
    order.usable.length < order.lots.length;
  const isLarge = pieces.length > TUNING.mostWhole || sheetsFor(order, order.demand) > TUNING.mostWholeSheets;
  return (
    isSpecial ||
    isLarge ||
    order.runs.length > 0 ||
    (order.boxlike && pieces.length >= TUNING.leastBoxes) ||
    isDearToPlace(problem)
  );
}
