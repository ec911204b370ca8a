// Pieces that lie somewhere, known by their type alone: copies of a part are all the same.

import { MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../../kernel/shared/pose-fields.js';
import { turned } from '../geometry/pose.js';
import { type Box, boundsOf } from '../geometry/ring.js';
import type { Item, Problem } from './model.js';

export type { Item } from './model.js';

/** What lies on one sheet, or on a strip. */
export interface Load {
  stock: number;
  items: Item[];
}

/** How many pieces of each type. Types with none are left out. */
export type Demand = Map<number, number>;

/** Nothing for an angle between the listed ones. */
export function shapeOf({ types, shapes }: Problem, { type, rotation, mirrored }: Item): number | undefined {
  return types[type].shapes.find((shape) => shapes[shape].rotation === rotation && shapes[shape].mirrored === mirrored);
}

/** Of the true outline, where it lies. */
export function boxOf(problem: Problem, item: Item): Box {
  const { type, x, y, rotation, mirrored } = item;
  const box =
    problem.shapes[shapeOf(problem, item) ?? -1]?.box ?? boundsOf(turned(problem.types[type].hull, rotation, mirrored));
  return { minX: x + box.minX, minY: y + box.minY, maxX: x + box.maxX, maxY: y + box.maxY };
}

/** How far along the stock the items reach. */
export function reachOf(problem: Problem, items: Item[]): number {
  return items.reduce((reach, item) => Math.max(reach, boxOf(problem, item).maxX), -Infinity);
}

export const areaOfItems = ({ types }: Problem, items: Item[]): number =>
  items.reduce((sum, { type }) => sum + types[type].area, 0);

export const shifted = (items: Item[], by: number): Item[] =>
  items.map(({ type, x, y, rotation, mirrored }) => ({ type, x: x + by, y, rotation, mirrored }));

export function addTo(demand: Demand, type: number, count: number): void {
  const sum = (demand.get(type) ?? 0) + count;
  if (sum > 0) demand.set(type, sum);
  else demand.delete(type);
}

/** Takes what is still `waiting` of these items off it, in their order. */
export function taken<T extends Item>(waiting: Demand, items: T[]): T[] {
  return items.filter(({ type }) => {
    const isWaiting = waiting.has(type);
    addTo(waiting, type, -1);
    return isWaiting;
  });
}

export function demandOf(types: Iterable<number>): Demand {
  const demand: Demand = new Map();
  for (const type of types) addTo(demand, type, 1);
  return demand;
}

export const countOf = (demand: Demand): number => [...demand.values()].reduce((sum, count) => sum + count, 0);

export const areaOfDemand = ({ types }: Problem, demand: Demand): number =>
  [...demand].reduce((sum, [type, count]) => sum + count * types[type].area, 0);

export function loadsOf({ pieces }: Problem, { sheets, poses }: { sheets: number[]; poses: Float64Array }): Load[] {
  const loads = sheets.map((stock): Load => ({ stock, items: [] }));
  pieces.forEach((type, piece) => {
    const at = piece * POSE_SIZE;
    if (poses[at + SHEET] === UNPLACED) return;
    const [x, y, rotation] = [poses[at + X], poses[at + Y], poses[at + ROTATION]];
    loads[poses[at + SHEET]].items.push({ type, x, y, rotation, mirrored: poses[at + MIRRORED] === 1 });
  });
  return loads;
}
