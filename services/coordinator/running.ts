// What the coordinator's running jobs share.
import type { CoordinatorMetrics } from './metrics.js';
import type { Intake } from './submit.js';

export interface Running extends Intake {
  maxJobs: number;
  metrics: CoordinatorMetrics;
  /** Seconds that a job may wait for its first evaluator or island process. */
  maxWait: number;
}
