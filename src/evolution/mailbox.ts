// Holds the elites sent to one island until it asks for them, in whatever order and however often they come.
import { LONGEST_LAG } from './island.js';
import type { Elite } from './messages.js';

export class Mailbox {
  private readonly elites = new Map<number, Elite>();
  private wake?: () => void;

  /** Once `signal` aborts, `take` rejects. */
  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener('abort', () => this.wake?.(), { once: true });
  }

  put(elite: Elite): void {
    if (!elite.complete || this.elites.has(elite.generation)) return;
    this.elites.set(elite.generation, elite);
    this.wake?.();
  }

  async take(generation: number): Promise<Elite> {
    for (const held of this.elites.keys()) if (held < generation - LONGEST_LAG) this.elites.delete(held);
    for (;;) {
      this.signal.throwIfAborted();
      const elite = this.elites.get(generation);
      if (elite) return elite;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }
}
