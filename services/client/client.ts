// The client of a cluster. Every call can be repeated, so it rides out a coordinator's restart.

import { randomBytes } from 'node:crypto';
import { type Metadata, type ServiceError, status } from '@grpc/grpc-js';
import { z } from 'zod';
import type { CoordinatorServiceClient } from '../../proto/gen/islenest/v1/CoordinatorService.js';
import type { Progress } from '../../src/evolution/coordinator.js';
import { type SearchOptions, searchOptionsSchema } from '../../src/evolution/settings.js';
import { InputError, SolveError } from '../../src/job/errors.js';
import type { Job, JobInput } from '../../src/job/job.js';
import { LIMITS } from '../../src/job/limits.js';
import { parseJob } from '../../src/job/parse-job.js';
import type { Result, SolvedResult } from '../../src/job/result.js';
import { parseWith } from '../../src/job/schema-errors.js';
import type { SolvedPlan } from '../../src/plans/plan.js';
import { call, channelTo, metadataOf, type Unary } from '../grpc/grpc-client.js';
import { formatAddress, parseAddress } from '../lifecycle/address.js';
import type { ConnectOptions } from '../lifecycle/secrets.js';
import { pause, scopeOf } from '../lifecycle/waiting.js';
import { checkJobId } from '../nats/topics.js';
import { type Received, v1 } from '../wire/proto.js';
import { hasEnded, type JobKind, type JobStatus, kindToWire, statusFromWire } from '../wire/status.js';
import { jsonBytes } from '../wire/wire.js';
import { type JobUpdate, type Outcome, resultOf } from './follow.js';

export interface SubmitOptions extends SearchOptions {
  /** Makes the submission safe to repeat. By default a random one. */
  id?: string;
  /** An earlier result of the same job, to go on from. */
  start?: Result;
  /** The threads to size a timed search for. By default, those of all evaluators. */
  threads?: number;
  /** Ask for a plan of the job's order, or for as many whole sets as its stock holds, in place of one layout. */
  kind?: JobKind;
  /** How much of a strip to fill, in the job's unit. */
  length?: number;
  /** Aborting gives the submission up, unless the cluster accepts it within seconds. */
  signal?: AbortSignal;
}

export interface RemoteSolveOptions extends SubmitOptions {
  /** Aborting cancels the job, which then resolves to the best layout so far. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const DEADLINE_SECONDS = 120;
/** How long to go on trying: briefly if the cluster has never answered, since the address may be wrong. */
const PATIENCE_SECONDS = { stranger: 4, known: 30, watching: 300 };
/** After an abort, a cluster that answers still gets the job in and ends it with a layout. */
const GRACE_MILLISECONDS = 5_000;
const RETRY_MILLISECONDS = 200;
const PASSING = [status.UNAVAILABLE, status.CANCELLED, status.INTERNAL];
const CALLERS_FAULT = [status.INVALID_ARGUMENT, status.NOT_FOUND, status.ALREADY_EXISTS];

const submitSchema = searchOptionsSchema.extend({
  threads: z.int().min(1).max(LIMITS.threads).optional(),
  kind: z.enum(['plan', 'fill']).optional(),
  length: z.number().optional(),
});

function updateOf(wire: Received<'WatchJobResponse'>): JobUpdate {
  const status = statusFromWire(wire.status);
  if (wire.resultJson.length === 0) return { status };
  return { status, [status.kind === 'plan' ? 'plan' : 'result']: JSON.parse(wire.resultJson.toString()) };
}

export class ClusterClient {
  private readonly stub: CoordinatorServiceClient;
  private readonly metadata: Metadata;
  private readonly address: string;
  private answered = false;

  constructor(address: string, options: ConnectOptions = {}) {
    this.address = formatAddress(parseAddress(address));
    this.metadata = metadataOf(options);
    this.stub = new v1.CoordinatorService(
      `dns:${this.address}`,
      ...channelTo(parseAddress(this.address).host, options),
    );
  }

  /** `startedAt` is the moment on the clock of `performance.now()` from which `time` counts. */
  async submit(job: JobInput, options: SubmitOptions = {}, startedAt = performance.now()): Promise<JobStatus> {
    const { id = randomBytes(8).toString('hex'), start, signal, ...rest } = options;
    const { threads, kind, length, ...search } = parseWith(submitSchema, rest);
    const request = {
      id: checkJobId(id),
      jobJson: jsonBytes(parseJob(job)),
      startJson: jsonBytes(start),
      threads,
      ...(kind && { kind: kindToWire(kind) }),
      fillLength: length,
    };
    const response = await this.ask<Received<'SubmitJobResponse'>>(
      (...args) => {
        const spentSeconds = (performance.now() - startedAt) / 1000;
        return this.stub.SubmitJob({ ...request, options: search, spentSeconds }, this.metadata, ...args);
      },
      signal,
      `job ${id} was interrupted before the cluster at ${this.address} accepted it`,
    );
    const accepted = statusFromWire(response.status);
    if (accepted.kind === kind) return accepted;
    // An earlier release passes over what it does not know, and would nest the quantities.
    await this.cancel(id);
    throw new SolveError(`the cluster at ${this.address} runs an earlier release, which cannot ${kind}`);
  }

