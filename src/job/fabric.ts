// What a fabric asks of the places of its pieces: stripes and checks, folds, and a piece's own spacing.
import { z } from 'zod';
import { LIMITS } from './limits.js';

const coordinate = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
const period = z.number().positive().max(LIMITS.magnitude);
const point = z.tuple([coordinate, coordinate]);

export const AXES = ['x', 'y'] as const;

export const repeatSchema = z
  .strictObject({
    x: period.optional(),
    y: period.optional(),
    origin: point.optional().describe('A point of the pattern. [0, 0] when absent.'),
    tolerance: z
      .number()
      .min(0)
      .max(LIMITS.magnitude)
      .optional()
      .describe('How far a match point may be off. 0 when absent.'),
  })
  .describe("The distances at which the fabric's pattern repeats. Stripes have only one of x and y.");

export const matchSchema = z
  .strictObject({
    at: point,
    along: z
      .enum(['x', 'y', 'xy'])
      .optional()
      .describe('The axes of the stock on which it is matched. Both when absent.'),
    group: z
      .string()
      .min(1)
      .max(LIMITS.idLength)
      .optional()
      .describe("The group's pieces on a sheet match each other, at any phase."),
  })
  .describe("A point that lies a whole number of repeats from the pattern's origin.");

export const foldsSchema = z
  .int()
  .min(0)
  .max(2)
  .describe('1: the edge y = 0 is a fold. 2: both edges are, as in a tube.');

export const fabricsSchema = z
  .array(
    z.strictObject({
      material: z.string().min(1).max(LIMITS.idLength),
      repeat: repeatSchema.optional(),
      folds: foldsSchema.optional(),
    }),
  )
  .max(LIMITS.sheetTypes)
  .describe("Each holds for the strip of one material, in place of both the strip's own repeat and its folds.");

export type Repeat = z.output<typeof repeatSchema>;
export type Match = z.output<typeof matchSchema>;

export interface Fabric {
  repeat?: Repeat;
  folds?: number;
}

/** The repeat and the folds of the strip that this material is cut from. */
export const fabricOf = (
  strip: (Fabric & { fabrics?: z.output<typeof fabricsSchema> }) | undefined,
  material: string | undefined,
): Fabric => strip?.fabrics?.find((fabric) => fabric.material === material) ?? strip ?? {};

/** The repeat that a part must keep to along an axis of this stock, or 0. */
export const periodFor = (match: Match | undefined, repeat: Repeat | undefined, axis: number): number =>
  (match && (match.along ?? 'xy').includes(AXES[axis]) && repeat?.[AXES[axis]]) || 0;
