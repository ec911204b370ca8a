// What the end of a generation does to an island, whatever its tasks were.
import { bestLayout, type Layout } from '../problem/layout.js';
import type { Outcome } from '../problem/tasks.js';
import type { IslandState } from './island.js';

export function bestOf(outcomes: Outcome[], known: Layout | undefined): Layout | undefined {
  return bestLayout([known, ...outcomes.map(({ layout }) => layout)]);
}

export const after = (state: IslandState, outcomes: Outcome[]): IslandState => ({
  ...state,
  generation: state.generation + 1,
  rejected: outcomes.reduce((sum, { rejected = 0 }) => sum + rejected, state.rejected),
});
