// Sheets used: on the classic instances, on published sets, and on jobs with a known optimum.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJob } from '../index.js';
import { Random } from '../src/basics/random.js';
import { founders } from '../src/genetic/founders.js';
import type { Job } from '../src/job/job.js';
import { Placer } from '../src/placement/placer.js';
import { prepareProblem } from '../src/problem/problem.js';
import {
  CLASSIC_SET,
  instance,
  inTurn,
  isWanted,
  mean,
  OPTIONS,
  points,
  printTable,
  runIslenest,
  seeds,
} from './harness.js';
import { jigsawJob } from './jigsaw.js';
import { materialOf } from './packing.js';

const SECONDS = 10;
const JIGSAW_SECONDS = 30;

async function classic(name: string): Promise<(string | number)[]> {
  const { strip, ...rest } = await instance(`${name}-x5`);
  const job = { ...rest, sheets: [{ id: 'square', length: strip?.width, width: strip?.width }] };
  const problem = prepareProblem(job);
  // B's first individual is first-fit decreasing.
  const firstFit = new Placer(problem).place(founders(problem, 'secondary', 1, new Random(0))[0]);
  const { sheets } = await runIslenest(job, { time: SECONDS });
  return [name, Math.ceil(problem.pieceArea / problem.stocks[0].area), sheets.length, firstFit.sheets.length];
}

async function jigsaws(): Promise<void> {
  const sizes = [1, 2, 3, 4, 5].flatMap((sheets) =>
    [4, 6, 8].flatMap((pieces) => seeds(1).map((seed) => ({ sheets, pieces, seed }))),
  );
  const runs = await inTurn(sizes, async ({ sheets, pieces, seed }) => {
    const result = await runIslenest(jigsawJob(sheets, pieces, seed), { time: JIGSAW_SECONDS });
    return { sheets, pieces, used: result.sheets.length, seconds: result.wallSeconds.toFixed(1) };
  });
  const within = (extra: number): number => runs.filter(({ sheets, used }) => used <= sheets + extra).length;
  printTable(
    `Known optimum, ${JIGSAW_SECONDS} s: k sheets in ${within(0)} of ${runs.length} jobs, at most k + 1 in ${within(1)}`,
    [['k', 'pieces a sheet', 'sheets used', 'seconds'], ...runs.map(Object.values)],
  );
}

/** The jobs in a folder beside the strips, each with its published figure. */
async function published<Figure>(folder: string): Promise<{ job: Job; figure: Figure }[]> {
  const file = (name: string): string => join(OPTIONS.data, '..', folder, `${name}.json`);
  const figures: Record<string, Figure> = JSON.parse(readFileSync(file('published'), 'utf8'));
  return inTurn(Object.entries(figures), async ([name, figure]) => ({ job: await readJob(file(name)), figure }));
}

async function rectangles(cuts: Job['cuts']): Promise<void> {
  const runs = await inTurn(await published<number>('rectangles'), async ({ job, figure }) => {
    const { sheets } = await runIslenest({ ...job, cuts, name: `${job.name}-${cuts}` }, { time: 5, threads: 1 });
    return [job.name ?? '', sheets.length, figure] as const;
  });
  const total = (column: 1 | 2): number => runs.reduce((sum, row) => sum + row[column], 0);
  const unlike = runs.filter(([, ours, known]) => ours !== known).map((row) => [...row]);
  printTable(`Rectangles, ${cuts} cuts, 5 s on one thread`, [
    ['job', 'sheets', 'best known'],
    ...unlike,
    [`all ${runs.length}`, total(1), total(2)],
  ]);
}

async function glass(): Promise<void> {
  const runs = await inTurn(await published<number>('glass'), async ({ job, figure }) => {
    const result = await runIslenest(job, { time: 20, threads: 1 });
    if (result.unplaced.length > 0) throw new Error(`${job.name}: some panes have no place`);
    return { name: job.name ?? '', ours: materialOf(job, result), known: figure };
  });
  const total = (of: 'ours' | 'known'): string => runs.reduce((sum, run) => sum + run[of], 0).toFixed(2);
  printTable('Glass with flaws, 20 s on one thread', [
    ['job', 'plates', 'best known'],
    ...runs.map(({ name, ours, known }) => [name, ours.toFixed(3), known]),
    [`all ${runs.length}`, total('ours'), total('known')],
  ]);
}

async function bins(): Promise<void> {
  const runs = await inTurn(await published<{ nestbolt: number }>('bins'), async ({ job, figure: { nestbolt } }) => {
    const ours = materialOf(job, await runIslenest(job, { time: 60, threads: 1 }));
    return { row: [job.name ?? '', ours.toFixed(3), nestbolt], saving: 1 - ours / nestbolt };
  });
  printTable(
    `Material, 60 s on one thread: ${points(mean(runs.map(({ saving }) => saving)))} % less than Nestbolt's medians`,
    [['job', 'islenest', 'Nestbolt'], ...runs.map(({ row }) => row)],
  );
}

async function puzzles(): Promise<void> {
  const runs = await inTurn(await published<number>('puzzles'), async ({ job, figure }) => {
    const { sheets } = await runIslenest(job, { time: 8, threads: 1 });
    return [job.name ?? '', sheets.length, figure];
  });
  const missed = runs.filter(([, ours, fewest]) => ours !== fewest);
  printTable(`Puzzles, 8 s on one thread: ${runs.length - missed.length} of ${runs.length} on the fewest sheets`, [
    ['job', 'sheets', 'fewest'],
    ...missed,
  ]);
}

export async function run(): Promise<void> {
  if (isWanted('classic')) {
    const head = ['instance × 5', 'area bound', 'islenest', 'first-fit decreasing'];
    printTable(`Square sheets used, ${SECONDS} s`, [head, ...(await inTurn(CLASSIC_SET, classic))]);
  }
  if (isWanted('jigsaw')) await jigsaws();
  if (isWanted('guillotine')) await rectangles('guillotine');
  if (isWanted('rectangles')) await rectangles('free');
  if (isWanted('glass')) await glass();
  if (isWanted('bins')) await bins();
  if (isWanted('puzzles')) await puzzles();
}
