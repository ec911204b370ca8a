// A job being set up: its files, and the choices and edits laid over what they say. It is stored as it is here.
import { z } from 'zod';
import type { Job } from '../../../src/job/job.js';
import { readOptionsSchema, stockItemSchema } from '../../api.js';

const DRAFT_FORMAT = 'islenest-draft/1';

const text = z.string();
const length = z.object({ typed: text, mm: z.number().positive() });

const partFormSchema = z.object({
  quantity: text,
  material: text,
  angles: text,
  priority: text,
  mirror: z.boolean(),
  fillHoles: z.boolean(),
});

const sheetFormSchema = z.object({
  length,
  width: length,
  quantity: text,
  cost: text,
  material: text,
  /** As a file or the store gave it, with its outline and defects, in units of `mm` millimetres. */
  given: z.object({ sheet: stockItemSchema, mm: z.number().positive() }).optional(),
});

const formSchema = z.object({
  stock: z.enum(['strip', 'sheets']),
  width: length,
  stripMaterial: text,
  sheets: z.array(sheetFormSchema),
  spacing: length,
  margin: length,
  cuts: z.enum(['free', 'guillotine', 'common']),
  stages: text,
  time: text,
});

/** In millimetres. A disc has no width. */
const shapeSchema = z.object({ id: text, length: z.number().positive(), width: z.number().positive().optional() });

export const draftSchema = z.object({
  format: z.literal(DRAFT_FORMAT),
  id: text,
  changedAt: z.number(),
  /** What the list shows: the name as typed, or else one made from the files. */
  title: text,
  name: text.optional(),
  step: z.enum(['parts', 'stock', 'nest']),
  choices: readOptionsSchema,
  /** Each drawing that has been seen, and the file whose choices it took over, if any. */
  recalled: z.record(text, text),
  shapes: z.array(shapeSchema),
  /** By id. */
  parts: z.record(text, partFormSchema.partial()),
  form: formSchema.partial(),
  /** The server's job that was last started from it. */
  jobId: text.optional(),
  /** The job whose sheets have been taken from the store. */
  booked: text.optional(),
});

export type PartForm = z.output<typeof partFormSchema>;
export type SheetForm = z.output<typeof sheetFormSchema>;
export type Form = z.output<typeof formSchema>;
export type AddedShape = z.output<typeof shapeSchema>;
export type Settings = z.output<typeof draftSchema>;
export type Step = Settings['step'];
export type Draft = Settings & { files: File[] };

export function newDraft(given: Partial<Draft> = {}): Draft {
  const blank = { title: '', choices: {}, recalled: {}, shapes: [], parts: {}, form: {}, files: [] };
  // `crypto.randomUUID` is absent on a page served over plain HTTP.
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
  return { format: DRAFT_FORMAT, step: 'parts', ...blank, ...given, id, changedAt: Date.now() };
}

export const isBlank = ({ files, shapes, form, name }: Draft): boolean =>
  files.length + shapes.length + Object.keys(form).length === 0 && !name;

export const jobFile = (job: Job): File => new File([JSON.stringify(job)], `${job.name || 'job'}.json`);
