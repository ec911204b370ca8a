// How a result is written.
import { z } from 'zod';
import type { Job } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import type { Size } from '../../job/offcuts.js';
import { parseWith } from '../../job/schema-errors.js';
import { LABEL_SHEET_HINT, labelSheetOf } from './label-sheets.js';
import type { MachineOptions } from './machine/profile.js';
import { cuttingSchema, MACHINES, profileSchema } from './machine/profile.js';
import { operationsSchema, type TableOptions } from './operation-table.js';

export interface RenderOptions extends TableOptions, Pick<MachineOptions, 'machine' | 'cutting'> {
  /** The share of an offcut's worth that is taken off the parts' cost, from 0 to 1. */
  creditOffcuts?: number;
  /** The name of the machine's file, for a set-up page. By default its own, ending in .nc or .dxf. */
  cutFile?: string;
  /** How often each sheet is cut, as in a plan's run. G-code and set-up pages say so. */
  repeats?: number;
  /** False leaves the pieces' names out of the files for the cutter. */
  labels?: boolean;
  /** A header and a border in the plotter's file. By default a garment's marker has them, unless it has no labels. */
  header?: boolean;
  /** The path of a TrueType or OpenType font, for letters that the PDF's own font or a plotter lacks. */
  font?: string;
  /** Write the tool's path, with shared edges cut once. By default as the job says. */
  commonCut?: boolean;
  /** Write each guillotine cut once, in place of the pieces' outlines. By default where there is no spacing. */
  scores?: boolean;
  /** For `.labels.pdf`: Avery's number, such as "L7160", or the size of a label on a roll, such as "89x36". */
  labelSheet?: string;
  /** The headings of the details to print on labels. By default the order, customer, cabinet or rack, and so on. */
  labelColumns?: string[];
  /** False leaves the cutter's lines out of a .print.pdf. */
  cutLines?: boolean;
  /** One file for all the sheets that are cut alike. */
  perPattern?: boolean;
  /** The smallest offcut that is worth keeping. By default a square, a fifth of the sheet's shorter side. */
  minOffcut?: Size;
  /** Told of what will not be cut as it was drawn. */
  onWarning?: (message: string) => void;
}

const size = z.number().positive().max(LIMITS.magnitude);

const optionsSchema = z.strictObject({
  operations: operationsSchema.optional(),
  layerPerOperation: z.boolean().optional(),
  machine: z.unknown().optional(),
  cutting: cuttingSchema.optional(),
  creditOffcuts: z.number().min(0).max(1).optional(),
  cutFile: z.string().min(1).optional(),
  repeats: z.int().min(1).optional(),
  labels: z.boolean().optional(),
  header: z.boolean().optional(),
  font: z.string().min(1).optional(),
  commonCut: z.boolean().optional(),
  scores: z.boolean().optional(),
  labelSheet: z.string().refine(labelSheetOf, `must be ${LABEL_SHEET_HINT}`).optional(),
  labelColumns: z.array(z.string()).optional(),
  cutLines: z.boolean().optional(),
  perPattern: z.boolean().optional(),
  minOffcut: z.strictObject({ length: size, width: size }).optional(),
  onWarning: z.custom((value) => typeof value === 'function', 'must be a function').optional(),
});

export function checkRenderOptions(options: RenderOptions): void {
  parseWith(optionsSchema, options);
  const machine = typeof options.machine === 'string' ? z.enum(MACHINES) : profileSchema.optional();
  parseWith(z.object({ machine }), options);
}

export const hasCommonCuts = (job: Job, options: RenderOptions): boolean => options.commonCut ?? job.commonCut ?? false;
