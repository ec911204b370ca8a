// Shortcuts into the engine, without threads.

import { Random } from '../../src/basics/random.ts';
import { founders } from '../../src/evolution/founders.ts';
import { parseJob } from '../../src/job/parse-job.ts';
import { verifyLayout } from '../../src/job/verify.ts';
import { prepareProblem } from '../../src/problem/problem.ts';
import { resultOf } from '../../src/problem/results.ts';

export const problemOf = (job) => prepareProblem(parseJob(job));
export const randomGenes = (problem, seed = 1) => founders(problem, 'main', 1, new Random(seed))[0];
export const faultsOf = (problem, layout) => verifyLayout(problem.job, resultOf(problem, layout)).faults;
