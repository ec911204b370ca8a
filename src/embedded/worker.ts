// A worker thread: runs batches of tasks, on the jobs that the pool has told it to keep.
import { parentPort } from 'node:worker_threads';
import { Evaluator } from '../evolution/evaluator.js';
import type { Job } from '../job/job.js';
import { prepareProblem } from '../problem/problem.js';
import type { Task } from '../problem/tasks.js';

export interface WorkerRequest {
  key: string;
  /** Sent only when the worker does not hold it. */
  job?: Job;
  evict?: string;
  tasks: Task[];
}

const evaluators = new Map<string, Evaluator>();

parentPort?.on('message', ({ key, job, evict, tasks }: WorkerRequest) => {
  if (evict !== undefined) evaluators.delete(evict);
  if (job) evaluators.set(key, new Evaluator(prepareProblem(job)));
  const evaluator = evaluators.get(key);
  if (!evaluator) throw new Error(`the worker does not hold job ${key}`);
  parentPort?.postMessage(tasks.map((task) => evaluator.run(task)));
});
