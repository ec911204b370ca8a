// Checks a job and puts it in the queue. A repeat of the request finishes whatever the first left undone.
import { status as code } from '@grpc/grpc-js';
import { z } from 'zod';
import { LIMITS } from '../../src/job/limits.js';
import { parseWith } from '../../src/job/schema-errors.js';
import { Refusal } from '../grpc/grpc-server.js';
import type { Bus } from '../nats/bus.js';
import { readRecord, searchOf } from '../nats/jobs.js';
import type { Store } from '../nats/store.js';
import { checkJobId, topics } from '../nats/topics.js';
import { type Received, v1 } from '../wire/proto.js';
import { hasEnded, type JobStatus, statusToWire } from '../wire/status.js';
import { hashOf, present } from '../wire/wire.js';

type Request = Received<'SubmitJobRequest'>;

const extrasSchema = z.object({
  threads: z.int().min(1).max(LIMITS.threads).optional(),
  spentSeconds: z.number().min(0).max(1e6),
});

async function fleetThreads(bus: Bus): Promise<number | undefined> {
  const answer = await bus.ask(topics.fleet, {}).catch(() => undefined);
  return answer && Math.min(v1.FleetSize.deserialize(answer).threads, LIMITS.threads);
}

function refuseClash(id: string, stored: { digest: string }, digest: string): void {
  if (stored.digest !== digest) throw new Refusal(code.ALREADY_EXISTS, `another job has the id ${id}`);
}

async function record(store: Store, request: Request, digest: string): Promise<boolean> {
  const { id, jobJson, startJson, options, spentSeconds } = request;
  const threads = request.threads ?? (await fleetThreads(store.bus));
  const { problem, settings } = searchOf({ jobJson, startJson, settings: options }, threads);
  if (!(await store.create(topics.spec(id), { jobJson, startJson, settings, spentSeconds, digest }))) {
    refuseClash(id, present(await store.read(topics.spec(id)), 'job').value, digest);
  }
  const { name = '', parts } = problem.job;
  const pieces = parts.reduce((sum, { quantity }) => sum + quantity, 0);
  const status = statusToWire({ id, name, state: 'queued', pieces, submittedAt: new Date() });
  return store.create(topics.record(id), { status, digest });
}

export async function submit(store: Store, request: Request): Promise<{ status: JobStatus; isNew: boolean }> {
  const { id, jobJson, startJson, options, threads } = request;
  checkJobId(id);
  parseWith(extrasSchema, request);
  const digest = hashOf(v1.SubmitJobRequest.serialize({ jobJson, startJson, options: options ?? {}, threads }));
  const isNew = !(await readRecord(store, id)) && (await record(store, request, digest));
  const stored = present(await readRecord(store, id), 'record');
  refuseClash(id, stored, digest);
  const { status } = stored;
  if (!hasEnded(status)) await store.create(topics.ticket(id, status.submittedAt.getTime()), {});
  return { status, isNew };
}
