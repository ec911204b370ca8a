// The routes under /api. openapi.ts describes each of them. Whatever may take long goes to a worker.

import { setTimeout } from 'node:timers/promises';
import { type Context, Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { z } from 'zod';
import { VERSION } from '../../src/basics/version.js';
import { parseWith } from '../../src/job/schema-errors.js';
import {
  continuationSchema,
  downloadQuerySchema,
  LONGEST_WAIT_SECONDS,
  renamingSchema,
  type ServerInfo,
} from '../api.js';
import { shortageOf } from '../store/same-stock.js';
import type { Office } from './office.js';
import { exampleFiles } from './package-files.js';
import { bodyOf, smallJson } from './requests.js';
import { orderOf } from './store/orders.js';
import { storeRoutes } from './store/store-routes.js';
import { type Download, FORMATS, stemOf } from './threads/download.js';
import type { Upload } from './threads/read-upload.js';

const JSON_TYPE = { 'Content-Type': 'application/json' };
/** Proxies limit a header's size. */
const WARNING_CHARACTERS = 300;

const waitSchema = z.object({ wait: z.coerce.number().min(0).max(LONGEST_WAIT_SECONDS).default(0) });

async function uploadOf(context: Context, maxUploadBytes: number): Promise<Upload> {
  return { type: context.req.header('content-type') ?? '', body: await bodyOf(context), maxBytes: maxUploadBytes };
}

function attachment(context: Context, { name, bytes, warnings = [] }: Download): Response {
  const warning = Buffer.from(warnings.join('\n').slice(0, WARNING_CHARACTERS)).toString();
  const plainName = name.replace(/[^\w.-]/g, '_');
  return context.body(bytes, 200, {
    'Content-Type': getMimeType(name) ?? 'application/octet-stream',
    ...(warning && { 'Islenest-Warning': encodeURIComponent(warning) }),
    'Content-Disposition': `attachment; filename="${plainName}"; filename*=UTF-8''${encodeURIComponent(name)}`,
  });
}

export function apiRoutes(office: Office, maxUploadBytes: number): Hono {
  const { jobs, workers, store } = office;
  const api = new Hono();
  const examples = [...exampleFiles.keys()];
  const info: ServerInfo = { version: VERSION, engine: jobs.engine.kind, formats: FORMATS, examples, maxUploadBytes };

  api.get('/server', (context) => context.json(info));
  api.get('/examples/:name', (context) => {
    const name = context.req.param('name');
    const bytes = exampleFiles.get(name);
    return bytes ? attachment(context, { name, bytes }) : context.notFound();
  });
  api.post('/read', async (context) => {
    const { bytes, read } = await workers.do('read', await uploadOf(context, maxUploadBytes), context.req.raw.signal);
    return context.body(bytes, read ? 200 : 400, JSON_TYPE);
  });
  api.post('/read-stock', async (context) =>
    context.body(await workers.do('readStock', await uploadOf(context, maxUploadBytes)), 200, JSON_TYPE),
  );
  api.route('/', storeRoutes(office));

  api.get('/jobs', (context) => context.json(jobs.all().map((tracked) => tracked.status())));
  api.post('/jobs', async (context) => {
    const admitted = await workers.do('admit', await bodyOf(context));
    const status = (await jobs.add(admitted, await orderOf(office, admitted))).status();
    // A store that cannot be read must not stop a job.
    const held = await store.contents().catch(() => undefined);
    const shortages = held ? admitted.stock.flatMap((item) => shortageOf(held, item)?.text ?? []) : [];
    return context.json({ ...status, ...(shortages.length > 0 && { shortages }) }, 201, {
      Location: `/api/jobs/${status.id}`,
    });
  });
  api.get('/jobs/:id', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    const { wait } = parseWith(waitSchema, context.req.query());
    if (wait > 0) await Promise.race([tracked.ended, setTimeout(wait * 1000, undefined, { ref: false })]);
    return context.json(tracked.status());
  });
  api.patch('/jobs/:id', async (context) => {
    const { name } = parseWith(renamingSchema, await smallJson(context));
    const tracked = jobs.get(context.req.param('id'));
    await tracked.store({}, () => ({ name }));
    return context.json(tracked.status());
  });
  api.delete('/jobs/:id', async (context) => {
    await jobs.remove(context.req.param('id'));
    return context.body(null, 204);
  });
  api.get('/jobs/:id/input', async (context) =>
    context.body(await jobs.get(context.req.param('id')).input(), 200, JSON_TYPE),
  );
  api.get('/jobs/:id/result', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    const { name } = tracked.record;
    const result = await tracked.layout();
    const format = context.req.query('format') ?? 'json';
    const query = parseWith(downloadQuerySchema, context.req.query());
    if (format === 'json' && !query.outdated)
      return attachment(context, { name: `${stemOf(name)}.json`, bytes: result });
    return attachment(
      context,
      await workers.do('download', { job: await tracked.input(), result, name, format, query }),
    );
  });
  api.put('/jobs/:id/result', async (context) => {
    const id = context.req.param('id');
    const [result, tracked] = [await bodyOf(context), jobs.resting(id)];
    const { warnings, kind } = tracked.record;
    const layout = await workers.do('check', { job: await tracked.input(), result, warnings, kind });
    await jobs.resting(id).adopt(layout);
    return context.json(tracked.status());
  });
  api.post('/jobs/:id/stop', async (context) => {
    const tracked = jobs.get(context.req.param('id'));
    await tracked.stop();
    return context.json(tracked.status());
  });
  api.post('/jobs/:id/continue', async (context) => {
    const limits = parseWith(continuationSchema, await smallJson(context));
    return context.json((await jobs.keepImproving(context.req.param('id'), limits)).status());
  });
  return api;
}
