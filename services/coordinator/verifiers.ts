// The threads of verifier-thread.ts, which leave the main thread free for probes, leases and other jobs.
import type { Thread } from '../../src/embedded/thread.js';
import { ThreadLender } from '../../src/embedded/thread-lender.js';
import type { Calls } from './verifier-thread.js';

export type Verifier = Thread<Calls>;

export class Verifiers extends ThreadLender<Calls> {
  constructor() {
    // Errands are the API's calls; the threads of running jobs are bounded by `--max-jobs`. A client asks for a copy of
    // the best layout as soon as its job has one, and must not wait for a thread to load.
    super(new URL('./verifier-thread.js', import.meta.url), { errands: 4, spare: 1 });
  }
}
