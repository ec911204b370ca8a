// The final check and GEOS, side by side on degenerate layouts.
import { execFileSync, spawnSync } from 'node:child_process';
import { verifyLayout } from '../src/job/verify.js';
import { degenerateLayout } from './degenerate.js';

const BATCH = 2000;

export type GeosVerdict = 'valid' | 'invalid' | 'close';
/** The seeds of the layouts, by what GEOS and the final check say of them. */
export type Comparison = Record<GeosVerdict, { accepted: number[]; rejected: number[] }>;

export const pythonWithShapely = (): string | undefined =>
  ['python3', '/usr/bin/python3'].find((command) => spawnSync(command, ['-c', 'import shapely']).status === 0);

/** Runs from the project's root. */
export function compareWithGeos(python: string, count: number): Comparison {
  const none = (): Comparison['valid'] => ({ accepted: [], rejected: [] });
  const comparison = { valid: none(), invalid: none(), close: none() };
  for (let first = 0; first < count; first += BATCH) {
    const layouts = Array.from({ length: Math.min(BATCH, count - first) }, (_, i) => degenerateLayout(first + i));
    const input = layouts.map((layout) => JSON.stringify(layout)).join('\n');
    const verdicts = execFileSync(python, ['bench/geos.py'], { input, encoding: 'utf8' }).split('\n') as GeosVerdict[];
    for (const [i, { job, result }] of layouts.entries()) {
      const { valid } = verifyLayout(job, { ...result, density: verifyLayout(job, result).density });
      comparison[verdicts[i]][valid ? 'accepted' : 'rejected'].push(first + i);
    }
  }
  return comparison;
}
