// One material's part of a job: the pieces that are free to move, and the stock that they may go on.
import { heightOf, lengthOf } from '../geometry/ring.js';
import { addTo, areaOfDemand, countOf, type Demand, demandOf, type Load } from '../problem/items.js';
import { type Lot, plainLot } from '../problem/portion.js';
import { type Problem, serves, stocksByValue } from '../problem/problem.js';
import type { EarlierSheet } from '../problem/start.js';
import { TUNING } from './tuning.js';

export interface Order {
  problem: Problem;
  demand: Demand;
  /** The same for all materials: the job's stocks, and then each sheet that holds pinned pieces. */
  lots: Lot[];
  /** The lots that serve this material, the best value first. */
  usable: number[];
  /** What an earlier result had placed and not pinned. */
  earlier: Load[];
  /** The kinds that are worth patterns of their own. */
  runs: number[];
  /** Whether little is lost by taking every part for its box. */
  boxlike: boolean;
}

const BOXLIKE = 0.98;
const LEAST_COPIES = 4;
/** Runs take this many sheets, and have this many copies for each kind or else this many sheets. */
const RUNS = { sheets: 2.2, copiesEach: 20, sheetsEach: 3, share: 0.3 };
/** More kinds than this need this much of a sheet each. With less, every sheet is a mix of many anyway. */
const MANY_RUNS = { kinds: 12, sheetsEach: 0.15 };

export const isPinned = ({ fixed }: Lot): boolean => fixed.length > 0;

/** By area alone. */
export const sheetsFor = ({ problem, lots, usable }: Omit<Order, 'runs' | 'boxlike'>, demand: Demand): number =>
  areaOfDemand(problem, demand) / Math.max(...usable.map((lot) => problem.stocks[lots[lot].stock].area));

function runsOf(order: Omit<Order, 'runs' | 'boxlike'>): number[] {
  const { problem, demand } = order;
  const area = ([kind, count]: [number, number]): number => count * problem.kinds[kind].area;
  const many = [...demand].filter(([, count]) => count >= LEAST_COPIES).sort((a, b) => area(b) - area(a));
  const runs = new Map(many.slice(0, TUNING.mostRunKinds));
  const sheets = sheetsFor(order, runs);
  const repeats = countOf(runs) >= RUNS.copiesEach * runs.size || sheets >= RUNS.sheetsEach * runs.size;
  const matters =
    (sheets >= RUNS.sheets || countOf(runs) > TUNING.mostWhole) && sheets >= RUNS.share * sheetsFor(order, demand);
  const isMix = runs.size > MANY_RUNS.kinds && sheets < MANY_RUNS.sheetsEach * runs.size;
  return repeats && matters && !isMix ? [...runs.keys()].sort((a, b) => a - b) : [];
}

function isBoxlike(problem: Problem, demand: Demand): boolean {
  const { kinds, shapes } = problem;
  const boxArea = (kind: number): number =>
    Math.min(...kinds[kind].shapes.map((shape) => lengthOf(shapes[shape].box) * heightOf(shapes[shape].box)));
  return (
    areaOfDemand(problem, demand) >=
    BOXLIKE * [...demand].reduce((sum, [kind, count]) => sum + count * boxArea(kind), 0)
  );
}

export function ordersOf(problem: Problem, earlier: EarlierSheet[] = []): Order[] {
  const { job, kinds, stocks, pieces } = problem;
  const lots = stocks.map(({ quantity }, stock) => plainLot(stock, quantity));
  const free = demandOf(pieces);
  const loads = earlier.map(({ stock, items, pinned }) => {
    const { material } = kinds[[...items, ...pinned][0].kind];
    for (const { kind } of pinned) addTo(free, kind, -1);
    if (pinned.length === 0) return { stock, items, material };
    const lot = { ...plainLot(stock, 1), fixed: pinned };
    if (job.strip) lots[stock] = lot;
    else lots[stock] = plainLot(stock, (lots[stock].quantity ?? Infinity) - 1);
    return { stock: job.strip ? stock : lots.push(lot) - 1, items, material };
  });
  const materials = new Set(pieces.map((kind) => kinds[kind].material));
  return [...materials].map((material) => {
    const own = loads.filter((load) => load.material === material).map(({ stock, items }) => ({ stock, items }));
    const serving = stocksByValue(problem).filter((stock) =>
      job.strip ? stocks[stock].material === material : serves(stocks[stock], material),
    );
    const usable = [...new Set([...own.map(({ stock }) => stock).filter((lot) => isPinned(lots[lot])), ...serving])];
    const demand = new Map([...free].filter(([kind]) => kinds[kind].material === material));
    const order = { problem, demand, lots, usable, earlier: own };
    return { ...order, runs: job.strip ? [] : runsOf(order), boxlike: isBoxlike(problem, demand) };
  });
}
