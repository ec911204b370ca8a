// What the HTTP API takes and gives. The server checks with these, the page is typed by them, and OpenAPI lists them.
import { z } from 'zod';
import { searchOptionsSchema } from '../src/evolution/settings.js';
import { doubtSchema, fileOptionsSchema, overviewSchema, strokeGroupSchema } from '../src/formats/drawings/choices.js';
import { jobSchema, sheetSchema } from '../src/job/job.js';
import { LIMITS } from '../src/job/limits.js';
import { resultSchema } from '../src/job/result.js';

export const LONGEST_WAIT_SECONDS = 60;

export const unitsSchema = z.enum(['mm', 'cm', 'm', 'in']);

export const serverInfoSchema = z.object({
  version: z.string(),
  engine: z.enum(['threads', 'cluster']),
  formats: z.array(z.string()).describe('The formats in which a result can be downloaded.'),
  examples: z.array(z.string()).describe('File names.'),
  maxUploadBytes: z.int(),
});

const names = z.array(z.string());

const sizes = names.optional().describe('Of garments: "S", or "L:3" for three of that size.');

const length = z.union([z.number(), z.string()]);
const alongAndAcross = z.array(length).length(2).optional();

const fabricSchema = z.strictObject({
  repeat: alongAndAcross.describe('Of checks, along the roll and across it. Stripes have 0 for one. Such as "4in".'),
  repeatOrigin: alongAndAcross.describe('A point of the pattern.'),
  matchTolerance: length.optional().describe('How far a match point may be off.'),
  folds: z.int().min(0).max(2).optional().describe('1 for folded fabric and 2 for a tube: halves then stay halves.'),
});

export const fileChoicesSchema = fileOptionsSchema.extend({
  sizes,
  leaveOut: z.boolean().optional().describe('Do not read it, though it is in a zip that is read.'),
});

export const readOptionsSchema = fileOptionsSchema.extend({
  files: z.record(z.string(), fileChoicesSchema).optional().describe('For single drawings and lists, by their names.'),
  sizes,
  oneWay: z.boolean().optional().describe('The fabric has a nap or a print with an up.'),
  sameWay: z.boolean().optional().describe('All pieces of a garment face the same way.'),
  tilt: z.number().optional().describe('Degrees that a garment piece may lie off the grain.'),
  spread: z
    .enum(['face-up', 'face-to-face'])
    .optional()
    .describe('Face to face, a marker holds one piece of each pair.'),
  shrinkage: z
    .array(z.strictObject({ along: z.number(), across: z.number(), material: z.string().optional() }))
    .max(LIMITS.sheetTypes)
    .optional()
    .describe('In per cent, of one fabric or of all others. Pieces are cut larger by as much.'),
  ...fabricSchema.shape,
  fabrics: z.record(z.string(), fabricSchema).optional().describe('What differs for single fabrics, by their names.'),
  match: z.enum(['fabric', 'garment']).optional().describe('Match pieces to the fabric, or only within each garment.'),
  matchPoint: z.record(z.string(), z.string()).optional().describe('By piece: "centre", "none", or such as "120x50%".'),
  pieceSpacing: z.record(z.string(), length).optional().describe("A piece's own spacing, by its name."),
  likelyUnit: z.enum(['mm', 'in']).optional().describe('Of a stock list that states none: a hint, with a warning.'),
  plan: z.boolean().optional().describe('Read one of each size or set, and put their numbers in the job\'s "plan".'),
  encoding: z.string().optional().describe('Of a list that is not in UTF-8.'),
  stock: names.optional().describe('The files that list stock, and not parts.'),
  materials: names.optional().describe('Keep only the parts of these.'),
  overviews: z.boolean().optional().describe('Give the lines of each drawing that has a doubt outside its parts.'),
  setAside: z
    .boolean()
    .optional()
    .describe('A file that cannot be read, or that a list names in vain, is named in `refused`, and the rest goes on.'),
});

/** What the readers saw, whether or not a job came of it. */
const findingsSchema = z.object({
  warnings: names,
  doubts: z.array(doubtSchema).describe('Each is among the warnings too.'),
  groups: z.array(strokeGroupSchema).describe("Each drawing's groups of strokes, with their roles."),
  overviews: z.array(overviewSchema).describe('If asked for.'),
  refused: z.array(z.object({ file: z.string(), cause: z.string() })).describe('With `setAside`.'),
  origins: z
    .array(
      z.object({
        id: z.string(),
        file: z.string(),
        name: z.string().optional().describe('What that file calls it. Absent where it is only numbered.'),
        list: z.string().optional().describe('The list that orders it.'),
      }),
    )
    .describe('Of each part.'),
  lists: z
    .array(z.object({ file: z.string(), headings: names.optional().describe('If its columns cannot be told.') }))
    .describe('The lists of parts, whether or not they could be read.'),
  garments: z.array(z.object({ file: z.string(), sizes: names })).describe('Each garment file, with its sizes.'),
  sizes: names.describe('All that the garment files have.'),
  headings: names.describe('Of a list whose columns cannot be told.'),
  workbooks: z
    .array(
      z.object({
        file: z.string(),
        tabs: z.array(
          z.object({ name: z.string(), hidden: z.boolean(), use: z.enum(['parts', 'stock', 'unread', 'note']) }),
        ),
      }),
    )
    .describe("Each workbook's tabs that are not empty. The option `tabs` chooses among them."),
});

