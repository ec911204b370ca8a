// Drives an island through its ports, one generation after another.
import { loadSolver } from '../basics/linear-model.js';
import { sourceOf } from '../genetic/generation.js';
import { densityOf, isBetter, type Layout } from '../problem/layout.js';
import type { Source } from '../scheduler/state.js';
import { islandNumbers, roleOf } from './archipelago.js';
import { awaitedGeneration, eliteOf, type IslandState, nextStep, standbyOf } from './island.js';
import type { Elite } from './messages.js';
import type { IslandPorts } from './ports.js';
import type { Search } from './search.js';
import { inTimeSlices, placesSlowly } from './time-slices.js';

/** Of the generation after `state`'s. */
function earlyNews(
  { problem }: Search,
  { island, generation, layouts, rejected }: IslandState,
  layout: Layout,
  by: Source,
): Elite {
  const gains = [{ by, density: densityOf(problem, layout) }];
  return {
    island,
    generation: generation + 1,
    complete: false,
    layout,
    genes: new Int32Array(0),
    gains,
    layouts,
    meanDensity: 0,
    rejected,
  };
}

/** Only long runs and the crossover of sheets need it, and a step cannot wait for it. */
const needsSolver = ({ materials }: Search, { scheduling }: IslandState): boolean =>
  materials.some(({ runs }) => runs.length > 0) ||
  !!scheduling?.materials.some(({ stage }) => stage?.name === 'subproblems' && stage.subproblems[0]?.crossing);

/** Returns after the last generation, if the search has one. Otherwise it ends when a port rejects or `signal` aborts. */
export async function runIsland(
  search: Search,
  from: IslandState,
  ports: IslandPorts,
  signal: AbortSignal,
): Promise<void> {
  // An island that an earlier release began may have no part in the search as this one runs it.
  if (!islandNumbers(search.settings).includes(from.island)) return;
  const evaluate = placesSlowly(search.problem) ? inTimeSlices(ports) : ports.evaluate;
  const isScheduled = search.settings.algorithm === 'auto';
  if (isScheduled && from.island === 0 && !from.best)
    ports.improved(earlyNews(search, from, standbyOf(search).layout, 'boxes'));
  for (let state = from; state.generation < (search.settings.generations ?? Infinity); ) {
    signal.throwIfAborted();
    if (isScheduled && needsSolver(search, state)) await loadSolver();
    const awaited = awaitedGeneration(search, state);
    const partner = awaited === undefined ? undefined : await ports.partnerElite(awaited);
    const step = nextStep(search, state, partner, ports.seconds(), ports.threads());
    let [record, { layouts }] = [state.best?.score, state];
    // A generation of `pcga` takes long on a large job, and the time may run out in the middle of one.
    const outcomes = await evaluate(step.tasks, ({ layout }) => {
      layouts++;
      if (isScheduled || !layout || !isBetter(layout.score, record)) return;
      record = layout.score;
      const by = sourceOf(state.population, { role: roleOf(state.island), mate: partner?.genes });
      ports.improved(earlyNews(search, { ...state, layouts }, layout, by));
    });
    state = step.finish(outcomes);
    const elite = eliteOf(search, state);
    if (!elite) throw new Error(`island ${state.island} has no layout after generation ${state.generation}`);
    await ports.completed(elite, state);
  }
}
