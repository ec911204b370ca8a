// Keeps room in the store for the jobs that have been accepted, and refuses a job that would take it.
// NATS tells no client of a server's limit, so the room is held by filler, which a write that finds the store full removes.
import { status as code } from '@grpc/grpc-js';
import { Refusal } from '../grpc/grpc-server.js';
import type { Service } from '../lifecycle/service.js';
import { readRecord } from '../nats/jobs.js';
import { type Store, StoreFull } from '../nats/store.js';
import { jobIdIn, topics } from '../nats/topics.js';
import type { Need } from './room-needed.js';

const FILLER = Buffer.alloc(256 * 1024);
/** A server takes one message past its limit, which must not come out of the jobs' room. */
const OVERSHOOT_BYTES = 512 * 1024;
/** Of a known limit. A cluster of NATS servers that reaches its limit also loses its leaders. */
const MOST_FULL = 0.9;

const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

export class Room {
  /** What the store held when a job was last refused, until one is accepted or the store has shrunk. */
  private refusedAt?: number;
  private needs = new Map<string, Need | null | undefined>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly service: Service,
    private readonly maxJobs: number,
    private readonly givenLimit?: number,
  ) {}

  get isFull(): boolean {
    return this.refusedAt !== undefined;
  }

  /** The limit is Infinity where nobody has stated it. */
  async usage(store: Store): Promise<{ bytes: number; limit: number }> {
    const { bytes, limit } = await store.usage();
    return { bytes, limit: Math.min(limit, this.givenLimit ?? Infinity) };
  }

  /** Runs `accept`, which stores `bytes` of a job, if there is room for them and for all that the job will need. */
  admit<T>(store: Store, bytes: number, need: Need, accept: () => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      try {
        await this.reserve(store, bytes, await this.fillersFor(store, need));
        const accepted = await accept();
        this.refusedAt = undefined;
        return accepted;
      } catch (error) {
        if (!(error instanceof StoreFull)) throw error;
        await this.release(store);
        throw await this.refusal(store);
      }
    });
  }

  /** Gives up the room of jobs that have ended. */
  tidy(store: Store): Promise<void> {
    return this.inTurn(async () => {
      await this.release(store);
      if (this.refusedAt !== undefined && (await store.usage()).bytes < this.refusedAt * MOST_FULL) {
        this.refusedAt = undefined;
      }
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  /** Every unfinished job will store a result, but only so many work at once. */
  private async fillersFor(store: Store, ...newcomers: Need[]): Promise<string[]> {
    const needs: typeof this.needs = new Map();
    for (const key of await store.keys(topics.ticket('*', '*').key)) {
      needs.set(key, this.needs.has(key) ? this.needs.get(key) : (await readRecord(store, jobIdIn(key)))?.need);
    }
    this.needs = needs;
    const all = [...needs.values(), ...newcomers].flatMap((need) => need ?? []);
    const work = all.map(({ workBytes }) => workBytes).sort((a, b) => b - a);
    const amounts = [...work.slice(0, this.maxJobs), ...all.map(({ resultBytes }) => resultBytes)];
    if (amounts.length > 0) amounts.push(OVERSHOOT_BYTES);
    const length = Math.ceil(amounts.reduce((sum, bytes) => sum + bytes, 0) / FILLER.length);
    return Array.from({ length }, (_, i) => topics.reserve(i).key);
  }

  private async reserve(store: Store, bytes: number, wanted: string[]): Promise<void> {
    const held = new Set(await store.keys(topics.reserve('*').key));
    const missing = wanted.filter((key) => !held.has(key));
    const usage = await this.usage(store);
    if (usage.bytes + bytes + missing.length * FILLER.length > usage.limit * MOST_FULL) throw new StoreFull();
    for (const key of missing) await store.impatient(0).create({ ...topics.reserve('*'), key }, FILLER);
  }

  private async release(store: Store): Promise<void> {
    const wanted = new Set(await this.fillersFor(store));
    const spare = (await store.keys(topics.reserve('*').key)).filter((key) => !wanted.has(key));
    if (wanted.size === 0 && spare.length > 0) return store.remove(topics.reserve('>').key);
    for (const key of spare) {
      await store.remove(key);
      // A server with a small `max_payload` holds it in parts.
      if (store.bus.payloadBytes < FILLER.length) await store.remove(`${key}.>`);
    }
  }

  private async refusal(store: Store): Promise<Refusal> {
    const { bytes, limit } = await this.usage(store);
    this.refusedAt = bytes;
    const held = limit < Infinity ? `${mebibytes(bytes)} of ${mebibytes(limit)}` : mebibytes(bytes);
    this.service.log.error({ held }, 'refused a job: the store is full');
    return new Refusal(
      code.RESOURCE_EXHAUSTED,
      `the store is full: it holds ${held}, and has no room for this job. Wait for finished jobs to expire, lower the coordinator's --keep, or give NATS more storage`,
    );
  }
}
