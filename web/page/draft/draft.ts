// A job being set up: its files, and the choices and edits laid over what they say. It is stored as it is here.

import { z } from 'zod';
import { REGISTRATION_KINDS } from '../../../src/job/edges.js';
import type { Job } from '../../../src/job/job.js';
import { FIRST_CUTS } from '../../../src/job/saw-fields.js';
import { fileChoicesSchema, readOptionsSchema, stockItemSchema } from '../../api.js';
import { planDraftSchema } from '../plan/plan-form.js';
import { partEditSchema } from './part-edits.js';

const DRAFT_FORMAT = 'islenest-draft/2';
const FIRST_FORMAT = 'islenest-draft/1';

const text = z.string();
const length = z.object({ typed: text, mm: z.number().positive() });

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
  left: length,
  bottom: length,
  right: length,
  top: length,
  bleed: length,
  markSize: length,
  markEvery: length,
  registration: z.enum(['none', ...REGISTRATION_KINDS]),
  cuts: z.enum(['free', 'guillotine', 'common']),
  stages: text,
  firstCut: z.enum(['any', ...FIRST_CUTS]),
  minStrip: length,
  allowance: length,
  cutThroughDefects: z.boolean(),
  time: text,
});

/** In millimetres. A disc has no width. */
const shapeSchema = z.object({
  id: text,
  length: z.number().positive(),
  width: z.number().positive().optional(),
  quantity: z.number().optional(),
  material: text.optional(),
});

const names = z.array(text).default([]);

export const draftSchema = z.object({
  format: z.literal([DRAFT_FORMAT, FIRST_FORMAT]).transform(() => DRAFT_FORMAT),
  /** How often this browser has stored it. */
  revision: z.int().default(0),
  /** The key under which its files are stored, if that is not its id. Drafts with the same files share them. */
  fileSet: text.optional(),
  /** A copy that stays as it was when its job was started. */
  asStarted: z.boolean().optional(),
  id: text,
  changedAt: z.number(),
  /** What the list shows: the name as typed, or else one made from the files. */
  title: text,
  name: text.optional(),
  step: z.enum(['parts', 'stock', 'nest', 'plan']),
  /** Chosen against files that are in inches. Otherwise the browser's last choice holds. */
  unit: z.enum(['mm', 'in']).optional(),
  choices: readOptionsSchema,
  /** Each drawing that has been seen, and the file whose choices it took over, if any. */
  recalled: z.record(text, text),
  shapes: z.array(shapeSchema),
  edits: z.array(partEditSchema).default([]),
  /** Edits of the first format, by id, until a reading has turned them into `edits`. */
  parts: z.record(text, z.record(text, z.union([text, z.boolean()]))).optional(),
  /** The settings that were typed. */
  form: formSchema.partial(),
  /** For each of those, what the files stated then. */
  stated: z.record(text, text).default({}),
  /** What a changed file has overruled, kept to be offered again. */
  yielded: z
    .object({ form: formSchema.partial(), choices: z.record(text, fileChoicesSchema) })
    .default({ form: {}, choices: {} }),
  /** The files that were last replaced by others of their names. */
  revised: names,
  /** The lists that are known to count. */
  lists: names,
  /** What the layout or the job that it was opened from said that it lacks. */
  inherited: names,
  /** The warnings of its job files, which are inherited only once. */
  warned: names,
  /** The server's job that was last started from it. */
  jobId: text.optional(),
  /** The job whose sheets have been taken from the store. */
  booked: text.optional(),
  plan: planDraftSchema.optional(),
});

export type SheetForm = z.output<typeof sheetFormSchema>;
export type Form = z.output<typeof formSchema>;
export type AddedShape = z.output<typeof shapeSchema>;
export type Settings = z.output<typeof draftSchema>;
export type Step = Settings['step'];
export type Draft = Settings & { files: File[] };

/** A function may be applied again, to the draft as another tab has left it. */
export type Change = Partial<Draft> | ((held: Draft) => Partial<Draft> | undefined);

// `crypto.randomUUID` is absent on a page served over plain HTTP.
const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

export function newDraft(given: Partial<Draft> = {}): Draft {
  const [id, changedAt] = [newId(), Date.now()];
  const blank = { title: '', step: 'parts', choices: {}, recalled: {}, shapes: [], form: {} };
  const settings = draftSchema.parse({ format: DRAFT_FORMAT, id, changedAt, ...blank });
  return { ...settings, files: [], fileSet: id, ...given, id, changedAt, revision: 0 };
}

export function changed(held: Draft, by: Change): Draft {
  const change = typeof by === 'function' ? by(held) : by;
  if (!change) return held;
  return { ...held, ...change, ...(change.files && { fileSet: newId() }), changedAt: Date.now() };
}

/** What the files state for these settings is noted anew once they have been read. */
export function withForm({ form, stated, yielded }: Draft, typed: Partial<Form>): Partial<Draft> {
  const others = (record: object) => Object.fromEntries(Object.entries(record).filter(([key]) => !(key in typed)));
  return { form: { ...form, ...typed }, stated: others(stated), yielded: { ...yielded, form: others(yielded.form) } };
}

export const isBlank = ({ files, shapes, form, name }: Draft): boolean =>
  files.length + shapes.length + Object.keys(form).length === 0 && !name;

export const jobFile = (job: Job): File => new File([JSON.stringify(job)], `${job.name || 'job'}.json`);
