// One job of the page, through its first run and every "keep improving" after it.
import { randomUUID } from 'node:crypto';
import type { Progress } from '../../src/evolution/coordinator.js';
import { DEFAULTS, type SearchOptions } from '../../src/evolution/settings.js';
import type { Job } from '../../src/job/job.js';
import type { SolvedResult } from '../../src/job/result.js';
import type { Continuation, Status } from '../api.js';
import type { BestSoFar, Engine } from './engine.js';

/** Checking a layout takes time from the search, so each check is followed by a rest this many times as long. */
const REST_PER_CHECK = 4;

interface Run {
  stopper: AbortController;
  startedAt: number;
  time?: number;
  best?: BestSoFar;
}

/** `later` went on from `earlier`: its clock and its counts start where those ended. */
function joined(earlier: SolvedResult | undefined, later: SolvedResult): SolvedResult {
  if (!earlier) return later;
  const after = (seconds: number): number => +(earlier.stats.seconds + seconds).toFixed(3);
  const { generations, layouts, seed } = earlier.stats;
  const reached = new Map(earlier.history.map(({ island, density }) => [island, density]));
  const rows = later.history
    .filter(({ island, density }) => density !== reached.get(island))
    .map((row) => ({
      ...row,
      seconds: after(row.seconds),
      generation: generations + row.generation,
    }));
  const stats = {
    ...later.stats,
    seed,
    seconds: after(later.stats.seconds),
    generations: generations + later.stats.generations,
    layouts: layouts + later.stats.layouts,
  };
  return { ...later, stats, history: [...earlier.history, ...rows] };
}

export class TrackedJob {
  readonly id = randomUUID();
  /** Settles when the present run has ended, however it did. */
  ended: Promise<void> = Promise.resolve();
  private readonly createdAt = new Date().toISOString();
  private state: Status['state'] = 'running';
  private error?: string;
  private run?: Run;
  private runs = 0;
  private density = 0;
  private revision = 0;
  private lastSeen = '';
  /** The result of the runs that have ended. */
  private settled?: SolvedResult;
  private snapshot?: { revision: number; result: Promise<SolvedResult> };
  private restUntil = 0;

  constructor(
    private readonly engine: Engine,
    readonly job: Job,
    private readonly options: SearchOptions,
    /** Of the request, as a measure of the memory held. */
    readonly bytes: number,
  ) {
    this.begin(options);
  }

  get running(): boolean {
    return this.run !== undefined;
  }

  status(): Status {
    const { id, job, createdAt, state, error, density, revision, run } = this;
    const before = this.settled?.stats.seconds ?? 0;
    const seconds = +(before + (run ? (performance.now() - run.startedAt) / 1000 : 0)).toFixed(3);
    const pieces = job.parts.reduce((sum, { quantity }) => sum + quantity, 0);
    const endsAt = run?.time && before + run.time;
    return { id, name: job.name || 'Untitled', createdAt, state, error, pieces, seconds, endsAt, density, revision };
  }

  /** The best verified layout, if there is one yet. */
  async result(): Promise<SolvedResult | undefined> {
    const { run, settled } = this;
    const best = run?.best;
    if (!best) return settled;
    const rest = this.restUntil - performance.now();
    if (this.snapshot?.revision !== this.revision) {
      if (rest > 0) return new Promise((wake) => setTimeout(wake, rest)).then(() => this.result());
      this.snapshot = { revision: this.revision, result: this.check(best, settled) };
    }
    return this.snapshot.result;
  }

  stop(): Promise<void> {
    this.run?.stopper.abort();
    return this.ended;
  }

  keepImproving(limits: Continuation): void {
    // The same seed would repeat the draws that have just been tried.
    const seed = ((this.options.seed ?? DEFAULTS.seed) + this.runs) % 2 ** 32;
    const { islands, lanes } = this.options;
    this.begin({ ...limits, seed, islands, lanes });
  }

  private async check(best: BestSoFar, earlier?: SolvedResult): Promise<SolvedResult> {
    const startedAt = performance.now();
    const pending = (async () => best())();
    this.restUntil = performance.now() + REST_PER_CHECK * (performance.now() - startedAt);
    try {
      return joined(earlier, await pending);
    } catch (error) {
      this.snapshot = undefined;
      throw error;
    }
  }

  private note(run: Run, { density, length, islands, generation }: Progress, best: BestSoFar): void {
    if (length === 0) return;
    run.best = best;
    // On sheets a layout also improves at the same density, by leaving a larger remnant.
    const seen = [this.job.sheets && generation, density, length, ...islands.map((island) => island.density)].join();
    if (seen !== this.lastSeen) this.revision++;
    this.lastSeen = seen;
    this.density = density;
  }

  private begin(options: SearchOptions): void {
    const counted = (options.generations ?? options.layouts ?? options.stall) !== undefined;
    const time = options.time ?? (counted ? undefined : DEFAULTS.seconds);
    const run: Run = { stopper: new AbortController(), startedAt: performance.now(), time };
    this.run = run;
    this.runs++;
    this.state = 'running';
    this.error = undefined;
    this.ended = this.follow(run, options);
  }

  private async follow(run: Run, options: SearchOptions): Promise<void> {
    const { signal } = run.stopper;
    const onProgress = this.note.bind(this, run);
    try {
      const result = await this.engine.solve(this.job, { ...options, start: this.settled, signal, onProgress });
      this.settled = joined(this.settled, result);
      this.state = result.stats.stoppedBy === 'interrupted' ? 'stopped' : 'done';
    } catch (error) {
      this.settled = (await this.snapshot?.result.catch(() => undefined)) ?? this.settled;
      this.state = 'failed';
      this.error = error instanceof Error ? error.message : String(error);
    }
    this.density = this.settled?.density ?? 0;
    this.revision = this.settled ? this.revision + 1 : 0;
    this.run = undefined;
    this.snapshot = undefined;
  }
}
