// The job format: what is to be cut, and from what.

import { z } from 'zod';
import { artworkFilesSchema } from './artwork.js';
import { drawingSchema } from './drawing.js';
import { marginsSchema, registrationSchema } from './edges.js';
import { fabricsSchema, foldsSchema, matchSchema, repeatSchema } from './fabric.js';
import { LIMITS } from './limits.js';
import { planRulesSchema } from './plan-rules.js';
import { sawFields } from './saw-fields.js';

const JOB_FORMAT = 'islenest-job/1';

const coordinate = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);
const clearance = z.number().min(0).max(LIMITS.magnitude);
const size = z.number().min(1e-9).max(LIMITS.magnitude);
const id = z.string().min(1).max(LIMITS.idLength);
const ring = z.array(z.tuple([coordinate, coordinate])).min(3);

const stockMaterial = id.optional().describe('Takes only parts of this material. When absent, it serves any.');

const partSchema = z.strictObject({
  id,
  quantity: z.int().min(0).max(LIMITS.pieces).default(1),
  rotations: z
    .union([z.literal('any'), z.array(coordinate).min(1).max(LIMITS.rotationsPerPart)], {
      error: 'must be "any" or a list of angles in degrees',
    })
    .default([0])
    .describe('Allowed angles in degrees, counter-clockwise.'),
  mirror: z.boolean().default(false).describe('Whether the part may also be placed mirrored.'),
  faces: z
    .enum(['forward', 'backward', 'garment'])
    .optional()
    .describe(
      'Which way the placed part\'s own x axis must point along the stock\'s. With "garment", either way, but alike for all pieces of one garment.',
    ),
  outline: ring.describe('Wound either way, closed or not.'),
  holes: z.array(ring).default([]),
  material: id.optional().describe('A sheet holds parts of one material.'),
  priority: z
    .number()
    .min(-LIMITS.magnitude)
    .max(LIMITS.magnitude)
    .optional()
    .describe('0 when absent. Where stock is short, a piece is never left out for pieces of a lower priority.'),
  set: id
    .optional()
    .describe('In a plan, the parts of one set lie in one layout. When absent, the part is a set of its own.'),
  fillHoles: z.boolean().optional().describe('False keeps other parts out of its holes.'),
  garment: z
    .strictObject({
      style: id,
      piece: id,
      size: id.optional().describe('When absent, the piece serves every size.'),
      each: z.number().min(0.5).max(LIMITS.pieces).describe('How many of the part the marker holds for one garment.'),
      number: z
        .int()
        .min(1)
        .max(LIMITS.pieces)
        .optional()
        .describe('It belongs to this garment of its size, counted from 1.'),
      turned: z.boolean().optional().describe('It belongs to the garments that begin end for end.'),
      faceToFace: z.boolean().optional().describe('It is counted for plies that lie face to face.'),
    })
    .optional()
    .describe('What a piece of a garment is, for labels, bundle letters and `faces`.'),
  details: z
    .record(id, z.string().max(LIMITS.idLength))
    .refine((details) => Object.keys(details).length <= LIMITS.details, `may have ${LIMITS.details} entries at most`)
    .optional()
    .describe(
      'What else the order says of the part, such as {"Order": "4711"}, for labels. The search does not use it.',
    ),
  banding: z
    .strictObject({ bottom: id.optional(), top: id.optional(), left: id.optional(), right: id.optional() })
    .optional()
    .describe("The edge band on each side of the part's box, by its name. Bottom and top run along x."),
  finishedSize: z
    .strictObject({ length: size, width: size })
    .optional()
    .describe('Along x and y, once it is banded or trimmed, for labels. The outline is what is cut.'),
  spacing: clearance
    .optional()
    .describe("Two pieces lie at least as far apart as the largest of their own spacings and the job's."),
  match: matchSchema.optional(),
  onFold: z
    .boolean()
    .optional()
    .describe('The part is a half, and its own line y = 0 lies on a fold, with no margin there.'),
  drawing: drawingSchema.optional(),
});

export const sheetSchema = z.strictObject({
  id,
  quantity: z.int().min(0).optional().describe('Unlimited when absent.'),
  cost: z.number().min(0).max(1e15).optional().describe('Of one sheet. Give it for all sheets or for none.'),
  material: stockMaterial,
  length: size.optional(),
  width: size.optional(),
  outline: ring.optional().describe('A remnant, in place of length and width.'),
  defects: z.array(ring).optional().describe('Areas to keep clear of.'),
  repeat: repeatSchema.optional(),
});

export const jobSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(JOB_FORMAT).default(JOB_FORMAT),
    name: z.string().max(LIMITS.idLength).optional(),
    units: z.string().max(20).optional().describe('The unit of every length, such as "mm".'),
    displayUnits: z
      .enum(['mm', 'in'])
      .optional()
      .describe('The unit in which plans and reports show lengths, inches as fractions. `units` when absent.'),
    strip: z
      .strictObject({
        width: size,
        material: stockMaterial,
        repeat: repeatSchema.optional(),
        folds: foldsSchema.optional(),
        fabrics: fabricsSchema.optional(),
      })
      .optional(),
    sheets: z.array(sheetSchema).min(1).max(LIMITS.sheetTypes).optional(),
    spacing: clearance.default(0).describe('The least distance between two parts.'),
    margin: clearance.default(0).describe('The least distance from a part to an edge of the stock or a defect.'),
    margins: marginsSchema.optional(),
    bleed: clearance.optional().describe('How far artwork is printed beyond its cut.'),
    registration: registrationSchema.optional(),
    cuts: z
      .enum(['free', 'guillotine'])
      .optional()
      .describe('"guillotine": straight cuts from edge to edge, each `spacing` wide, part the boxes of the pieces.'),
    stages: z
      .int()
      .min(2)
      .max(100)
      .optional()
      .describe(
        'With guillotine cuts: how many stages of parallel cuts may part the pieces. Trimming waste off a lone piece is none.',
      ),
    ...sawFields,
    commonCut: z
      .boolean()
      .optional()
      .describe("`spacing` is the kerf: files hold the tool's path, and an edge between two parts is cut once."),
    rack: z
      .strictObject({
        offcuts: z.array(sheetSchema).max(LIMITS.pieces),
        follows: z.array(id).describe('Fingerprints of the files that they came from, and of those before.'),
      })
      .optional()
      .describe(
        'The offcuts that were read from files. Those that stay unused go into the next file. Only `sheets` are nested on.',
      ),
    warnings: z
      .array(z.string().max(LIMITS.textLength))
      .max(100)
      .optional()
      .describe('What whoever cuts it must know, such as that a drawing is missing. They go into its layouts.'),
    plan: planRulesSchema.optional().describe('For `plan`: an order of more than one layout holds.'),
    parts: z.array(partSchema).min(1).max(LIMITS.partTypes),
    artworkFiles: artworkFilesSchema.optional(),
  })
  .meta({ title: 'islenest job' });

/** A job as it may be written, with defaults left out. */
export type JobInput = z.input<typeof jobSchema>;
/** A checked job. It may still lack stock: only solving and verifying need that. */
export type Job = z.output<typeof jobSchema>;
export type Part = Job['parts'][number];
export type Sheet = z.output<typeof sheetSchema>;
