// What a line of refinement carries from one task to the next, and its flat form for the journey.

import { POSE_SIZE } from '../../kernel/shared/pose-fields.js';
import type { Score } from '../problem/layout.js';
import type { Problem } from '../problem/problem.js';
import type { Target } from './arrangement.js';

export interface Snapshot {
  poses: Float64Array;
  loss: number;
}

/** An effort to separate the pieces within a target. */
export interface Attempt {
  target: Target;
  /** The score of the layout that it set out to beat. */
  toBeat: Score;
  poses: Float64Array;
  /** As `Arrangement.conflicts` gives them. */
  conflicts: Float64Array;
  /** The least overlap since the weights were last cleared, and what that was when this strike began. */
  least: Snapshot;
  lossAtStrike: number;
  idleRounds: number;
  strikes: number;
  /** The best of the earlier tries at this target, best first. */
  pool: Snapshot[];
  /** Whether it began with the child of a crossover. */
  isChild?: boolean;
}

export interface Memory {
  /** The share by which the next attempt shortens the layout. */
  shrink: number;
  attempt?: Attempt;
}

const VERSION = 3;

/** For a line of refinement that begins with this cut. */
export const memoryShrinkingBy = (shrink: number): Float64Array => packMemory({ shrink });

/** For one that begins by separating these poses. */
export function memoryAttempting(
  shrink: number,
  { target, poses, toBeat, isChild }: Pick<Attempt, 'target' | 'poses' | 'toBeat' | 'isChild'>,
): Float64Array {
  return packMemory({ shrink, attempt: { ...newAttempt(target, { poses, loss: Infinity }, toBeat, []), isChild } });
}

export function newAttempt(target: Target, least: Snapshot, toBeat: Score, pool: Snapshot[]): Attempt {
  const conflicts = new Float64Array(0);
  return {
    target,
    toBeat,
    poses: least.poses,
    conflicts,
    least,
    lossAtStrike: least.loss,
    idleRounds: 0,
    strikes: 0,
    pool,
  };
}

export function packMemory({ shrink, attempt }: Memory): Float64Array {
  const chunks: ArrayLike<number>[] = [[VERSION, shrink]];
  if (attempt) {
    const { target, toBeat, poses, conflicts, least, lossAtStrike, idleRounds, strikes, pool } = attempt;
    chunks.push([
      target.limit,
      toBeat.unplacedArea,
      toBeat.stockCost,
      toBeat.length,
      lossAtStrike,
      idleRounds,
      strikes,
    ]);
    chunks.push(
      [target.lastLoad ?? Infinity, attempt.isChild ? 1 : 0, target.sheets.length, conflicts.length, pool.length],
      target.sheets,
      conflicts,
      poses,
    );
    for (const snapshot of [least, ...pool]) chunks.push([snapshot.loss], snapshot.poses);
  }
  const packed = new Float64Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    packed.set(chunk, at);
    at += chunk.length;
  }
  return packed;
}

/** Nothing for an empty memory or one of an unknown version: the search then goes on from its best layout alone. */
export function unpackMemory({ pieces, stocks }: Problem, packed: Float64Array): Memory | undefined {
  let at = 0;
  const take = (count: number): Float64Array => {
    at += count;
    return packed.slice(at - count, at);
  };
  const [version, shrink] = take(2);
  if (![1, 2, VERSION].includes(version) || !(shrink > 0 && shrink < 1) || packed.some(Number.isNaN)) return undefined;
  if (at === packed.length) return { shrink };
  const [limit, unplacedArea, stockCost, length, lossAtStrike, idleRounds, strikes] = take(7);
  const [lastLoad] = version === 1 ? [Infinity] : take(1);
  const [isChild] = version < 3 ? [0] : take(1);
  const [sheetCount, conflictCount, poolSize] = take(3);
  const poseCount = pieces.length * POSE_SIZE;
  if (poolSize < 0 || at + sheetCount + conflictCount + poseCount + (poolSize + 1) * (poseCount + 1) !== packed.length)
    return undefined;
  const [sheets, conflicts, poses] = [[...take(sheetCount)], take(conflictCount), take(poseCount)];
  if (sheets.length === 0 || sheets.length > pieces.length || !sheets.every((stock) => stocks[stock])) return undefined;
  const [least, ...pool] = Array.from({ length: poolSize + 1 }, () => ({ loss: take(1)[0], poses: take(poseCount) }));
  const toBeat = { unplacedArea, stockCost, length };
  return {
    shrink,
    attempt: {
      target: { sheets, limit, ...(lastLoad < Infinity && { lastLoad }) },
      toBeat,
      poses,
      conflicts,
      least,
      lossAtStrike,
      idleRounds,
      strikes,
      pool,
      isChild: isChild === 1,
    },
  };
}
