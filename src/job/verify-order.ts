// Beyond a sound layout, what the order asked for: its priorities, and the pins of the result that it started from.
import { quoted } from './errors.js';
import type { Job, Part } from './job.js';
import type { Placement, Result, UsedSheet } from './result.js';
import { timesSets } from './sets.js';
import {
  type Ground,
  groundFaults,
  groundOf,
  neighbourFinder,
  type Piece,
  pairFault,
  partsById,
  pieceOf,
  piecesOn,
  sameAngle,
  TOLERANCE,
} from './sheet-check.js';
import { firstFaults, type Verdict, verifyLayout } from './verify.js';

/** Of places tried for pieces that were left out, over a whole layout. */
const MOST_TRIES = 100_000;
const RIGHT_ANGLES = [0, 90, 180, 270];

const priorityOf = (part: Part): number => part.priority ?? 0;

/** The part at each allowed angle, with its box in each corner of the box of `piece`. */
function* inPlaceOf(part: Part, { placed: { box } }: Piece): Generator<Piece> {
  for (const rotation of part.rotations === 'any' ? RIGHT_ANGLES : part.rotations) {
    const pose = { part: part.id, x: 0, y: 0, rotation, mirrored: false };
    const own = pieceOf(part, pose).placed.box;
    for (const x of [box[0] - own[0], box[2] - own[2]]) {
      for (const y of [box[1] - own[1], box[3] - own[3]]) yield pieceOf(part, { ...pose, x, y });
    }
  }
}

/** A piece of lower priority whose place `part` could take, once all such pieces are lifted from the sheet. */
function usurperOf(
  job: Job,
  ground: Ground,
  pieces: Piece[],
  part: Part,
  budget: { tries: number },
): Piece | undefined {
  const yields = (piece: Piece): boolean => priorityOf(piece.part) < priorityOf(part) && !piece.placement.pinned;
  const staying = pieces.filter((piece) => !yields(piece));
  const materials = [...(ground.material ? [ground] : []), ...staying.map((piece) => piece.part)];
  if (staying.length === pieces.length || materials.some(({ material }) => material !== part.material))
    return undefined;
  const neighboursOf = neighbourFinder(job, ground, staying);
  const fits = (trial: Piece): boolean =>
    groundFaults(job, ground, trial).next().done === true &&
    neighboursOf(trial).every((i) => !pairFault(job, ground, trial, staying[i]));
  // The cuts that free a box also free whatever lies within it.
  const canBeCut = ({ placed: { box } }: Piece, { placed: around }: Piece): boolean =>
    job.cuts !== 'guillotine' ||
    staying.length === 0 ||
    (job.stages === undefined && [0, 1].every((i) => box[i] >= around.box[i] && box[i + 2] <= around.box[i + 2]));
  return pieces.filter(yields).find((piece) => {
    for (const trial of inPlaceOf(part, piece)) {
      if (budget.tries-- <= 0) break;
      if (canBeCut(trial, piece) && fits(trial)) return true;
    }
    return false;
  });
}

/** That no layout at all has room for a piece cannot be checked. These are the cases where the room can be shown. */
function* priorityFaults(job: Job, result: Result): Generator<string> {
  const lowest = Math.min(...job.parts.map(priorityOf));
  const leftOut = result.unplaced
    .flatMap(({ part, quantity }) => (quantity > 0 && partsById(job).get(part)) || [])
    .filter((part) => priorityOf(part) > lowest);
  if (leftOut.length === 0) return;
  const sheets = result.sheets.map((used, i) => ({
    ground: groundOf(job, used),
    pieces: piecesOn(job, used, `sheet ${i + 1}, `),
  }));
  const budget = { tries: MOST_TRIES };
  for (const part of leftOut) {
    for (const { ground, pieces } of sheets) {
      const usurper = ground && budget.tries > 0 && usurperOf(job, ground, pieces, part, budget);
      if (!usurper) continue;
      yield `${quoted(part.id)} is left out, but fits in place of ${usurper.name}, whose priority is lower`;
      break;
    }
  }
}

/** The pins that this sheet does not keep. */
function lostOn({ placements, width }: UsedSheet, pins: Placement[]): Placement[] {
  const slack = TOLERANCE * width;
  return pins.filter(
    (pin) =>
      !placements.some(
        ({ part, x, y, rotation, mirrored }) =>
          Math.abs(x - pin.x) <= slack &&
          Math.abs(y - pin.y) <= slack &&
          part === pin.part &&
          sameAngle(rotation, pin.rotation) &&
          mirrored === pin.mirrored,
      ),
  );
}

/** Sheets may change their order, so each sheet with pins is matched to one of its own that keeps them all. */
function* pinFaults({ sheets }: Result, start: Result): Generator<string> {
  const pinsOf = start.sheets.map(({ placements }) => placements.filter(({ pinned }) => pinned));
  const keeps = (now: number, before: number): boolean =>
    sheets[now].stock === start.sheets[before].stock && lostOn(sheets[now], pinsOf[before]).length === 0;
  const standsFor = new Map<number, number>();
  const match = (before: number, tried: Set<number>): boolean => {
    let found = sheets.findIndex((_, now) => !standsFor.has(now) && keeps(now, before));
    for (const [now, rival] of found < 0 ? standsFor : []) {
      if (tried.has(now) || !keeps(now, before) || !match(rival, tried.add(now))) continue;
      found = now;
      break;
    }
    if (found >= 0) standsFor.set(found, before);
    return found >= 0;
  };
  for (const [before, pins] of pinsOf.entries()) {
    if (pins.length === 0 || match(before, new Set())) continue;
    const [{ part, x, y }] = [...(sheets[before] ? lostOn(sheets[before], pins) : []), ...pins];
    yield `${quoted(part)} was pinned at (${x}, ${y}) on sheet ${before + 1} of the start, and has moved`;
  }
}

export function verifyOrder(given: Job, result: Result, start?: Result): Verdict {
  const job = timesSets(given, result.sets);
  const layout = verifyLayout(job, result);
  const faults = firstFaults(layout.faults, start ? pinFaults(result, start) : [], priorityFaults(job, result));
  return { ...layout, valid: faults.length === 0, faults };
}
