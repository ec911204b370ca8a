// An island, as a state machine without I/O. A step names its tasks, and turns their outcomes into the next state.
import { Random, seedOf } from '../basics/random.js';
import type { Result } from '../job/result.js';
import { GENE_SIZE, type Genes, SHAPE, STOCK } from '../placement/genes.js';
import { loadsOf } from '../problem/items.js';
import { bestLayout, isBetter, type Layout, packingOf, type Score } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import type { Outcome, Step, Task } from '../problem/tasks.js';
import { type Lane, lanesAfter, migrate, refineTasks, resized } from '../refine/lanes.js';
import { entrantsFor, entryTasks, fieldAt, isSprinting } from '../refine/race.js';
import { TUNING } from '../refine/tuning.js';
import type { Order } from '../split/order.js';
import { ordersOf } from '../split/order.js';
import { layoutOfPlan, type Plan, type Round, stepPlan } from '../split/plan.js';
import { newDivisions } from '../split/quotas.js';
import { buildersFor } from '../starts/choice.js';
import { partnerOf, roleOf } from './archipelago.js';
import { founders } from './founders.js';
import type { Elite } from './messages.js';
import { breed, type Individual, survivors } from './operators.js';
import { isCounted, lanesFor, type Settings } from './settings.js';

/** What every island and the coordinator of one search agree on. */
export interface Search {
  problem: Problem;
  settings: Settings;
  orders: Order[];
  /** The result to go on from; and its layout, where the job is searched whole. */
  earlier?: Result;
  start?: Layout;
}

/** Plain data: whoever holds it can take the island over. */
export interface IslandState {
  island: number;
  /** The last one completed; −1 at first. */
  generation: number;
  layouts: number;
  best?: Layout;
  /** Ranked. Empty once the island refines. */
  population: Individual[];
  /** Empty until the island refines. */
  lanes: Lane[];
  /** In a split search, in place of the two above. */
  plan?: Plan;
  rejected: number;
}

/** No island ever needs an elite more than this many generations older than its own state. */
export const LONGEST_LAG = 2;
/** Where neither time nor generations bound a search, its schedule repeats after this many generations. */
const OPEN_ENDED_CYCLE = 200;

/** What the builders of a whole job's first layouts get together. */
const START_WORK = 5e5;

/** On a job of more kinds than this, the genetic algorithm finds the better start, and should have the time. */
const FEW_KINDS = 3;

const isMixed = ({ orders: [{ demand, boxlike }] }: Search): boolean => demand.size > FEW_KINDS && !boxlike;

export function newIsland({ start }: Search, island: number): IslandState {
  const lanes = start ? resized([], start, 1) : [];
  return { island, generation: -1, layouts: 0, best: start, population: [], lanes, rejected: 0 };
}

/** Counted in generations where they are given, so that the clock cannot change the result. */
function progressOf({ generations, time, stall }: Settings, generation: number, seconds: number): number {
  if (generations !== undefined) return (generation + 1) / (generations + 1);
  if (time !== undefined && stall === undefined) return Math.min(seconds / time, 1);
  return ((generation + 1) % OPEN_ENDED_CYCLE) / OPEN_ENDED_CYCLE;
}

/** The work that each lane that runs gets in the whole search. 0 where the search is open-ended. */
function workOfLane({ generations, time, stall, islands }: Settings, lanes: number, threads: number): number {
  if (generations !== undefined) return generations * TUNING.taskWork;
  if (time === undefined || stall !== undefined) return 0;
  return time * TUNING.race.workPerSecond * Math.min(threads / (2 * islands * lanes), 1);
}

/** The generation of the partner's elite that the next step must be given, if any. */
export function awaitedGeneration(
  { settings }: Search,
  { island, generation, lanes }: IslandState,
): number | undefined {
  // B takes nothing from A while it breeds. It waits only so as not to run far ahead.
  const lag = lanes.length > 0 ? 1 : roleOf(island) === 'main' ? 0 : LONGEST_LAG;
  return partnerOf(settings, island) === undefined || generation < lag ? undefined : generation - lag;
}

/** Equal for sequences that must give the same layout, whichever copies of a part they name. */
function sequenceKey(genes: Genes): string {
  let [low, high] = [0, 0];
  for (let at = 0; at < genes.length; at += GENE_SIZE) {
    const choice = genes[at + SHAPE] * 256 + genes[at + STOCK] + 1;
    low = Math.imul(low ^ choice, 0x01000193) ^ (low >>> 15);
    high = Math.imul(high + choice, 0x5bd1e995) ^ (high >>> 13);
  }
  return `${low} ${high}`;
}

function bestOf(outcomes: Outcome[], known: Layout | undefined): Layout | undefined {
  return bestLayout([known, ...outcomes.map(({ layout }) => layout)]);
}

const after = (state: IslandState, outcomes: Outcome[]): IslandState => ({
  ...state,
  generation: state.generation + 1,
  rejected: outcomes.reduce((sum, { rejected = 0 }) => sum + rejected, state.rejected),
});

