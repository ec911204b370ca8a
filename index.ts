// The library: everything here is public, and nothing else is.
import type { ClusterClient } from './services/client/client.js';
import type { ConnectOptions } from './services/lifecycle/secrets.js';
import { type PlanOptions, planEmbedded } from './src/embedded/plan.js';
import { type SolveOptions, solveEmbedded } from './src/embedded/solve.js';
import type { OutputFile } from './src/formats/outputs/output-file.js';
import { type RenderOptions, renderOutput } from './src/formats/outputs/outputs.js';
import { renderPlan } from './src/formats/outputs/plan/plan-outputs.js';
import type { JobInput } from './src/job/job.js';
import { parseJob } from './src/job/parse-job.js';
import { parseResult, type Result, type SolvedResult } from './src/job/result.js';
import type { Verdict } from './src/job/verify.js';
import { verifyOrder } from './src/job/verify-order.js';
import { isPlan, type Plan, parseLayouts, type SolvedPlan } from './src/plans/plan.js';
import { verifyPlan } from './src/plans/verify-plan.js';

export type { RemoteSolveOptions, SubmitOptions } from './services/client/client.js';
export type { JobUpdate } from './services/client/follow.js';
export type { JobStatus } from './services/wire/status.js';
export type { Progress } from './src/evolution/coordinator.js';
export type { Doubt, FileOptions, Overview, StrokeGroup } from './src/formats/drawings/choices.js';
export { readJob } from './src/formats/jobs/disk.js';
export type { ReadOptions } from './src/formats/jobs/read-job.js';
export { InputError, SolveError } from './src/job/errors.js';
export type { Job } from './src/job/job.js';
export type {
  ClusterClient,
  ConnectOptions,
  JobInput,
  OutputFile,
  Plan,
  PlanOptions,
  RenderOptions,
  Result,
  SolvedPlan,
  SolvedResult,
  SolveOptions,
  Verdict,
};

/** Nests a job on worker threads. The result has passed `verify`. */
export async function solve(job: JobInput, options: SolveOptions = {}): Promise<SolvedResult> {
  const startedAt = performance.now();
  return solveEmbedded(parseJob(job), options, startedAt);
}

/** Meets the order in a job's `plan` with a few lays or press runs, on worker threads. The plan has passed `verify`. */
export async function plan(job: JobInput, options: PlanOptions = {}): Promise<SolvedPlan> {
  const startedAt = performance.now();
  return planEmbedded(parseJob(job), options, startedAt);
}

/** Checks a layout or a plan against the job's original outlines, and a layout against the pins of the result that it started from. */
export function verify(job: JobInput, result: Result | Plan, { start }: { start?: Result } = {}): Verdict {
  const [checked, layouts] = [parseJob(job), parseLayouts(result)];
  return isPlan(layouts) ? verifyPlan(checked, layouts) : verifyOrder(checked, layouts, start && parseResult(start));
}

/** What `--out name` would write, without writing it. */
export function render(job: JobInput, result: Result | Plan, name: string, options?: RenderOptions): OutputFile[] {
  const [checked, layouts] = [parseJob(job), parseLayouts(result)];
  return isPlan(layouts) ? renderPlan(checked, layouts, name, options) : renderOutput(checked, layouts, name, options);
}

/** A client of the cluster whose coordinator listens at HOST:PORT. Close it when done. */
export async function connect(address: string, options?: ConnectOptions): Promise<ClusterClient> {
  const client = await import('./services/client/client.js');
  return new client.ClusterClient(address, options);
}
