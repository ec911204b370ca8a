// The way that each garment faces as the search begins. The searched job has a part for each way.
import { groupedBy } from '../basics/grouped.js';
import { remembered } from '../basics/remembered.js';
import { areaWithHoles } from '../geometry/ring.js';
import { beginsForward, facesForward, type Garment, garmentsOf, reversedCounts, turningToFace } from './directions.js';
import type { Job, Part } from './job.js';
import { LIMITS } from './limits.js';
import type { Result } from './result.js';
import { partsById } from './sheet-check.js';

/** By a part's id, the id for those of its copies that face the other way than they began. */
const twinIds = remembered((job: Job) => {
  const ids = new Map<string, string>();
  for (const [i, { id, faces }] of job.parts.entries()) {
    let twin = `${id.slice(0, LIMITS.idLength / 2)} (reversed ${i})`;
    while (partsById(job).has(twin)) twin += '+';
    if (faces === 'garment') ids.set(id, twin);
  }
  return ids;
});

/** The garments, in rows of equal area, that must turn for all to face each way in turn. */
function toAlternate(job: Job, rows: Garment[][], isFirstForward: boolean): Garment[] {
  let forward = isFirstForward;
  return rows.flatMap((row) => {
    const waiting = [false, true].map((way) => row.filter(([{ type }]) => beginsForward(job.parts[type]) === way));
    return row.flatMap(() => {
      forward = !forward;
      return waiting[+!forward].pop() ? [] : waiting[+forward].splice(-1);
    });
  });
}

/** Neighbours in size begin facing each other, which nests best, whatever the order in which they were asked for. */
function alternatingCounts(job: Job): number[] {
  const { parts } = job;
  // A piece that is matched or lies on a fold might not fit the other way round.
  const mayTurn = (part: Part): boolean =>
    !part.match && (!part.onFold || part.mirror) && turningToFace(part, !beginsForward(part)) !== undefined;
  const areaOfPart = remembered(({ outline, holes }: Part) => areaWithHoles(outline, holes));
  const areaOf = remembered((garment: Garment) =>
    garment.reduce((sum, { type, count }) => sum + count * areaOfPart(parts[type]), 0),
  );
  const turnable = garmentsOf(job).filter((garment) => garment.every(({ type }) => mayTurn(parts[type])));
  const counts = parts.map(() => 0);
  for (const ofFabric of groupedBy(turnable, ([{ type }]) => parts[type].material).values()) {
    const styles = groupedBy(ofFabric, ([{ type }]) => parts[type].garment?.style).values();
    const rows = [...styles].flatMap((own) => [
      ...groupedBy(
        own.sort((a, b) => areaOf(a) - areaOf(b)),
        areaOf,
      ).values(),
    ]);
    const [fewest] = [true, false].map((way) => toAlternate(job, rows, way)).sort((a, b) => a.length - b.length);
    for (const { type, count } of fewest.flat()) counts[type] += count;
  }
  return counts;
}

/**
 * Garments begin as they face in `start`, or else in turn. On sheets all copies of a part keep to one way, since fills
 * and plans take pieces off a sheet by their part alone.
 */
export function withFirstDirections(job: Job, start?: Result): Job {
  const counts = start ? reversedCounts(job, start) : job.strip ? alternatingCounts(job) : [];
  if (!counts.some(Boolean)) return job;
  const styles = [...new Set(job.parts.map(({ garment }) => garment?.style))];
  const parts = job.parts.flatMap((part, type): Part[] => {
    const [id, count] = [twinIds(job).get(part.id), counts[type]];
    if (!id || !part.garment) return [part];
    // The reversed garments are a style of their own, so that they are not counted with those that began their way.
    const { style, turned } = part.garment;
    const number = styles.indexOf(style);
    const kept = { ...part, quantity: part.quantity - count, garment: { ...part.garment, style: `${number}` } };
    const garment = { ...part.garment, style: `${number} reversed`, turned: !turned };
    return count > 0 ? [kept, { ...part, id, quantity: count, garment }] : [kept];
  });
  return { ...job, parts };
}

function renamed<R extends Result>(
  result: R,
  idOf: (placement: R['sheets'][number]['placements'][number]) => string,
): R {
  const sheets = result.sheets.map((used) => ({
    ...used,
    placements: used.placements.map((each) => ({ ...each, part: idOf(each) })),
  }));
  return { ...result, sheets };
}

/** A result of the job as one of `withFirstDirections(job, result)`. */
export function withTwinIds(job: Job, result: Result): Result {
  if (twinIds(job).size === 0) return result;
  return renamed(result, (each) => {
    const part = partsById(job).get(each.part);
    return (part && facesForward(each) !== beginsForward(part) && twinIds(job).get(part.id)) || each.part;
  });
}

export function withOwnIds<R extends Result>(job: Job, result: R): R {
  if (twinIds(job).size === 0) return result;
  const own = new Map([...twinIds(job)].map(([id, twin]) => [twin, id]));
  const unplaced = new Map<string, Result['unplaced'][number]>();
  for (const each of result.unplaced) {
    const part = own.get(each.part) ?? each.part;
    unplaced.set(part, { ...each, part, quantity: each.quantity + (unplaced.get(part)?.quantity ?? 0) });
  }
  return { ...renamed(result, ({ part }) => own.get(part) ?? part), unplaced: [...unplaced.values()] };
}
