// A worker thread: runs batches of tasks, on the jobs that the pool has told it to keep.
import { Evaluator } from '../evolution/evaluator.js';
import type { Job } from '../job/job.js';
import { prepareProblem } from '../problem/problem.js';
import type { Task } from '../problem/tasks.js';
import { answerCalls } from './thread.js';

export interface WorkerRequest {
  key: string;
  /** Sent only when the worker does not hold it. */
  job?: Job;
  evict?: string;
  tasks: Task[];
}

const evaluators = new Map<string, Evaluator>();

function run({ key, job, evict, tasks }: WorkerRequest) {
  if (evict !== undefined) evaluators.delete(evict);
  if (job) evaluators.set(key, new Evaluator(prepareProblem(job)));
  const evaluator = evaluators.get(key);
  if (!evaluator) throw new Error(`the worker does not hold job ${key}`);
  return tasks.map((task) => evaluator.run(task));
}

export type Calls = { run: typeof run };

answerCalls({ run });
