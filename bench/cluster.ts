// The cluster's speed against the embedded run's, and how many evaluator cores one island process can feed.
// ISLENEST_BENCH_SECONDS sizes each run; the whole takes about nine times as long.

import { type Job, readJob, type SolvedResult, type SubmitOptions, solve } from '../index.js';
import { buildNats, installedNats } from '../services/launcher/find-nats.js';
import { instance, inTurn, isWanted, mean, points, printTable, seeds } from './harness.js';
import { Rig, until } from './rig.js';
import { waitingEvaluator } from './waiting-evaluator.js';

const SECONDS = Number(process.env.ISLENEST_BENCH_SECONDS ?? 15);
const SEARCH = { algorithm: 'pcga', population: 100 } as const;
const SIMULATED_CORES = [8, 32, 128];

const rateOf = ({ stats }: SolvedResult): number => stats.layouts / stats.seconds;

/** Each run has new processes, so its caches are as cold as the embedded run's. */
async function onCluster(
  job: Job,
  options: SubmitOptions,
  fleet: (rig: Rig) => Promise<{ address: string }[]>,
  neighbour?: Job,
) {
  const rig = new Rig(installedNats() ?? buildNats());
  try {
    await rig.startNats();
    const evaluators = await fleet(rig);
    const island = await rig.island(evaluators);
    const client = rig.client(await rig.coordinator());
    await rig.ready();
    await until('the evaluators', async () => (await island.metric('evaluators', 'up')) === evaluators.length);
    if (neighbour) {
      const { id } = await client.submit(neighbour, { time: 600 });
      await until('the neighbour to search', async () => ((await client.get(id)).status.progress?.generation ?? 0) > 0);
    }
    const cpuBefore = await island.metric('process_cpu_seconds_total');
    const result = await client.solve(job, options);
    const islandCpu = ((await island.metric('process_cpu_seconds_total')) - cpuBefore) / result.stats.seconds;
    return { result, islandCpu };
  } finally {
    await rig.close();
  }
}

async function compare(job: Job, generations: number): Promise<void> {
  const options = { ...SEARCH, generations };
  const embedded = await solve(job, { ...options, threads: 2 });
  const [twoThreads, one, two] = await inTurn([[2], [1], [1, 1]], async (threads) => {
    const { result } = await onCluster(job, options, (rig) => inTurn(threads, (count) => rig.evaluator(count)));
    if (JSON.stringify(result.sheets) !== JSON.stringify(embedded.sheets)) throw new Error('the layouts differ');
    return rateOf(result);
  });
  printTable(`${job.name}: layouts a second over the same ${embedded.stats.layouts} layouts`, [
    ['run', 'layouts a second', 'ratio'],
    ['embedded, two threads', rateOf(embedded).toFixed(1), ''],
    [
      'cluster, one evaluator of two threads',
      twoThreads.toFixed(1),
      `${(twoThreads / rateOf(embedded)).toFixed(2)} × embedded`,
    ],
    ['cluster, one evaluator of one thread', one.toFixed(1), ''],
    ['cluster, two evaluators of one thread', two.toFixed(1), `${(two / one).toFixed(2)} × one`],
  ]);
}

async function simulate(job: Job, taskSeconds: number): Promise<void> {
  const rows = await inTurn(SIMULATED_CORES, async (cores) => {
    const evaluator = await waitingEvaluator(job, cores, taskSeconds);
    const options = { ...SEARCH, time: SECONDS * 0.6 };
    const { result, islandCpu } = await onCluster(job, options, async () => [evaluator]).finally(evaluator.close);
    return [cores, rateOf(result).toFixed(0), (rateOf(result) * taskSeconds).toFixed(1), islandCpu.toFixed(2)];
  });
  const waiting = `evaluators that only wait ${(taskSeconds * 1000).toFixed(1)} ms a layout`;
  printTable(`Simulation: ${job.name}, one island process with one pair of islands, against ${waiting}`, [
    ['simulated cores', 'layouts a second', 'cores kept busy', "the island process's cores"],
    ...rows,
  ]);
}

const evaluators = (count: number) => (rig: Rig) =>
  inTurn(Array<number>(count).fill(1), (threads) => rig.evaluator(threads));

async function toDensity(job: Job, targetDensity: number): Promise<void> {
  const pairs = await inTurn(seeds(3), (seed) =>
    inTurn([1, 2], async (count) => {
      const { stats, density } = (await onCluster(job, { time: 120, targetDensity, seed }, evaluators(count))).result;
      if (density < targetDensity) throw new Error(`${job.name} did not reach ${points(targetDensity)} %`);
      return stats.seconds;
    }),
  );
  const row = (label: string | number, [one, two]: number[]): (string | number)[] => [
    label,
    one.toFixed(1),
    two.toFixed(1),
    (one / two).toFixed(2),
  ];
  const means = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  printTable(`${job.name}: seconds to ${points(targetDensity)} % under auto, on evaluators of one thread`, [
    ['seed', 'one', 'two', 'ratio'],
    ...pairs.map((pair, i) => row(i + 1, pair)),
    row('**mean**', means),
  ]);
}

async function besideLarge(job: Job, large: Job): Promise<void> {
  const [alone, beside] = await inTurn([undefined, large], (neighbour) =>
    onCluster(job, { time: 8 }, evaluators(2), neighbour),
  );
  printTable(`${job.name}, 8 s on two evaluators`, [
    ['alone', `beside ${large.name}`],
    [alone, beside].map(({ result }) => points(result.density)),
  ]);
}

export async function run(): Promise<void> {
  if (isWanted('auto')) await toDensity(await instance('shirts-g20'), 0.88);
  if (isWanted('neighbour'))
    await besideLarge(await readJob('examples/shirt-marker.json'), await instance('shirts-g100'));
  if (!isWanted('real') && !isWanted('simulation')) return;
  const job = await instance('shirts-x10');
  const twoThreadRate = rateOf(await solve(job, { ...SEARCH, time: SECONDS / 2, threads: 2 }));
  const generations = Math.max(Math.round((twoThreadRate * SECONDS) / (2 * SEARCH.population)) - 1, 0);
  if (isWanted('real')) await compare(job, generations);
  if (isWanted('simulation')) await simulate(job, 2 / twoThreadRate);
}
