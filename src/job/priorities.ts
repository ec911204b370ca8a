// Finds pieces that were left out though they fit where pieces of a lower priority lie, and gives them those places.
// That no layout at all has room for a piece cannot be checked. These are the cases where the room can be shown.
import { beginsForward, mayFace, reversedCounts } from './directions.js';
import { quoted } from './errors.js';
import { guillotineFaults } from './guillotine-check.js';
import type { Job, Part } from './job.js';
import type { Result, UsedSheet } from './result.js';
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
} from './sheet-check.js';
import { verifyLayout } from './verify.js';

/** `trial` is the piece that was left out, as it would lie in place of `usurper`. The `staying` pieces need not move. */
interface Claim {
  trial: Piece;
  usurper: Piece;
  staying: Piece[];
}

interface LoadedSheet {
  used: UsedSheet;
  ground: Ground;
  pieces: Piece[];
}

/** Of places tried for pieces that were left out, over a whole layout. */
const MOST_TRIES = 100_000;
const RIGHT_ANGLES = [0, 90, 180, 270];

const priorityOf = (part: Part): number => part.priority ?? 0;

/** The part at each allowed angle, with its box in each corner of the box of `piece`. */
function* inPlaceOf(part: Part, { placed: { box } }: Piece): Generator<Piece> {
  for (const rotation of part.rotations === 'any' ? RIGHT_ANGLES : part.rotations) {
    const pose = { part: part.id, x: 0, y: 0, rotation, mirrored: false };
    if (!mayFace(part, pose)) continue;
    const own = pieceOf(part, pose).placed.box;
    for (const x of [box[0] - own[0], box[2] - own[2]]) {
      for (const y of [box[1] - own[1], box[3] - own[3]]) yield pieceOf(part, { ...pose, x, y });
    }
  }
}

function canBeCut(job: Job, used: UsedSheet, pieces: Piece[]): boolean {
  if (job.cuts !== 'guillotine') return true;
  const boxes = pieces.map(({ placed }) => placed.box);
  return guillotineFaults(job, { ...used, cuts: undefined }, boxes).next().done === true;
}

/** A piece of lower priority whose place `part` could take, once all such pieces are lifted from the sheet. */
function claimOf(
  job: Job,
  { used, ground, pieces }: LoadedSheet,
  part: Part,
  budget: { tries: number },
): Claim | undefined {
  const yields = (piece: Piece): boolean => priorityOf(piece.part) < priorityOf(part) && !piece.placement.pinned;
  const staying = pieces.filter((piece) => !yields(piece));
  const materials = [...(ground.material ? [ground] : []), ...staying.map((piece) => piece.part)];
  if (staying.length === pieces.length || materials.some(({ material }) => material !== part.material))
    return undefined;
  const neighboursOf = neighbourFinder(job, ground, staying);
  const fits = (trial: Piece): boolean =>
    groundFaults(job, ground, trial).next().done === true &&
    neighboursOf(trial).every((i) => !pairFault(job, ground, trial, staying[i]));
  for (const usurper of pieces.filter(yields)) {
    for (const trial of inPlaceOf(part, usurper)) {
      if (budget.tries-- <= 0) return undefined;
      if (!fits(trial)) continue;
      if (canBeCut(job, used, [...staying, trial])) return { trial, usurper, staying };
      budget.tries -= staying.length;
    }
  }
  return undefined;
}

/** The part, held to the way that its garments face. Nothing where they face both ways. */
function heldToItsWay(part: Part, reversed: number): Part[] {
  if (part.faces !== 'garment') return [part];
  if (reversed > 0 && reversed < part.quantity) return [];
  return [{ ...part, faces: beginsForward(part) === (reversed === 0) ? 'forward' : 'backward' }];
}

/** Those that outrank some other part, the most urgent first. The corner of a box is no place for a matched piece or a half. */
function leftOut(job: Job, result: Result): Part[] {
  if (result.unplaced.length === 0) return [];
  const reversed = reversedCounts(job, result);
  const lowest = Math.min(...job.parts.map(priorityOf));
  return result.unplaced
    .flatMap(({ part, quantity }) => (quantity > 0 && partsById(job).get(part)) || [])
    .filter((part) => priorityOf(part) > lowest && !part.match && !part.onFold)
    .flatMap((part) => heldToItsWay(part, reversed[job.parts.indexOf(part)]))
    .sort((a, b) => priorityOf(b) - priorityOf(a));
}

const sheetsOf = (job: Job, { sheets }: Result): LoadedSheet[] =>
  sheets.flatMap((used, i) => {
    const ground = groundOf(job, used);
    return ground ? [{ used, ground, pieces: piecesOn(job, used, `sheet ${i + 1}, `) }] : [];
  });

export function* priorityFaults(job: Job, result: Result): Generator<string> {
  const parts = leftOut(job, result);
  const sheets = parts.length > 0 ? sheetsOf(job, result) : [];
  const budget = { tries: MOST_TRIES };
  for (const part of parts) {
    for (const sheet of sheets) {
      const claim = budget.tries > 0 && claimOf(job, sheet, part, budget);
      if (!claim) continue;
      yield `${quoted(part.id)} is left out, but fits in place of ${claim.usurper.name}, whose priority is lower`;
      break;
    }
  }
}

/** Only what is in the claimant's way leaves the sheet. */
function granted(job: Job, { used, ground, pieces }: LoadedSheet, { trial, usurper, staying }: Claim): Piece[] {
  const mayStay = (piece: Piece): boolean =>
    piece !== usurper && piece.part.material === trial.part.material && !pairFault(job, ground, trial, piece);
  const most = [...pieces.filter((piece) => staying.includes(piece) || mayStay(piece)), trial];
  return canBeCut(job, used, most) ? most : [...staying, trial];
}

/** The sheets of a sound layout with every such claim granted. Its figures are not brought up to date. Nothing without a claim. */
export function byPriority(job: Job, result: Result): Result | undefined {
  const parts = leftOut(job, result);
  if (parts.length === 0 || !verifyLayout(job, result).valid) return undefined;
  const sheets = sheetsOf(job, result);
  const budget = { tries: MOST_TRIES };
  let claims = 0;
  for (const part of parts) {
    let waiting = result.unplaced.find((each) => each.part === part.id)?.quantity ?? 0;
    for (const sheet of sheets) {
      for (; waiting > 0 && budget.tries > 0; waiting--, claims++) {
        const claim = claimOf(job, sheet, part, budget);
        if (!claim) break;
        sheet.pieces = granted(job, sheet, claim);
      }
    }
  }
  const used = result.sheets.map(({ stock, width, length }, i) => ({
    stock,
    width,
    length,
    placements: sheets[i].pieces.map(({ placement }) => placement),
  }));
  return claims > 0 ? { ...result, sheets: used } : undefined;
}
