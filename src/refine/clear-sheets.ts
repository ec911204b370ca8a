// The sheets that a task comes upon with no overlap on them. An attempt that fails as a whole often has a fuller sheet
// than any valid layout, and the crossover of sheets chooses among those.
import { remembered } from '../basics/remembered.js';
import { areaOfItems, demandOf, type Load, loadsOf } from '../problem/items.js';
import type { Problem } from '../problem/problem.js';
import { type Arrangement, CONFLICT_SIZE } from './arrangement.js';
import { sheetOf } from './shrink-moves.js';

/** The same for sheets of one stock that hold the same pieces, however they lie. */
const contentOf = remembered(
  ({ stock, items }: Load): string =>
    `${stock} ${[...demandOf(items.map(({ type }) => type))].sort(([a], [b]) => a - b).join(' ')}`,
);

/** Without repeats and empty ones. */
export const distinctSheets = (loads: Load[]): Load[] => [
  ...new Map(loads.filter(({ items }) => items.length > 0).map((load) => [contentOf(load), load])).values(),
];

export function fullestSheets(problem: Problem, loads: Load[], count: number): Load[] {
  return distinctSheets(loads)
    .map((load) => ({ load, fill: areaOfItems(problem, load.items) / problem.stocks[load.stock].area }))
    .sort((a, b) => b.fill - a.fill)
    .slice(0, count)
    .map(({ load }) => load);
}

export function clearSheetsOf(arrangement: Arrangement): Load[] {
  const [poses, conflicts] = [arrangement.poses(), arrangement.conflicts()];
  const overlapping = new Set<number>();
  for (let at = 0; at < conflicts.length; at += CONFLICT_SIZE) {
    const [piece, , , loss] = conflicts.subarray(at, at + CONFLICT_SIZE);
    if (loss > 0) overlapping.add(sheetOf(poses, piece));
  }
  const loads = loadsOf(arrangement.problem, { sheets: arrangement.target.sheets, poses });
  return loads.filter((_, sheet) => !overlapping.has(sheet));
}