  /** While the job runs, its result is the best layout so far. */
  async get(
    id: string,
    wanted: { job?: boolean; result?: boolean; signal?: AbortSignal } = {},
  ): Promise<JobUpdate & { job?: Job }> {
    const request = { id, withJob: wanted.job, withResult: wanted.result };
    const response = await this.ask<Received<'GetJobResponse'>>(
      (...args) => this.stub.GetJob(request, this.metadata, ...args),
      wanted.signal,
      `the request for job ${id} was aborted`,
      0,
    );
    return { ...updateOf(response), ...(wanted.job && { job: parseJob(JSON.parse(response.jobJson.toString())) }) };
  }

  /** Newest first. */
  async list(): Promise<JobStatus[]> {
    const { jobs } = await this.ask<Received<'ListJobsResponse'>>((...args) =>
      this.stub.ListJobs({}, this.metadata, ...args),
    );
    return jobs.map(statusFromWire);
  }

  /** The job soon ends, with its best layout as its result. */
  async cancel(id: string, { signal }: { signal?: AbortSignal } = {}): Promise<JobStatus> {
    const response = await this.ask<Received<'CancelJobResponse'>>(
      (...args) => this.stub.CancelJob({ id }, this.metadata, ...args),
      signal,
      `job ${id} may still be running: the cluster at ${this.address} did not take the wish to cancel it. ${this.resumeAdvice(id)}`,
    );
    return statusFromWire(response.status);
  }

  /** Ends after the update with the final result, or when `signal` aborts. `best` adds each better layout. */
  async *watch(id: string, { best, signal }: { best?: boolean; signal?: AbortSignal } = {}): AsyncGenerator<JobUpdate> {
    for (let failingSince: number | undefined; !signal?.aborted; await pause(RETRY_MILLISECONDS, signal)) {
      const stream = this.stub.WatchJob({ id, withBest: best }, this.metadata);
      const cancel = (): void => stream.cancel();
      signal?.addEventListener('abort', cancel);
      try {
        for await (const response of stream.on('error', () => {})) {
          this.answered = true;
          failingSince = undefined;
          const update = updateOf(response);
          yield update;
          if (hasEnded(update.status)) return;
        }
      } catch (error) {
        if (signal?.aborted) return;
        failingSince ??= performance.now();
        const advice = this.answered ? `. Job ${id} is not lost. ${this.resumeAdvice(id)}` : '';
        this.throwIfFinal(error as ServiceError, failingSince, PATIENCE_SECONDS.watching, advice);
      } finally {
        signal?.removeEventListener('abort', cancel);
        cancel();
      }
    }
  }

  /** Submits a job and waits for its result. */
  solve(
    job: JobInput,
    { fill, ...options }: Omit<RemoteSolveOptions, 'kind'> & { fill?: boolean } = {},
  ): Promise<SolvedResult> {
    return this.outcomeOf(job, { ...options, kind: fill ? 'fill' : undefined });
  }

  /** Submits a job with a `plan` and waits for its lays. */
  plan(job: JobInput, options: Omit<RemoteSolveOptions, 'kind' | 'length' | 'start'> = {}): Promise<SolvedPlan> {
    return this.outcomeOf(job, { ...options, kind: 'plan' });
  }

  private async outcomeOf<Found extends Outcome>(job: JobInput, options: RemoteSolveOptions): Promise<Found> {
    const { onProgress, ...rest } = options;
    const { id } = await this.submit(job, rest);
    const { signal } = options;
    return resultOf(this, id, {
      signal,
      keepBest: signal !== undefined,
      onStatus: ({ progress }) => progress && onProgress?.(progress),
    });
  }

  close(): void {
    this.stub.close();
  }

  private resumeAdvice(id: string): string {
    return `Pick it up with "islenest jobs watch ${id} --server ${this.address}"`;
  }

  /** `grace` milliseconds after `signal` aborts, it rejects with the words of `givenUp`. */
  private async ask<Response>(
    start: Unary<Response>,
    signal?: AbortSignal,
    givenUp = '',
    grace = GRACE_MILLISECONDS,
  ): Promise<Response> {
    const [asking, late] = [scopeOf(), scopeOf()];
    const giveUp = (): void => void pause(grace, asking.signal).then(() => late.abort());
    if (signal?.aborted) giveUp();
    signal?.addEventListener('abort', giveUp, { signal: asking.signal });
    try {
      for (let failingSince: number | undefined; ; await pause(RETRY_MILLISECONDS)) {
        try {
          const response = await call(start, DEADLINE_SECONDS, late.signal);
          this.answered = true;
          return response;
        } catch (error) {
          if (late.signal.aborted) throw new SolveError(givenUp);
          failingSince ??= performance.now();
          this.throwIfFinal(error as ServiceError, failingSince, PATIENCE_SECONDS.known);
        }
      }
    } finally {
      asking.abort();
    }
  }

  private throwIfFinal({ code, details, message }: ServiceError, since: number, patience: number, advice = ''): void {
    if (CALLERS_FAULT.includes(code)) throw new InputError(details);
    if (code === status.DEADLINE_EXCEEDED) {
      throw new SolveError(`the cluster at ${this.address} gave no answer within ${DEADLINE_SECONDS} s`);
    }
    if (!PASSING.includes(code)) throw new SolveError(`the cluster at ${this.address} refused: ${details ?? message}`);
    if (performance.now() - since < (this.answered ? patience : PATIENCE_SECONDS.stranger) * 1000) return;
    const cause = details.replace(/\.? Resolution note:.*/s, '').trim();
    throw new SolveError(`cannot reach the cluster at ${this.address}: ${cause}${advice}`);
  }
}
