// The paper's experiment: `pcga` beside `ga` at equal layouts, with pictures and the curve of MARQUES.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chartSvg } from '../src/formats/outputs/chart-svg.js';
import { layoutSvg } from '../src/formats/outputs/layout-svg.js';
import type { Point } from '../src/geometry/ring.js';
import {
  instance,
  inTurn,
  isWanted,
  mean,
  OUT,
  PAPER_SET,
  points,
  printTable,
  type Run,
  runIslenest,
  seeds,
} from './harness.js';

const LAYOUTS = 10_000;
const POPULATION = 50;

/** A generation of `pcga` places about twice what one of `ga` does, so the axis is layouts. */
function curveOf({ history, stats }: Run, island: string): Point[] {
  const perGeneration = stats.layouts / (stats.generations + 1);
  return history
    .filter((row) => row.island === island)
    .map((row) => [(row.generation + 1) * perGeneration, row.density]);
}

async function compare(name: string): Promise<string[]> {
  const job = await instance(name);
  const [pcga, ga] = await inTurn(['pcga', 'ga'], (algorithm) =>
    inTurn(seeds(10), (seed) => runIslenest(job, { algorithm, layouts: LAYOUTS, population: POPULATION, seed })),
  );
  const best = (runs: Run[]): Run => runs.reduce((a, b) => (b.density > a.density ? b : a));
  writeFileSync(join(OUT, `${name}.svg`), layoutSvg(job, best(pcga)));
  const series = [
    { name: 'pcga, A', points: curveOf(pcga[0], 'A') },
    { name: 'pcga, B', points: curveOf(pcga[0], 'B') },
    { name: 'ga', points: curveOf(ga[0], 'A') },
  ];
  const xEnd = Math.max(pcga[0].stats.layouts, ga[0].stats.layouts);
  writeFileSync(
    join(OUT, `${name}-curve.svg`),
    chartSvg({ title: `${name}, seed 1`, xLabel: 'layouts placed', xEnd, series }),
  );
  return [
    name,
    ...[pcga, ga].flatMap((runs) => [best(runs).density, mean(runs.map(({ density }) => density))].map(points)),
  ];
}

export async function run(): Promise<void> {
  if (isWanted('layouts')) {
    const head = ['instance', 'pcga best', 'pcga mean', 'ga best', 'ga mean'];
    printTable(`Density in % after ${LAYOUTS} layouts, ${seeds(10).length} seeds`, [
      head,
      ...(await inTurn(PAPER_SET, compare)),
    ]);
  }
  if (isWanted('time')) {
    const means = await inTurn(PAPER_SET, async (name) => {
      const job = await instance(name);
      return mean(
        await inTurn(seeds(3), async (seed) => (await runIslenest(job, { algorithm: 'pcga', time: 10, seed })).density),
      );
    });
    printTable(`pcga at 10 s with its defaults, ${seeds(3).length} seeds`, [
      [...PAPER_SET, 'mean'],
      [...means, mean(means)].map(points),
    ]);
  }
}
