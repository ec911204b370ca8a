// Production runs against the layouts that a person would make, and orders against their tenth.
import type { Result } from '../index.js';
import { parseJob } from '../src/job/parse-job.js';
import { timesSets } from '../src/job/sets.js';
import { HAND_MADE_KINDS, handMade, mixedOrder } from './by-hand.js';
import { inTurn, isWanted, printTable, runIslenest, seeds } from './harness.js';

const SECONDS = 10;

const patternsIn = ({ sheets }: Result): number => new Set(sheets.map(({ pattern }) => pattern)).size;

async function againstHand(): Promise<void> {
  const rows = await inTurn(HAND_MADE_KINDS, async (kind) => ({
    kind,
    runs: await inTurn(seeds(3), async (seed) => {
      const { job, known } = handMade(kind, seed);
      const result = await runIslenest(parseJob(job), { time: SECONDS, seed });
      return { ours: job.strip ? result.length : result.sheets.length, known, patterns: patternsIn(result) };
    }),
  }));
  const all = rows.flatMap(({ runs }) => runs);
  const count = (isSo: (run: (typeof all)[number]) => boolean): number => all.filter(isSo).length;
  const tally = `${count(({ ours, known }) => ours > known * (1 + 1e-4))} of ${all.length} worse, ${count(({ ours, known }) => ours < known * (1 - 1e-4))} better`;
  printTable(`Sheets, or length, against a layout by hand, ${SECONDS} s: ${tally}`, [
    ['kind', 'islenest', 'by hand', 'patterns'],
    ...rows.map(({ kind, runs }) => [
      kind,
      ...(['ours', 'known', 'patterns'] as const).map((field) => runs.map((run) => Math.round(run[field])).join(', ')),
    ]),
  ]);
}

async function tenfold(): Promise<void> {
  const orders = seeds(3).flatMap((seed) => [200, 2_000].map((pieces) => parseJob(mixedOrder(seed + pieces, pieces))));
  const rows = await inTurn(orders, async (job) => {
    const once = await runIslenest(job, { time: SECONDS });
    const ten = await runIslenest({ ...timesSets(job, 10), name: `${job.name}-x10` }, { time: SECONDS });
    const pieces = job.parts.reduce((sum, { quantity }) => sum + quantity, 0);
    return [
      job.parts.length,
      pieces,
      once.sheets.length,
      ten.sheets.length,
      patternsIn(ten),
      Math.round(ten.peakMebibytes),
    ];
  });
  printTable(`An order and ten times it, ${SECONDS} s each`, [
    ['types', 'pieces', 'sheets', 'sheets for ten times', 'its patterns', 'peak MiB'],
    ...rows,
  ]);
}

export async function run(): Promise<void> {
  if (isWanted('hand')) await againstHand();
  if (isWanted('tenfold')) await tenfold();
}
