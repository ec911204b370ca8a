// A part of a job, as a task carries it. It keeps the job's numbering of kinds and shapes, and so its caches.
import type { Demand, Item } from './items.js';
import type { Problem } from './problem.js';

/** Some of the job's stock, or a stretch of one sheet with what already lies on it. */
export interface Lot {
  stock: number;
  /** Absent where it is unlimited. */
  quantity?: number;
  /** No piece may begin left of here. */
  from: number;
  /** Pieces that stay where they are. */
  fixed: Item[];
  /** On a strip: pieces that keep their distance from its end. Their x counts from there. */
  trailing: Item[];
}

export interface Portion {
  /** In rising order, each with its count. */
  kinds: number[];
  counts: number[];
  /** What leaving out a piece of each kind costs, in place of its area and priority. Mostly empty. */
  worths: number[];
  lots: Lot[];
}

export const plainLot = (stock: number, quantity: number): Lot => ({
  stock,
  ...(quantity < Infinity && { quantity }),
  from: 0,
  fixed: [],
  trailing: [],
});

export function portionOf(demand: Demand, lots: Lot[], worthOf?: (kind: number) => number): Portion {
  const kinds = [...demand.keys()].sort((a, b) => a - b);
  return { kinds, counts: kinds.map((kind) => demand.get(kind) ?? 0), worths: worthOf ? kinds.map(worthOf) : [], lots };
}

const problems = new WeakMap<Portion, Problem>();

/** A portion is of one job, and never changes. */
export function problemOfPortion(problem: Problem, portion: Portion): Problem {
  const part = problems.get(portion) ?? narrowed(problem, portion);
  problems.set(portion, part);
  return part;
}

/** A sheet that something already lies on is paid for, so it costs nothing more. */
function narrowed(problem: Problem, { kinds, counts, worths, lots }: Portion): Problem {
  const pieces = kinds.flatMap((kind, i) => Array<number>(counts[i]).fill(kind));
  const stocks = lots.map(({ stock, quantity = Infinity, from, fixed, trailing }) => {
    const cost = from > 0 || fixed.length > 0 ? 0 : problem.stocks[stock].cost;
    return { ...problem.stocks[stock], quantity, cost, from, fixed, trailing };
  });
  return {
    ...problem,
    pieces,
    stocks,
    pieceArea: kinds.reduce((sum, kind, i) => sum + counts[i] * problem.kinds[kind].area, 0),
    worths: worths.length > 0 ? new Map(kinds.map((kind, i) => [kind, worths[i]])) : undefined,
  };
}
