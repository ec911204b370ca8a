// Turns whole garments end for end. The kernel keeps each piece to the way that it faces, so only this changes it.
import { ANYWHERE, MIRRORED, POSE_SIZE, ROTATION, SHEET } from '../../kernel/shared/pose-fields.js';
import type { Random } from '../basics/random.js';
import { facesForward, type Garment } from '../job/directions.js';
import { garmentsIn, reversedShape } from '../problem/positions.js';
import type { Problem } from '../problem/problem.js';

const turningOf = (poses: Float64Array, piece: number) => ({
  rotation: poses[piece * POSE_SIZE + ROTATION],
  mirrored: poses[piece * POSE_SIZE + MIRRORED] === 1,
});

function reverse(problem: Problem, poses: Float64Array, piece: number): void {
  const { rotation, mirrored } = problem.shapes[reversedShape(problem, problem.pieces[piece], turningOf(poses, piece))];
  poses[piece * POSE_SIZE + ROTATION] = rotation;
  poses[piece * POSE_SIZE + MIRRORED] = Number(mirrored);
}

/** The chance that a second garment turns the other way. Pieces nest best where about as many face each way. */
const PAIRED_TURNS = 0.7;

/** Draws the pieces of a garment to turn, and mostly those of another that faces it. Copies of a type are all alike. */
function drawTurns(problem: Problem, isForward: (piece: number) => boolean, random: Random): number[][] {
  const facing = (forward: boolean): Map<Garment, number[]> => {
    const byType = problem.types.map((): number[] => []);
    for (const piece of random.shuffle([...problem.pieces.keys()]))
      if (isForward(piece) === forward) byType[problem.pieces[piece]].push(piece);
    return new Map(
      garmentsIn(problem)
        .filter((garment) => garment.every(({ type, count }) => byType[type].length >= count))
        .map((garment) => [garment, garment.flatMap(({ type, count }) => byType[type].slice(0, count))]),
    );
  };
  const ways = [facing(true), facing(false)];
  const all = ways.flatMap((garments, way) => [...garments].map(([garment, pieces]) => ({ garment, pieces, way })));
  if (all.length === 0) return [];
  const first = random.pick(all);
  const partners = all.filter(({ garment, way }) => way !== first.way && garment !== first.garment);
  const isPaired = partners.length > 0 && random.next() < PAIRED_TURNS;
  return isPaired ? [first.pieces, random.pick(partners).pieces] : [first.pieces];
}

/** One garment turns where it lies, or two that face opposite ways take each other's places. */
export function withGarmentTurned(problem: Problem, poses: Float64Array, random: Random): Float64Array {
  const { job, pieces } = problem;
  const [first = [], second = []] = drawTurns(problem, (piece) => facesForward(turningOf(poses, piece)), random);
  const nameOf = (piece: number): string | undefined => job.parts[pieces[piece]].garment?.piece;
  const turned = poses.slice();
  for (const piece of first) {
    const at = second.findIndex((other) => nameOf(other) === nameOf(piece));
    if (at < 0) reverse(problem, turned, piece);
    for (const other of second.splice(at, Number(at >= 0))) {
      turned.set(poses.subarray(other * POSE_SIZE, (other + 1) * POSE_SIZE), piece * POSE_SIZE);
      turned.set(poses.subarray(piece * POSE_SIZE, (piece + 1) * POSE_SIZE), other * POSE_SIZE);
    }
  }
  for (const piece of second) reverse(problem, turned, piece);
  return turned;
}

/** Whether these many more pieces of each type facing forward come of turning whole garments. */
function isOfWholeGarments(garments: Garment[], surplus: number[]): boolean {
  const rest = surplus.slice();
  for (const garment of garments) {
    const turns = Math.trunc(rest[garment[0].type] / garment[0].count);
    for (const { type, count } of garment) rest[type] -= turns * count;
  }
  return rest.every((count) => count === 0);
}

/** Poses that were put together from several layouts may part a garment. Its pieces then face as they do in `sound`. */
export function mendDirections(problem: Problem, poses: Float64Array, sound: Float64Array): void {
  const { types, pieces } = problem;
  const turnable = [...pieces.keys()].filter((piece) => types[pieces[piece]].reversed);
  if (turnable.length === 0) return;
  const isForward = (of: Float64Array, piece: number): number => Number(facesForward(turningOf(of, piece)));
  const surplus = types.map(() => 0);
  for (const piece of turnable) surplus[pieces[piece]] += isForward(poses, piece) - isForward(sound, piece);
  if (isOfWholeGarments(garmentsIn(problem), surplus)) return;
  const isLifted = (piece: number): number => Number(poses[piece * POSE_SIZE + SHEET] === ANYWHERE);
  for (const piece of turnable.sort((a, b) => isLifted(b) - isLifted(a))) {
    const sign = 2 * isForward(poses, piece) - 1;
    if (sign * surplus[pieces[piece]] <= 0) continue;
    reverse(problem, poses, piece);
    surplus[pieces[piece]] -= sign;
  }
}
