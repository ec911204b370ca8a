// Converts between the search's layouts and the result format.

import { MIRRORED, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../../kernel/shared/pose-fields.js';
import { turned } from '../geometry/pose.js';
import { boundsOf } from '../geometry/ring.js';
import { InputError } from '../job/errors.js';
import { type Placement, RESULT_FORMAT, type Result } from '../job/result.js';
import { verifyLayout } from '../job/verify.js';
import { densityOf, emptyPoses, finishLayout, type Layout, setPose, unusedSheet } from './layout.js';
import type { Problem } from './problem.js';

function reasonUnplaced({ job, kinds }: Problem, kind: number): string {
  if (kinds[kind].shapes.length > 0) return 'no room for it on the sheets in store';
  const stock = job.strip ? 'wider than the strip' : 'larger than every sheet in store';
  return `${stock}${job.margin > 0 ? ', less the margin,' : ''} at every allowed rotation`;
}

/** The layout in the job's units, without `stats` or `history`. It is not yet verified. */
export function resultOf(problem: Problem, layout: Layout): Result & { length: number } {
  const { job, scale, stocks, kinds, pieces } = problem;
  // A thousandth of a grid step hides the arithmetic's noise, and moves nothing that matters.
  const decimals = Math.min(Math.max(Math.round(Math.log10(scale)) + 3, 0), 100);
  const tidy = (value: number): number => Number(value.toFixed(decimals)) + 0;
  const sheets = layout.sheets.map((index) => {
    const { id, width, length } = stocks[index];
    const used = job.strip ? layout.score.length : length;
    return { stock: id, width: tidy(width / scale), length: tidy(used / scale), placements: [] as Placement[] };
  });
  const missing = job.parts.map(({ quantity }) => quantity);
  pieces.forEach((kind, piece) => {
    const pose = layout.poses.subarray(piece * POSE_SIZE);
    if (pose[SHEET] === UNPLACED) return;
    const [rotation, mirrored] = [pose[ROTATION], pose[MIRRORED] === 1];
    const [[originX, originY]] = turned([kinds[kind].origin], rotation, mirrored);
    const [stockX, stockY] = stocks[layout.sheets[pose[SHEET]]].origin;
    const [x, y] = [tidy(pose[X] / scale + stockX - originX), tidy(pose[Y] / scale + stockY - originY)];
    sheets[pose[SHEET]].placements.push({ part: job.parts[kind].id, x, y, rotation, mirrored });
    missing[kind]--;
  });
  const length = tidy(sheets.reduce((sum, sheet) => sum + sheet.length, 0));
  // A strip is always listed, so that readers can count on its entry.
  if (job.strip && sheets.length === 0)
    sheets.push({ stock: stocks[0].id, width: job.strip.width, length: 0, placements: [] });
  const unplaced = job.parts
    .map(({ id }, kind) => ({ part: id, quantity: missing[kind], reason: reasonUnplaced(problem, kind) }))
    .filter(({ quantity }) => quantity > 0);
  return { format: RESULT_FORMAT, density: densityOf(problem, layout), length, sheets, unplaced, history: [] };
}

/** The layout of an earlier result, to go on from. */
export function layoutOf(problem: Problem, result: Result): Layout {
  const { job, scale, stocks, kinds, pieces } = problem;
  const { valid, faults } = verifyLayout(job, result);
  if (!valid) throw new InputError(`the result to start from is not a valid layout of this job: ${faults[0]}`);
  const waiting = new Map(job.parts.map(({ id }) => [id, [] as number[]]));
  for (let piece = pieces.length - 1; piece >= 0; piece--) waiting.get(job.parts[pieces[piece]].id)?.push(piece);
  const poses = emptyPoses(problem);
  const uses = result.sheets.map(({ stock, placements }, sheet) => {
    const use = unusedSheet(job.strip ? 0 : stocks.findIndex(({ id }) => id === stock));
    for (const placement of placements) {
      const piece = waiting.get(placement.part)?.pop();
      if (piece === undefined) continue;
      const kind = kinds[pieces[piece]];
      const [[originX, originY]] = turned([kind.origin], placement.rotation, placement.mirrored);
      const x = (placement.x + originX - stocks[use.stock].origin[0]) * scale;
      const y = (placement.y + originY - stocks[use.stock].origin[1]) * scale;
      const box = boundsOf(turned(kind.hull, placement.rotation, placement.mirrored));
      setPose(poses, piece, sheet, x, y, placement);
      use.maxX = Math.max(use.maxX, x + box.maxX);
      use.maxY = Math.max(use.maxY, y + box.maxY);
    }
    return use;
  });
  if (job.strip && [...waiting.values()].some((left) => left.length > 0)) {
    throw new InputError('the result to start from leaves out parts that fit the strip');
  }
  return finishLayout(problem, uses, poses);
}
