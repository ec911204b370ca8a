// A pool of worker threads that run batches of tasks, with jobs taking turns. It knows which jobs each thread holds, so
// that a job crosses to a thread once.
import { createRequire } from 'node:module';
import { SolveError } from '../job/errors.js';
import type { Job } from '../job/job.js';
import type { Outcome, Task } from '../problem/tasks.js';
import { THREAD_FAILED, Thread } from './thread.js';
import type { Calls, WorkerRequest } from './worker.js';

export interface KeyedJob {
  key: string;
  job: Job;
}

export interface Timed {
  outcomes: Outcome[];
  /** On the thread. */
  seconds: number;
}

interface Batch extends KeyedJob {
  tasks: Task[];
  signal?: AbortSignal;
  resolve(timed: Timed): void;
  reject(reason: unknown): void;
}

interface Slot {
  worker: Thread<Calls>;
  /** The jobs that the worker holds, least recently used first. */
  keys: string[];
  /** The first is running. A second waits in the worker's inbox, so that it never idles on the main thread. */
  batches: Batch[];
  /** When the first batch began. */
  since: number;
  /** Ends the worker, unless its cancelled batch finishes first. */
  eviction?: NodeJS.Timeout;
}

/** Resolved through package.json, so that it is found from the sources as well as from the build. */
const WORKER_FILE = createRequire(import.meta.url).resolve('#worker');
/** Ending a worker loses its caches, so a cancelled batch gets this long to finish. */
const GRACE_MILLISECONDS = 2_000;

export class ThreadPool {
  private readonly threads: Slot[];
  private queue: Batch[] = [];
  private closed = false;

  constructor(
    readonly size: number,
    private readonly jobsPerThread = 4,
  ) {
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
  async run(job: KeyedJob, tasks: Task[]): Promise<Outcome[]> {
    return (await this.runTimed(job, tasks)).outcomes;
  }

  /** As `run`. Aborting `signal` rejects at once, and soon frees the thread. */
  runTimed(job: KeyedJob, tasks: Task[], signal?: AbortSignal): Promise<Timed> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new SolveError('the thread pool is closed');
      signal?.throwIfAborted();
      const batch = { ...job, tasks, signal, resolve, reject };
      signal?.addEventListener('abort', () => {
        reject(signal.reason);
        this.queue = this.queue.filter((each) => each !== batch);
        for (const thread of this.threads) this.evictIfCancelled(thread);
      });
      this.queue.push(batch);
      this.dispatch();
    });
  }

  /** Ends the threads at once, and rejects what is unfinished. */
  async close(): Promise<void> {
    this.closed = true;
    const unfinished = [...this.queue.splice(0), ...this.threads.flatMap(({ batches }) => batches.splice(0))];
    const reason = new SolveError('the thread pool is closed');
    for (const batch of unfinished) batch.reject(reason);
    await Promise.all(this.threads.map(({ worker }) => worker.end(reason)));
  }

  private spawn(): Slot {
    return { worker: new Thread(WORKER_FILE), keys: [], batches: [], since: 0 };
  }

  private finish(thread: Slot, outcomes: Outcome[]): void {
    thread.batches.shift()?.resolve({ outcomes, seconds: (performance.now() - thread.since) / 1000 });
    thread.since = performance.now();
    clearTimeout(thread.eviction);
    thread.eviction = undefined;
    this.evictIfCancelled(thread);
    this.dispatch();
  }

  /** After any failure, since a task that threw may have left the kernel's memory half written. */
  private replace(thread: Slot, failure: string): void {
    if (this.closed || !this.threads.includes(thread)) return;
    void thread.worker.end(new Error(failure));
    const [failed, ...waiting] = thread.batches.splice(0);
    failed?.reject(new SolveError(failure.startsWith(THREAD_FAILED) ? failure : THREAD_FAILED + failure));
    this.queue.unshift(...waiting.filter(({ signal }) => !signal?.aborted));
    this.threads[this.threads.indexOf(thread)] = this.spawn();
    this.dispatch();
  }

  private evictIfCancelled(thread: Slot): void {
    if (!thread.batches[0]?.signal?.aborted) return;
    thread.eviction ??= setTimeout(() => this.replace(thread, 'it was cancelled'), GRACE_MILLISECONDS).unref();
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const thread = this.threads.reduce((idlest, each) =>
        each.batches.length < idlest.batches.length ? each : idlest,
      );
      // Near the end of the queue, a batch is kept back for whichever thread is free first.
      if (thread.batches.length >= (this.queue.length > this.size ? 2 : 1)) return;
      const [batch] = this.queue.splice(0, 1);
      this.queue.sort((a, b) => Number(a.key === batch.key) - Number(b.key === batch.key));
      const request: WorkerRequest = { key: batch.key, tasks: batch.tasks };
      if (!thread.keys.includes(batch.key)) request.job = batch.job;
      thread.keys = [...thread.keys.filter((key) => key !== batch.key), batch.key];
      if (thread.keys.length > this.jobsPerThread) request.evict = thread.keys.shift();
      if (thread.batches.push(batch) === 1) thread.since = performance.now();
      thread.worker.ask('run', request).then(
        (outcomes) => this.finish(thread, outcomes),
        ({ message }: Error) => this.replace(thread, message),
      );
    }
  }
}
