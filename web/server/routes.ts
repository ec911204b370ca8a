// The routes under /api. openapi.ts describes each of them.
import { setTimeout } from 'node:timers/promises';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { getMimeType } from 'hono/utils/mime';
import { z } from 'zod';
import { prepareSearch } from '../../src/evolution/search.js';
import { searchOptionsSchema } from '../../src/evolution/settings.js';
import { type InputFile, jobFromFiles } from '../../src/formats/jobs/read-job.js';
import { parseJson } from '../../src/formats/text/json.js';
import { InputError, within } from '../../src/job/errors.js';
import { parseJob } from '../../src/job/parse-job.js';
import { parseWith } from '../../src/job/schema-errors.js';
import { requireStock } from '../../src/job/stock.js';
import {
  continuationSchema,
  LONGEST_WAIT_SECONDS,
  type Reading,
  type ServerInfo,
  submissionSchema,
  unitsSchema,
} from '../api.js';
import { type Download, downloadOf, FORMATS } from './downloads.js';
import type { JobList } from './job-list.js';
import { exampleFiles, VERSION } from './package-files.js';

/** The job passes `parseJob` on its own, which refuses an oversized one before looking at its points. */
const envelopeSchema = submissionSchema.extend({ job: z.looseObject({}), options: z.unknown().optional() });
const waitSchema = z.object({ wait: z.coerce.number().min(0).max(LONGEST_WAIT_SECONDS).default(0) });
const readFieldsSchema = z.object({ units: unitsSchema.optional() });

async function jsonBody(context: Context): Promise<{ data: unknown; bytes: number }> {
  const body = new Uint8Array(await context.req.arrayBuffer());
  return { data: body.length > 0 ? within('the request', () => parseJson(body)) : {}, bytes: body.length };
}

async function readUpload(context: Context): Promise<Reading> {
  const form = await context.req.formData().catch(() => {
    throw new InputError('the request must be multipart/form-data, with each file in a field named "file"');
  });
  const files: InputFile[] = [];
  for (const file of form.getAll('file')) {
    if (typeof file === 'string') throw new InputError('the field "file" must hold a file, not text');
    files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  const { units } = parseWith(readFieldsSchema, { units: form.get('units') ?? undefined });
  const warnings: string[] = [];
  return { job: jobFromFiles(files, { units, onWarning: (warning) => warnings.push(warning) }), warnings };
}

function attachment(context: Context, { name, bytes }: Download): Response {
  const plainName = name.replace(/[^\w.-]/g, '_');
  return context.body(bytes, 200, {
    'Content-Type': getMimeType(name) ?? 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${plainName}"; filename*=UTF-8''${encodeURIComponent(name)}`,
  });
}

export function apiRoutes(jobs: JobList, maxUploadBytes: number): Hono {
  const api = new Hono();
  const examples = [...exampleFiles.keys()];
  const info: ServerInfo = { version: VERSION, engine: jobs.engine.kind, formats: FORMATS, examples, maxUploadBytes };

  api.get('/server', (context) => context.json(info));
  api.get('/examples/:name', (context) => {
    const name = context.req.param('name');
    const bytes = exampleFiles.get(name);
    return bytes ? attachment(context, { name, bytes }) : context.notFound();
  });
  api.post('/read', async (context) => context.json(await readUpload(context)));

  api.get('/jobs', (context) => context.json(jobs.all().map((tracked) => tracked.status())));
  api.post('/jobs', async (context) => {
    const { data, bytes } = await jsonBody(context);
    const envelope = parseWith(envelopeSchema, data);
    const options = parseWith(searchOptionsSchema, envelope.options ?? {});
    const job = parseJob(envelope.job);
    requireStock(job);
    // What the engine would refuse is refused here, so that it is this request that fails.
    prepareSearch(job, options);
    const status = jobs.add(job, options, bytes).status();
    return context.json(status, 201, { Location: `/api/jobs/${status.id}` });
  });
  api.get('/jobs/:id', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    const { wait } = parseWith(waitSchema, context.req.query());
    if (wait > 0) await Promise.race([tracked.ended, setTimeout(wait * 1000, undefined, { ref: false })]);
    return context.json(tracked.status());
  });
  api.delete('/jobs/:id', async (context) => {
    await jobs.remove(context.req.param('id'));
    return context.body(null, 204);
  });
  api.get('/jobs/:id/input', (context) => context.json(jobs.get(context.req.param('id')).job));
  api.get('/jobs/:id/result', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    const result = await tracked.result();
    if (!result) throw new HTTPException(409, { message: 'the job has no layout yet' });
    return attachment(context, downloadOf(tracked.job, result, context.req.query('format') ?? 'json'));
  });
  api.post('/jobs/:id/stop', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    await tracked.stop();
    return context.json(tracked.status());
  });
  api.post('/jobs/:id/continue', async (context) => {
    const limits = parseWith(continuationSchema, (await jsonBody(context)).data);
    return context.json(jobs.keepImproving(context.req.param('id'), limits).status());
  });
  return api;
}
