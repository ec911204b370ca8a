// The options that say how a job is cut.
import type { Job } from '../../job/job.js';

export const CUTTING_KEYS = ['cuts', 'stages', 'commonCut'] as const;
export type CuttingOptions = Pick<Job, (typeof CUTTING_KEYS)[number]>;

/** The fields of a job that the options replace. Stages ask for guillotine cuts, and free cuts have none. */
export function cuttingOf({ cuts, stages, commonCut }: CuttingOptions): CuttingOptions {
  return {
    ...(cuts === 'free' && { stages: undefined }),
    ...(stages !== undefined && { cuts: 'guillotine', stages }),
    ...(cuts && { cuts }),
    ...(commonCut !== undefined && { commonCut }),
  };
}
