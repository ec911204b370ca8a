// The whole search of one island, a generation at a time. Every material goes through its own stages (stages.ts), side
// by side with the others. In each generation, every method of the table below that applies to it adds its tasks.
import { Random, seedOf } from '../basics/random.js';
import { countOf } from '../problem/items.js';
import type { Outcome, Step, Task } from '../problem/tasks.js';
import { withMade } from './best.js';
import { type Context, leads, type Round } from './context.js';
import type { MaterialProblem } from './material.js';
import type { Method, Move } from './method.js';
import { borrowing } from './methods/borrowing.js';
import { breeding } from './methods/breeding.js';
import { build } from './methods/build.js';
import { sheetCrossover } from './methods/crossover.js';
import { firstFit } from './methods/first-fit.js';
import { groups } from './methods/groups.js';
import { recut, refine } from './methods/improve.js';
import { patterns } from './methods/patterns.js';
import { periodic } from './methods/periodic.js';
import { race } from './methods/race.js';
import { repacking } from './methods/repacking.js';
import { unbrokenRuns } from './methods/unbroken-runs.js';
import { windows } from './methods/windows.js';
import { rebalanced } from './quotas.js';
import { stageFor } from './stages.js';
import type { MaterialState, Stage } from './state.js';
import { TUNING } from './tuning.js';

export const METHODS: Method[] = [
  // First layouts of all the pieces at once.
  firstFit,
  unbrokenRuns,
  // Long runs on sheets.
  patterns,
  repacking,
  // Subproblems: their first layouts, new starts for their lanes, and then the lanes' turns.
  build,
  breeding,
  race,
  borrowing,
  periodic,
  sheetCrossover,
  refine,
  recut,
  // The layout as it lies, a stretch or a few sheets at a time.
  windows,
  groups,
];

/** Joins steps that run side by side. */
function together<T>(steps: Step<T>[]): Step<T[]> {
  return {
    tasks: steps.flatMap(({ tasks }) => tasks),
    finish(outcomes) {
      const waiting = outcomes.slice();
      return steps.map(({ tasks, finish }) => finish(waiting.splice(0, tasks.length)));
    },
  };
}

const workOf = (task: Task): number => (task.kind === 'refine' || task.kind === 'recut' ? task.work : 0);

function stepMaterial(context: Context, before: MaterialState): Step<MaterialState> {
  const { material, progress, without } = context;
  if (material.demand.size === 0) return { tasks: [], finish: () => before };
  let state = { ...before, stage: stageFor(context, before.stage) };
  const make = ({ finish }: Move<Stage>, outcomes: Outcome[]): void => {
    state = withMade(material, state, finish(outcomes, state.stage));
  };
  const steps: Step<void>[] = [];
  for (const method of METHODS) {
    const { stage } = state;
    if (!method.stages.includes(stage.name) || without.includes(method.name) || !method.applies(context, stage))
      continue;
    const move = method.step(context, stage);
    if (move.tasks.length === 0) make(move, []);
    else steps.push({ tasks: move.tasks, finish: (outcomes) => make(move, outcomes) });
  }
  const { tasks, finish } = together(steps);
  return {
    tasks,
    finish(outcomes) {
      finish(outcomes);
      return { ...state, last: { progress, work: tasks.reduce((sum, task) => sum + workOf(task), 0) } };
    },
  };
}

/** Each material gets lanes and work in proportion to its pieces. */
function contextsOf(materials: MaterialProblem[], states: MaterialState[], round: Round): Context[] {
  const { seed, pairSeed, progress, timed } = round;
  const needs = materials.map(({ demand }) => countOf(demand));
  const [total, most] = [needs.reduce((sum, need) => sum + need), Math.max(...needs)];
  return materials.map((material, i) => {
    const due = (round.lanes * needs[i]) / total;
    const lanes = Math.max(Math.round(due), 1);
    const { best, quota, last } = states[i];
    return {
      ...round,
      material,
      best,
      quota,
      random: new Random(seedOf(seed, i)),
      pairRandom: new Random(seedOf(pairSeed, i)),
      lanes,
      tasks: lanes * (timed && due >= 1 ? TUNING.tasksPerLane : 1),
      work: TUNING.taskWork * Math.min(Math.max(due, needs[i] / most, TUNING.leastWork), 1),
      budget: round.budget * Math.min(due, 1),
      pace: timed && last?.work ? last.work / (progress - last.progress) : Infinity,
    };
  });
}

export function stepMaterials(
  materials: MaterialProblem[],
  states: MaterialState[],
  round: Round,
): Step<MaterialState[]> {
  const contexts = contextsOf(materials, states, round);
  const { tasks, finish } = together(contexts.map((context, i) => stepMaterial(context, states[i])));
  return {
    tasks,
    finish: (outcomes) => (leads(round) ? rebalanced(materials, finish(outcomes)) : finish(outcomes)),
  };
}
