// Pieces that lie somewhere, known by their kind alone: copies of a part are all the same.
import { MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../../kernel/shared/pose-fields.js';
import { type Pose, turned } from '../geometry/pose.js';
import { type Box, boundsOf } from '../geometry/ring.js';
import type { Problem } from './problem.js';

export interface Item extends Pose {
  kind: number;
}

/** What lies on one sheet, or on a strip. */
export interface Load {
  stock: number;
  items: Item[];
}

/** How many pieces of each kind. Kinds with none are left out. */
export type Demand = Map<number, number>;

/** Nothing for an angle between the listed ones. */
export function shapeOf({ kinds, shapes }: Problem, { kind, rotation, mirrored }: Item): number | undefined {
  return kinds[kind].shapes.find((shape) => shapes[shape].rotation === rotation && shapes[shape].mirrored === mirrored);
}

/** Of the true outline, where it lies. */
export function boxOf(problem: Problem, item: Item): Box {
  const { kind, x, y, rotation, mirrored } = item;
  const box =
    problem.shapes[shapeOf(problem, item) ?? -1]?.box ?? boundsOf(turned(problem.kinds[kind].hull, rotation, mirrored));
  return { minX: x + box.minX, minY: y + box.minY, maxX: x + box.maxX, maxY: y + box.maxY };
}

/** How far along the stock the items reach. */
export function reachOf(problem: Problem, items: Item[]): number {
  return items.reduce((reach, item) => Math.max(reach, boxOf(problem, item).maxX), -Infinity);
}

export const areaOfItems = ({ kinds }: Problem, items: Item[]): number =>
  items.reduce((sum, { kind }) => sum + kinds[kind].area, 0);

export const shifted = (items: Item[], by: number): Item[] =>
  items.map(({ kind, x, y, rotation, mirrored }) => ({ kind, x: x + by, y, rotation, mirrored }));

export function addTo(demand: Demand, kind: number, count: number): void {
  const sum = (demand.get(kind) ?? 0) + count;
  if (sum > 0) demand.set(kind, sum);
  else demand.delete(kind);
}

export function demandOf(kinds: Iterable<number>): Demand {
  const demand: Demand = new Map();
  for (const kind of kinds) addTo(demand, kind, 1);
  return demand;
}

export const countOf = (demand: Demand): number => [...demand.values()].reduce((sum, count) => sum + count, 0);

export const areaOfDemand = ({ kinds }: Problem, demand: Demand): number =>
  [...demand].reduce((sum, [kind, count]) => sum + count * kinds[kind].area, 0);

export function loadsOf({ pieces }: Problem, { sheets, poses }: { sheets: number[]; poses: Float64Array }): Load[] {
  const loads = sheets.map((stock): Load => ({ stock, items: [] }));
  pieces.forEach((kind, piece) => {
    const at = piece * POSE_SIZE;
    if (poses[at + SHEET] === UNPLACED) return;
    const [x, y, rotation] = [poses[at + X], poses[at + Y], poses[at + ROTATION]];
    loads[poses[at + SHEET]].items.push({ kind, x, y, rotation, mirrored: poses[at + MIRRORED] === 1 });
  });
  return loads;
}
