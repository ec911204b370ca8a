// What runs a job for the page: a thread of its own, which searches or follows a cluster.
import { Worker } from 'node:worker_threads';
import type { ServerInfo } from '../api.js';
import type { Layout } from './threads/layout.js';
import type { RunNews, RunOrder, Venue } from './threads/run-worker.js';

export interface RunListener {
  /** The seconds that the search has had, or what it still waits for. */
  onClock(seconds: number, waitingFor?: string): void;
  onLayout(layout: Layout): void;
}

export interface Run {
  ended: Promise<Layout>;
  /** Ends it with the best layout so far. */
  stop(): void;
  /** Stops following it. On a cluster, it goes on. */
  leave(): Promise<unknown>;
}

export interface Engine {
  kind: ServerInfo['engine'];
  run(order: RunOrder, listener: RunListener): Run;
}

export function engineAt(venue: Venue): Engine {
  return {
    kind: 'server' in venue ? 'cluster' : 'threads',
    run(order, listener) {
      const worker = new Worker(new URL('./threads/run-worker.js', import.meta.url), { workerData: { venue, order } });
      const ended = new Promise<Layout>((resolve, reject) => {
        worker.on('error', reject).on('message', (news: RunNews) => {
          if (news.kind === 'clock') listener.onClock(news.seconds, news.waitingFor);
          else if (news.kind === 'better') listener.onLayout(news.layout);
          else resolve(news.layout);
        });
      });
      return {
        ended: ended.finally(() => void worker.terminate()),
        stop: () => worker.postMessage('stop'),
        leave: () => worker.terminate(),
      };
    },
  };
}
