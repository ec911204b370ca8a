// What the crossover of layouts is worth: the same counted searches with it and without. Load does not change the figures.
import { instance, inTurn, mean, OPTIONS, points, printTable, seeds } from './harness.js';
import { packingOfResult } from './packing.js';
import { searchHere } from './stepper.js';

const JOBS = ['shirts', 'trousers', 'swim', 'dagli', 'shirts-s20', 'shapes1-s20', 'swim-s2000'];
/** Of one lane on each island: about 5 s on two threads. */
const GENERATIONS = 60;

export async function run(): Promise<void> {
  const rows = await inTurn(OPTIONS.only?.split(',') ?? JOBS, async (name) => {
    const job = await instance(name);
    const [on, off] = [[], ['crossover']].map((without) =>
      seeds(5).map((seed) => searchHere(job, { generations: GENERATIONS, lanes: 1, seed }, { without })),
    );
    const [crossed, plain] = [on, off].map((results) =>
      results.map((result) => (job.strip ? result.density : packingOfResult(job, result))),
    );
    const wins = crossed.filter((density, i) => density > plain[i]).length;
    const gains = on.flatMap(({ history }) =>
      history.filter(({ by, generation }) => by === 'crossover' && generation > 3),
    ).length;
    return [name, points(mean(crossed)), points(mean(plain)), `${wins} of ${crossed.length}`, gains];
  });
  printTable(`Crossover of layouts, ${GENERATIONS} generations`, [
    ['job', 'on', 'off', 'seeds better with it', 'children that took the lead'],
    ...rows,
  ]);
}
