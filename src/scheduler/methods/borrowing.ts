// Borrowing: the subproblems of a graded order hold nearly the same shapes. One that lags tries a denser one's layout, with
// each piece where its relative lies there. So what one finds is passed on through the sizes.
import { ANYWHERE, POSE_SIZE, SHEET, X } from '../../../kernel/shared/pose-fields.js';
import { type Layout, packingOf } from '../../problem/layout.js';
import type { Problem } from '../../problem/problem.js';
import { problemOfSubproblem } from '../../problem/subproblem.js';
import { memoryAttempting } from '../../refine/memory.js';
import { TUNING as REFINE } from '../../refine/tuning.js';
import { methodOf } from '../context.js';
import type { Method } from '../method.js';
import { familyOf } from '../partition.js';
import type { SubproblemState, Subproblems } from '../state.js';
import { preparing } from '../subproblems.js';
import { TUNING } from '../tuning.js';

/** A subproblem of a strip, with its best layout. */
export interface Holding {
  problem: Problem;
  layout: Layout;
}

/** The pieces of each family, from small to large. */
function familiesIn({ types, pieces }: Problem): Map<string, number[]> {
  const families = new Map<string, number[]>();
  for (const piece of [...pieces.keys()].sort((a, b) => types[pieces[a]].area - types[pieces[b]].area)) {
    const family = familyOf(types[pieces[piece]]);
    families.set(family, [...(families.get(family) ?? []), piece]);
  }
  return families;
}

/** A piece without a relative gets no place. Nothing if too much of the area has none. */
function posesAfter(lender: Holding, { problem, layout }: Holding, length: number): Float64Array | undefined {
  const theirs = familiesIn(lender.problem);
  const poses = layout.poses.slice();
  let homeless = 0;
  for (const [family, pieces] of familiesIn(problem)) {
    for (const [i, piece] of pieces.entries()) {
      const relative = theirs.get(family)?.[i];
      const at = piece * POSE_SIZE;
      if (relative === undefined) {
        poses[at + SHEET] = ANYWHERE;
        homeless += problem.types[problem.pieces[piece]].area;
      } else {
        poses.set(lender.layout.poses.subarray(relative * POSE_SIZE, (relative + 1) * POSE_SIZE), at);
        poses[at + X] *= length / lender.layout.score.length;
      }
    }
  }
  return homeless <= TUNING.borrowing.mostHomeless * problem.pieceArea ? poses : undefined;
}

/** The memory with which `own` tries the most promising lender's layout, if that promises more than `tried` did. */
export function borrowed(
  own: Holding,
  lenders: Holding[],
  tried: number,
): { memory: Float64Array; promise: number } | undefined {
  const { strain, leastLead, caution } = TUNING.borrowing;
  const sizeOf = ({ problem }: Holding): number => Math.log(problem.pieceArea / problem.pieces.length) / 2;
  const density = packingOf(own.problem, own.layout.score);
  const [best] = lenders
    .map((lender) => ({
      lender,
      promise: packingOf(lender.problem, lender.layout.score) * (1 - strain * Math.abs(sizeOf(lender) - sizeOf(own))),
    }))
    .sort((a, b) => b.promise - a.promise);
  if (!best || best.promise <= Math.max(tried, density * (1 + leastLead))) return undefined;
  const gain = Math.max(1 - density / best.promise - caution, leastLead / 2);
  const limit = own.layout.score.length * (1 - gain);
  const poses = posesAfter(best.lender, own, limit);
  const shrink = Math.max(gain / 2, REFINE.leastShrink);
  return (
    poses && {
      memory: memoryAttempting(shrink, { target: { sheets: [0], limit }, poses, toBeat: own.layout.score }),
      promise: best.promise,
    }
  );
}

const isPlain = ({ subproblem }: SubproblemState): boolean => subproblem.binTypes[0].fixed.length === 0;

/** A subproblem's first lane tries a neighbour's layout, where one promises more. */
export const borrowing: Method<Subproblems> = {
  name: 'borrowing',
  stages: ['subproblems'],
  applies: (context, { subproblems }) =>
    !!context.material.problem.job.strip && methodOf(context) === 'refine' && subproblems.length > 1,
  step: (context, stage) =>
    preparing(context, stage, (each, at) => {
      const { reach } = TUNING.borrowing;
      const holdingOf = ({ subproblem, best }: SubproblemState): Holding => ({
        problem: problemOfSubproblem(context.material.problem, subproblem),
        layout: best,
      });
      const lenders = stage.subproblems
        .slice(Math.max(at - reach, 0), at + reach + 1)
        .filter((other) => other !== each && isPlain(other));
      const loan = isPlain(each) && borrowed(holdingOf(each), lenders.map(holdingOf), each.promised ?? 0);
      if (!loan) return undefined;
      return { promised: loan.promise, lanes: [{ layout: each.best, memory: loan.memory }, ...each.lanes.slice(1)] };
    }),
};
