// A search that goes on from a result keeps the way that each garment faces there. Its job has a part for each way.
import { remembered } from '../basics/remembered.js';
import { beginsForward, facesForward, reversedCounts } from './directions.js';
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

/** The job itself, unless `start` has turned some garment. */
export function withHeldDirections(job: Job, start: Result): Job {
  const counts = reversedCounts(job, start);
  if (!counts.some(Boolean)) return job;
  const parts = job.parts.flatMap((part, type): Part[] => {
    const id = twinIds(job).get(part.id);
    if (!id) return [part];
    const [first, other] = beginsForward(part)
      ? (['forward', 'backward'] as const)
      : (['backward', 'forward'] as const);
    const kept = { ...part, faces: first, quantity: part.quantity - counts[type] };
    return counts[type] > 0 ? [kept, { ...part, id, faces: other, quantity: counts[type] }] : [kept];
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

/** A result of the job as one of `withHeldDirections(job, result)`. */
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
