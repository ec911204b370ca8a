// The result format: where each piece goes, and how the search went.
import { z } from 'zod';
import { LIMITS } from './limits.js';
import { parseWith } from './schema-errors.js';

export const RESULT_FORMAT = 'islenest-result/1';

const placementSchema = z.object({
  part: z.string(),
  x: z.number(),
  y: z.number(),
  rotation: z.number().describe('Degrees, counter-clockwise about the origin of the part, after mirroring.'),
  mirrored: z.boolean().default(false),
  pinned: z.boolean().optional().describe('Stays where it is when a search starts from this result.'),
});

const point = z.tuple([z.number(), z.number()]);

const cutSchema = z.object({
  from: point.describe('In the middle of the kerf.'),
  to: point,
  measure: z.number().describe('The width of what comes off, to the left or below. For waste it includes the kerf.'),
  stage: z.int().min(1).optional().describe('Absent where the cut only trims a lone piece.'),
  waste: z.boolean().optional().describe('What comes off holds no piece.'),
});

const usedSheetSchema = z.object({
  stock: z.string().default('strip').describe('"strip", or the id of a sheet.'),
  width: z.number().min(0),
  length: z.number().min(0),
  material: z.string().optional().describe('Of its parts, where they name one.'),
  pattern: z.int().min(1).optional().describe('Sheets with the same number are cut alike.'),
  placements: z.array(placementSchema).max(LIMITS.pieces),
  cuts: z
    .array(cutSchema)
    .max(8 * LIMITS.pieces)
    .optional()
    .describe('The guillotine cuts, in order.'),
});

export const versionSchema = z
  .string()
  .optional()
  .describe('The release of islenest that made it. Absent before 0.2.0.');

const statsSchema = z.object({
  algorithm: z.string(),
  seed: z.number(),
  generations: z.number(),
  layouts: z.number().describe('Sequences really placed.'),
  seconds: z.number(),
  stoppedBy: z.string(),
  version: versionSchema,
  rejected: z.number().optional().describe('Layouts that failed the check and were dropped. Absent if none did.'),
});

const historyRowSchema = z.object({
  seconds: z.number(),
  generation: z.number(),
  island: z.string(),
  density: z.number(),
  by: z.string().optional().describe('The method that gave it, such as "crossover".'),
});

const boundSchema = z.object({
  length: z.number().optional().describe('Of all strips together.'),
  sheets: z.number().optional(),
  cost: z.number().optional().describe('Where the sheets have costs.'),
});

export const resultSchema = z
  .object({
    format: z.literal(RESULT_FORMAT).default(RESULT_FORMAT),
    density: z.number().describe('The area of the parts over the area of the stock used, from 0 to 1.'),
    length: z.number().optional().describe('Of the strip, or of all sheets together.'),
    sheets: z.array(usedSheetSchema).max(LIMITS.pieces),
    unplaced: z
      .array(z.object({ part: z.string(), quantity: z.int().min(0), reason: z.string().default('') }))
      .default([]),
    sets: z
      .int()
      .min(1)
      .max(LIMITS.pieces)
      .optional()
      .describe("From filling: the layout holds the job's quantities this many times."),
    parts: z
      .array(z.object({ id: z.string(), box: z.array(z.number()).length(4), area: z.number() }))
      .max(LIMITS.partTypes)
      .optional()
      .describe('The least x and y, the most x and y, and the area of each placed part, as it was drawn then.'),
    bound: boundSchema.optional().describe('No layout of the placed pieces takes less stock than this.'),
    warnings: z.array(z.string()).optional().describe('What the user should know of how this layout came about.'),
    stats: statsSchema.optional(),
    history: z.array(historyRowSchema).default([]).describe("A row for each of an island's improvements."),
  })
  .meta({ title: 'islenest result' });

export type Placement = z.output<typeof placementSchema>;
export type Cut = z.output<typeof cutSchema>;
export type UsedSheet = z.output<typeof usedSheetSchema>;
export type Bound = z.output<typeof boundSchema>;
export type Stats = z.output<typeof statsSchema>;
export type HistoryRow = z.output<typeof historyRowSchema>;
/** Other programs' layouts may lack `length` and `stats`. Those from `solve` have both. */
export type Result = z.output<typeof resultSchema>;
export type SolvedResult = Result & { length: number; stats: Stats };

export function parseResult(data: unknown): Result {
  return parseWith(resultSchema, data);
}
