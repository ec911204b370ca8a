// Layouts a second, the time to a first layout on large jobs, and how closely `--time` is kept.
import { FREE_ANGLE_SET, GARDEYN_SET, instance, inTurn, isWanted, points, printTable, runIslenest } from './harness.js';

const [GENERATIONS, POPULATION, REPEATS] = [100, 50, 3];

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function rates(name: string): Promise<(string | number)[]> {
  const job = await instance(name);
  const rounds = await inTurn([...Array(REPEATS).keys()], async (seed) => {
    return inTurn([1, 2], async (threads) => {
      const { stats, history } = await runIslenest(job, {
        algorithm: 'pcga',
        generations: GENERATIONS,
        population: POPULATION,
        threads,
        seed,
      });
      return stats.layouts / (stats.seconds - history[0].seconds);
    });
  });
  const [one, two] = [0, 1].map((column) => median(rounds.map((round) => round[column])));
  return [name, Math.round(one), Math.round(two), (two / one).toFixed(2)];
}

async function firstLayout(name: string): Promise<(string | number)[]> {
  const { history, density, wallSeconds, peakMebibytes } = await runIslenest(await instance(name), {
    algorithm: 'pcga',
    time: 10,
  });
  return [
    name,
    history[0]?.seconds.toFixed(1) ?? 'none',
    points(density),
    wallSeconds.toFixed(1),
    Math.round(peakMebibytes),
  ];
}

export async function run(): Promise<void> {
  if (isWanted('rates')) {
    const head = ['instance', 'one thread', 'two threads', '÷ one'];
    printTable(`Layouts a second, median of ${REPEATS}`, [head, ...(await inTurn(['shirts', 'trousers'], rates))]);
  }
  if (isWanted('large')) {
    const head = ['instance', 'first generation, s', 'density, %', 'wall time, s', 'peak memory, MiB'];
    printTable('pcga --time 10', [
      head,
      ...(await inTurn([...GARDEYN_SET, ...FREE_ANGLE_SET, 'shirts-x10', 'shirts-x100'], firstLayout)),
    ]);
  }
}
