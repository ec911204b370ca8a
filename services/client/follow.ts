// Follows a job to its end: notices an outage, and holds a copy of the best layout in case the cluster stays away.
import { SolveError } from '../../src/job/errors.js';
import type { SolvedResult } from '../../src/job/result.js';
import type { SolvedPlan } from '../../src/plans/plan.js';
import { messageOf, pause, scopeOf } from '../lifecycle/waiting.js';
import { hasEnded, type JobStatus } from '../wire/status.js';

/** A running job reports each second. After a longer silence the cluster is asked, and has as long again to answer. */
const SILENCE_MILLISECONDS = 2_000;
/** A copy costs the coordinator a check, so each is followed by a rest this many times as long. */
const REST = { times: 20, leastMilliseconds: 1_000, mostMilliseconds: 60_000 };

export type Outcome = SolvedResult | SolvedPlan;

export interface JobUpdate {
  status: JobStatus;
  result?: SolvedResult;
  /** In place of the result, where a plan was asked for. */
  plan?: SolvedPlan;
}

/** The calls of a `ClusterClient` that following needs. */
interface Cluster {
  get(id: string, wanted: { result?: boolean; signal?: AbortSignal }): Promise<JobUpdate>;
  watch(id: string, options: { signal?: AbortSignal }): AsyncIterable<JobUpdate>;
  cancel(id: string, options: { signal?: AbortSignal }): Promise<unknown>;
}

export interface Following {
  /** Aborting cancels the job. */
  signal?: AbortSignal;
  keepBest?: boolean;
  onStatus(status: JobStatus): void;
  /** Called when the cluster stops answering, and when it answers again. */
  onReach?(answers: boolean): void;
}

/** The cluster was given up on. `best` is the last layout seen, with a warning that says so. */
export class ClusterLost extends SolveError {
  constructor(
    message: string,
    readonly best: Outcome,
  ) {
    super(message);
  }
}

class Follower {
  private readonly scope = scopeOf();
  private heardAt = performance.now();
  private answers = true;
  private hasLayout = false;
  private best?: Outcome;

  constructor(
    private readonly client: Cluster,
    private readonly id: string,
    private readonly following: Following,
  ) {}

  async result(): Promise<Outcome> {
    const { client, id, scope } = this;
    const { signal, keepBest, onStatus, onReach } = this.following;
    const cancel = (): void => void client.cancel(id, { signal }).catch((error) => scope.abort(error));
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel, { signal: scope.signal });
    if (onReach) void this.probe();
    if (keepBest) void this.copyBest();
    let failure: string | undefined;
    try {
      for await (const { status, plan, result = plan } of client.watch(id, { signal: scope.signal })) {
        this.note(true);
        this.hasLayout = Boolean(status.progress?.sheets);
        onStatus(status);
        if (result) return result;
        if (hasEnded(status)) failure = `job ${id} failed: ${status.error}`;
      }
      if (!failure) throw scope.signal.reason;
    } catch (error) {
      return this.lastSeen(error);
    } finally {
      scope.abort();
    }
    throw new SolveError(failure);
  }

  /** An abort asks for the best layout so far, and gets it. Without one, the loss is a failure. */
  private lastSeen(error: unknown): Outcome {
    const { best } = this;
    if (!best) throw error;
    const age = `this is the last layout that the cluster gave, after ${best.stats.seconds.toFixed(1)} s of its search`;
    const isWanted = this.following.signal?.aborted;
    const warnings = [...(best.warnings ?? []), age, ...(isWanted ? [messageOf(error)] : [])];
    const result = { ...best, stats: { ...best.stats, stoppedBy: 'interrupted' }, warnings } as Outcome;
    if (isWanted) return result;
    throw new ClusterLost(messageOf(error), result);
  }

  private note(answers: boolean): void {
    if (answers) this.heardAt = performance.now();
    if (answers !== this.answers && !this.scope.signal.aborted) this.following.onReach?.(answers);
    this.answers = answers;
  }

  /** A stream stays open, and silent, while its coordinator is frozen or has lost NATS. */
  private async probe(): Promise<void> {
    const { signal } = this.scope;
    for (; !signal.aborted; await pause(SILENCE_MILLISECONDS / 4, signal)) {
      const { heardAt } = this;
      if (performance.now() - heardAt < SILENCE_MILLISECONDS) continue;
      const late = setTimeout(() => this.heardAt === heardAt && this.note(false), SILENCE_MILLISECONDS);
      const answer = await this.client.get(this.id, { signal }).catch(() => undefined);
      clearTimeout(late);
      if (answer || this.heardAt === heardAt) this.note(answer !== undefined);
    }
  }

  private async copyBest(): Promise<void> {
    const { signal } = this.scope;
    for (let rest = REST.leastMilliseconds; !signal.aborted; await pause(rest, signal)) {
      if (!this.hasLayout || !this.answers) continue;
      const began = performance.now();
      const answer = await this.client.get(this.id, { result: true, signal }).catch(() => undefined);
      this.best = answer?.result ?? answer?.plan ?? this.best;
      rest = Math.min(
        Math.max(REST.times * (performance.now() - began), REST.leastMilliseconds),
        REST.mostMilliseconds,
      );
    }
  }
}

/** The caller knows which kind of job it is. */
export const resultOf = <Found extends Outcome = SolvedResult>(
  client: Cluster,
  id: string,
  following: Following,
): Promise<Found> => new Follower(client, id, following).result() as Promise<Found>;
