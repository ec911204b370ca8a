// How many threads this process can really run.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

function numbersIn(...files: string[]): number[] {
  try {
    return files.flatMap((file) => readFileSync(file, 'utf8').trim().split(' ')).map(Number);
  } catch {
    return [];
  }
}

/** Node 20's `availableParallelism` ignores a container's CPU quota, so the cgroup is asked too. */
export function availableCores(): number {
  const [quota, period] = [
    ...numbersIn('/sys/fs/cgroup/cpu.max'),
    ...numbersIn('/sys/fs/cgroup/cpu/cpu.cfs_quota_us', '/sys/fs/cgroup/cpu/cpu.cfs_period_us'),
  ];
  return Math.min(availableParallelism(), quota > 0 ? Math.ceil(quota / period) : Infinity);
}
