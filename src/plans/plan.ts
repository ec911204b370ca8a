// The plan format: a few layouts, and through how many layers each is cut.
import { z } from 'zod';
import { InputError } from '../job/errors.js';
import type { Job, Part } from '../job/job.js';
import { LIMITS } from '../job/limits.js';
import { countIn, PLAN_LIMITS, type PlanRules, setOf } from '../job/plan-rules.js';
import { parseResult, RESULT_FORMAT, type Result, resultSchema, versionSchema } from '../job/result.js';
import { parseWith } from '../job/schema-errors.js';
import { verifyLayout } from '../job/verify.js';

export const PLAN_FORMAT = 'islenest-lays/1';

const laySchema = z.object({
  layers: z.int().min(1).describe('Layers of cloth, or sheets of a press run.'),
  colours: z.record(z.string(), z.int().min(0)).optional().describe('Its layers by colour.'),
  sets: z.record(z.string(), z.int().min(0).max(LIMITS.pieces)).describe('How many of each set the layout holds.'),
  marker: z.int().min(1).optional().describe('Lays with the same number have the same layout.'),
  sheet: resultSchema.shape.sheets.element,
});

export const planSchema = z
  .object({
    format: z.literal(PLAN_FORMAT),
    cost: z.number().optional().describe('Of all lays: a length on a strip, and otherwise a number of sheets.'),
    bound: z.number().optional().describe('No plan costs less, even with no waste between the pieces.'),
    lays: z.array(laySchema).max(PLAN_LIMITS.lays),
    warnings: z.array(z.string()).optional(),
    stats: z
      .object({
        seed: z.number(),
        nests: z.number().describe('The jobs that were run for it.'),
        seconds: z.number(),
        stoppedBy: z.string(),
        version: versionSchema,
      })
      .optional(),
  })
  .meta({ title: 'islenest plan' });

export type Lay = z.output<typeof laySchema>;
/** Other programs' plans may lack `cost`, `bound` and `stats`. Those from `plan` have them. */
export type Plan = z.output<typeof planSchema>;
export type SolvedPlan = Plan & Required<Pick<Plan, 'cost' | 'bound' | 'stats'>>;

export const isPlan = <T>(data: T): data is T & { format: typeof PLAN_FORMAT } =>
  (data as { format?: unknown } | null)?.format === PLAN_FORMAT;
export const parseLayouts = (data: unknown): Plan | Result =>
  isPlan(data) ? parseWith(planSchema, data) : parseResult(data);

export function rulesOf({ plan }: Job): PlanRules {
  if (!plan) throw new InputError('the job has no order to plan: give it a "plan", or pass --order');
  return plan;
}

/** The layers that make a marker's sets once. */
export const pliesOf = ({ faceToFace }: PlanRules): number => (faceToFace ? 2 : 1);

export function costOf(job: Job, lays: Lay[]): number {
  const { endLoss = 0, setup = 0 } = rulesOf(job);
  return lays.reduce((sum, { layers, sheet }) => sum + layers * (job.strip ? sheet.length + endLoss : 1) + setup, 0);
}

/** Face to face, one piece may serve two garments. */
export const sharePerSet = ({ quantity, garment }: Part): number =>
  garment && Math.ceil(garment.each) === quantity ? garment.each : quantity;

export function materialOfLay({ parts }: Job, { sheet }: Lay): string | undefined {
  return parts.find(({ id }) => id === sheet.placements[0]?.part)?.material;
}

/** The ordinary job of one layout: these sets, as far as they are of this material. */
export function markerJob({ plan: _, ...job }: Job, sets: Lay['sets'], material?: string): Job {
  const parts = job.parts
    .filter((part) => part.material === material)
    .map(({ set, priority: _, ...part }) => ({
      ...part,
      quantity: Math.ceil(sharePerSet(part) * countIn(sets, setOf({ id: part.id, set }))),
    }))
    .filter(({ quantity }) => quantity > 0);
  return { ...job, parts, ...(job.sheets && { sheets: job.sheets.map((sheet) => ({ ...sheet, quantity: 1 })) }) };
}

/** A lay's layout as a job and its result, which can be written, edited and improved like any other. */
export function markerOf(planned: Job, lay: Lay): { job: Job; result: Result } {
  const job = markerJob(planned, lay.sets, materialOfLay(planned, lay));
  const { sheet } = lay;
  const result: Result = {
    format: RESULT_FORMAT,
    density: 0,
    length: sheet.length,
    sheets: [sheet],
    unplaced: [],
    history: [],
  };
  return { job, result: { ...result, density: verifyLayout(job, result).density } };
}
