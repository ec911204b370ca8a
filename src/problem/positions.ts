// Where a piece may lie, which way, and how far from another. Whatever places or shifts a piece asks here; the
// refinement's kernel has the same rules in kernel/refine/positions.ts.
import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { remembered } from '../basics/remembered.js';
import { turned } from '../geometry/pose.js';
import type { Point } from '../geometry/ring.js';
import { facesForward, type Garment, garmentsOf } from '../job/directions.js';
import { demandOf } from './items.js';
import type { Item, ItemType, Problem, Stock } from './model.js';
import type { Orientation } from './orientations.js';

/** The values from `low` to `high` that lie within `play` of `phase` plus whole periods. With a period of 0, all of them. */
export interface Allowed {
  low: number;
  high: number;
  period: number;
  phase: number;
  play: number;
}

/** The phases of the groups on one sheet, by twice the group plus the axis. */
export type Phases = Map<number, number>;

type Rules = Pick<ItemType, 'match' | 'foldLine'>;

/** Whether it may lie only in some places of the stock. */
export const isRestricted = ({ match, foldLine }: Rules): boolean => match !== undefined || foldLine !== undefined;
export const hasRestricted = ({ pieces, types }: Problem): boolean => pieces.some((type) => isRestricted(types[type]));

export const spacingBetween = ({ types }: Problem, a: number, b: number): number =>
  Math.max(types[a].spacing, types[b].spacing);

const periodOf = ({ match }: Rules, { repeat }: Stock, axis: number): number =>
  (match?.along[axis] && repeat?.periods[axis]) || 0;

const offsetOf = (point: Point, { rotation, mirrored }: Pick<Item, 'rotation' | 'mirrored'>, axis: number): number =>
  turned([point], rotation, mirrored)[0][axis];

/** Where a half lies if its fold edge is on a fold. As it is turned, that is one of the two at most. */
function onFold(foldLine: number, stock: Stock, margin: number, shape: Orientation): Pick<Allowed, 'low' | 'high'> {
  const line = offsetOf([0, foldLine], shape, 1);
  const { minY, maxY } = shape.box;
  const isAbove = maxY - line > line - minY;
  const y = (isAbove ? 0 : stock.width) - line;
  const fits = stock.folds >= (isAbove ? 1 : 2) && maxY - minY + margin <= stock.width + TOUCH;
  return fits ? { low: y, high: y } : { low: Infinity, high: -Infinity };
}

/**
 * The x (axis 0) or y (axis 1) at which a shape's origin may lie on a stock. The first of a group may lie at any x.
 * Across the width it keeps to the pattern's origin, where all its group is known to fit.
 */
export function allowedAlong(
  rules: Rules,
  shape: Orientation,
  stock: Stock,
  margin: number,
  axis: number,
  phases?: Phases,
): Allowed {
  const { match, foldLine } = rules;
  const { minX, minY, maxX, maxY } = shape.box;
  const range =
    axis === 0
      ? { low: Math.max(margin, stock.from) - minX, high: stock.length - margin - maxX }
      : foldLine === undefined
        ? { low: margin - minY, high: stock.width - margin - maxY }
        : onFold(foldLine, stock, margin, shape);
  const isGrouped = match?.group !== undefined;
  const known = isGrouped ? phases?.get(2 * (match.group ?? 0) + axis) : undefined;
  const period = isGrouped && known === undefined && axis === 0 ? 0 : periodOf(rules, stock, axis);
  if (!match || !stock.repeat || period === 0) return { ...range, period: 0, phase: 0, play: 0 };
  // A group is matched exactly, since the tolerances of two pieces could add up.
  const play = isGrouped ? 0 : stock.repeat.tolerance;
  return { ...range, period, phase: (known ?? stock.repeat.origin[axis]) - offsetOf(match.at, shape, axis), play };
}

/** The least allowed value from `from` on, or infinity. */
export function firstAllowed({ low, high, period, phase, play }: Allowed, from = low): number {
  const least = Math.max(from, low);
  const value =
    period === 0
      ? least
      : Math.max(
          phase + period * Math.ceil((least - phase - play - TOUCH / 2) / period) - play,
          least - (play > 0 ? 0 : TOUCH),
        );
  return value <= high + TOUCH ? value : Infinity;
}

/** The first piece of a group on a sheet sets its phase. */
export function notePhase({ types }: Problem, phases: Phases, item: Item): void {
  const { match } = types[item.type];
  if (match?.group === undefined) return;
  for (const axis of [0, 1]) {
    const key = 2 * match.group + axis;
    if (match.along[axis] && !phases.has(key)) phases.set(key, [item.x, item.y][axis] + offsetOf(match.at, item, axis));
  }
}

/** By how much a stretch of these types may be shifted along a stock: by whole periods, or freely where this is 0. */
export const shiftStep = ({ types }: Problem, stock: Stock, ids: Iterable<number>): number =>
  [...ids].some((type) => types[type].match?.group === undefined && periodOf(types[type], stock, 0) > 0)
    ? (stock.repeat?.periods[0] ?? 0)
    : 0;

/** Whether a stretch of these types can be moved along, and rearranged, without regard to the rest of its stock. */
export const slidesFreely = (problem: Problem, stock: Stock, ids: number[]): boolean =>
  shiftStep(problem, stock, ids) === 0 && ids.every((type) => problem.types[type].match?.group === undefined);

/** The shape that faces the other way: turned half round if it may be. */
export function reversedShape({ types, shapes }: Problem, type: number, now: Omit<Orientation, 'box'>): number {
  const { shapes: first, reversed = [] } = types[type];
  const others = facesForward(shapes[first[0]]) === facesForward(now) ? reversed : first;
  const isHalfTurn = ({ rotation, mirrored }: Orientation): boolean =>
    mirrored === now.mirrored && Math.abs(Math.abs(rotation - now.rotation) - 180) < 1e-6;
  return others.find((shape) => isHalfTurn(shapes[shape])) ?? others[0];
}

/** One of each kind of garment that can be turned with these pieces alone, as a subproblem must. */
export const garmentsIn = remembered(({ job, types, pieces }: Problem): Garment[] => {
  const demand = demandOf(pieces);
  return [...new Set(garmentsOf(job))].filter((garment) =>
    garment.every(({ type, count }) => types[type].reversed && (demand.get(type) ?? 0) >= count),
  );
});
