// The evaluator service.
import { randomUUID } from 'node:crypto';
import { status } from '@grpc/grpc-js';
import type { EvaluatorServiceHandlers } from '../../proto/gen/islenest/v1/EvaluatorService.js';
import { availableCores } from '../../src/embedded/cores.js';
import { ThreadPool } from '../../src/embedded/thread-pool.js';
import { InputError, SolveError } from '../../src/job/errors.js';
import { LIMITS } from '../../src/job/limits.js';
import { type ListenerFlags, Refusal, serveGrpc, unary } from '../grpc/grpc-server.js';
import { KIND } from '../lifecycle/metrics.js';
import { runService, type Service, type ServiceFlags } from '../lifecycle/service.js';
import { checkTask } from '../wire/checks.js';
import { type Received, type Sent, v1 } from '../wire/proto.js';
import { outcomeToWire, TASK_VERSION, taskFromWire } from '../wire/wire.js';
import { Problems } from './problems.js';

export interface EvaluatorFlags extends ServiceFlags, ListenerFlags {
  threads?: number;
  cache: number;
}

const MOST_WAITING_PER_THREAD = 8;
/** A whole population of the largest size. */
const MOST_TASKS = 10_000;
const OUTCOMES = ['ok', 'miss', 'full', 'cancelled', 'invalid', 'crash'];

function evaluatorApi(service: Service, pool: ThreadPool, problems: Problems): EvaluatorServiceHandlers {
  const { metrics, log } = service;
  const layouts = metrics.counter('layouts_total', 'Tasks completed.', KIND);
  const batches = metrics.counter('evaluator_batches_total', 'Calls answered.', ['outcome', OUTCOMES]);
  const duration = metrics.histogram('evaluator_batch_duration_seconds', "A batch's time on a thread.", KIND);
  const lookUps = metrics.counter('evaluator_cache_requests_total', 'Look-ups of a problem by its hash.', [
    'result',
    ['hit', 'miss'],
  ]);
  metrics.gauge('evaluator_backlog', 'Batches accepted and not yet on a thread.', () => pool.backlog);
  metrics.gauge('evaluator_busy_threads', 'Threads with a batch.', () => pool.busyThreads);
  metrics.gauge('evaluator_threads', 'Worker threads.', () => pool.size);

  async function evaluate(
    request: Received<'EvaluateRequest'>,
    signal: AbortSignal,
  ): Promise<Sent<'EvaluateResponse'>> {
    if (pool.backlog >= MOST_WAITING_PER_THREAD * pool.size) {
      throw new Refusal(status.RESOURCE_EXHAUSTED, 'the evaluator is full');
    }
    if (request.tasks.length > MOST_TASKS) throw new InputError(`a batch is over the limit of ${MOST_TASKS} tasks`);
    const key = request.problemKey;
    const problem = problems.get(key);
    lookUps.labels(problem ? 'hit' : 'miss').inc();
    if (!problem) return { problemMissing: true };
    const tasks = request.tasks.map(taskFromWire);
    for (const task of tasks) checkTask(problem, task);
    const { outcomes, seconds } = await pool.runTimed({ key, job: problem.job }, tasks, signal);
    for (const { kind } of tasks) layouts.labels(kind).inc();
    if (tasks.length > 0) duration.labels(tasks[0].kind).observe(seconds);
    return { outcomes: outcomes.map(outcomeToWire), seconds };
  }

  const instance = randomUUID();
  return {
    Evaluate: unary(service, async (request, signal) => {
      try {
        const response = await evaluate(request, signal);
        batches.labels(response.problemMissing ? 'miss' : 'ok').inc();
        return response;
      } catch (error) {
        const refused = error instanceof Refusal ? 'full' : signal.aborted ? 'cancelled' : 'invalid';
        batches.labels(error instanceof SolveError ? 'crash' : refused).inc();
        if (!(error instanceof SolveError)) throw error;
        log.error({ problem: request.problemKey, reason: error.message }, 'a batch crashed its thread');
        throw new Refusal(status.ABORTED, error.message);
      }
    }),
    PutProblem: unary(service, ({ jobJson }) => ({ problemKey: problems.put(jobJson) })),
    GetLoad: unary(service, () => ({
      instance,
      threads: pool.size,
      batches: pool.busyThreads + pool.backlog,
      taskVersion: TASK_VERSION,
    })),
  };
}

export function runEvaluator(flags: EvaluatorFlags): Promise<never> {
  return runService('evaluator', flags, async (service) => {
    const pool = new ThreadPool(flags.threads ?? Math.min(availableCores(), LIMITS.threads), flags.cache);
    const handlers = evaluatorApi(service, pool, new Problems(flags.cache));
    const close = await serveGrpc(service, flags, v1.EvaluatorService.service, handlers);
    service.canWork = () => true;
    return close;
  });
}
