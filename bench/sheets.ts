// Sheets used: on the classic instances beside other methods, and on jobs with a known optimum.

import { Random } from '../src/basics/random.js';
import { founders } from '../src/evolution/founders.js';
import type { Job } from '../src/job/job.js';
import { Placer } from '../src/placement/placer.js';
import { prepareProblem } from '../src/problem/problem.js';
import {
  CLASSIC_SET,
  instance,
  inTurn,
  isWanted,
  outputOf,
  printTable,
  recorded,
  runIslenest,
  seeds,
} from './harness.js';
import { jigsawJob } from './jigsaw.js';

const SECONDS = 10;
const JIGSAW_SECONDS = 30;

function packingSolverSheets(job: Job): Promise<string> {
  return recorded(`packingsolver-${job.name}`, job, (jobFile) =>
    outputOf('python3', ['bench/packing_solver.py', jobFile, `${SECONDS}`]).then(
      ({ stdout }) => stdout.trim(),
      () => 'not run',
    ),
  );
}

async function classic(name: string): Promise<(string | number)[]> {
  const { strip, ...rest } = await instance(`${name}-x5`);
  const job = { ...rest, sheets: [{ id: 'square', length: strip?.width, width: strip?.width }] };
  const problem = prepareProblem(job);
  // B's first individual is first-fit decreasing.
  const firstFit = new Placer(problem).place(founders(problem, 'secondary', 1, new Random(0))[0]);
  const { sheets } = await runIslenest(job, { time: SECONDS });
  return [
    name,
    Math.ceil(problem.pieceArea / problem.stocks[0].area),
    sheets.length,
    firstFit.sheets.length,
    await packingSolverSheets(job),
  ];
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

export async function run(): Promise<void> {
  if (isWanted('classic')) {
    const head = ['instance × 5', 'area bound', 'islenest', 'first-fit decreasing', 'PackingSolver'];
    printTable(`Square sheets used, ${SECONDS} s`, [head, ...(await inTurn(CLASSIC_SET, classic))]);
  }
  if (isWanted('jigsaw')) await jigsaws();
}
