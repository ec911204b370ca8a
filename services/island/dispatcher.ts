// Spreads the tasks of all hosted islands over the fleet: jobs take turns, and the least loaded evaluator goes first.
// Tasks are pure, so a batch may be sent anywhere and any number of times.
import { setImmediate } from 'node:timers/promises';
import { type ServiceError, status } from '@grpc/grpc-js';
import type { Counter, Histogram } from 'prom-client';
import { SolveError } from '../../src/job/errors.js';
import type { Outcome, Task } from '../../src/problem/tasks.js';
import { KIND, type Metrics } from '../lifecycle/metrics.js';
import { messageOf } from '../lifecycle/waiting.js';
import { checkLayout, problemOfTask } from '../wire/checks.js';
import { outcomeFromWire, taskToWire } from '../wire/wire.js';
import type { Fleet } from './fleet.js';
import type { Link } from './link.js';
import { type Attempt, type Batch, type Customer, Order } from './order.js';

/** A batch that fails this often fails its job. An evaluator's loss is seldom the batch's fault. */
const MOST_FAILURES = { crash: 3, unavailable: 20, deadline: 6 };
const REASONS = ['unavailable', 'full', 'deadline', 'straggler', 'crash'];
const STRAGGLER = { trips: 4, leastSeconds: 1, unknownSeconds: 10 };
/** Doubled after each miss. */
const DEADLINE = { trips: 20, leastSeconds: 120 };
const REST_MILLISECONDS = 50;
const PATROL_MILLISECONDS = 100;

export class Dispatcher {
  /** In the order of their turns. */
  private orders: Order[] = [];
  private readonly retries: Counter;
  private readonly duration: Histogram;

  constructor(
    private readonly fleet: Fleet,
    metrics: Metrics,
  ) {
    this.retries = metrics.counter('batch_retries_total', 'Batches sent again.', ['reason', REASONS]);
    this.duration = metrics.histogram('batch_duration_seconds', "A batch's round trip.", KIND);
    metrics.gauge('island_backlog_tasks', 'Tasks that wait for an evaluator with room.', () => this.waitingTasks);
    fleet.onChange = () => this.dispatch();
    setInterval(() => this.patrol(), PATROL_MILLISECONDS).unref();
  }

  get threads(): number {
    return this.fleet.threads;
  }

  private get waitingTasks(): number {
    return this.orders.reduce((sum, { waitingTasks }) => sum + waitingTasks, 0);
  }

  /** Waits for as long as there is no evaluator. */
  async evaluate(
    customer: Customer,
    tasks: Task[],
    onOutcome: (outcome: Outcome, task: Task) => void,
    signal: AbortSignal,
  ) {
    signal.throwIfAborted();
    if (tasks.length === 0) return setImmediate([]);
    let order!: Order;
    const outcomes = new Promise<Outcome[]>((resolve, reject) => {
      order = new Order(customer, tasks, onOutcome, resolve, reject);
    });
    const abandon = (): void => order.reject(signal.reason);
    signal.addEventListener('abort', abandon);
    this.orders.push(order);
    this.dispatch();
    try {
      return await outcomes;
    } finally {
      signal.removeEventListener('abort', abandon);
      this.orders = this.orders.filter((each) => each !== order);
      for (const batch of order.open) order.close(batch);
    }
  }

  private dispatch(): void {
    const { up, threads } = this.fleet;
    for (let links = up.filter(({ hasRoom }) => hasRoom); links.length > 0; ) {
      const link = links.reduce((idlest, each) => (each.load < idlest.load ? each : idlest));
      if (!this.feed(link, threads) || !link.hasRoom) links = links.filter((each) => each !== link);
    }
  }

