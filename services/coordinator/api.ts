// The coordinator's gRPC calls. They only read and write the store, so any replica can answer.
import { once } from 'node:events';
import { status as code, type ServerWritableStream } from '@grpc/grpc-js';
import type { CoordinatorServiceHandlers } from '../../proto/gen/islenest/v1/CoordinatorService.js';
import { Refusal, statusOf, unary } from '../grpc/grpc-server.js';
import type { Service } from '../lifecycle/service.js';
import { scopeOf } from '../lifecycle/waiting.js';
import type { Bus } from '../nats/bus.js';
import { readRecord, type Spec } from '../nats/jobs.js';
import { Store } from '../nats/store.js';
import { checkJobId, RAW, topics } from '../nats/topics.js';
import { bufferOf, type Received, type Sent, v1 } from '../wire/proto.js';
import { hasEnded, type JobStatus, statusToWire } from '../wire/status.js';
import type { Catalog } from './catalog.js';
import type { CoordinatorMetrics } from './metrics.js';
import { type Intake, submit } from './submit.js';
import type { Verifiers } from './verifiers.js';

type Watch = ServerWritableStream<Received<'WatchJobRequest'>, Sent<'WatchJobResponse'>>;

const POLL_MILLISECONDS = 1_000;
/** Building and checking layouts for one watcher takes no more than about one part in this many of the time. */
const REST_PER_LAYOUT = 10;
/** About two seconds, which is enough to draw on the reserve. */
const RETRIES_WHEN_FULL = 8;

/** Also for a record that outlasts the rest of its job: an expiry can be cut short, or partly undone by a crash of NATS. */
const gone = (id: string): Refusal => new Refusal(code.NOT_FOUND, `there is no job ${id}: it may have expired`);

async function specOf(store: Store, id: string): Promise<Spec> {
  const stored = await store.read(topics.spec(id));
  if (!stored) throw gone(id);
  return stored.value;
}

async function find(store: Store, id: string): Promise<{ status: JobStatus; revision: number }> {
  const record = await readRecord(store, checkJobId(id));
  if (!record) throw gone(id);
  return record;
}

/** Reads a job's result: the final one, or else each best so far once. */
class Results {
  private spec?: Spec;
  /** The score of the last one. */
  private sent?: string;

  constructor(
    private readonly store: Store,
    private readonly verifiers: Verifiers,
  ) {}

  async next(status: JobStatus): Promise<Buffer | undefined> {
    const { store } = this;
    const { id, progress } = status;
    if (status.kind && !hasEnded(status)) {
      const best = await store.read(topics.best(id));
      const isNews = String(best?.revision) !== this.sent;
      this.sent = String(best?.revision);
      return isNews ? best?.value : undefined;
    }
    const saved = hasEnded(status) ? undefined : await store.read({ ...topics.coordinator(id), codec: RAW });
    if (!saved) {
      const result = await store.read(topics.result(id));
      if (!result && hasEnded(status) && status.state !== 'failed') throw gone(id);
      return result?.value.resultJson;
    }
    const score = JSON.stringify(v1.CoordinatorCheckpoint.deserialize(saved.value).leader?.score);
    if (score === this.sent) return undefined;
    this.sent = score;
    this.spec ??= await specOf(store, id);
    const { spec } = this;
    return this.verifiers.errand(store.signal, async (verifier) => {
      await verifier.ask('open', spec, saved.value);
      return bufferOf((await verifier.ask('result', progress?.seconds ?? 0)).json);
    });
  }
}

async function watch(call: Watch, store: Store, verifiers: Verifiers): Promise<void> {
  const { id, withBest } = call.request;
  const bell = store.bell(topics.record(checkJobId(id)).key);
  const results = new Results(store, verifiers);
  for (let seen = 0, lookAt = 0; ; await bell.wait(POLL_MILLISECONDS)) {
    const { status, revision } = await find(store, id);
    if (revision === seen) continue;
    seen = revision;
    const began = performance.now();
    const look = hasEnded(status) || (withBest && began >= lookAt);
    const resultJson = look ? await results.next(status) : undefined;
    if (look) lookAt = performance.now() + Math.min(performance.now() - began, 1_000) * REST_PER_LAYOUT;
    const flowing = call.write({ status: statusToWire(status), resultJson });
    if (hasEnded(status)) return;
    if (!flowing) await once(call, 'drain', { signal: store.signal });
  }
}

export function coordinatorApi(
  service: Service,
  bus: Bus,
  catalog: Catalog,
  intake: Intake,
  metrics: CoordinatorMetrics,
): CoordinatorServiceHandlers {
  const storeUntil = (signal: AbortSignal): Store => {
    if (!bus.ready) throw new Refusal(code.UNAVAILABLE, 'the coordinator has no connection to JetStream');
    return new Store(bus, signal, RETRIES_WHEN_FULL);
  };
  return {
    SubmitJob: unary(service, async (request, signal) => {
      const { status, isNew } = await submit(storeUntil(signal), request, intake);
      if (isNew) {
        metrics.submitted.inc();
        service.log.info({ job: status.id, name: status.name, pieces: status.pieces }, 'job accepted');
      }
      return { status: statusToWire(status) };
    }),
    GetJob: unary(service, async ({ id, withJob, withResult }, signal) => {
      const store = storeUntil(signal);
      const { status } = await find(store, id);
      return {
        status: statusToWire(status),
        jobJson: withJob ? (await specOf(store, id)).jobJson : undefined,
        resultJson: withResult ? await new Results(store, intake.verifiers).next(status) : undefined,
      };
    }),
    ListJobs: unary(service, async (_, signal) => ({
      jobs: (await catalog.list(storeUntil(signal))).filter(({ parent }) => !parent).map(statusToWire),
    })),
    CancelJob: unary(service, async ({ id }, signal) => {
      const store = storeUntil(signal);
      const { status } = await find(store, id);
      if (!hasEnded(status)) await store.create(topics.halt(id), {});
      return { status: statusToWire(status) };
    }),
    async WatchJob(call) {
      // A drain ends the stream, and the client goes on at another replica.
      const scope = scopeOf(service.stopping);
      call.on('cancelled', () => scope.abort());
      try {
        await watch(call, storeUntil(scope.signal), intake.verifiers);
        call.end();
      } catch (error) {
        call.emit('error', statusOf(error, service, scope.signal));
      } finally {
        scope.abort();
      }
    },
  };
}
