// Waiting that ends when it is told to.
import { setMaxListeners } from 'node:events';

/** Resolves after the time, or at once when the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await new Bell(signal).wait(milliseconds);
}

/** Wakes one waiter. A ring while nobody waits ends the next wait. */
export class Bell {
  private rung = false;
  private wake?: () => void;

  constructor(private readonly signal?: AbortSignal) {}

  ring(): void {
    this.rung = true;
    this.wake?.();
  }

  /** Resolves to whether it rang. */
  async wait(milliseconds: number): Promise<boolean> {
    if (!this.rung && !this.signal?.aborted) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          this.signal?.removeEventListener('abort', wake);
          resolve();
        };
        const timer = setTimeout(wake, milliseconds);
        this.signal?.addEventListener('abort', wake);
        this.wake = wake;
      });
    }
    const { rung } = this;
    this.rung = false;
    return rung;
  }
}

/** Aborts with its parent. Abort it when done, which unhooks it: `AbortSignal.any` leaks on Node 20. */
export function scopeOf(parent?: AbortSignal): AbortController {
  const scope = new AbortController();
  setMaxListeners(0, scope.signal);
  if (parent?.aborted) scope.abort(parent.reason);
  else if (parent) {
    const follow = (): void => scope.abort(parent.reason);
    parent.addEventListener('abort', follow);
    scope.signal.addEventListener('abort', () => parent.removeEventListener('abort', follow));
  }
  return scope;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
