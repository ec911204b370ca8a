// Sets a search up from what a user gives. Both transports start here.
import { InputError } from '../job/errors.js';
import type { Job } from '../job/job.js';
import { parseResult, type Result } from '../job/result.js';
import { prepareProblem } from '../problem/problem.js';
import { layoutOf } from '../problem/results.js';
import type { Search } from './island.js';
import { resolveSettings, type SearchOptions } from './settings.js';

/** The final check measured 1.2 to 2.7 µs a vertex on jobs at the limits. */
const CHECK_SECONDS_PER_VERTEX = 2.5e-6;

export function prepareSearch(job: Job, options: SearchOptions, start?: Result, threads?: number): Search {
  const problem = prepareProblem(job);
  const settings = resolveSettings(problem, options, threads);
  if (start && settings.algorithm !== 'auto') throw new InputError('only the algorithm "auto" can go on from a result');
  return { problem, settings, start: start && layoutOf(problem, parseResult(start)) };
}

/** When the search must stop, for the checked result to be ready within `settings.time`. */
export function searchSeconds({ problem, settings }: Search): number | undefined {
  if (settings.time === undefined) return undefined;
  const vertices = problem.job.parts.reduce(
    (sum, part) => sum + part.quantity * (part.outline.length + part.holes.flat().length),
    0,
  );
  return Math.max(settings.time - vertices * CHECK_SECONDS_PER_VERTEX, 0);
}
