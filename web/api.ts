// What the HTTP API takes and gives. The server checks with these, the page is typed by them, and OpenAPI lists them.
import { z } from 'zod';
import { searchOptionsSchema } from '../src/evolution/settings.js';
import { jobSchema } from '../src/job/job.js';

export const LONGEST_WAIT_SECONDS = 60;

export const unitsSchema = z.enum(['mm', 'cm', 'm', 'in']);

export const serverInfoSchema = z.object({
  version: z.string(),
  engine: z.enum(['threads', 'cluster']),
  formats: z.array(z.string()).describe('The formats in which a result can be downloaded.'),
  examples: z.array(z.string()).describe('File names.'),
  maxUploadBytes: z.int(),
});

export const readingSchema = z.object({ job: jobSchema, warnings: z.array(z.string()) });

export const submissionSchema = z.strictObject({ job: jobSchema, options: searchOptionsSchema.optional() });

export const continuationSchema = searchOptionsSchema.pick({ time: true, generations: true });

export const statusSchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: z.iso.datetime(),
  state: z.enum(['running', 'done', 'stopped', 'failed']),
  error: z.string().optional().describe('Why it failed.'),
  pieces: z.int(),
  seconds: z.number().describe('Spent so far, over all its runs.'),
  endsAt: z.number().optional().describe('The value of `seconds` at which a timed run ends.'),
  density: z.number().describe('Of the best layout so far, from 0 to 1; 0 before the first.'),
  revision: z.int().describe('0 until there is a result. It grows when the result may have changed.'),
});

export const problemSchema = z.object({ error: z.string().describe('A sentence that names the place and the cause.') });

export type Units = z.output<typeof unitsSchema>;
export type ServerInfo = z.output<typeof serverInfoSchema>;
export type Reading = z.output<typeof readingSchema>;
export type Submission = z.input<typeof submissionSchema>;
export type Continuation = z.output<typeof continuationSchema>;
export type Status = z.output<typeof statusSchema>;
