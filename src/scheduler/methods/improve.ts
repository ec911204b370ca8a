// The subproblems' turns: each one that is due improves its lanes for one task, by refinement or by the search of cuts.
import { bestLayout } from '../../problem/layout.js';
import { problemOfSubproblem } from '../../problem/subproblem.js';
import type { RefineTask } from '../../problem/tasks.js';
import { type Lane, lanesAfter, migrate, resized } from '../../refine/lanes.js';
import { memoryShrinkingBy } from '../../refine/memory.js';
import { fieldAt, isSprinting } from '../../refine/race.js';
import { TUNING as REFINE } from '../../refine/tuning.js';
import { type Context, leads, methodOf, seedFrom } from '../context.js';
import type { Method, Move } from '../method.js';
import type { SubproblemState, Subproblems } from '../state.js';
import { afterWork, copiesOf, isPeriodic, pooled, scheduled, turnsOf } from '../subproblems.js';
import { TUNING } from '../tuning.js';

/** With more subproblems than this in a generation, none has the time for lanes that go their own way. */
const FEW = 2;

/** Those that run come first. Early in a race, a lane is too young to be judged. */
function lanesFor(
  context: Context,
  stage: Subproblems,
  each: SubproblemState,
  running: number,
  isAmongMany: boolean,
): Lane[] {
  const { subproblem, best, entrants } = each;
  const progress = scheduled(context, stage);
  const first = {
    layout: best,
    memory: memoryShrinkingBy(copiesOf(stage.subproblems) > 1 ? TUNING.firstShrink : REFINE.firstShrink),
  };
  const grown = each.lanes.length > 0 ? each.lanes : [first];
  const all = resized(grown, best, Math.max(Math.min(fieldAt(entrants, progress), grown.length), running));
  if (isSprinting(entrants, progress)) return all;
  const part = problemOfSubproblem(context.material.problem, subproblem);
  return migrate(part, all, best, isAmongMany ? 1 : progress);
}

/** What a task needs for the crossover of layouts. */
function crossingOf(
  context: Context,
  stage: Subproblems,
  { partner }: SubproblemState,
): Pick<RefineTask, 'mate' | 'reportsSheets'> {
  if (methodOf(context) !== 'refine' || context.without.includes('crossover')) return {};
  if (context.material.problem.job.strip) return { mate: partner?.layout };
  return { reportsSheets: stage.subproblems.length === 1 };
}

function step(given: Context, stage: Subproblems): Move<Subproblems> {
  const { context, due, areFirst } = turnsOf(given, stage);
  const { material, random, timed } = context;
  const kind = methodOf(context);
  // The threads that the last wave would leave idle get further lanes.
  const slots = timed ? Math.ceil(due.length / context.lanes) * context.lanes : context.lanes;
  const longer = timed && context.lanes >= TUNING.wideFleet.lanes && !areFirst ? TUNING.wideFleet.work : 1;
  const work = stage.subproblems.length === 1 ? Math.min(context.work, REFINE.taskWork) : context.work * longer;
  const turns = due.map((index, i) => {
    const each = stage.subproblems[index];
    const count = Math.max(Math.floor((slots + due.length - 1 - i) / due.length), 1);
    const lanes = lanesFor(context, stage, each, count, due.length > FEW);
    // A layout that windows or groups will work on again is not worth squeezing.
    const progress = scheduled(context, stage) * (stage.until > 1 || isPeriodic(each) ? 1 : 0.99 * REFINE.exploreShare);
    return { index, each, running: lanes.slice(0, count), resting: lanes.slice(count), progress };
  });
  return {
    tasks: turns.flatMap(({ each, running, progress }) =>
      running.map(
        ({ layout, memory }): RefineTask => ({
          kind,
          subproblem: each.subproblem,
          ...crossingOf(context, stage, each),
          layout,
          memory,
          seed: seedFrom(random),
          work,
          progress,
        }),
      ),
    ),
    finish(outcomes, now) {
      const waiting = outcomes.slice();
      let isByChild = false;
      const changes = turns.map(({ index, each, running, resting }): [number, Partial<SubproblemState>] => {
        const own = waiting.splice(0, running.length);
        const lanes = [...resting, ...lanesAfter(running, own)];
        const best = bestLayout([each.best, ...lanes.map(({ layout }) => layout)]);
        const children = own.filter(({ isByCrossover }) => isByCrossover);
        isByChild ||= children.some(({ layout }) => layout === best);
        // B's sheets go to A after each turn.
        const known = leads(context) ? each.pool : undefined;
        const pool = pooled(
          material,
          each,
          known,
          own.flatMap(({ sheets = [] }) => sheets),
        );
        // A crossover that has paid is soon tried again.
        return [
          index,
          { best, turns: each.turns + 1, lanes, pool, ...(children.length > 0 && { crossing: undefined }) },
        ];
      });
      return afterWork(material, now, new Map(changes), isByChild ? 'crossover' : kind);
    },
  };
}

const improving = (name: RefineTask['kind']): Method<Subproblems> => ({
  name,
  stages: ['subproblems'],
  applies: (context) => methodOf(context) === name,
  step,
});

export const refine = improving('refine');
export const recut = improving('recut');
