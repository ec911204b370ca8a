// Follows one job's search: relays elites, keeps the checkpoint and the progress, and sees when it is over.
import { partnerOf, roleOf } from '../../src/evolution/archipelago.js';
import { Coordinator, type IslandRecord } from '../../src/evolution/coordinator.js';
import type { Search } from '../../src/evolution/island.js';
import { searchSeconds } from '../../src/evolution/search.js';
import { SolveError } from '../../src/job/errors.js';
import { type Bell, scopeOf } from '../lifecycle/waiting.js';
import { type JobRecord, type Spec, searchOf, secondsOf } from '../nats/jobs.js';
import type { Tenure } from '../nats/leases.js';
import { ABSENT, Store } from '../nats/store.js';
import { topics } from '../nats/topics.js';
import { checkElite } from '../wire/checks.js';
import { statusToWire } from '../wire/status.js';
import { eliteFromWire } from '../wire/wire.js';
import { stateFromWire, stateToWire } from './checkpoint.js';
import type { CoordinatorMetrics, Curve } from './metrics.js';

const REPORT_MILLISECONDS = 250;
/** While nothing happens, only one report in this many is made. */
const IDLE_TICKS = 4;
/** Checkpoints take no more than about one part in this many of the time. */
const REST_PER_SAVE = 20;
const SAVE_MILLISECONDS = { least: 750, most: 5_000 };
/** After a takeover, what the islands found meanwhile is read before the clock may stop the job. */
const CATCH_UP_SECONDS = 1;

export class Supervision {
  private readonly search: Search;
  private readonly id: string;
  private coordinator!: Coordinator;
  private curve!: Curve;
  private revision = ABSENT;
  /** Counts what has been received. */
  private version = 0;
  /** For each island, the revision of the last elite received since the checkpoint. */
  private readonly received = new Map<number, number>();

  /** It keeps `record` up to date. */
  constructor(
    private readonly tenure: Tenure,
    private readonly record: JobRecord,
    private readonly spec: Spec,
    private readonly metrics: CoordinatorMetrics,
  ) {
    this.search = searchOf(spec);
    this.id = tenure.jobId;
  }

  get seconds(): number {
    return secondsOf(this.spec, this.record.status);
  }

  /** Resolves to a coordinator that has stopped. */
  async run(): Promise<Coordinator> {
    const { store } = this.tenure;
    const saved = await store.read(topics.coordinator(this.id));
    this.coordinator = new Coordinator(this.search, saved && stateFromWire(saved.value));
    this.revision = saved?.revision ?? ABSENT;
    this.curve = { islands: this.coordinator.state.islands, progressedAt: Date.now() };
    this.metrics.draw(this.id, this.curve, store.signal);
    // These writes also shut out an earlier owner that may yet wake.
    await this.save();
    await this.report();
    const limit = Math.max(searchSeconds(this.search) ?? Infinity, saved ? this.seconds + CATCH_UP_SECONDS : 0);

    const scope = scopeOf(store.signal);
    const scoped = new Store(store.bus, scope.signal);
    const bell = scoped.bell(topics.halt(this.id).key);
    try {
      await this.heedHalt();
      if (this.coordinator.state.stoppedBy) return this.coordinator;
      this.hearNews(scoped);
      const { islands } = this.coordinator.state;
      for (const { island } of islands.toReversed()) await store.create(topics.assignment(this.id, island), {});
      for (const island of islands) {
        this.follow(island, scoped, bell).catch((error) => scope.abort(error));
      }
      await this.keepUp(limit, bell, scope.signal);
      return this.coordinator;
    } finally {
      scope.abort();
    }
  }

  private hearNews({ bus, signal }: Store): void {
    bus.listen(topics.news(this.id), signal, (wire) => {
      const elite = checkElite(this.search.problem, eliteFromWire(wire));
      this.coordinator.receive({ ...elite, complete: false }, this.seconds);
      this.version++;
    });
  }

  private async follow(record: IslandRecord, store: Store, stopped: Bell): Promise<void> {
    const { island } = record;
    const partner = partnerOf(this.search.settings, island);
    const bell = store.bell(topics.elite(this.id, island, '*').key);
    while (!this.coordinator.state.stoppedBy) {
      const generation = record.generation + 1;
      const { value, revision } = await store.awaited(topics.elite(this.id, island, generation), bell);
      const elite = checkElite(this.search.problem, eliteFromWire(value));
      if (elite.island !== island || elite.generation !== generation || !elite.complete) {
        throw new SolveError('an elite is stored under the wrong key');
      }
      // Relayed before it is received, so that no checkpoint counts an elite that the partner lacks.
      if (partner !== undefined && (await store.create(topics.migrant(this.id, partner, generation), value))) {
        this.metrics.migrations.labels(roleOf(island)).inc();
        this.metrics.migrationLag.observe(Math.max(Date.now() - value.publishedAt, 0) / 1000);
      }
      this.coordinator.receive(elite, this.seconds);
      this.received.set(island, revision);
      this.version++;
      this.curve.progressedAt = Date.now();
    }
    stopped.ring();
  }

  private async keepUp(limit: number, bell: Bell, signal: AbortSignal): Promise<void> {
    let [saved, reported, saveAt] = [0, 0, 0];
    for (let tick = 1; ; tick++) {
      const rung = await bell.wait(Math.max(Math.min(REPORT_MILLISECONDS, (limit - this.seconds) * 1000), 0));
      signal.throwIfAborted();
      if (this.seconds >= limit) this.coordinator.stop('time');
      const due = tick % IDLE_TICKS === 0;
      if ((rung || due) && !this.coordinator.state.stoppedBy) await this.heedHalt();
      if (this.coordinator.state.stoppedBy) return;
      const saving = this.version > saved && performance.now() >= saveAt;
      if (saving) {
        saved = this.version;
        const began = performance.now();
        await this.save();
        const rest = Math.max((performance.now() - began) * REST_PER_SAVE, SAVE_MILLISECONDS.least);
        saveAt = performance.now() + Math.min(rest, SAVE_MILLISECONDS.most);
      }
      if (this.version === reported && !saving && !due) continue;
      reported = this.version;
      await this.report();
    }
  }

  private async heedHalt(): Promise<void> {
    const halt = await this.tenure.store.read(topics.halt(this.id));
    if (halt?.value.error) throw new SolveError(halt.value.error);
    if (halt) this.coordinator.stop('interrupted');
  }

  private async save(): Promise<void> {
    const { store } = this.tenure;
    const spent = [...this.received];
    this.received.clear();
    this.revision = await store.replace(
      topics.coordinator(this.id),
      stateToWire(this.coordinator.state),
      this.revision,
    );
    if (spent.length > 0) this.tenure.advanced();
    for (const [island, revision] of spent) await store.remove(topics.elite(this.id, island, '>').key, revision);
  }

  private async report(): Promise<void> {
    const { record } = this;
    record.status.progress = this.coordinator.progress(this.seconds);
    const value = { digest: record.digest, status: statusToWire(record.status) };
    record.revision = await this.tenure.store.replace(topics.record(this.id), value, record.revision);
  }
}
