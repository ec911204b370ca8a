// Ways to turn a valid layout into a better one that overlaps: less length, less stock, or one more piece.

import { ANYWHERE, POSE_SIZE, SHEET, UNPLACED, X } from '../../kernel/shared/pose-fields.js';
import type { Random } from '../basics/random.js';
import { boxOf, type Load, reachOf } from '../problem/items.js';
import { type Layout, posesOfLoads, steady } from '../problem/layout.js';
import { type Problem, priceOf, urgencyOf } from '../problem/problem.js';
import type { Target } from './arrangement.js';
import { TUNING } from './tuning.js';

export interface ShrinkMove {
  target: Target;
  poses: Float64Array;
}

/** As a share of the piece that leaves. */
const LEAST_RELIEF = 1e-3;

export const sheetOf = (poses: Float64Array, piece: number): number => poses[piece * POSE_SIZE + SHEET];
export const areaOf = ({ types, pieces }: Problem, piece: number): number => types[pieces[piece]].area;

/** Whatever `loads` lack is put wherever there is most room. */
export function posesWithRest(problem: Problem, loads: Load[]): Float64Array {
  const poses = posesOfLoads(problem, loads);
  for (let at = SHEET; at < poses.length; at += POSE_SIZE) if (poses[at] === UNPLACED) poses[at] = ANYWHERE;
  return poses;
}

/** The area of these sheets that the layout's pieces would leave free. */
function spareArea({ stocks, types, pieces }: Problem, { poses }: Layout, sheets: number[]): number {
  const placed = pieces.reduce((sum, type, piece) => sum + (sheetOf(poses, piece) < 0 ? 0 : types[type].area), 0);
  return sheets.reduce((sum, stock) => sum + stocks[stock].area, 0) * (1 + 1e-7) - placed;
}

/** How much of the last sheet's length a layout takes. It undoes what `finishLayout` puts in the score. */
export function lastLength({ job, stocks }: Problem, { sheets, score }: Layout): number {
  if (job.strip) return score.length;
  const full = sheets.slice(0, -1).reduce((sum, stock) => sum + stocks[stock].area, 0);
  const last = stocks[sheets[sheets.length - 1]];
  return ((score.length * stocks[0].width - full) / last.area) * last.length;
}

/** The least length that the area of the pieces, and those that are fixed or trail, leave possible. */
function leastLength(problem: Problem, stock: number): number {
  const { job, stocks, margin, spacing, pieceArea } = problem;
  const { width, from, fixed, trailing, folds } = stocks[stock];
  const behind = trailing.reduce((most, item) => Math.max(most, spacing - boxOf(problem, item).minX), margin);
  const byArea = job.strip ? pieceArea / (width - (2 - folds) * margin) + 2 * margin : 0;
  return Math.max(byArea, Math.max(reachOf(problem, fixed), from) + behind);
}

/** Closes up the last sheet at a random cut. */
export function shorten(problem: Problem, layout: Layout, share: number, random: Random): ShrinkMove | undefined {
  const { stocks } = problem;
  const last = layout.sheets.length - 1;
  const { width, length, from } = stocks[layout.sheets[last]];
  const used = lastLength(problem, layout);
  // A cut only disturbs its surroundings, so on long stock its depth is a share of a few widths.
  const cut = Math.min(
    share * Math.min(last > 0 ? used + last * length : used - from, TUNING.longestShrunk * width),
    used - leastLength(problem, layout.sheets[last]),
  );
  if (cut < 1) return undefined;
  const cutAt = from + random.next() * (used - from);
  const poses = layout.poses.slice();
  for (let at = 0; at < poses.length; at += POSE_SIZE)
    if (poses[at + SHEET] === last && poses[at + X] > cutAt) poses[at + X] -= cut;
  return { target: { sheets: layout.sheets, limit: used - cut }, poses };
}

const piecesOnLast = ({ pieces }: Problem, { poses, sheets }: Layout): number[] =>
  [...pieces.keys()].filter((piece) => sheetOf(poses, piece) === sheets.length - 1);

export const lastLoadOf = (problem: Problem, layout: Layout): number =>
  steady(piecesOnLast(problem, layout).reduce((sum, piece) => sum + areaOf(problem, piece), 0));

