// An island's refinement stage. A lane is one line of search: its best layout and the attempt under way.
import { seedOf } from '../geometry/random.js';
import { isBetter, type Layout } from '../problem/layout.js';
import { TUNING } from '../refine/tuning.js';
import type { Outcome, RefineTask } from './messages.js';

export interface Lane {
  layout: Layout;
  memory: Float64Array;
}

/** Moves the lanes that have fallen behind to the leading layout. */
export function migrate(lanes: Lane[], leader: Layout, count: number, progress: number): Lane[] {
  return Array.from({ length: count }, (_, i) => {
    const lane = lanes.at(i) ?? { layout: leader, memory: new Float64Array(0) };
    return progress >= TUNING.migrateFrom && isBetter(leader.score, lane.layout.score)
      ? { ...lane, layout: leader }
      : lane;
  });
}

export function refineTasks(lanes: Lane[], seed: number, progress: number): RefineTask[] {
  return lanes.map((lane, i) => ({ kind: 'refine', ...lane, seed: seedOf(seed, i), work: TUNING.work, progress }));
}

export function lanesAfter(lanes: Lane[], outcomes: Outcome[]): Lane[] {
  return lanes.map((lane, i) => ({
    layout: outcomes[i].layout ?? lane.layout,
    memory: outcomes[i].memory ?? lane.memory,
  }));
}
