// Shares work out among replicas. A lease whose revision stands still is taken over, so no clocks are compared.
import { hostname } from 'node:os';
import type { Logger } from 'pino';
import type { Counter } from 'prom-client';
import { InputError, SolveError } from '../../src/job/errors.js';
import type { Service } from '../lifecycle/service.js';
import { messageOf, pause, scopeOf } from '../lifecycle/waiting.js';
import { type Received, v1 } from '../wire/proto.js';
import type { Bus } from './bus.js';
import { Store, type Stored, Superseded } from './store.js';
import { jobIdIn } from './topics.js';

export interface Tenure {
  key: string;
  jobId: string;
  /** Its signal aborts when the lease is lost or the service drains. */
  store: Store;
  log: Logger;
  /** Says that the work has got somewhere, which clears its record of failures. */
  advanced(): void;
}

export interface Trade {
  filter: string;
  /** Further keys that are worth a look at once. */
  wakeOn?: string[];
  seconds: number;
  /** Which of the sorted leases may be taken now. */
  eligible?(keys: string[], store: Store): Promise<string[]>;
  /** Resolving means that the work is over for good. */
  work(tenure: Tenure): Promise<void>;
  /** Ends work that cannot be done. */
  giveUp(tenure: Tenure, reason: string): Promise<void>;
}

/** Work that takes its process down must not go round the replicas for ever. */
const MOST_FAILURES = 10;
/** A replica waits this long for each lease it holds before it takes another, so the idlest wins. */
const COURTESY_MILLISECONDS = 5;
const HOLDER = `${hostname()}/${process.pid}`;

export class Leases {
  private readonly held = new Set<string>();
  private readonly sightings = new Map<string, { revision: number; since: number }>();
  private readonly takeovers: Counter;
  /** Outlives the start of the drain, to hand leases back. */
  private readonly store: Store;

  constructor(
    private readonly service: Service,
    private readonly bus: Bus,
    private readonly trade: Trade,
  ) {
    this.takeovers = service.metrics.counter('takeovers_total', 'Work taken over from a process that fell silent.');
    this.store = new Store(bus, scopeOf().signal);
  }

  get keys(): string[] {
    return [...this.held];
  }

  /** Resolves once the service is stopping and the leases are handed back. */
  async run(): Promise<void> {
    const { stopping, log } = this.service;
    const store = new Store(this.bus, stopping);
    const bell = store.bell(this.trade.filter, ...(this.trade.wakeOn ?? []));
    while (!stopping.aborted) {
      await this.scan(store).catch((error) => stopping.aborted || log.error({ err: error }, 'cannot take work'));
      await bell.wait(Math.min(this.trade.seconds / 4, 1) * 1000);
    }
    // Without NATS the leases can only lapse.
    while (this.bus.ready && this.held.size > 0) await pause(10);
  }

  private async scan(store: Store): Promise<void> {
    const all = await store.keys(this.trade.filter);
    const keys = (await this.trade.eligible?.(all, store)) ?? all;
    for (const key of this.sightings.keys()) if (!keys.includes(key)) this.sightings.delete(key);
    for (const key of keys.filter((each) => !this.held.has(each))) {
      const lease = await store.read({ key, codec: v1.Lease });
      if (!lease) await store.removeGhost(key);
      else if (this.isFree(key, lease)) await this.claim(key, lease);
    }
  }

  private isFree(key: string, { value, revision }: Stored<Received<'Lease'>>): boolean {
    const now = performance.now();
    const sighting = this.sightings.get(key);
    if (sighting?.revision !== revision) this.sightings.set(key, { revision, since: now });
    return !value.holder || (sighting?.revision === revision && now - sighting.since > value.seconds * 1000);
  }

  private async claim(key: string, { value, revision }: Stored<Received<'Lease'>>): Promise<void> {
    await pause(Math.min(this.held.size, 10) * COURTESY_MILLISECONDS);
    if (this.service.stopping.aborted) return;
    const lease = { holder: HOLDER, seconds: this.trade.seconds, failures: value.failures + (value.holder ? 1 : 0) };
    const claimed = await this.store.write({ key, codec: v1.Lease }, lease, revision, false);
    if (!claimed) return;
    if (value.holder) {
      this.takeovers.inc();
      this.service.log.warn({ job: jobIdIn(key), lease: key, from: value.holder }, 'took over');
    }
    this.held.add(key);
    void this.hold(key, lease, claimed).finally(() => this.held.delete(key));
  }

  private async hold(key: string, lease: Received<'Lease'>, claimed: number): Promise<void> {
    const topic = { key, codec: v1.Lease };
    const scope = scopeOf(this.service.stopping);
    const log = this.service.log.child({ job: jobIdIn(key) });
    const renewing = (async () => {
      let revision: number | undefined = claimed;
      while (revision) {
        await pause((lease.seconds * 1000) / 4, scope.signal);
        if (scope.signal.aborted) return revision;
        revision = await this.store.write(topic, lease, revision, false);
      }
      scope.abort(new Superseded('the lease is gone'));
      return undefined;
    })();
    const advanced = (): void => {
      lease.failures = 0;
    };
    const tenure = { key, jobId: jobIdIn(key), store: new Store(this.bus, scope.signal), log, advanced };
    const over = await this.attempt(tenure, lease).then(
      () => true,
      (error) => {
        if (!this.service.stopping.aborted) log.info({ lease: key, reason: messageOf(error) }, 'let go');
        return false;
      },
    );
    scope.abort();
    const revision = await renewing;
    if (!revision) return;
    if (over) {
      await this.store.remove(key);
      this.store.announce(key);
    } else await this.store.write(topic, { failures: lease.failures }, revision);
  }

  private async attempt(tenure: Tenure, lease: Received<'Lease'>): Promise<void> {
    if (lease.failures >= MOST_FAILURES) {
      return this.trade.giveUp(tenure, `${lease.failures} ${this.service.name} processes in a row failed on it`);
    }
    try {
      await this.trade.work(tenure);
    } catch (error) {
      const { signal } = tenure.store;
      if (signal.aborted || error instanceof Superseded) throw error;
      // These would come again on every try.
      if (error instanceof InputError || error instanceof SolveError) return this.trade.giveUp(tenure, error.message);
      tenure.log.error({ err: error }, 'the work failed, and will be tried again');
      lease.failures++;
      await pause(1000, signal);
      throw error;
    }
  }
}
