// What runs a job for the page: local threads or a cluster.
import type { Progress } from '../../src/evolution/coordinator.js';
import type { SearchOptions } from '../../src/evolution/settings.js';
import type { Job } from '../../src/job/job.js';
import type { Result, SolvedResult } from '../../src/job/result.js';
import type { ServerInfo } from '../api.js';

export type BestSoFar = () => SolvedResult | Promise<SolvedResult>;

export interface RunOptions extends SearchOptions {
  start?: Result;
  signal: AbortSignal;
  onProgress(progress: Progress, best: BestSoFar): void;
}

export interface Engine {
  kind: ServerInfo['engine'];
  /** Aborting resolves to the best layout so far. */
  solve(job: Job, options: RunOptions): Promise<SolvedResult>;
}