/** Moves a piece off the last sheet, which may take smaller ones in return. That need not shorten it, but leads there. */
export function relieve(problem: Problem, layout: Layout, random: Random): ShrinkMove | undefined {
  const { sheets } = layout;
  if (sheets.length < 2) return undefined;
  const poses = layout.poses.slice();
  const piece = random.pick(piecesOnLast(problem, layout));
  poses[piece * POSE_SIZE + SHEET] = ANYWHERE;
  const lastLoad = lastLoadOf(problem, layout) - LEAST_RELIEF * areaOf(problem, piece);
  return { target: { sheets, limit: lastLength(problem, layout), lastLoad }, poses };
}

/** Does without the least filled sheet, or trades some sheet for a cheaper one. */
export function economise(problem: Problem, layout: Layout, random: Random): ShrinkMove | undefined {
  const { stocks } = problem;
  const { sheets } = layout;
  const fill = sheets.map(() => 0);
  for (const piece of problem.pieces.keys()) {
    const sheet = sheetOf(layout.poses, piece);
    if (sheet !== UNPLACED) fill[sheet] += areaOf(problem, piece) / stocks[sheets[sheet]].area;
  }
  const emptiest = fill.indexOf(Math.min(...fill));
  const inStore = (stock: number): boolean => sheets.filter((each) => each === stock).length < stocks[stock].quantity;
  const traded = random.next() < 0.5 ? emptiest : random.below(sheets.length);
  const cheaper = [...stocks.keys()].filter(
    (stock) => stocks[stock].cost < stocks[sheets[traded]].cost && inStore(stock),
  );
  const options = [sheets.toSpliced(emptiest, 1), ...cheaper.map((stock) => sheets.with(traded, stock))];
  const roomy = options.filter((option) => spareArea(problem, layout, option) >= 0);
  if (roomy.length === 0) return undefined;
  const chosen = random.pick(roomy);
  const poses = layout.poses.slice();
  for (let at = SHEET; chosen.length < sheets.length && at < poses.length; at += POSE_SIZE) {
    poses[at] = poses[at] === emptiest ? ANYWHERE : poses[at] - Number(poses[at] > emptiest);
  }
  return { target: { sheets: chosen, limit: Infinity }, poses };
}

/** Takes in an unplaced piece, if need be in exchange for one of a lower price, or for any of a lower priority. */
export function admit(problem: Problem, layout: Layout, random: Random): ShrinkMove | undefined {
  const urgency = urgencyOf(problem);
  const pieces = [...problem.pieces.keys()];
  const rank = (piece: number): number => urgency(problem.pieces[piece]);
  const price = (piece: number): number => priceOf(problem, problem.pieces[piece]);
  const placed = pieces.filter((piece) => sheetOf(layout.poses, piece) !== UNPLACED);
  const waiting = pieces.filter((piece) => sheetOf(layout.poses, piece) === UNPLACED);
  const newcomer = [random.pick(waiting), random.pick(waiting)].sort((a, b) => rank(a) - rank(b))[0];
  const poses = layout.poses.slice();
  let spare = spareArea(problem, layout, layout.sheets) - areaOf(problem, newcomer);
  const evict = (piece: number): void => {
    poses[piece * POSE_SIZE + SHEET] = UNPLACED;
    spare += areaOf(problem, piece);
  };
  const lower = random.shuffle(placed.filter((piece) => rank(piece) > rank(newcomer)));
  const enough = spare + 3 * random.next() * areaOf(problem, newcomer);
  for (const piece of lower) if (spare < Math.max(enough, 0)) evict(piece);
  const lesser = placed.filter(
    (piece) => rank(piece) === rank(newcomer) && price(piece) < price(newcomer) && areaOf(problem, piece) >= -spare,
  );
  poses[newcomer * POSE_SIZE + SHEET] = ANYWHERE;
  if (lesser.length > 0 && (spare < 0 || random.next() < TUNING.tradeShare)) {
    // The nearer two pieces are in size, the likelier the one fits where the other was.
    const [traded] = Array.from({ length: TUNING.tradeDraws }, () => random.pick(lesser)).sort(
      (a, b) => areaOf(problem, b) - areaOf(problem, a),
    );
    poses.copyWithin(newcomer * POSE_SIZE, traded * POSE_SIZE, (traded + 1) * POSE_SIZE);
    evict(traded);
  }
  if (spare < 0) return undefined;
  return { target: { sheets: layout.sheets, limit: Infinity }, poses };
}
