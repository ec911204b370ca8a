// The jobs that the server remembers, and the limits on how many run and how many are kept.
import { HTTPException } from 'hono/http-exception';
import type { SearchOptions } from '../../src/evolution/settings.js';
import { counted } from '../../src/formats/outputs/figures.js';
import type { Job } from '../../src/job/job.js';
import type { Continuation } from '../api.js';
import type { Engine } from './engine.js';
import { TrackedJob } from './tracked-job.js';

const MOST_KEPT = { jobs: 100, bytes: 128 * 2 ** 20 };

export class JobList {
  /** Oldest first. */
  private readonly jobs = new Map<string, TrackedJob>();

  constructor(
    readonly engine: Engine,
    private readonly maxRunning: number,
  ) {}

  /** Newest first. */
  all(): TrackedJob[] {
    return [...this.jobs.values()].reverse();
  }

  get(id: string): TrackedJob {
    const tracked = this.jobs.get(id);
    if (tracked) return tracked;
    throw new HTTPException(404, { message: 'there is no such job: it was deleted, or the server was restarted' });
  }

  add(job: Job, options: SearchOptions, bytes: number): TrackedJob {
    this.requireRoom();
    const tracked = new TrackedJob(this.engine, job, options, bytes);
    this.jobs.set(tracked.id, tracked);
    this.forgetOldest();
    return tracked;
  }

  keepImproving(id: string, limits: Continuation): TrackedJob {
    const tracked = this.get(id);
    if (tracked.running) throw new HTTPException(409, { message: 'the job is still running' });
    this.requireRoom();
    tracked.keepImproving(limits);
    return tracked;
  }

  async remove(id: string): Promise<void> {
    await this.get(id).stop();
    this.jobs.delete(id);
  }

  private requireRoom(): void {
    if (this.all().filter(({ running }) => running).length < this.maxRunning) return;
    const message = `this server runs ${counted(this.maxRunning, 'job')} at once: stop one, or wait for one to end`;
    throw new HTTPException(429, { message });
  }

  private forgetOldest(): void {
    let held = 0;
    for (const [newer, { id, bytes, running }] of this.all().entries()) {
      held += bytes;
      if (!running && (newer >= MOST_KEPT.jobs || held > MOST_KEPT.bytes)) this.jobs.delete(id);
    }
  }
}
