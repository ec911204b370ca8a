// A lane is one line of refinement: its best layout and the attempt under way.
import { compareScores, compareTotals, isBetter, type Layout, packingOf } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import type { Outcome } from '../problem/tasks.js';
import { TUNING } from './tuning.js';

export interface Lane {
  layout: Layout;
  memory: Float64Array;
}

/** Drops the worst lanes, or adds new ones that begin at `layout`. The others keep their order. */
export function resized(lanes: Lane[], layout: Layout, count: number): Lane[] {
  const best = lanes.toSorted((a, b) => compareScores(a.layout.score, b.layout.score)).slice(0, count);
  const kept = lanes.filter((lane) => best.includes(lane));
  return Array.from({ length: count }, (_, i) => kept[i] ?? { layout, memory: new Float64Array(0) });
}

/** Moves the lanes that have fallen too far behind to the leading layout. Early on, one that is close goes its own way. */
export function migrate(problem: Problem, lanes: Lane[], leader: Layout, progress: number): Lane[] {
  const slack = TUNING.laneSlack * (1 - progress / TUNING.exploreShare);
  return lanes.map((lane) => {
    const { score } = lane.layout;
    const isClose =
      compareTotals(score, leader.score) === 0 && packingOf(problem, leader.score) - packingOf(problem, score) < slack;
    return isClose || !isBetter(leader.score, score) ? lane : { memory: lane.memory, layout: leader };
  });
}

export function lanesAfter(lanes: Lane[], outcomes: Outcome[]): Lane[] {
  return lanes.map((lane, i) => ({
    layout: outcomes[i].layout ?? lane.layout,
    memory: outcomes[i].memory ?? lane.memory,
  }));
}
