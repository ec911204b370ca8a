// Threads that read, check and render, so that the server's own thread always answers.
import { ThreadLender } from '../../src/embedded/thread-lender.js';
import { InputError } from '../../src/job/errors.js';
import type { Chores } from './threads/chore-worker.js';

export class Workers extends ThreadLender<Chores> {
  constructor() {
    // Enough that one slow drawing holds up no download, and few enough for their memory.
    super(new URL('./threads/chore-worker.js', import.meta.url), { errands: 3, spare: 0 });
  }

  /** Aborting `signal` drops the chore, even half done. */
  do<Name extends keyof Chores>(chore: Name, input: Parameters<Chores[Name]>[0], signal?: AbortSignal) {
    return this.errand(signal, (thread) => thread.ask(chore, ...([input] as Parameters<Chores[Name]>))).catch(
      (error) => {
        throw signal?.aborted ? new InputError('the request was dropped') : error;
      },
    );
  }
}
