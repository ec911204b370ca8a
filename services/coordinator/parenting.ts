// Follows a job with children: submits each round of them, hands their results to its state machine, and keeps the checkpoint.
import type { Child } from '../../src/evolution/parent.js';
import { type Allowance, runRound } from '../../src/evolution/run-round.js';
import { SolveError } from '../../src/job/errors.js';
import { LIMITS } from '../../src/job/limits.js';
import { Refusal } from '../grpc/grpc-server.js';
import { pause, scopeOf } from '../lifecycle/waiting.js';
import { type JobRecord, readRecord, type Spec, secondsOf, writeRecord } from '../nats/jobs.js';
import type { Tenure } from '../nats/leases.js';
import { ABSENT, Store } from '../nats/store.js';
import { isChildTicket, RAW, topics } from '../nats/topics.js';
import { bufferOf } from '../wire/proto.js';
import { hasEnded, type JobKind, type JobStatus } from '../wire/status.js';
import { jsonBytes, present } from '../wire/wire.js';
import { childId, dismissChildren } from './children.js';
import { fleetLack, fleetThreads } from './lack.js';
import type { PosedParent, Shown } from './parent-calls.js';
import type { Running } from './running.js';
import { enqueue, submit } from './submit.js';
import type { Verifier } from './verifiers.js';

const TICK_MILLISECONDS = 500;

export const posedParent = (spec: Spec, kind: JobKind): PosedParent => ({
  kind,
  jobJson: spec.jobJson,
  settings: spec.settings,
  fillLength: spec.fillLength,
});

export class Parenting {
  private readonly store: Store;
  private readonly status: JobStatus;
  private readonly scope: AbortController;
  /** The children that have not ended, each with what it waits for. */
  private readonly unfinished = new Map<string, string | undefined>();
  private isHalted = false;
  private threads = 1;

  /** It keeps `record` up to date. */
  constructor(
    private readonly tenure: Tenure,
    private readonly record: JobRecord,
    private readonly spec: Spec,
    private readonly verifier: Verifier,
    private readonly running: Running,
  ) {
    this.scope = scopeOf(tenure.store.signal);
    this.store = new Store(tenure.store.bus, this.scope.signal);
    this.status = record.status;
  }

  private get seconds(): number {
    return secondsOf(this.spec, this.status);
  }

  /** Resolves to the checked outcome. */
  async run(kind: JobKind): Promise<Shown & { json: Uint8Array }> {
    const checkpoint = { ...topics.coordinator(this.status.id), codec: RAW };
    const { store, verifier } = this;
    let reporting: Promise<void> | undefined;
    let isOver = false;
    try {
      const saved = await store.read(checkpoint);
      let rounds = await verifier.ask('openParent', posedParent(this.spec, kind), saved?.value);
      // This write also shuts out an earlier owner that may yet wake.
      let revision = await store.replace(
        checkpoint,
        bufferOf(await verifier.ask('parentCheckpoint', rounds)),
        saved?.revision ?? ABSENT,
      );
      await this.begin();
      reporting = this.report(() => isOver).catch((error) => this.scope.abort(error));
      for (let round = await verifier.ask('round'); round; round = await verifier.ask('round')) {
        const threads = await this.fairThreads();
        const solve = (child: Child, allowance: Allowance) =>
          this.solve(childId(this.status, rounds, allowance.index), child, allowance);
        const results = await runRound(round, threads, { seconds: () => this.seconds, solve });
        await verifier.ask('advance', results, { seconds: this.seconds, threads, interrupted: this.isHalted });
        revision = await store.replace(
          checkpoint,
          bufferOf(await verifier.ask('parentCheckpoint', ++rounds)),
          revision,
        );
        this.tenure.advanced();
        await this.publishBest();
        await dismissChildren(store, this.status);
      }
      return await verifier.ask('outcome', this.seconds);
    } finally {
      isOver = true;
      // A write that was cut short would leave the record's revision unknown.
      store.announce(topics.halt(this.status.id).key);
      await reporting;
      this.scope.abort();
    }
  }

