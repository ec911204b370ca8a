// Starts a subproblem's race: one lane goes on from its best layout, and every other gets a first fit of its own.
import { bestLayout } from '../../problem/layout.js';
import { resized } from '../../refine/lanes.js';
import { TUNING as REFINE } from '../../refine/tuning.js';
import { buildTask, type Context } from '../context.js';
import type { Method } from '../method.js';
import type { Subproblems } from '../state.js';
import { afterWork, entersRace, keepsBest, ownCopies } from '../subproblems.js';

function entering(context: Context, stage: Subproblems): { index: number; kept: number }[] {
  const copies = ownCopies(context, stage);
  return stage.subproblems.flatMap((each, index) =>
    entersRace(context, stage, each, copies[index])
      ? [{ index, kept: Number(keepsBest(context, each, copies[index])) }]
      : [],
  );
}

export const race: Method<Subproblems> = {
  name: 'race',
  stages: ['subproblems'],
  applies: (context, stage) => entering(context, stage).length > 0,
  step(context, stage) {
    const fields = entering(context, stage).map(({ index, kept }) => {
      const { subproblem, entrants, best, lanes } = stage.subproblems[index];
      const tasks = Array.from({ length: entrants - kept }, () =>
        buildTask(context, subproblem, REFINE.race.entryWork, ['sequences']),
      );
      return { index, best, kept: resized(lanes, best, kept), tasks };
    });
    return {
      tasks: fields.flatMap(({ tasks }) => tasks),
      finish(outcomes, now) {
        const waiting = outcomes.slice();
        const changes = fields.map(({ index, kept, best, tasks }) => {
          const starts = waiting.splice(0, tasks.length).map(({ layout = best }) => layout);
          const lanes = [...kept, ...starts.flatMap((layout) => resized([], layout, 1))];
          return [index, { lanes, best: bestLayout(starts), hasEntered: true }] as const;
        });
        return afterWork(context.material, now, new Map(changes), 'race');
      },
    };
  },
};
