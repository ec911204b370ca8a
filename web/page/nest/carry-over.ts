// Carries placed pieces over to a job whose parts or stock have changed, and says which of them cannot stay.

import { allotted, labelName } from '../../../src/job/directions.js';
import type { Job, Part } from '../../../src/job/job.js';
import { withGarmentsRegrouped } from '../../../src/job/regrouped-garments.js';
import type { Placement, Result, UsedSheet } from '../../../src/job/result.js';
import {
  type Ground,
  groundFaults,
  groundOf,
  neighbourFinder,
  pairFault,
  partsById,
  pieceOf,
  sheetFaults,
} from '../../../src/job/sheet-check.js';
import { idInInches, sameShape } from '../draft/differences.js';
import { partOf } from './clashes.js';
import { freshSheets, holding, resultOf } from './hand-edit.js';

/** Which pieces of a layout stay where they are. */
export type Keep = 'pins' | 'all';

export interface CarriedOver {
  /** Of the pieces that stay, all pinned. Absent if none does. */
  start?: Result;
  /** For each piece that cannot, its part and the reason. */
  lost: string[];
}

interface Fitting {
  used?: UsedSheet;
  lost: string[];
}

/** Parts of one name are numbered by their order, which may have changed. */
function successorOf(job: Job, then: Part): Part | undefined {
  const stem = ({ id }: Part): string => id.replace(/(-\d+| \(.*\))$/, '');
  const isLike = (part?: Part): boolean => !!part && sameShape(part, then) && part.material === then.material;
  const namesake = partsById(job).get(then.id) ?? partsById(job).get(idInInches(then.id, job.parts) ?? '');
  if (isLike(namesake)) return namesake;
  const renumbered = job.parts.find((part) => stem(part) === stem(then) && isLike(part));
  return renumbered ?? (namesake && sameShape(namesake, then) ? namesake : undefined);
}

function fitted(job: Job, empty: UsedSheet, placements: Placement[]): Fitting {
  const whole = holding(job, empty, placements);
  const ground = groundOf(job, whole) as Ground;
  const isSound = (some: Placement[]): boolean =>
    sheetFaults(job, ground, { ...whole, placements: some }, '').next().done === true;
  if (isSound(placements)) return { used: whole, lost: [] };
  const pieces = placements.map((placement) => pieceOf(partOf(job, placement), placement));
  const neighboursOf = neighbourFinder(job, ground, pieces);
  const [kept, lost] = [new Set<number>(), [] as string[]];
  for (const [i, piece] of pieces.entries()) {
    const reason =
      piece.part.material !== empty.material
        ? 'is now of another material'
        : !groundFaults(job, ground, piece).next().done
          ? 'would lie off the stock, in its margin or on a defect'
          : neighboursOf(piece).some((j) => kept.has(j) && pairFault(job, ground, piece, pieces[j]))
            ? 'would lie too close to another piece'
            : !isSound([piece.placement]) && 'may no longer lie that way';
    if (reason) lost.push(`${piece.part.id} ${reason}`);
    else kept.add(i);
  }
  const staying = placements.filter((_, i) => kept.has(i));
  if (isSound(staying)) return { used: staying.length > 0 ? holding(job, empty, staying) : undefined, lost };
  return { lost: [...lost, ...staying.map(({ part }) => `${part} could not be cut out that way`)] };
}

/** On the stock that it had, or else on the one of those left that keeps the most pieces. */
function onStock(job: Job, before: UsedSheet[], { stock, placements }: UsedSheet): Fitting {
  const left = freshSheets(job, before, partOf(job, placements[0]));
  let best: Fitting = { lost: placements.map(({ part }) => `${part} has no stock left for its sheet`) };
  for (const [i, empty] of left.sort((a, b) => Number(b.stock === stock) - Number(a.stock === stock)).entries()) {
    const tried = fitted(job, empty, placements);
    if (i === 0 || tried.lost.length < best.lost.length) best = tried;
    if (best.lost.length === 0) break;
  }
  return best;
}

/** `sheets` were laid out for the job `earlier`. */
export function carriedOver(job: Job, earlier: Job, sheets: UsedSheet[], keep: Keep): CarriedOver {
  const successors = new Map(earlier.parts.map((part) => [part.id, successorOf(job, part)]));
  // A revised order may count other garments as those that begin turned.
  const byName = new Map(earlier.parts.map((part) => [labelName(part), part]));
  for (const part of job.parts) {
    const then = part.faces === 'garment' && !successors.has(part.id) && byName.get(labelName(part));
    if (then) successors.set(part.id, successorOf(job, { ...then, id: part.id }));
  }
  const toKeep = sheets.map((used) => ({
    ...used,
    placements: used.placements.filter(({ pinned }) => pinned || keep !== 'pins'),
  }));
  const left = new Map(job.parts.map(({ id, quantity }) => [id, quantity]));
  const lost: string[] = [];
  const ordered = ({ part: id, x, y, rotation, mirrored }: Placement): Placement[] => {
    const part = successors.get(id)?.id;
    const count = left.get(part ?? '') ?? 0;
    if (part && count > 0) {
      left.set(part, count - 1);
      return [{ part, x, y, rotation, mirrored, pinned: true }];
    }
    const isRedrawn = !part && partsById(job).has(id);
    lost.push(
      `${id} is ${isRedrawn ? 'drawn differently now' : part ? 'ordered less often now' : 'no longer ordered'}`,
    );
    return [];
  };
  const stillOrdered = withGarmentsRegrouped(job, { sheets: toKeep }).sheets.map((used) => ({
    ...used,
    placements: used.placements.flatMap(ordered),
  }));
  const strays = new Set(allotted(job, { sheets: stillOrdered }).strays);
  for (const { part } of strays) lost.push(`${part} would not face the way of its garment`);
  const wanted = stillOrdered
    .map((used) => ({ ...used, placements: used.placements.filter((each) => !strays.has(each)) }))
    .filter(({ placements }) => placements.length > 0);
  // A sheet whose stock has gone must not take the last of another's.
  const hasStock = (used: UsedSheet): number => Number(groundOf(job, used) !== undefined);
  const placed = new Map<UsedSheet, UsedSheet>();
  for (const sheet of wanted.toSorted((a, b) => hasStock(b) - hasStock(a))) {
    const fitting = onStock(job, [...placed.values()], sheet);
    if (fitting.used) placed.set(sheet, fitting.used);
    for (const reason of fitting.lost) lost.push(reason);
  }
  const kept = wanted.flatMap((sheet) => placed.get(sheet) ?? []);
  return { start: kept.length > 0 ? resultOf(job, kept) : undefined, lost };
}
