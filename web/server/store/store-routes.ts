// The routes under /api that read and change the store.
import { Hono } from 'hono';
import { parseWith } from '../../../src/job/schema-errors.js';
import { bookingQuerySchema, bookingRequestSchema, stockChangeSchema } from '../../store/api.js';
import type { Office } from '../office.js';
import { smallJson } from '../requests.js';
import type { StockUseOrder } from '../threads/stock-use.js';
import type { TrackedJob } from '../tracked-job.js';
import { book, bookingState, type Cutting } from './booking.js';
import { conflict } from './ledger.js';

export function storeRoutes({ jobs, workers, store }: Office): Hono {
  const api = new Hono();
  const cuttingOf = async (tracked: TrackedJob, offcuts?: StockUseOrder['offcuts']): Promise<Cutting> => {
    if (tracked.record.kind) throw conflict('a plan cannot be booked: take its stock out of the store by hand');
    const [job, result] = [await tracked.input(), await tracked.layout()];
    const { id, name } = tracked.status();
    return { ...(await workers.do('stockUse', { job, result, offcuts })), job: { id, name }, order: tracked.order };
  };

  api.get('/stock', async (context) => context.json((await store.contents()).items));
  api.patch('/stock', async (context) => {
    const change = parseWith(stockChangeSchema, await smallJson(context));
    const items = await store.update((ledger) => {
      ledger.change(change);
      return ledger.items;
    });
    return context.json(items);
  });
  api.get('/store', async (context) => {
    const view = await store.view();
    return view.tag === context.req.query('known') ? context.body(null, 204) : context.json(view);
  });
  api.post('/store/movements/:id/undo', async (context) => {
    await store.update((ledger) => ledger.undo(Number(context.req.param('id'))));
    return context.json(await store.view());
  });
  api.get('/jobs/:id/book', async (context) => {
    const { units } = parseWith(bookingQuerySchema, context.req.query());
    const cutting = await cuttingOf(jobs.get(context.req.param('id')));
    return context.json(bookingState(await store.contents(), cutting, units));
  });
  api.post('/jobs/:id/book', async (context) => {
    const request = parseWith(bookingRequestSchema, await smallJson(context));
    const tracked = jobs.resting(context.req.param('id'));
    const { revision = tracked.record.revision } = request;
    const cutting = await cuttingOf(tracked, { least: request.minOffcut });
    if (cutting.used.length === 0) throw conflict('no piece is placed, so there is nothing to book');
    const booked = await store.update((ledger) => {
      if (revision !== tracked.record.revision) throw conflict('the layout has changed meanwhile: look at it again');
      return book(ledger, cutting, request);
    });
    return context.json(booked);
  });
  return api;
}