  /** The clock starts once there is a fleet. */
  private async begin(): Promise<void> {
    const { status, store } = this;
    const { maxWait, metrics } = this.running;
    for (await this.heedHalt(); !status.startedAt; await this.heedHalt()) {
      const lack = this.isHalted ? undefined : await fleetLack(store.bus, status.waitingFor);
      const waitsUntil = lack ? (status.waitsUntil ?? new Date(Date.now() + maxWait * 1000)) : undefined;
      if (waitsUntil && Date.now() >= waitsUntil.getTime())
        throw new SolveError(`it waited ${maxWait} s for ${lack}, and none came (the coordinator's --max-wait)`);
      Object.assign(status, { waitingFor: lack, waitsUntil }, !lack && { state: 'running', startedAt: new Date() });
      await writeRecord(store, this.record);
      if (lack) await pause(TICK_MILLISECONDS, store.signal);
      else metrics.queueWait.observe(Math.max(Date.now() - status.submittedAt.getTime(), 0) / 1000);
    }
  }

  /** Its children together get as much of the fleet as each other running job. */
  private async fairThreads(): Promise<number> {
    const { store, spec } = this;
    if (spec.threads) return spec.threads;
    const fleet = await fleetThreads(store.bus).catch(() => 0);
    const jobs = (await store.keys(topics.ticket('*', '*').key)).filter((key) => !isChildTicket(key)).length;
    if (fleet > 0) this.threads = Math.ceil(fleet / Math.min(Math.max(jobs, 1), this.running.maxJobs));
    return this.threads;
  }

  private async heedHalt(): Promise<void> {
    this.isHalted ||= (await this.store.read(topics.halt(this.status.id))) !== undefined;
    for (const id of this.isHalted ? this.unfinished.keys() : []) await this.store.create(topics.halt(id), {});
  }

  private async report(isOver: () => boolean): Promise<void> {
    const { status, store, unfinished } = this;
    const bell = store.bell(topics.halt(status.id).key);
    for (; !isOver(); await bell.wait(TICK_MILLISECONDS)) {
      await this.heedHalt();
      const { progress = { generation: 0, layouts: 0, density: 0, length: 0, sheets: 0, islands: [] } } = status;
      status.progress = { ...progress, seconds: this.seconds };
      status.waitingFor = [...unfinished.values()].find(Boolean);
      status.children = [...unfinished.keys()];
      await writeRecord(store, this.record);
    }
  }

  private async publishBest(): Promise<void> {
    const { status, store } = this;
    const best = await this.verifier.ask('outcomeSoFar', this.seconds);
    if (!best) return;
    const topic = topics.best(status.id);
    await store.replace(topic, bufferOf(best.json), (await store.read(topic))?.revision ?? ABSENT);
    Object.assign(status, { progress: { ...best.figures, islands: [] }, lays: best.lays });
  }

  /** An earlier owner may have submitted the child, and it is then waited for whatever the time. */
  private async solve(id: string, child: Child, allowance: Allowance): Promise<Uint8Array | undefined> {
    const scope = scopeOf(this.store.signal);
    const store = new Store(this.store.bus, scope.signal);
    const bell = store.bell(topics.ended(id).key);
    try {
      for (; ; await bell.wait(TICK_MILLISECONDS)) {
        const record = await readRecord(store, id);
        if (!record && (this.isHalted || allowance.time === 0)) return undefined;
        if (record?.status.error) throw new SolveError(`its child ${id} failed: ${record.status.error}`);
        if (record && hasEnded(record.status))
          return present(await store.read(topics.result(id)), 'result').value.resultJson;
        if (!record) await this.submit(id, child, allowance);
        else if (!this.unfinished.has(id)) await enqueue(store, id, record.digest);
        this.unfinished.set(id, record?.status.waitingFor);
      }
    } finally {
      this.unfinished.delete(id);
      scope.abort();
    }
  }

  private async submit(id: string, { job, options, start }: Child, { threads, time }: Allowance): Promise<void> {
    const { store, status, running } = this;
    const request = {
      id,
      jobJson: jsonBytes(job),
      startJson: jsonBytes(start),
      options: { ...options, time },
      spentSeconds: 0,
    };
    // An earlier owner may have stored the job with another time, and no record of it.
    await store.remove(topics.spec(id).key);
    await submit(store, { ...request, threads: Math.min(threads, LIMITS.threads) }, running, status.id).catch(
      (error) => {
        throw error instanceof Refusal ? new SolveError(error.message) : error;
      },
    );
  }
}
