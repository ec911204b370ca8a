// From a placement to its part, and to what is worked out once for each part.
import { InputError, quoted } from './errors.js';
import type { Job, Part } from './job.js';

const indices = new WeakMap<Part[], Map<string, number>>();

/** `prepare` runs when a part is first asked for. */
export function preparedParts<T>(
  { parts }: Job,
  prepare: (part: Part, index: number) => T,
): (placement: { part: string }) => T {
  const byId = indices.get(parts) ?? new Map(parts.map(({ id }, index) => [id, index]));
  indices.set(parts, byId);
  const prepared = new Map<number, T>();
  return ({ part }) => {
    const index = byId.get(part);
    if (index === undefined) throw new InputError(`the job has no part ${quoted(part)}`);
    if (!prepared.has(index)) prepared.set(index, prepare(parts[index], index));
    return prepared.get(index) as T;
  };
}

export const partFinder = (job: Job): ((placement: { part: string }) => Part) => preparedParts(job, (part) => part);
