// Plans: against the plan that a person makes, at 100,000 garments, and on simulated cores.
// ISLENEST_PLAN_GENERATIONS counts the work of the first two in place of their time, for a quick try.
import { ok } from 'node:assert';
import { plan, solve, verify } from '../index.js';
import { allowanceFor, placesFor } from '../src/evolution/run-round.js';
import type { Job } from '../src/job/job.js';
import { Markers } from '../src/plans/markers.js';
import { sum } from '../src/plans/model.js';
import { type Lay, rulesOf } from '../src/plans/plan.js';
import { Planner } from '../src/plans/planner.js';
import { inTurn, isWanted, mean, points, printTable, recorded, seeds } from './harness.js';
import { cutsByHand, shirtOrder } from './plan-orders.js';
import { searchHere } from './stepper.js';

const GENERATIONS = process.env.ISLENEST_PLAN_GENERATIONS;
const [SECONDS, WORK] = [60, GENERATIONS ?? 'timed'];
const optionsFor = (time: number) => ({
  threads: 2,
  ...(GENERATIONS ? { generations: Number(GENERATIONS) } : { time }),
});
const metres = (length: number): string => (length / 1000).toFixed(1);
const markersIn = ({ lays }: { lays: { marker?: number }[] }): number => new Set(lays.map(({ marker }) => marker)).size;

/** `startSeconds` is what a child spends on a cluster before its threads work. */
const SIMULATED = { cores: 256, seconds: 120, garments: 16_000, startSeconds: 0.5 };

/** A person's first marker has about this share of the cloth, and so gets this share of a plan's time. */
const FIRST_SHARE = 2 / 3;

/**
 * The person's first marker is really nested, once for all orders with that ratio. The others, which would get less time, count as
 * just as dense. None counts as longer than the planner's marker of the same ratio.
 */
async function byHand(job: Job, own: Pick<Lay, 'sets' | 'sheet'>[], nested: Map<string, number>) {
  const { order, mostLayers = Infinity, mostLength = Infinity, endLoss = 0, setup = 0 } = rulesOf(job);
  const markers = new Markers(job, undefined, Object.keys(order), {});
  const planned = own.map(({ sets, sheet }) => ({ ratio: markers.sets.map((set) => sets[set] ?? 0), ...sheet }));
  const lengthAt = (perArea: number) => (ratio: number[]) =>
    Math.min(
      perArea * markers.areaOf(ratio),
      ...planned.filter((each) => String(each.ratio) === String(ratio)).map(({ length }) => length),
    );
  // The planner's densest marker tells how many garments to try on the table.
  let perArea = Math.min(...planned.map(({ ratio, length }) => length / markers.areaOf(ratio)));
  for (let length = Infinity; length > mostLength; ) {
    const [{ ratio }] = cutsByHand(job, (each) => perArea * markers.areaOf(each));
    const marker = markers.jobOf(ratio);
    const nest = async () => (await solve(marker, optionsFor(FIRST_SHARE * SECONDS))).length;
    length = nested.get(String(ratio)) ?? (await recorded(`plans-marker-${ratio.join('-')}-${WORK}`, marker, nest));
    nested.set(String(ratio), length);
    perArea = length / markers.areaOf(ratio);
  }
  const cuts = cutsByHand(job, lengthAt(perArea));
  const lays = sum(cuts.map(({ layers }) => Math.ceil(layers / mostLayers)));
  const cloth = sum(cuts.map(({ ratio, layers }) => layers * (lengthAt(perArea)(ratio) + endLoss)));
  return { lays, cost: cloth + lays * setup };
}

async function againstHand(): Promise<void> {
  const nested = new Map<string, number>();
  const rows = await inTurn(seeds(20), async (seed) => {
    const job = shirtOrder(seed, 1200, 5);
    const found = await recorded(`plans-${seed}-${WORK}`, job, () => plan(job, optionsFor(SECONDS)));
    ok(verify(job, found).valid, `order ${seed}: ${verify(job, found).faults[0]}`);
    const [hand, own] = [await byHand(job, found.lays, nested), { lays: found.lays.length, cost: found.cost }];
    const saved = 1 - own.cost / hand.cost;
    console.error(`order ${seed}: saved ${points(saved)} %`);
    return { seed, hand, own, saved };
  });
  printTable('Plans of 1,200 shirts in five sizes', [
    ['order', 'by hand: lays', 'cost, m', 'planned: lays', 'cost, m', 'saved, %'],
    ...rows.map(({ seed, hand, own, saved }) => [
      seed,
      hand.lays,
      metres(hand.cost),
      own.lays,
      metres(own.cost),
      points(saved),
    ]),
  ]);
  const savings = rows.map(({ saved }) => saved);
  console.log(`\nSaved ${points(mean(savings))} % on average, and ${points(Math.min(...savings))} % at least.`);
}

async function large(): Promise<void> {
  const job = shirtOrder(1, 100_000, 12, 8);
  let first: number | undefined;
  const found = await plan(job, { ...optionsFor(10), onPlan: ({ stats }) => (first ??= stats.seconds) });
  const { lays, cost, bound, stats } = found;
  printTable('A plan of 100,000 shirts in 12 sizes and 8 colours', [
    ['first plan, s', 'last, s', 'peak MiB', 'lays', 'markers', 'cost, m', 'above the bound, %'],
    [
      first ?? '-',
      stats.seconds,
      Math.round(process.resourceUsage().maxRSS / 1024),
      lays.length,
      markersIn(found),
      metres(cost),
      points(cost / bound - 1),
    ],
  ]);
}

/**
 * The planner really runs, and its CPU time holds all cores up. Each child is really nested, briefly, and is then taken to
 * keep its threads busy for its time. So this measures the sharing out; the suite `scaling` measures a child's own speed-up.
 */
async function simulated(): Promise<void> {
  const { cores, seconds, garments, startSeconds } = SIMULATED;
  const planner = new Planner(shirtOrder(1, garments, 8, 3), { time: seconds });
  const cpu = (): number => process.cpuUsage().user / 1e6;
  let [now, busy, serial] = [0, 0, 0];
  for (let round = planner.round(); round; round = planner.round()) {
    const freeAt = Array<number>(placesFor(round, cores)).fill(now);
    const results = round.children.map(({ job, start }, index) => {
      const place = freeAt.indexOf(Math.min(...freeAt));
      const { threads, time = 0 } = allowanceFor(round, index, cores, freeAt[place], freeAt);
      freeAt[place] += time;
      busy += threads * Math.max(time - startSeconds, 0);
      return time > 0 ? searchHere(job, { generations: 0, population: 4, lanes: 1 }, { start, work: 1e5 }) : undefined;
    });
    const [began, mark] = [Math.max(...freeAt), cpu()];
    planner.advance(results, { seconds: () => began + cpu() - mark, threads: cores, interrupted: false });
    serial += cpu() - mark;
    now = began + cpu() - mark;
  }
  const found = planner.result(now);
  printTable(`Simulation: a plan on ${cores} cores`, [
    ['lays', 'markers', 'nests', 'seconds', "the planner's own seconds", 'cores busy, %'],
    [
      found.lays.length,
      markersIn(found),
      found.stats.nests,
      now.toFixed(1),
      serial.toFixed(1),
      points(busy / (cores * now)),
    ],
  ]);
}

export async function run(): Promise<void> {
  // First, so that the peak of memory is its own.
  if (isWanted('large')) await large();
  if (isWanted('cores')) await simulated();
  if (isWanted('hand')) await againstHand();
}
