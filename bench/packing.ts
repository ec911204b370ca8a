// How much stock a result takes, where the unused end of its emptiest sheet does not count.
import type { Job, Result } from '../index.js';
import { posed } from '../src/geometry/pose.js';
import { boundsOf } from '../src/geometry/ring.js';
import { partsById } from '../src/job/sheet-check.js';

/** Sheets less one, plus the share of the emptiest sheet's length that is used. */
export function materialOf(job: Job, { sheets }: Result): number {
  const used = sheets.map(({ length, placements }) => {
    const ends = placements.map((each) => boundsOf(posed(partsById(job).get(each.part)?.outline ?? [], each)).maxX);
    return Math.max(...ends) / length;
  });
  return sheets.length - 1 + Math.min(...used);
}

export const packingOfResult = (job: Job, result: Result): number =>
  (result.density * result.sheets.length) / materialOf(job, result);
