// Shakes up a near miss, so that the next try at the same target ends somewhere else.

import { ANYWHERE, POSE_SIZE, ROTATION, SHEET, UNPLACED, X, Y } from '../../kernel/shared/pose-fields.js';
import type { Random } from '../basics/random.js';
import { garmentsIn } from '../problem/positions.js';
import type { Problem } from '../problem/problem.js';
import { areaOf, sheetOf } from './shrink-moves.js';
import { TUNING } from './tuning.js';
import { withGarmentTurned } from './turning.js';

/** A piece covers those whose middle lies in this share of its box. */
const COVERING = 0.8;
/** The share of the disruptions that turn a whole garment, where one can be. */
const GARMENT_SHARE = 0.3;

export function drawnByArea<T>(among: T[], area: (each: T) => number, random: Random): T {
  let ticket = random.next() * among.reduce((sum, each) => sum + area(each), 0);
  for (const each of among) {
    ticket -= area(each);
    if (ticket < 0) return each;
  }
  return among[0];
}

const drawByArea = (problem: Problem, among: number[], random: Random): number =>
  drawnByArea(among, (piece) => areaOf(problem, piece), random);

export function disrupt(problem: Problem, poses: Float64Array, random: Random): Float64Array {
  if (garmentsIn(problem).length > 0 && random.next() < GARMENT_SHARE) return withGarmentTurned(problem, poses, random);
  return random.next() < TUNING.liftShare ? lifted(problem, poses, random) : exchanged(problem, poses, random);
}

/** Lifts the pieces round one, mostly a large one. They are laid again, largest first, wherever there is most room. */
export function lifted(problem: Problem, poses: Float64Array, random: Random): Float64Array {
  const placed = [...problem.pieces.keys()].filter((piece) => sheetOf(poses, piece) !== UNPLACED);
  const middle = drawByArea(problem, placed, random);
  const away = (piece: number): number =>
    Math.hypot(...[X, Y].map((axis) => poses[piece * POSE_SIZE + axis] - poses[middle * POSE_SIZE + axis]));
  const nearest = placed
    .filter((piece) => sheetOf(poses, piece) === sheetOf(poses, middle))
    .sort((a, b) => away(a) - away(b));
  const { least, most } = TUNING.lifted;
  const shaken = poses.slice();
  for (const piece of nearest.slice(0, least + random.below(most - least + 1)))
    shaken[piece * POSE_SIZE + SHEET] = ANYWHERE;
  return shaken;
}

/** Exchanges two pieces of different types, mostly large ones. What the larger lands on goes the other way. */
export function exchanged(problem: Problem, poses: Float64Array, random: Random): Float64Array {
  const { types, pieces, shapes } = problem;
  const placed = [...pieces.keys()].filter((piece) => sheetOf(poses, piece) !== UNPLACED);
  const first = drawByArea(problem, placed, random);
  const unlike = placed.filter((piece) => pieces[piece] !== pieces[first]);
  const second = drawByArea(problem, unlike.length > 0 ? unlike : placed, random);
  const [large, small] = [first, second].sort((a, b) => areaOf(problem, b) - areaOf(problem, a));
  const [from, to] = [large * POSE_SIZE, small * POSE_SIZE];
  const turnings = types[pieces[large]].shapes.map((shape) => shapes[shape]);
  const { box } = turnings.find(({ rotation }) => rotation === poses[from + ROTATION]) ?? turnings[0];
  const isCovered = (at: number): boolean => {
    const [x, y] = [X, Y].map((axis) => (poses[at + axis] - poses[to + axis]) / COVERING);
    return poses[at + SHEET] === poses[to + SHEET] && x > box.minX && x < box.maxX && y > box.minY && y < box.maxY;
  };
  const swapped = poses.slice();
  const shift = (at: number, origin: number, goal: number): void => {
    swapped[at + SHEET] = poses[goal + SHEET];
    for (const axis of [X, Y]) swapped[at + axis] += poses[goal + axis] - poses[origin + axis];
  };
  for (const at of placed.map((piece) => piece * POSE_SIZE)) {
    if (at === from) shift(at, from, to);
    else if (at === to || isCovered(at)) shift(at, to, from);
  }
  return swapped;
}
