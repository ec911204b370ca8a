// Lends out threads for slow work, so that a server's own thread always answers.
import { SolveError } from '../job/errors.js';
import { type Functions, Thread } from './thread.js';

/** A new thread takes some tenths of a second to load, so a few stay for the next caller. */
const MOST_IDLE = 3;
/** A thread that has read a large file holds on to that memory until it ends. */
const IDLE_MILLISECONDS = 120_000;

export class ThreadLender<Calls extends Functions> {
  /** Each with the timer that dismisses it. */
  private readonly idle = new Map<Thread<Calls>, NodeJS.Timeout>();
  private readonly lent = new Set<Thread<Calls>>();
  private readonly waiting: (() => void)[] = [];
  private errands = 0;

  /** `spare` threads are kept loaded, even when there is no work. */
  constructor(
    private readonly file: URL,
    private readonly limits: { errands: number; spare: number },
  ) {
    this.restock();
  }

  /** The thread is `use`'s alone. Aborting the signal ends whatever it is doing. */
  async lend<T>(signal: AbortSignal | undefined, use: (thread: Thread<Calls>) => Promise<T>): Promise<T> {
    signal?.throwIfAborted();
    const thread = [...this.idle.keys()].pop() ?? new Thread<Calls>(this.file);
    clearTimeout(this.idle.get(thread));
    this.idle.delete(thread);
    this.lent.add(thread);
    this.restock();
    const abandon = () => thread.end(signal?.reason);
    signal?.addEventListener('abort', abandon);
    try {
      return await use(thread);
    } finally {
      signal?.removeEventListener('abort', abandon);
      this.lent.delete(thread);
      if (thread.isFree && this.idle.size < MOST_IDLE) this.rest(thread);
      else void thread.end();
    }
  }

  /** As `lend`, once it is the caller's turn. */
  async errand<T>(signal: AbortSignal | undefined, use: (thread: Thread<Calls>) => Promise<T>): Promise<T> {
    while (this.errands >= this.limits.errands) await new Promise<void>((wake) => this.waiting.push(wake));
    this.errands++;
    return this.lend(signal, use).finally(() => {
      this.errands--;
      this.waiting.shift()?.();
    });
  }

  async close(): Promise<void> {
    const reason = new SolveError('the threads are closed');
    await Promise.all([...this.idle.keys(), ...this.lent].map((thread) => thread.end(reason)));
  }

  private restock(): void {
    while (this.idle.size < this.limits.spare) this.rest(new Thread(this.file));
  }

  private rest(thread: Thread<Calls>): void {
    const dismiss = () => this.idle.size > this.limits.spare && this.idle.delete(thread) && thread.end();
    this.idle.set(thread, setTimeout(dismiss, IDLE_MILLISECONDS).unref());
  }
}
