// A job in the terms that the search knows, and the way back. Margins of single edges become smaller stock, the clear
// zones of registration marks become defects, and drawings with their artwork stay behind.
import { type Box, boundsOf, cornersOf, grownBox, heightOf, lengthOf, type Ring } from '../geometry/ring.js';
import { clearZones, edgeMargins } from './edges.js';
import { withOwnIds, withTwinIds } from './first-directions.js';
import type { Job, Sheet } from './job.js';
import type { Result, UsedSheet } from './result.js';
import { limitsCuts } from './saw-rules.js';
import { sheetOutline, usableArea } from './stock.js';
import { densityOf } from './verify.js';

/** Where cuts are limited, the search needs the true edges, and keeps their margins itself. */
export const hasOwnEdges = (job: Job): boolean => Boolean(job.margins || job.registration) && !limitsCuts(job);

/** By how much each edge moves inward, so that `margin` is right for all four. */
const shiftsOf = (job: Job): number[] => edgeMargins(job).map((margin) => margin - job.margin);

function searchedSheet(job: Job, sheet: Sheet): Sheet {
  const box = boundsOf(sheetOutline(sheet));
  const [left, bottom, right, top] = shiftsOf(job);
  const inner = { minX: box.minX + left, minY: box.minY + bottom, maxX: box.maxX - right, maxY: box.maxY - top };
  if (Math.min(lengthOf(inner), heightOf(inner)) <= 0) return { ...sheet, quantity: 0, cost: sheet.cost ?? 0 };
  const bands: Box[] = [
    { ...box, maxX: inner.minX },
    { ...box, maxY: inner.minY },
    { ...box, minX: inner.maxX },
    { ...box, minY: inner.maxY },
  ];
  // A piece keeps `margin` from a defect, and its bleed needs room too.
  const zones = clearZones(job, box).map((zone) => grownBox(zone, Math.max((job.bleed ?? 0) - job.margin, 0)));
  const kept: Ring[] = [...(sheet.outline ? bands : []), ...zones]
    .filter((each) => lengthOf(each) > 0 && heightOf(each) > 0)
    .map(cornersOf);
  const { length: _length, width: _width, defects = [], ...rest } = sheet;
  return {
    ...rest,
    cost: sheet.cost ?? usableArea(sheet),
    outline: sheet.outline ?? cornersOf(inner),
    defects: [...defects, ...kept],
  };
}

export function searchedJob(job: Job): Job {
  if (!hasOwnEdges(job) && !job.artworkFiles && !job.parts.some(({ drawing }) => drawing)) return job;
  const { margins: _margins, registration: _registration, artworkFiles: _files, ...plain } = job;
  const bare = { ...plain, parts: job.parts.map(({ drawing: _, ...part }) => part) };
  if (!hasOwnEdges(job)) return { ...bare, ...(job.margins && { margins: job.margins }) };
  const [, bottom, , top] = shiftsOf(job);
  if (job.strip) return { ...bare, strip: { ...job.strip, width: job.strip.width - bottom - top } };
  return { ...bare, sheets: job.sheets?.map((sheet) => searchedSheet(job, sheet)) };
}

const tidy = (value: number): number => +value.toPrecision(14);

/** `way` is 1 from the searched stock to the job's own, and -1 back. `target` is the job that it then belongs to. */
function moved(job: Job, target: Job, used: UsedSheet, way: 1 | -1): UsedSheet {
  if (!target.strip) {
    const sheet = target.sheets?.find(({ id }) => id === used.stock);
    const box = sheet && boundsOf(sheetOutline(sheet));
    return box ? { ...used, length: tidy(lengthOf(box)), width: tidy(heightOf(box)) } : used;
  }
  const [left, bottom, right] = shiftsOf(job).map((shift) => way * shift);
  return {
    ...used,
    width: target.strip.width,
    length: used.placements.length > 0 ? tidy(used.length + left + right) : 0,
    placements: used.placements.map((each) => ({ ...each, x: tidy(each.x + left), y: tidy(each.y + bottom) })),
  };
}

/** A result of the job as one of `searchedJob(job)`, to go on from. Its figures are left as they are. */
export function searchedResult(job: Job, given: Result): Result {
  const result = withTwinIds(job, given);
  if (!hasOwnEdges(job)) return result;
  const target = searchedJob(job);
  return { ...result, sheets: result.sheets.map((used) => moved(job, target, used, -1)) };
}

/** A result of `searchedJob(job)` as one of the job. */
export function restoredResult<R extends Result>(job: Job, searched: R): R {
  const found = withOwnIds(job, searched);
  if (!hasOwnEdges(job)) return found;
  const sheets = found.sheets.map((used) => moved(job, job, used, 1));
  const density = densityOf(job, { sheets });
  return { ...found, sheets, density, length: tidy(sheets.reduce((sum, { length }) => sum + length, 0)) };
}
