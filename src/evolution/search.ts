// Sets a search up from what a user gives. Both transports start here.

import { directionFaults } from '../job/directions.js';
import { InputError } from '../job/errors.js';
import { withFirstDirections } from '../job/first-directions.js';
import type { Job } from '../job/job.js';
import { withGarmentsRegrouped } from '../job/regrouped-garments.js';
import { parseResult, type Result } from '../job/result.js';
import { searchedJob, searchedResult } from '../job/searched-job.js';
import { type Problem, prepareProblem } from '../problem/problem.js';
import { faultIn } from '../problem/results.js';
import { earlierSheetsOf } from '../problem/start.js';
import { isPinned, type MaterialProblem, materialsOf } from '../scheduler/material.js';
import { firstStates } from '../scheduler/quotas.js';
import { wholeLayout } from '../scheduler/whole-layout.js';
import { resolveSettings, type SearchOptions, type Settings } from './settings.js';

/** What every island and the coordinator of one search agree on. */
export interface Search {
  /** As it was given. The problem has it without artwork, and with its edges in the search's own terms. */
  job: Job;
  problem: Problem;
  settings: Settings;
  materials: MaterialProblem[];
  /** The result to go on from, as one of the problem's job. */
  earlier?: Result;
}

/** The final check measured 1.2 to 2.7 µs a vertex on jobs at the limits. */
const CHECK_SECONDS_PER_VERTEX = 2.5e-6;
/** To put a piece in the result and write it out; and to list its cuts or slide it into common ones, which stops at a limit. */
const SECONDS_PER_PIECE = { result: 3e-5, cuts: 3e-4 };
const MOST_CUTS_SECONDS = 1;

/** New pieces are parted from a strip's pins by a crosscut, which may be one stage too many for the pins. */
function checkPinsOnStrip(problem: Problem, materials: MaterialProblem[]): void {
  const { strip, stages } = problem.job;
  if (!strip || !stages || !materials[0]?.binTypes.some(isPinned)) return;
  if (faultIn(problem, wholeLayout(materials, firstStates(materials))))
    throw new InputError(
      `on a strip, no pieces can be added to these pins within ${stages} stages: unpin some, or allow one more stage`,
    );
}

export function prepareSearch(job: Job, options: SearchOptions, given?: Result, threads?: number): Search {
  const start = given && withGarmentsRegrouped(job, parseResult(given));
  const [fault] = start ? directionFaults(job, start) : [];
  if (fault) throw new InputError(`the result to start from is not a valid layout of this job: ${fault}`);
  const problem = prepareProblem(searchedJob(withFirstDirections(job, start)));
  const earlier = start && searchedResult(job, start);
  const materials = materialsOf(problem, earlier && earlierSheetsOf(problem, earlier));
  const settings = resolveSettings(problem, options, threads);
  if (earlier && settings.algorithm !== 'auto')
    throw new InputError('only the algorithm "auto" can go on from a result');
  checkPinsOnStrip(problem, materials);
  return { job, problem, settings, materials, earlier };
}

/** When the search must stop, for the checked result to be ready within `settings.time`. */
export function searchSeconds({ problem, settings }: Search): number | undefined {
  if (settings.time === undefined) return undefined;
  const vertices = problem.job.parts.reduce(
    (sum, part) => sum + part.quantity * (part.outline.length + part.holes.flat().length),
    0,
  );
  const { job, pieces } = problem;
  const forCuts =
    job.commonCut || job.cuts === 'guillotine'
      ? Math.min(pieces.length * SECONDS_PER_PIECE.cuts, MOST_CUTS_SECONDS)
      : 0;
  const finishing = vertices * CHECK_SECONDS_PER_VERTEX + pieces.length * SECONDS_PER_PIECE.result + forCuts;
  return Math.max(settings.time - finishing, 0);
}
