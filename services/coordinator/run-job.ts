// Takes a job from the queue to its end. Any step may be cut short, and is then done again by the next owner.
import type { SolvedResult } from '../../src/job/result.js';
import { type JobRecord, readRecord, readSpec } from '../nats/jobs.js';
import type { Tenure } from '../nats/leases.js';
import { Store } from '../nats/store.js';
import { filters, topics } from '../nats/topics.js';
import { hasEnded, type JobStatus, statusToWire } from '../wire/status.js';
import { jsonBytes, present } from '../wire/wire.js';
import type { CoordinatorMetrics } from './metrics.js';
import { Supervision } from './supervision.js';

const RESULT_MILLISECONDS = 60_000;

export async function clearWork(store: Store, id: string): Promise<void> {
  await store.remove(filters.assignments('*', id));
  await store.remove(filters.work(id));
}

/** The one write that ends a job. */
async function end(tenure: Tenure, record: JobRecord, ending: Partial<JobStatus>, metrics: CoordinatorMetrics) {
  const status = { ...record.status, ...ending, finishedAt: new Date() };
  const value = { digest: record.digest, status: statusToWire(status) };
  await tenure.store.replace(topics.record(status.id), value, record.revision);
  tenure.store.announce(topics.ended(status.id).key);
  metrics.finished.labels(status.state).inc();
  if (status.startedAt) metrics.duration.observe((Date.now() - status.startedAt.getTime()) / 1000);
  const { state, error, progress } = status;
  tenure.log[error ? 'error' : 'info']({ state, reason: error, density: progress?.density }, 'job ended');
}

async function solve(tenure: Tenure, record: JobRecord, metrics: CoordinatorMetrics): Promise<SolvedResult> {
  const { store, jobId, log } = tenure;
  let stored = await store.read(topics.result(jobId));
  if (!stored) {
    if (record.status.state === 'queued') {
      record.status = { ...record.status, state: 'running', startedAt: new Date() };
      metrics.queueWait.observe(Math.max(Date.now() - record.status.submittedAt.getTime(), 0) / 1000);
      log.info('job started');
    }
    const supervision = new Supervision(tenure, record, await readSpec(store, jobId), metrics);
    const coordinator = await supervision.run();
    const result = coordinator.result(supervision.seconds);
    record.status.progress = coordinator.progress(supervision.seconds);
    // Checking a huge layout may outlast the lease. The next owner then finds the result, and need not check it again.
    const lasting = new Store(store.bus, AbortSignal.timeout(RESULT_MILLISECONDS));
    if (await lasting.create(topics.result(jobId), { resultJson: jsonBytes(result) })) return result;
    stored = present(await store.read(topics.result(jobId)), 'result');
  }
  return JSON.parse(stored.value.resultJson.toString());
}

/**
 * After a crash, nats-server can bring back an earlier value of a removed key, and so show an expired job as running.
 * Its spec was written only once and stays gone, which gives it away.
 */
async function unfinishedRecord({ store, jobId }: Tenure): Promise<JobRecord | undefined> {
  const record = await readRecord(store, jobId);
  if (!record || hasEnded(record.status)) return undefined;
  if ((await store.keys(topics.spec(jobId).key)).length > 0) return record;
  await store.remove(topics.record(jobId).key, record.revision);
  return undefined;
}

export async function runJob(tenure: Tenure, metrics: CoordinatorMetrics): Promise<void> {
  const record = await unfinishedRecord(tenure);
  if (record) {
    const { stats, density, length, sheets } = await solve(tenure, record, metrics);
    const { seconds, layouts, generations: generation, stoppedBy } = stats;
    const { islands = [] } = record.status.progress ?? {};
    const progress = { seconds, generation, layouts, density, length, sheets: sheets.length, islands };
    await end(tenure, record, { state: stoppedBy === 'interrupted' ? 'cancelled' : 'done', progress }, metrics);
  }
  await clearWork(tenure.store, tenure.jobId);
}

export async function failJob(tenure: Tenure, error: string, metrics: CoordinatorMetrics): Promise<void> {
  const record = await unfinishedRecord(tenure);
  if (record) await end(tenure, record, { state: 'failed', error }, metrics);
  await clearWork(tenure.store, tenure.jobId);
}
