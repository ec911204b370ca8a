// Where every piece lies, in the form that the search passes around, and how good that is.
import { TOUCH } from '../../kernel/shared/no-fit-fields.js';
import { MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../../kernel/shared/pose-fields.js';
import type { Problem } from './problem.js';

/** Compared field by field, in this order. Less is better. */
export interface Score {
  unplacedArea: number;
  stockCost: number;
  /** Of a strip, in grid steps. On sheets: their area less the last one's remnant, over the first stock's width. */
  length: number;
}

export interface Layout {
  score: Score;
  /** The stock number of each sheet in use. A strip is one sheet. */
  sheets: number[];
  /** `POSE_SIZE` numbers for each piece, on the grid of its sheet. */
  poses: Float64Array;
}

/** A sheet being filled: how far its pieces reach, without the margin. */
export interface SheetUse {
  stock: number;
  maxX: number;
  maxY: number;
}

export const unusedSheet = (stock: number): SheetUse => ({ stock, maxX: -Infinity, maxY: -Infinity });

export function compareScores(a: Score, b: Score): number {
  return a.unplacedArea - b.unplacedArea || a.stockCost - b.stockCost || a.length - b.length;
}

export function isBetter(score: Score, than: Score | undefined): boolean {
  return !than || compareScores(score, than) < 0;
}

export function emptyPoses(problem: Problem): Float64Array {
  const poses = new Float64Array(problem.pieces.length * POSE_SIZE);
  for (let at = 0; at < poses.length; at += POSE_SIZE) poses[at + SHEET] = UNPLACED;
  return poses;
}

export function setPose(
  poses: Float64Array,
  piece: number,
  sheet: number,
  x: number,
  y: number,
  turn: { rotation: number; mirrored: boolean },
): void {
  const at = piece * POSE_SIZE;
  poses[at + SHEET] = sheet;
  poses[at + X] = x;
  poses[at + Y] = y;
  poses[at + ROTATION] = turn.rotation;
  poses[at + MIRRORED] = Number(turn.mirrored);
}

/** Moves each sheet's content to the cheapest plain sheet in store that holds it as it lies. */
function downsize({ stocks, margin }: Problem, uses: SheetUse[]): void {
  const left = stocks.map(({ quantity }) => quantity);
  for (const { stock } of uses) left[stock]--;
  for (const use of uses) {
    for (const [index, { length, width, cost, obstacles }] of stocks.entries()) {
      const holds = use.maxX + margin <= length + TOUCH && use.maxY + margin <= width + TOUCH;
      if (!holds || left[index] < 1 || obstacles.length > 0 || cost >= stocks[use.stock].cost) continue;
      left[use.stock]++;
      left[index]--;
      use.stock = index;
    }
  }
}

/** Sums in another order must compare equal. */
const steady = (value: number): number => (value === 0 ? 0 : +value.toPrecision(10));

/** Drops empty sheets, puts the one with the largest remnant last, and scores the layout. Changes its arguments. */
export function finishLayout(problem: Problem, uses: SheetUse[], poses: Float64Array): Layout {
  const { stocks, margin, kinds, pieces } = problem;
  if (problem.job.strip && pieces.length > 0) {
    return { score: { unplacedArea: 0, stockCost: 0, length: Math.round(uses[0].maxX + margin) }, sheets: [0], poses };
  }
  const kept = uses.filter(({ maxX }) => maxX > -Infinity);
  downsize(problem, kept);
  const remnant = ({ stock, maxX }: SheetUse): number =>
    (1 - (maxX + margin) / stocks[stock].length) * stocks[stock].area;
  const roomiest = kept.reduce((best, use, i) => (remnant(use) >= remnant(kept[best]) ? i : best), 0);
  kept.push(...kept.splice(roomiest, 1));

  const numberOf = new Map(kept.map((use, i) => [use, i]));
  let unplacedArea = 0;
  pieces.forEach((kind, piece) => {
    const at = piece * POSE_SIZE + SHEET;
    poses[at] = numberOf.get(uses[poses[at]]) ?? UNPLACED;
    if (poses[at] === UNPLACED) unplacedArea += kinds[kind].area;
  });
  const stockCost = kept.reduce((sum, { stock }) => sum + stocks[stock].cost, 0);
  const usedArea = kept.reduce(
    (sum, use, i) => sum + stocks[use.stock].area - (i === kept.length - 1 ? remnant(use) : 0),
    0,
  );
  const score = {
    unplacedArea: steady(unplacedArea),
    stockCost: steady(stockCost),
    length: Math.round(usedArea / stocks[0].width),
  };
  return { score, sheets: kept.map(({ stock }) => stock), poses };
}

/** The density that a result states: on sheets, whole sheets count as used. */
export function densityOf(problem: Problem, { score, sheets }: Pick<Layout, 'score' | 'sheets'>): number {
  if (problem.job.strip) return packingOf(problem, score);
  const area = sheets.reduce((sum, stock) => sum + problem.stocks[stock].area, 0);
  return area > 0 ? (problem.pieceArea - score.unplacedArea) / area : 0;
}

/** The density up to where the last sheet's remnant begins. On a strip it is the density. */
export function packingOf(problem: Problem, score: Score): number {
  return score.length > 0 ? (problem.pieceArea - score.unplacedArea) / (score.length * problem.stocks[0].width) : 0;
}
