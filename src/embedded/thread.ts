// Calls to a worker thread, as promises. Every pool of threads is made of these.
import { parentPort, Worker } from 'node:worker_threads';
import { InputError, SolveError } from '../job/errors.js';

export const THREAD_FAILED = 'a worker thread failed: ';

export type Functions = Record<string, (...args: never[]) => unknown>;
type Answer = { value: unknown } | { fault: Pick<Error, 'name' | 'message' | 'stack'> };

/** On the thread: answers each call when the one before it has been answered. */
export function answerCalls(calls: Functions): void {
  let answered = Promise.resolve();
  parentPort?.on('message', ({ call, args }: { call: string; args: never[] }) => {
    answered = answered.then(async () => {
      try {
        parentPort?.postMessage({ value: await calls[call](...args) } satisfies Answer);
      } catch (error) {
        const { name, message, stack } = error as Error;
        parentPort?.postMessage({ fault: { name, message, stack } } satisfies Answer);
      }
    });
  });
}

export class Thread<Calls extends Functions> {
  private readonly worker: Worker;
  /** In the order of the calls, which is that of the answers. */
  private readonly awaited: { resolve(value: never): void; reject(reason: unknown): void }[] = [];
  private ending?: { reason: unknown };

  constructor(file: string | URL) {
    // The parent's flags, such as --input-type or --test, may be illegal in a worker.
    this.worker = new Worker(file, { execArgv: [] });
    this.worker.on('message', (answer: Answer) => {
      const caller = this.awaited.shift();
      if (!('fault' in answer)) return caller?.resolve(answer.value as never);
      const { name, message, stack } = answer.fault;
      const Kind = [InputError, SolveError].find((kind) => kind.name === name) ?? Error;
      caller?.reject(Object.assign(new Kind(message), { stack }));
    });
    const fail = (why: string) => this.end(new SolveError(THREAD_FAILED + why));
    this.worker.on('error', ({ message }) => fail(message)).on('exit', () => fail('it exited'));
  }

  get isFree(): boolean {
    return this.awaited.length === 0 && !this.ending;
  }

  ask<Name extends keyof Calls>(call: Name, ...args: Parameters<Calls[Name]>) {
    return new Promise<Awaited<ReturnType<Calls[Name]>>>((resolve, reject) => {
      if (this.ending) throw this.ending.reason;
      this.worker.postMessage({ call, args });
      this.awaited.push({ resolve, reject });
    });
  }

  /** Rejects the calls that are unanswered, and all later ones. */
  end(reason?: unknown): Promise<unknown> {
    this.ending ??= { reason };
    for (const { reject } of this.awaited.splice(0)) reject(reason);
    return this.worker.terminate();
  }
}
