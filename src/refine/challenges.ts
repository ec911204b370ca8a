// Ways to turn a valid layout into a better one that overlaps: less length, less stock, or one more piece.

import { ANYWHERE, POSE_SIZE, SHEET, UNPLACED, X } from '../../kernel/shared/pose-fields.js';
import type { Random } from '../basics/random.js';
import type { Layout } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import type { Target } from './arrangement.js';
import { TUNING } from './tuning.js';

export interface Challenge {
  target: Target;
  poses: Float64Array;
}

export const sheetOf = (poses: Float64Array, piece: number): number => poses[piece * POSE_SIZE + SHEET];
export const areaOf = ({ kinds, pieces }: Problem, piece: number): number => kinds[pieces[piece]].area;

/** The area of these sheets that the layout's pieces would leave free. */
function spareArea({ stocks, pieceArea }: Problem, { score }: Layout, sheets: number[]): number {
  return sheets.reduce((sum, stock) => sum + stocks[stock].area, 0) * (1 + 1e-7) - (pieceArea - score.unplacedArea);
}

/** How much of the last sheet's length a layout takes. It undoes what `finishLayout` puts in the score. */
function lastLength({ job, stocks }: Problem, { sheets, score }: Layout): number {
  if (job.strip) return score.length;
  const full = sheets.slice(0, -1).reduce((sum, stock) => sum + stocks[stock].area, 0);
  const last = stocks[sheets[sheets.length - 1]];
  return ((score.length * stocks[0].width - full) / last.area) * last.length;
}

/** Closes up the last sheet at a random cut. */
export function shorten(problem: Problem, layout: Layout, share: number, random: Random): Challenge | undefined {
  const { job, stocks, margin, pieceArea } = problem;
  const last = layout.sheets.length - 1;
  const { width, length } = stocks[layout.sheets[last]];
  const used = lastLength(problem, layout);
  const floor = job.strip ? pieceArea / (width - 2 * margin) + 2 * margin : 0;
  // A cut only disturbs its surroundings, so on long stock its depth is a share of a few widths.
  const cut = Math.min(
    share * Math.min(last > 0 ? used + last * length : used, TUNING.longestShrunk * width),
    used - floor,
  );
  if (cut < 1) return undefined;
  const cutAt = random.next() * used;
  const poses = layout.poses.slice();
  for (let at = 0; at < poses.length; at += POSE_SIZE)
    if (poses[at + SHEET] === last && poses[at + X] > cutAt) poses[at + X] -= cut;
  return { target: { sheets: layout.sheets, limit: used - cut }, poses };
}

/** Does without the least filled sheet, or trades some sheet for a cheaper one. */
export function economise(problem: Problem, layout: Layout, random: Random): Challenge | undefined {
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

/** Takes in an unplaced piece, if need be in exchange for a smaller one. */
export function admit(problem: Problem, layout: Layout, random: Random): Challenge | undefined {
  const pieces = [...problem.pieces.keys()];
  const isPlaced = (piece: number): boolean => sheetOf(layout.poses, piece) !== UNPLACED;
  const newcomer = random.pick(pieces.filter((piece) => !isPlaced(piece)));
  const area = areaOf(problem, newcomer);
  const spare = spareArea(problem, layout, layout.sheets) - area;
  const smaller = pieces.filter(
    (piece) => isPlaced(piece) && areaOf(problem, piece) < area && areaOf(problem, piece) >= -spare,
  );
  const poses = layout.poses.slice();
  if (smaller.length > 0 && (spare < 0 || random.next() < 0.5))
    poses[random.pick(smaller) * POSE_SIZE + SHEET] = UNPLACED;
  else if (spare < 0) return undefined;
  poses[newcomer * POSE_SIZE + SHEET] = ANYWHERE;
  return { target: { sheets: layout.sheets, limit: Infinity }, poses };
}
