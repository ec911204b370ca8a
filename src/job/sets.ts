// A job's quantities taken as one set, for a result that says how many sets fit.
import type { Job } from './job.js';

/** The job that such a result is a layout of. */
export function timesSets(job: Job, sets = 1): Job {
  return sets === 1 ? job : { ...job, parts: job.parts.map((part) => ({ ...part, quantity: part.quantity * sets })) };
}
