// Runs the page's jobs on a cluster. Each run, "keep improving" too, is a job of its own there.
import { type ClusterClient, resultOf } from '../../services/client/client.js';
import { SolveError } from '../../src/job/errors.js';
import type { BestSoFar, Engine } from './engine.js';

export function clusterEngine(client: ClusterClient): Engine {
  return {
    kind: 'cluster',
    async solve(job, { signal, onProgress, ...options }) {
      const { id } = await client.submit(job, options);
      const best: BestSoFar = async () => {
        const { result } = await client.get(id, { result: true });
        if (!result) throw new SolveError(`the cluster has no layout of job ${id}`);
        return result;
      };
      return resultOf(client, id, signal, ({ progress }) => progress && onProgress(progress, best));
    },
  };
}
