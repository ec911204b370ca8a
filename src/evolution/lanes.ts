// An island's refinement stage. A lane is one line of search: its best layout and the attempt under way.
import { seedOf } from '../basics/random.js';
import { isBetter, type Layout, packingOf } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { TUNING } from '../refine/tuning.js';
import type { Outcome, RefineTask } from './messages.js';

export interface Lane {
  layout: Layout;
  memory: Float64Array;
}

export function newLanes(layout: Layout, count: number): Lane[] {
  return Array.from({ length: count }, () => ({ layout, memory: new Float64Array(0) }));
}

/** Moves the lanes that have fallen too far behind to the leading layout. Early on, one that is close goes its own way. */
export function migrate(problem: Problem, lanes: Lane[], leader: Layout, progress: number): Lane[] {
  const slack = TUNING.laneSlack * (1 - progress / TUNING.exploreShare);
  return lanes.map((lane) => {
    const { score } = lane.layout;
    const isClose =
      score.unplacedArea === leader.score.unplacedArea &&
      score.stockCost === leader.score.stockCost &&
      packingOf(problem, leader.score) - packingOf(problem, score) < slack;
    return isClose || !isBetter(leader.score, score) ? lane : { ...lane, layout: leader };
  });
}

export function refineTasks(lanes: Lane[], seed: number, progress: number): RefineTask[] {
  return lanes.map((lane, i) => ({ kind: 'refine', ...lane, seed: seedOf(seed, i), work: TUNING.taskWork, progress }));
}

export function lanesAfter(lanes: Lane[], outcomes: Outcome[]): Lane[] {
  return lanes.map((lane, i) => ({
    layout: outcomes[i].layout ?? lane.layout,
    memory: outcomes[i].memory ?? lane.memory,
  }));
}
