// The HTTP server: guards first, then the API and the page.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { type Context, Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { getMimeType } from 'hono/utils/mime';
import { InputError, printable } from '../../src/job/errors.js';
import { DataFolder } from './data-folder.js';
import type { Engine } from './engine.js';
import { checkHostAndOrigin, checkToken, isLoopback, limitUpload } from './guards.js';
import { JobList } from './job-list.js';
import type { Office } from './office.js';
import { openApiDocument } from './openapi.js';
import { pageFiles } from './package-files.js';
import { apiRoutes } from './routes.js';
import { StockStore } from './store/stock-store.js';
import { Workers } from './workers.js';

export interface WebSettings {
  host: string;
  port: number;
  webToken?: string;
  allowedHosts: string[];
  maxRunning: number;
  /** MiB. */
  maxUpload: number;
  /** The folder for jobs and stock. */
  data?: string;
}

export interface WebServer {
  url: string;
  /** Stops the jobs that run on local threads too. */
  close(): Promise<void>;
}

const [SELF, NONE] = [["'self'"], ["'none'"]];
/** The page loads nothing from elsewhere and runs no inline script, and no string can become markup in it. */
const CONTENT_POLICY = {
  defaultSrc: SELF,
  // The artwork of the parts comes inside the job.
  imgSrc: [...SELF, 'data:'],
  objectSrc: NONE,
  baseUri: NONE,
  formAction: NONE,
  frameAncestors: NONE,
  requireTrustedTypesFor: ["'script'"],
};

function refuse(error: Error, context: Context): Response {
  if (error instanceof HTTPException) return context.json({ error: error.message }, error.status);
  if (error instanceof InputError) return context.json({ error: error.message }, 400);
  console.error(`islenest: ${context.req.method} ${printable(`${context.req.path}: ${error.message}`)}`);
  return context.json({ error: error.message }, 500);
}

function appOf(office: Office, { host, webToken, allowedHosts, maxUpload }: WebSettings): Hono {
  const app = new Hono();
  const maxBytes = maxUpload * 2 ** 20;
  app.onError(refuse).notFound((context) => context.json({ error: 'there is nothing at this address' }, 404));
  app.get('/healthz', (context) => context.text('ok\n'));
  app.use(secureHeaders({ contentSecurityPolicy: CONTENT_POLICY, strictTransportSecurity: false }));
  app.use(checkHostAndOrigin([host, ...allowedHosts]), (context, next) => {
    context.header('Cache-Control', 'no-store');
    return next();
  });
  app.get('/api/openapi.json', (context) => context.json(openApiDocument()));
  if (webToken) app.use('/api/*', checkToken(webToken));
  app.use('/api/*', limitUpload(maxBytes));
  app.route('/api', apiRoutes(office, maxBytes));
  for (const [name, bytes] of pageFiles) {
    const headers = { 'Content-Type': getMimeType(name) ?? 'text/plain' };
    app.get(name === 'index.html' ? '/' : `/${name}`, (context) => context.body(bytes, 200, headers));
  }
  return app;
}

export async function startWebServer(engine: Engine, settings: WebSettings): Promise<WebServer> {
  const { host, port, webToken, maxRunning } = settings;
  if (!webToken && !isLoopback(host))
    throw new InputError(`other machines can reach ${printable(host)}: set --web-token or ISLENEST_WEB_TOKEN`);
  if (webToken && !/^[!-~]+$/.test(webToken)) throw new InputError('the web token must be ASCII, without spaces');
  const folder = await DataFolder.open(settings.data);
  const [jobs, workers] = [new JobList(engine, folder, maxRunning), new Workers()];
  await jobs.load();
  const jobNames = () => jobs.all().map((tracked) => ({ id: tracked.id, name: tracked.status().name }));
  const office = { jobs, workers, store: new StockStore(folder, jobNames) };
  const server = createServer(getRequestListener(appOf(office, settings).fetch)).listen(port, host);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new Error(`port ${port} is in use: choose another with --port`) : error;
  });
  jobs.resume();
  const bound = server.address() as AddressInfo;
  const name = ['0.0.0.0', '::'].includes(bound.address) ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  return {
    url: `http://${name}:${bound.port}`,
    async close() {
      server.close().closeAllConnections();
      await Promise.all([jobs.close(), workers.close()]);
      await folder.retry();
    },
  };
}
