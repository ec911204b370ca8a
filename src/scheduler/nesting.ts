// One material's layout as patterns, each cut some number of times, and how good that is.

import { remembered } from '../basics/remembered.js';
import { addTo, areaOfItems, type Demand, demandOf, type Item, type Load, reachOf, shifted } from '../problem/items.js';
import { type Score, steady } from '../problem/layout.js';
import { shiftStep } from '../problem/positions.js';
import { isPinned, type MaterialProblem } from './material.js';

/** Its `stock` is the number of a bin type. Its items never change. */
export interface Pattern extends Load {
  times: number;
  /** On a strip: the distance between copies that reach into each other. */
  pitch?: number;
}

export const countsOf = remembered((items: Item[]) => demandOf(items.map(({ type }) => type)));

export const itemKey = ({ type, x, y, rotation, mirrored }: Item): string =>
  `${type} ${x} ${y} ${rotation} ${mirrored}`;
const keyOfItems = remembered((items: Item[]) => items.map(itemKey).sort().join());
/** The same for sheets that are cut alike. */
export const keyOf = ({ stock, items }: Load): string => `${stock} ${keyOfItems(items)}`;

export const once = (loads: Load[]): Pattern[] => loads.map(({ stock, items }) => ({ stock, items, times: 1 }));

export const sheetsOf = (patterns: Pattern[]): Load[] =>
  patterns.flatMap(({ stock, items, times }) => Array<Load>(times).fill({ stock, items }));

export function placedIn(patterns: Pattern[]): Demand {
  const placed: Demand = new Map();
  for (const { items, times } of patterns)
    for (const [type, count] of countsOf(items)) addTo(placed, type, count * times);
  return placed;
}

export function lacking(demand: Demand, patterns: Pattern[]): Demand {
  const waiting = new Map(demand);
  for (const [type, count] of placedIn(patterns)) addTo(waiting, type, -count);
  return waiting;
}

export const usedOf = (binTypes: unknown[], patterns: Pattern[]): number[] =>
  binTypes.map((_, binType) => patterns.reduce((sum, { stock, times }) => sum + (stock === binType ? times : 0), 0));

/** How many sheets of each bin type are left of `quota`. */
export function unused(quota: number[], patterns: Pattern[]): number[] {
  const left = quota.slice();
  for (const { stock, times } of patterns) left[stock] -= times;
  return left;
}

export const fillOf = ({ problem, binTypes }: MaterialProblem, { stock, items }: Load): number =>
  areaOfItems(problem, items) / problem.stocks[binTypes[stock].stock].area;

/** Pinned pieces count. */
const reachOn = ({ problem, binTypes }: MaterialProblem, { stock, items }: Load): number =>
  Math.max(reachOf(problem, items), reachOf(problem, binTypes[stock].fixed));

export function remnantOf(material: MaterialProblem, load: Load): number {
  const { length, area } = material.problem.stocks[material.binTypes[load.stock].stock];
  return (1 - (reachOn(material, load) + material.problem.margin) / length) * area;
}

function endToEnd(material: MaterialProblem, patterns: Pattern[]): Pattern {
  const { margin, spacing } = material.problem;
  const { problem, binTypes, usable, demand } = material;
  const step = shiftStep(problem, problem.stocks[binTypes[usable[0]].stock], demand.keys()) || 1;
  const stretches: Item[][] = [];
  let left = 0;
  for (const [i, { stock, items, times, pitch }] of patterns.entries()) {
    // Pinned pieces lie in the first stretch.
    const length =
      (i === 0 ? reachOn(material, { stock, items }) : reachOf(material.problem, items)) + spacing - margin;
    for (let copy = 1; copy <= times && length > 0; copy++) {
      stretches.push(shifted(items, left));
      left += step * Math.ceil((copy < times ? (pitch ?? length) : length) / step - 1e-9);
    }
  }
  return { stock: material.usable[0], items: stretches.flat(), times: 1 };
}

/** A strip becomes one pattern. Equal sheets become one, empty ones go, and those with pinned pieces are all there. */
export function tidied(material: MaterialProblem, patterns: Pattern[]): Pattern[] {
  const { problem, binTypes, usable } = material;
  if (problem.job.strip)
    return patterns.length === 1 && patterns[0].times === 1 ? patterns : [endToEnd(material, patterns)];
  const byKey = new Map<string, Pattern>();
  for (const pattern of patterns.filter(({ items, times }) => items.length * times > 0)) {
    const key = keyOf(pattern);
    const equal = byKey.get(key);
    byKey.set(key, equal ? { ...equal, times: equal.times + pattern.times } : pattern);
  }
  const kept = [...byKey.values()];
  const bare = usable.filter((binType) => isPinned(binTypes[binType]) && kept.every(({ stock }) => stock !== binType));
  return [...kept, ...bare.map((stock) => ({ stock, items: [], times: 1 }))];
}

/** Of tidied patterns. The scores of a job's materials add up. */
export function scoreOf(material: MaterialProblem, patterns: Pattern[]): Score {
  const { problem, binTypes, demand, runs } = material;
  const { job, types, stocks, ranks, margin } = problem;
  const byRank = Array<number>(ranks).fill(0);
  for (const [type, count] of lacking(demand, patterns)) byRank[types[type].rank] += count * types[type].area;
  const unplaced = {
    ...(ranks > 1 && { unplacedByRank: byRank.map(steady) }),
    unplacedArea: steady(byRank.reduce((sum, area) => sum + area)),
  };
  if (job.strip) return { ...unplaced, stockCost: 0, length: Math.round(reachOn(material, patterns[0]) + margin) };
  const total = (field: 'cost' | 'area'): number =>
    patterns.reduce((sum, { stock, times }) => sum + times * stocks[binTypes[stock].stock][field], 0);
  const remnant = patterns.reduce((most, pattern) => Math.max(most, remnantOf(material, pattern)), 0);
  return {
    ...unplaced,
    stockCost: steady(total('cost')),
    // A constant where sheets are not meant to repeat, so that a chance pair does not outweigh the remnant.
    patterns: runs.length > 0 ? patterns.length : 1,
    length: Math.round((total('area') - remnant) / stocks[0].width),
  };
}
