// The options that say how a job is cut.
import type { Job } from '../../job/job.js';
import { SAW_KEYS } from '../../job/saw-fields.js';

const GUILLOTINE_KEYS = ['stages', ...SAW_KEYS] as const;
export const CUTTING_KEYS = ['cuts', 'commonCut', ...GUILLOTINE_KEYS] as const;
export type CuttingOptions = Pick<Job, 'cuts' | 'commonCut' | 'stages' | 'firstCut' | 'cutThroughDefects'>;

/** The fields of a job that the options replace. A saw's rules ask for guillotine cuts, and free cuts have none. */
export function cuttingOf(options: CuttingOptions, { minStrip, allowance }: Partial<Job>): Partial<Job> {
  const { cuts, commonCut, stages, firstCut, cutThroughDefects } = options;
  const rules = Object.entries({ stages, firstCut, cutThroughDefects, minStrip, allowance }).filter(
    ([, value]) => value !== undefined,
  );
  return {
    ...(cuts === 'free' && Object.fromEntries(GUILLOTINE_KEYS.map((key) => [key, undefined]))),
    ...(rules.length > 0 && { cuts: 'guillotine', ...Object.fromEntries(rules) }),
    ...(cuts && { cuts }),
    ...(commonCut !== undefined && { commonCut }),
  };
}
