// Large jobs: their density beside sparrow's, and what more lanes buy in a generation.
import { compare } from './density.js';
import { instance, inTurn, isWanted, points, printTable, type Run, runIslenest } from './harness.js';
import { packingOfResult } from './packing.js';

const STRIPS = ['shirts-x50', 'swim-x20', 'shirts-g10', 'shirts-g200', 'swim-g20'];
const GRADED = ['shirts-g10', 'swim-g20-s6000'];
const GENERATIONS = 10;

async function lanes(name: string): Promise<(string | number)[][]> {
  const job = await instance(name);
  const row = (label: string, run: Run): (string | number)[] => [
    name,
    label,
    points(packingOfResult(job, run)),
    run.cpuSeconds.toFixed(0),
  ];
  const eight = await runIslenest(job, { lanes: 8, generations: GENERATIONS });
  const ones = await inTurn([4, 7], async (times) =>
    row(`1 lane, ${times * GENERATIONS}`, await runIslenest(job, { lanes: 1, generations: times * GENERATIONS })),
  );
  return [row(`8 lanes, ${GENERATIONS}`, eight), ...ones];
}

export async function run(): Promise<void> {
  await compare('large', STRIPS, 60);
  if (!isWanted('lanes')) return;
  printTable('Lanes against generations', [
    ['job', 'lanes, generations', 'density', 'CPU seconds'],
    ...(await inTurn(GRADED, lanes)).flat(),
  ]);
}
