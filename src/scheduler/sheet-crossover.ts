// The crossover of sheets. Of all the good sheets that either island has found, an integer model chooses those that
// together leave the least for the last sheet.
import { type Column, minimise, type Row } from '../basics/linear-model.js';
import type { Random } from '../basics/random.js';
import { lengthOf } from '../geometry/ring.js';
import { areaOfDemand, areaOfItems, demandOf, type Load, loadsOf, taken } from '../problem/items.js';
import type { Layout } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import { distinctSheets } from '../refine/clear-sheets.js';
import { memoryAttempting } from '../refine/memory.js';
import { lastLength, posesWithRest } from '../refine/shrink-moves.js';
import { TUNING as REFINE } from '../refine/tuning.js';
import { countsOf } from './nesting.js';
import { TUNING } from './tuning.js';

/** As a share of what lies on the last sheet. */
const LEAST_GAIN = 1e-3;

/** Cuts no more sheets of each stock than `full` has. Its further columns are the pieces that are left over. */
function modelOf(problem: Problem, pool: Load[], full: number[], limit: number, random: Random): [Row[], Column[]] {
  const [demand, stocks] = [[...demandOf(problem.pieces)], [...problem.stocks.keys()]];
  const rowOf = new Map(demand.map(([type], row) => [type, row]));
  const rows = [
    ...demand.map(([, least]) => ({ least })),
    ...stocks.map((stock) => ({ most: full.filter((each) => each === stock).length })),
  ];
  const cuts = pool.map(({ stock, items }): Column => {
    const held = [...countsOf(items)].map(([type, count]): [number, number] => [rowOf.get(type) ?? 0, count]);
    return { cost: 0, entries: [...held, [demand.length + stock, 1]] };
  });
  // Small pieces lie closer on the last sheet. By how much is drawn, so that a child that fails is not made again and again.
  const power = 1 + TUNING.crossover.mostBias * random.next();
  const leftOver = demand.map(([type], row): Column => {
    const { area, shapes, turnsFreely } = problem.types[type];
    const fits = turnsFreely || shapes.some((shape) => lengthOf(problem.shapes[shape].box) <= limit);
    return { cost: (area / problem.stocks[0].area) ** power, ...(!fits && { most: 0 }), entries: [[row, 1]] };
  });
  return [rows, [...cuts, ...leftOver]];
}

/**
 * Gives the sheets that are worth keeping, and the memory of a lane that begins with the child, if there is one.
 * `loadSolver` must have resolved.
 */
export function crossedSheets(
  problem: Problem,
  layout: Layout,
  found: Load[],
  random: Random,
): { pool: Load[]; memory?: Float64Array } {
  const own = loadsOf(problem, layout);
  const [full, last] = [own.slice(0, -1), own[own.length - 1]];
  const all = distinctSheets([...found, ...full]);
  const limit = lastLength(problem, layout);
  const [rows, columns] = modelOf(problem, all, layout.sheets.slice(0, -1), limit, random);
  const { duals = [] } = minimise(rows, columns) ?? {};
  // The fullest sheets all want the same small pieces. The dual prices tell which ones go together.
  const loss = all.map((_, i) => -columns[i].entries.reduce((sum, [row, count]) => sum + count * duals[row], 0) || 0);
  const kept = [...all.keys()].sort((a, b) => loss[a] - loss[b]).slice(0, TUNING.crossover.keptSheets);
  const pool = kept.map((i) => all[i]);
  const whole = [...kept.map((i) => ({ ...columns[i], isWhole: true })), ...columns.slice(all.length)];
  const { values = [] } = minimise(rows, whole, { nodes: TUNING.crossover.nodes }) ?? {};
  const chosen = pool.flatMap((load, i) => Array<Load>(Math.round(values[i] ?? 0)).fill(load));

  const waiting = demandOf(problem.pieces);
  const child = full.map(({ stock }): Load => {
    const at = chosen.findIndex((load) => load.stock === stock);
    return { stock, items: at < 0 ? [] : taken(waiting, chosen.splice(at, 1)[0].items) };
  });
  const lastLoad = areaOfItems(problem, last.items) * (1 - LEAST_GAIN);
  if (areaOfDemand(problem, waiting) > lastLoad) return { pool };
  const poses = posesWithRest(problem, [...child, { ...last, items: taken(waiting, last.items) }]);
  const target = { sheets: layout.sheets, limit, lastLoad };
  return { pool, memory: memoryAttempting(REFINE.firstShrink, { target, poses, toBeat: layout.score, isChild: true }) };
}