export const readingSchema = findingsSchema.extend({ job: jobSchema });

const queue = z.boolean().optional().describe('Wait for a place when as many jobs run as may, in place of a 429.');

export const runOptionsSchema = searchOptionsSchema.extend({
  start: resultSchema.optional().describe('A layout to go on from. It may lack pieces; its pinned ones stay.'),
});

const kind = z
  .literal('plan')
  .optional()
  .describe('Lays that meet the order in the job\'s "plan", in place of one layout.');

export const submissionSchema = z.strictObject({
  kind,
  job: jobSchema,
  options: runOptionsSchema.optional(),
  queue,
  warnings: z.array(z.string().max(LIMITS.textLength)).max(100).optional().describe('To go into its results.'),
  result: resultSchema.optional().describe('A valid layout of the job, to keep in place of a search.'),
  follows: z.string().max(100).optional().describe('The id of a job that nested the same order, which is booked once.'),
});

export const continuationSchema = searchOptionsSchema.pick({ time: true, generations: true }).extend({ queue });

export const renamingSchema = z.strictObject({ name: z.string().min(1).max(LIMITS.idLength) });

const flag = z.stringbool().optional();

export const downloadQuerySchema = z.object({
  commonCut: flag.describe("The tool's path, with shared edges cut once. By default as the job says."),
  layerPerOperation: flag.describe('One layer and colour each for outer cuts, holes, slits, marks and so on.'),
  labels: flag.describe("False leaves the pieces' names out of the files for the cutter."),
  scores: flag.describe("Each guillotine cut once, in place of the pieces' outlines. By default without a spacing."),
  labelSheet: z
    .string()
    .max(40)
    .optional()
    .describe("Of labels.pdf: Avery's number, or the size of a label on a roll."),
  cutLines: flag.describe("False leaves the cutter's lines out of print.pdf."),
  machine: z
    .string()
    .optional()
    .describe(
      "For the format nc, and for weight and time in reports: a built-in machine's name, or a profile as JSON.",
    ),
  cutting: z
    .string()
    .optional()
    .describe('As JSON, what overrules the profile, such as {"kerf":"0.2mm","feeds":{"cut":"900mm"}}.'),
  creditOffcuts: flag.describe("Take the offcuts' worth off the parts' cost."),
  perPattern: flag.describe('One file for each pattern, and not for each sheet.'),
  minOffcut: z
    .string()
    .regex(/^\d+(\.\d+)?x\d+(\.\d+)?$/, 'must be LENGTHxWIDTH, such as 500x200')
    .optional()
    .describe("The least offcut worth keeping, as LENGTHxWIDTH in the job's units."),
  units: unitsSchema.optional().describe("Of drawings and reports. JSON stays in the job's."),
  outdated: flag.describe('Say in the file and in its name that the parts have been changed since.'),
});

export const stockItemSchema = sheetSchema.describe('In millimetres. One with a width alone is a roll.');

export const stockReadingSchema = z.object({ sheets: z.array(stockItemSchema), warnings: names });

export const statusSchema = z.object({
  id: z.string(),
  kind,
  name: z.string(),
  createdAt: z.iso.datetime(),
  state: z.enum(['running', 'done', 'stopped', 'failed']),
  error: z.string().optional().describe('Why it failed.'),
  pieces: z.int(),
  seconds: z.number().describe('Spent so far, over all its runs.'),
  endsAt: z.number().optional().describe('The value of `seconds` at which a timed run ends.'),
  density: z.number().describe('Of the best layout so far, from 0 to 1; 0 before the first.'),
  revision: z.int().describe('0 until there is a result. It grows when the result may have changed.'),
  waitingFor: z.string().optional().describe('Of a running job that is still queued: what it waits for.'),
  warnings: names.optional().describe('Those that it was started with.'),
  shortages: names.optional().describe('Only in the answer to its start: its sheets that the store is short of.'),
  unsaved: z.string().optional().describe('Why it would not outlive the server.'),
});

export const problemSchema = z.object({ error: z.string().describe('A sentence that names the place and the cause.') });

export const unreadSchema = problemSchema.extend(findingsSchema.partial().shape);

export type Units = z.output<typeof unitsSchema>;
export type ServerInfo = z.output<typeof serverInfoSchema>;
export type Reading = z.output<typeof readingSchema>;
export type Submission = z.input<typeof submissionSchema>;
export type Continuation = z.output<typeof continuationSchema>;
export type Status = z.output<typeof statusSchema>;
export type ReadChoices = z.output<typeof readOptionsSchema>;
export type FileChoices = z.output<typeof fileChoicesSchema>;
export type Findings = z.output<typeof findingsSchema>;
export type Unread = z.output<typeof unreadSchema>;
export type DownloadQuery = z.output<typeof downloadQuerySchema>;
export type StockItem = z.output<typeof stockItemSchema>;
export type StockReading = z.output<typeof stockReadingSchema>;
