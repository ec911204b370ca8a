// A pool of worker threads that run batches of tasks, first come first served.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Outcome, Task } from '../evolution/messages.js';
import { SolveError } from '../job/errors.js';
import type { Job } from '../job/job.js';
import type { WorkerRequest } from './worker.js';

export interface KeyedJob {
  key: string;
  job: Job;
}

interface Batch extends KeyedJob {
  tasks: Task[];
  resolve(outcomes: Outcome[]): void;
  reject(reason: unknown): void;
}

interface Thread {
  worker: Worker;
  /** The jobs that the worker holds, least recently used first. */
  keys: string[];
  /** The first is running. A second waits in the worker's inbox, so that it never idles on the main thread. */
  batches: Batch[];
}

/** Resolved through package.json, so that it is found from the sources as well as from the build. */
const WORKER_FILE = createRequire(import.meta.url).resolve('#worker');
const JOBS_PER_THREAD = 4;

export class ThreadPool {
  private readonly threads: Thread[];
  private queue: Batch[] = [];
  private closed = false;

  constructor(readonly size: number) {
    this.threads = Array.from({ length: size }, () => this.spawn());
  }

  get busyThreads(): number {
    return this.threads.filter(({ batches }) => batches.length > 0).length;
  }

  /** Batches that no thread has started. */
  get backlog(): number {
    return this.threads.reduce((sum, { batches }) => sum + Math.max(batches.length - 1, 0), this.queue.length);
  }

  /** Rejects with a `SolveError` if the batch crashes its thread. The thread is replaced. */
  run(job: KeyedJob, tasks: Task[]): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new SolveError('the thread pool is closed');
      this.queue.push({ ...job, tasks, resolve, reject });
      this.dispatch();
    });
  }

  /** Ends the threads at once, and rejects what is unfinished. */
  async close(): Promise<void> {
    this.closed = true;
    const unfinished = [...this.queue.splice(0), ...this.threads.flatMap(({ batches }) => batches.splice(0))];
    for (const batch of unfinished) batch.reject(new SolveError('the thread pool is closed'));
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private spawn(): Thread {
    // The parent's flags, such as --input-type or --test, may be illegal in a worker.
    const thread: Thread = { worker: new Worker(WORKER_FILE, { execArgv: [] }), keys: [], batches: [] };
    let failure = 'it exited';
    thread.worker.on('message', (outcomes: Outcome[]) => {
      thread.batches.shift()?.resolve(outcomes);
      this.dispatch();
    });
    thread.worker.on('error', (error) => {
      failure = error.message;
    });
    thread.worker.on('exit', () => {
      if (this.closed) return;
      thread.batches.shift()?.reject(new SolveError(`a worker thread failed: ${failure}`));
      this.queue.unshift(...thread.batches);
      this.threads[this.threads.indexOf(thread)] = this.spawn();
      this.dispatch();
    });
    return thread;
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const thread = this.threads.reduce((idlest, each) =>
        each.batches.length < idlest.batches.length ? each : idlest,
      );
      // Near the end of the queue, a batch is kept back for whichever thread is free first.
      if (thread.batches.length >= (this.queue.length > this.size ? 2 : 1)) return;
      const [batch] = this.queue.splice(0, 1);
      const request: WorkerRequest = { key: batch.key, tasks: batch.tasks };
      if (!thread.keys.includes(batch.key)) request.job = batch.job;
      thread.keys = [...thread.keys.filter((key) => key !== batch.key), batch.key];
      if (thread.keys.length > JOBS_PER_THREAD) request.evict = thread.keys.shift();
      thread.batches.push(batch);
      thread.worker.postMessage(request);
    }
  }
}
