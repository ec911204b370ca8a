// Takes a job from the queue to its end. Any step may be cut short, and is then done again by the next owner.

import { type JobRecord, readRecord, readSpec, writeRecord } from '../nats/jobs.js';
import type { Tenure } from '../nats/leases.js';
import { topics } from '../nats/topics.js';
import { bufferOf } from '../wire/proto.js';
import { hasEnded, type JobStatus } from '../wire/status.js';
import { present } from '../wire/wire.js';
import { dismissChildren } from './children.js';
import type { CoordinatorMetrics } from './metrics.js';
import type { Shown } from './parent-calls.js';
import { Parenting, posedParent } from './parenting.js';
import { clearWork } from './remove-job.js';
import type { Running } from './running.js';
import { Supervision } from './supervision.js';

/** The one write that ends a job. */
async function end(tenure: Tenure, record: JobRecord, ending: Partial<JobStatus>, metrics: CoordinatorMetrics) {
  const lacks = { waitingFor: undefined, waitsUntil: undefined, missingIslands: undefined };
  const status = { ...record.status, ...ending, ...lacks, children: undefined, finishedAt: new Date() };
  if (status.kind) await dismissChildren(tenure.store, status);
  await writeRecord(tenure.store, { ...record, status });
  tenure.store.announce(topics.ended(status.id).key);
  (status.parent ? metrics.childrenFinished : metrics.finished).labels(status.state).inc();
  if (status.startedAt && !status.parent) metrics.duration.observe((Date.now() - status.startedAt.getTime()) / 1000);
  const { state, error, progress } = status;
  tenure.log[error ? 'error' : 'info']({ state, reason: error, density: progress?.density }, 'job ended');
}

function solve(tenure: Tenure, record: JobRecord, running: Running): Promise<Shown> {
  const [{ verifiers, metrics, maxWait }, { kind }] = [running, record.status];
  const { store, jobId } = tenure;
  return verifiers.lend(store.signal, async (verifier) => {
    let stored = await store.read(topics.result(jobId));
    if (!stored) {
      const spec = await readSpec(store, jobId);
      const { json, ...summary } = await (kind
        ? new Parenting(tenure, record, spec, verifier, running).run(kind)
        : new Supervision(tenure, record, spec, verifier, metrics, maxWait).run());
      if (await store.create(topics.result(jobId), { resultJson: bufferOf(json) })) return summary;
      stored = present(await store.read(topics.result(jobId)), 'result');
    }
    if (kind)
      return verifier.ask('summariseParent', posedParent(await readSpec(store, jobId), kind), stored.value.resultJson);
    return verifier.ask('summarise', stored.value.resultJson);
  });
}

/**
 * After a crash, nats-server can bring back an earlier value of a removed key, and so show an expired job as running.
 * Its spec was erased and stays gone, which gives it away.
 */
async function unfinishedRecord({ store, jobId }: Tenure): Promise<JobRecord | undefined> {
  const record = await readRecord(store, jobId);
  if (!record || hasEnded(record.status)) return undefined;
  if (await store.holds(topics.spec(jobId).key)) return record;
  await store.remove(topics.record(jobId).key, record.revision);
  return undefined;
}

export async function runJob(tenure: Tenure, running: Running): Promise<void> {
  const record = await unfinishedRecord(tenure);
  if (record) {
    const { figures, lays, interrupted } = await solve(tenure, record, running);
    const progress = { ...figures, islands: record.status.progress?.islands ?? [] };
    await end(tenure, record, { state: interrupted ? 'cancelled' : 'done', progress, lays }, running.metrics);
  }
  await clearWork(tenure.store, tenure.jobId);
}

export async function failJob(tenure: Tenure, error: string, metrics: CoordinatorMetrics): Promise<void> {
  const record = await unfinishedRecord(tenure);
  if (record) await end(tenure, record, { state: 'failed', error }, metrics);
  await clearWork(tenure.store, tenure.jobId);
}
