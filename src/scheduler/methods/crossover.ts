// Now and then A gives a lane the child of the sheets that both islands have found. On a strip, crossing is so cheap that
// refinement does it by itself, with the mate that its task is given (improve.ts).
import { problemOfSubproblem } from '../../problem/subproblem.js';
import { TUNING as REFINE } from '../../refine/tuning.js';
import { leads } from '../context.js';
import type { Method } from '../method.js';
import { crossedSheets } from '../sheet-crossover.js';
import type { Subproblems } from '../state.js';
import { preparing, scheduled } from '../subproblems.js';
import { TUNING } from '../tuning.js';

export const sheetCrossover: Method<Subproblems> = {
  name: 'crossover',
  stages: ['subproblems'],
  applies: (context, stage) =>
    leads(context) && stage.subproblems[0].pool !== undefined && scheduled(context, stage) < REFINE.exploreShare,
  step: (context, stage) =>
    preparing(context, stage, (each) => {
      const { firstWait, growth, mostWait } = TUNING.crossover;
      const { lanes, turns, crossing = { turn: turns + firstWait, wait: firstWait } } = each;
      const [lane, ...others] = lanes;
      if (turns < crossing.turn || !lane || lane.layout.sheets.length < 2 || lane.layout.score.unplacedArea > 0)
        return { crossing };
      const part = problemOfSubproblem(context.material.problem, each.subproblem);
      const { pool, memory = lane.memory } = crossedSheets(part, lane.layout, each.pool ?? [], context.random);
      const wait = Math.min(crossing.wait * growth, mostWait);
      return { pool, crossing: { turn: turns + wait, wait }, lanes: [{ ...lane, memory }, ...others] };
    }),
};
