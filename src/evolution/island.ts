// An island, as a state machine without I/O. A step names its tasks, and turns their outcomes into the next state.
import { Random, seedOf } from '../basics/random.js';
import { GENE_SIZE, type Genes, SHAPE, STOCK } from '../placement/genes.js';
import { isBetter, type Layout, packingOf, type Score } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { TUNING } from '../refine/tuning.js';
import { partnerOf, roleOf } from './archipelago.js';
import { founders } from './founders.js';
import { type Lane, lanesAfter, migrate, newLanes, refineTasks } from './lanes.js';
import type { Elite, Outcome, Task } from './messages.js';
import { breed, type Individual, survivors } from './operators.js';
import type { Settings } from './settings.js';

/** What every island and the coordinator of one search agree on. */
export interface Search {
  problem: Problem;
  settings: Settings;
  /** An earlier layout to go on from. */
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
}

export interface Step {
  tasks: Task[];
  /** Takes the outcomes in the order of the tasks. */
  finish(outcomes: Outcome[]): IslandState;
}

/** No island ever needs an elite more than this many generations older than its own state. */
export const LONGEST_LAG = 2;
/** Where neither time nor generations bound a search, its schedule repeats after this many generations. */
const OPEN_ENDED_CYCLE = 200;

export function newIsland({ settings, start }: Search, island: number): IslandState {
  const lanes = start ? newLanes(start, settings.lanes) : [];
  return { island, generation: -1, layouts: 0, best: start, population: [], lanes };
}

/** Counted in generations where they are given, so that the clock cannot change the result. */
function progressOf({ generations, time, stall }: Settings, generation: number, seconds: number): number {
  if (generations !== undefined) return (generation + 1) / (generations + 1);
  if (time !== undefined && stall === undefined) return Math.min(seconds / time, 1);
  return ((generation + 1) % OPEN_ENDED_CYCLE) / OPEN_ENDED_CYCLE;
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
  return outcomes.reduce((best, { layout }) => (layout && isBetter(layout.score, best?.score) ? layout : best), known);
}

function breedingStep(
  { problem, settings }: Search,
  state: IslandState,
  partner: Elite | undefined,
  random: Random,
): Step {
  const role = roleOf(state.island);
  const mate = role === 'main' && partner?.genes.length ? partner.genes : undefined;
  const children =
    state.generation < 0
      ? founders(problem, role, settings.population, random)
      : breed(state.population, mate, settings, random);
  const scores = new Map<string, Score>(state.population.map(({ genes, score }) => [sequenceKey(genes), score]));
  const keyed = children.map((genes) => ({ genes, key: sequenceKey(genes) }));
  const unknown = [...new Map(keyed.filter(({ key }) => !scores.has(key)).map(({ key, genes }) => [key, genes]))];
  return {
    tasks: unknown.map(([, genes]) => ({ kind: 'place', genes, toBeat: state.best?.score })),
    finish(outcomes) {
      for (const [i, [key]] of unknown.entries()) scores.set(key, outcomes[i].score);
      const born = keyed.map(({ genes, key }) => ({ genes, score: scores.get(key) as Score }));
      return {
        ...state,
        generation: state.generation + 1,
        layouts: state.layouts + outcomes.length,
        best: bestOf(outcomes, state.best),
        population: survivors([...state.population, ...born], settings.population),
      };
    },
  };
}

/** `partner` is the elite that `awaitedGeneration` names. `seconds` is the age of the search. */
export function nextStep(search: Search, state: IslandState, partner: Elite | undefined, seconds: number): Step {
  const { settings } = search;
  const seed = seedOf(settings.seed, state.island, state.generation + 1);
  const progress = progressOf(settings, state.generation, seconds);
  const { best } = state;
  if (!best || settings.algorithm !== 'auto' || (state.lanes.length === 0 && progress < TUNING.geneticShare)) {
    return breedingStep(search, state, partner, new Random(seed));
  }
  const leader = partner && isBetter(partner.layout.score, best.score) ? partner.layout : best;
  const lanes =
    state.lanes.length > 0 ? migrate(search.problem, state.lanes, leader, progress) : newLanes(leader, settings.lanes);
  return {
    tasks: refineTasks(lanes, seed, progress),
    finish: (outcomes) => ({
      ...state,
      generation: state.generation + 1,
      best: bestOf(outcomes, best),
      population: [],
      lanes: lanesAfter(lanes, outcomes),
    }),
  };
}

/** Absent until the island has a layout. */
export function eliteOf({ problem }: Search, state: IslandState): Elite | undefined {
  const { island, generation, layouts, best, population, lanes } = state;
  if (!best || generation < 0) return undefined;
  const scores = [...population, ...lanes.map(({ layout }) => layout)].map(({ score }) => packingOf(problem, score));
  const meanDensity = scores.reduce((sum, density) => sum + density, 0) / scores.length;
  const genes = population[0]?.genes ?? new Int32Array(0);
  return { island, generation, complete: true, layout: best, genes, layouts, meanDensity };
}