function breedingStep(
  search: Search,
  state: IslandState,
  partner: Elite | undefined,
  random: Random,
): Step<IslandState> {
  const { problem, settings } = search;
  const role = roleOf(state.island);
  const mate = role === 'main' && partner?.genes.length ? partner.genes : undefined;
  const children =
    state.generation < 0
      ? founders(problem, role, settings.population, random)
      : breed(state.population, mate, settings, random);
  const scores = new Map<string, Score>(state.population.map(({ genes, score }) => [sequenceKey(genes), score]));
  const keyed = children.map((genes) => ({ genes, key: sequenceKey(genes) }));
  const unknown = [...new Map(keyed.filter(({ key }) => !scores.has(key)).map(({ key, genes }) => [key, genes]))];
  const placing = unknown.map(([, genes]): Task => ({ kind: 'place', genes, toBeat: state.best?.score }));
  const builds = settings.algorithm === 'auto' && state.generation < 0 && state.island === 1;
  const building: Task[] = builds
    ? [{ kind: 'build', builders: buildersFor(problem, isMixed(search)), seed: settings.seed, work: START_WORK }]
    : [];
  return {
    tasks: [...building, ...placing],
    finish(outcomes) {
      for (const [i, [key]] of unknown.entries()) scores.set(key, outcomes[building.length + i].score);
      const born = keyed.map(({ genes, key }) => ({ genes, score: scores.get(key) as Score }));
      return {
        ...after(state, outcomes),
        layouts: state.layouts + placing.length,
        best: bestOf(outcomes, state.best),
        population: survivors([...state.population, ...born], settings.population),
      };
    },
  };
}

/** One lane of A goes on from the best layout so far. Every other entrant gets a new one. */
function enteringStep(state: IslandState, leader: Layout, entrants: number, seed: number): Step<IslandState> {
  const kept = resized([], leader, Number(roleOf(state.island) === 'main'));
  return {
    tasks: entryTasks(entrants - kept.length, seed),
    finish: (outcomes) => ({
      ...after(state, outcomes),
      best: bestOf(outcomes, state.best),
      population: [],
      lanes: [...kept, ...outcomes.flatMap(({ layout = leader }) => resized([], layout, 1))],
    }),
  };
}

/** Generation 0 is the layout in boxes, which needs no task. */
function splitStep(search: Search, state: IslandState, round: Round): Step<IslandState> {
  const { problem, orders } = search;
  const { plan, best } = state;
  // A checkpoint without a plan that this release can read still has its best layout.
  const resumed = (layout: Layout): Order[] =>
    ordersOf(
      problem,
      loadsOf(problem, layout).map((load) => ({ ...load, pinned: [] })),
    );
  const isPinned = orders.some(({ lots }) => lots.some(({ fixed }) => fixed.length > 0));
  const step: Step<Plan> = plan
    ? stepPlan(orders, plan, round)
    : { tasks: [], finish: () => newDivisions(best && !isPinned ? resumed(best) : orders) };
  return {
    tasks: step.tasks,
    finish(outcomes) {
      const next = step.finish(outcomes);
      const isSame = plan?.every((division, i) => division.best === next[i].best);
      return {
        ...after(state, outcomes),
        plan: next,
        best: isSame ? best : layoutOfPlan(orders, next),
        population: [],
        lanes: [],
      };
    },
  };
}

/**
 * `partner` is the elite that `awaitedGeneration` names. `seconds` is the age of the search, and `threads` how many
 * it can reach just now. Neither affects a search that is counted in generations.
 */
export function nextStep(
  search: Search,
  state: IslandState,
  partner: Elite | undefined,
  seconds: number,
  threads = 1,
): Step<IslandState> {
  const { problem, settings } = search;
  const laneCount = settings.lanes ?? lanesFor(settings, threads);
  const seed = seedOf(settings.seed, state.island, state.generation + 1);
  const progress = progressOf(settings, state.generation, seconds);
  if (settings.split)
    return splitStep(search, state, { seed, progress, lanes: laneCount, timed: !isCounted(settings) });
  const { best } = state;
  if (!best || settings.algorithm !== 'auto' || (state.lanes.length === 0 && progress < TUNING.geneticShare)) {
    return breedingStep(search, state, partner, new Random(seed));
  }
  const leader = partner && isBetter(partner.layout.score, best.score) ? partner.layout : best;
  const entrants = search.start ? 0 : entrantsFor(problem, laneCount, workOfLane(settings, laneCount, threads));
  const sprinting = isSprinting(entrants, progress);
  if (sprinting && state.lanes.length === 0) return enteringStep(state, leader, entrants, seed);
  const field = Math.min(fieldAt(entrants, progress), state.lanes.length);
  const all = resized(state.lanes, leader, Math.max(field, laneCount));
  const lanes = sprinting ? all : migrate(problem, all, leader, progress);
  const running = lanes.slice(0, laneCount);
  return {
    tasks: refineTasks(running, seed, progress),
    finish: (outcomes) => ({
      ...after(state, outcomes),
      best: bestOf(outcomes, best),
      population: [],
      lanes: [...lanes.slice(laneCount), ...lanesAfter(running, outcomes)],
    }),
  };
}

/** Absent until the island has a layout. */
export function eliteOf({ problem }: Search, state: IslandState): Elite | undefined {
  const { island, generation, layouts, best, population, lanes, rejected } = state;
  if (!best || generation < 0) return undefined;
  const scores = (state.plan ? [best] : [...population, ...lanes.map(({ layout }) => layout)]).map(({ score }) =>
    packingOf(problem, score),
  );
  const meanDensity = scores.reduce((sum, density) => sum + density, 0) / scores.length;
  const genes = population[0]?.genes ?? new Int32Array(0);
  return { island, generation, complete: true, layout: best, genes, layouts, meanDensity, rejected };
}