  /** The job with the fewest batches away goes first. A straggler's copy gets only a thread that no job has work for. */
  private feed(link: Link, threads: number): boolean {
    const hasFreeThread = link.batches < link.threads;
    // The last tasks are kept back for whichever thread is free first.
    if (!hasFreeThread && this.waitingTasks < threads) return false;
    const away = new Map<string, number>();
    for (const { customer, open } of this.orders) away.set(customer.jobId, (away.get(customer.jobId) ?? 0) + open.size);
    const awayFor = ({ customer }: Order): number => away.get(customer.jobId) ?? 0;
    const turns = this.orders.toSorted((a, b) => awayFor(a) - awayFor(b));
    const offers = [
      ...turns.map((order) => ({ order, take: () => order.batchFor(link, threads) })),
      ...(hasFreeThread ? turns : []).map((order) => ({ order, take: () => order.copyFor(link) })),
    ];
    for (const { order, take } of offers) {
      const batch = take();
      if (!batch) continue;
      const served = (each: Order): number => Number(each.customer.jobId === order.customer.jobId);
      this.orders = this.orders.toSorted((a, b) => served(a) - served(b));
      void this.send(order, batch, link);
      return true;
    }
    return false;
  }

  private async send(order: Order, batch: Batch, link: Link): Promise<void> {
    const { customer, kind, tripSeconds = 0 } = order;
    const attempt = { link, sentAt: performance.now(), scope: new AbortController() };
    const deadline = Math.max(DEADLINE.leastSeconds, DEADLINE.trips * tripSeconds) * 2 ** batch.failures.deadline;
    batch.attempts.add(attempt);
    link.batches++;
    try {
      const response = await link
        .evaluate(customer, batch.tasks.map(taskToWire), deadline, attempt.scope.signal)
        .finally(() => batch.attempts.delete(attempt));
      const outcomes = response.outcomes.map(outcomeFromWire);
      if (outcomes.length !== batch.tasks.length) throw new SolveError('an evaluator left tasks out');
      for (const [i, { layout }] of outcomes.entries()) {
        if (layout) checkLayout(problemOfTask(customer.problem, batch.tasks[i]), layout);
      }
      const seconds = (performance.now() - attempt.sentAt) / 1000;
      this.duration.labels(kind).observe(seconds);
      if (order.open.has(batch)) order.answer(batch, outcomes, response.seconds, seconds);
    } catch (error) {
      if (order.open.has(batch)) this.retry(order, batch, link, error as ServiceError);
    }
    link.batches--;
    this.dispatch();
  }

  private retry(order: Order, batch: Batch, link: Link, error: ServiceError): void {
    const reason = reasonOf(error);
    if (reason === 'unavailable') link.markDown(error);
    if (reason === 'full') link.restUntil = performance.now() + REST_MILLISECONDS;
    else if (++batch.failures[reason] >= MOST_FAILURES[reason]) {
      const cause = error.details ?? messageOf(error);
      order.reject(new SolveError(`a batch failed ${batch.failures[reason]} times: ${cause}`));
      return;
    }
    if (batch.attempts.size > 0) return;
    this.retries.labels(reason).inc();
    order.due.add(batch);
  }

  /** Offers a late batch to another evaluator. The first call goes on, since it may only be slow. */
  private patrol(): void {
    if (this.orders.length === 0) return;
    const { up } = this.fleet;
    for (const { open, due, tripSeconds } of this.orders) {
      const usual = tripSeconds === undefined ? STRAGGLER.unknownSeconds : STRAGGLER.trips * tripSeconds;
      for (const batch of open) {
        const attempts = [...batch.attempts];
        const patience = Math.max(usual, STRAGGLER.leastSeconds) * 1000 * attempts.length;
        const isLate = ({ link, sentAt }: Attempt): boolean => !link.up || performance.now() - sentAt > patience;
        const hasOther = up.some((other) => attempts.every(({ link }) => link !== other));
        if (due.has(batch) || attempts.length === 0 || !attempts.every(isLate) || !hasOther) continue;
        this.retries.labels('straggler').inc();
        due.add(batch);
      }
    }
    this.dispatch();
  }
}

function reasonOf({ code }: ServiceError): 'full' | keyof Batch['failures'] {
  if (code === status.RESOURCE_EXHAUSTED) return 'full';
  if (code === status.DEADLINE_EXCEEDED) return 'deadline';
  // The last two are what a connection that breaks in mid-call may give.
  const lost = [status.UNAVAILABLE, status.UNAUTHENTICATED, status.CANCELLED, status.INTERNAL];
  return lost.includes(code) ? 'unavailable' : 'crash';
}
