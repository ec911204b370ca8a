// The HTTP API, as a script would use it.
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { verify } from '../../dist/index.js';
import { statusSchema } from '../../dist/web/api.js';
import { apiRoutes } from '../../dist/web/server/routes.js';
import { scratch } from '../support/cli.js';
import { PATIENCE, serve, smallJob } from './support.js';

const QUICK = { generations: 1, population: 4 };
let server;
beforeAll(async () => {
  server = await serve(['--max-running', '1', '--max-upload', '1']);
});
afterAll(() => server.stop());

async function call(method, path, data) {
  const body = data instanceof FormData || typeof data === 'string' ? data : JSON.stringify(data);
  const response = await fetch(`${server.url}/api/${path}`, { method, body });
  const bytes = Buffer.from(await response.arrayBuffer());
  const isJson = response.headers.get('content-type')?.startsWith('application/json');
  return { status: response.status, headers: response.headers, bytes, body: isJson && JSON.parse(bytes) };
}

function upload(files, fields = {}) {
  const form = new FormData();
  for (const [name, text] of Object.entries(files)) form.append('file', new Blob([text]), name);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return call('POST', 'read', form);
}

async function finished(job) {
  const { body } = await call('POST', 'jobs', { job, options: QUICK });
  return (await call('GET', `jobs/${body.id}?wait=60`)).body;
}

test('the OpenAPI document is valid, and lists exactly the routes there are', async () => {
  const { body } = await call('GET', 'openapi.json');
  const validator = new Validator();
  expect(await validator.validate(structuredClone(body))).toEqual({ valid: true });
  validator.resolveRefs();
  const documented = Object.entries(body.paths).flatMap(([path, item]) =>
    Object.keys(item).flatMap((key) => (key === 'parameters' ? [] : `${key.toUpperCase()} ${path}`)),
  );
  const { routes } = apiRoutes({ jobs: { engine: {} } }, 0);
  const served = routes.map(({ method, path }) => `${method} /api${path.replace(/:(\w+)/, '{$1}')}`);
  expect(documented.sort()).toEqual(served.sort());
});

test('a script reads a file, runs it, and gets a valid result in every format', async () => {
  const { job } = (await upload({ 'small.json': JSON.stringify(smallJob({ name: 'Tür/../"1"' })) })).body;
  const status = await finished(job);
  expect(statusSchema.strict().parse(status)).toMatchObject({ state: 'done', pieces: 7 });
  expect((await call('GET', 'jobs')).body[0]).toEqual(status);
  expect((await call('GET', `jobs/${status.id}/input`)).body).toEqual(job);
  const result = (await call('GET', `jobs/${status.id}/result`)).body;
  expect(verify(job, result).valid).toBe(true);
  expect(result.density).toBe(status.density);
  for (const format of (await call('GET', 'server')).body.formats) {
    const { headers, bytes } = await call('GET', `jobs/${status.id}/result?format=${format}`);
    expect(headers.get('content-disposition')).toContain(`filename*=UTF-8''T%C3%BCr-1-nest.${format}`);
    expect(bytes.length).toBeGreaterThan(100);
  }
  expect((await call('GET', `jobs/${status.id}/result?format=exe`)).body.error).toContain('unknown format "exe"');
  expect((await call('DELETE', `jobs/${status.id}`)).status).toBe(204);
  expect((await call('GET', `jobs/${status.id}`)).status).toBe(404);
});

test('every example can be read', async () => {
  const { examples } = (await call('GET', 'server')).body;
  expect(examples).toContain('shirt-marker.json');
  for (const name of examples) {
    const { body } = await upload({ [name]: (await call('GET', `examples/${name}`)).bytes });
    expect(body.job?.parts.length, `${name}: ${body.error}`).toBeGreaterThan(0);
  }
  expect((await call('GET', 'examples/..%2Fpackage.json')).status).toBe(404);
});

test('a running job holds its place, keeps its best when stopped, and goes on from there', async () => {
  const earlier = await finished(smallJob());
  const { id } = (await call('POST', 'jobs', { job: smallJob(), options: { time: 600 } })).body;
  expect((await call('POST', 'jobs', { job: smallJob() })).status).toBe(429);
  expect((await call('POST', `jobs/${earlier.id}/continue`)).status).toBe(429);
  expect((await call('POST', `jobs/${id}/continue`)).status).toBe(409);
  await expect.poll(async () => (await call('GET', `jobs/${id}`)).body.revision, PATIENCE).toBeGreaterThan(0);
  const early = (await call('GET', `jobs/${id}/result`)).body;
  const stopped = (await call('POST', `jobs/${id}/stop`)).body;
  expect(stopped.state).toBe('stopped');
  expect(stopped.density).toBeGreaterThanOrEqual(early.density - 1e-9);

  expect((await call('POST', `jobs/${id}/continue`, { generations: 1 })).body.state).toBe('running');
  const after = (await call('GET', `jobs/${id}?wait=60`)).body;
  expect(after.state).toBe('done');
  expect(after.density).toBeGreaterThanOrEqual(stopped.density - 1e-6);
  expect(after.seconds).toBeGreaterThan(stopped.seconds);
  expect(verify(smallJob(), (await call('GET', `jobs/${id}/result`)).body).valid).toBe(true);
});

test.for([
  ['{', 'the request: not valid JSON'],
  [{}, 'job is missing'],
  [{ job: smallJob({ strip: undefined }) }, 'no stock'],
  [{ job: smallJob({ spacing: -1 }) }, 'spacing must be at least 0'],
  [{ job: smallJob(), options: { time: 0 } }, 'time must be more than 0'],
  [{ job: smallJob(), options: { threads: 200 } }, 'unknown key "threads"'],
  [{ job: smallJob(), options: { layouts: 5 } }, 'needs the algorithm'],
])('a bad submission is refused with its cause: %$', async ([data, cause]) => {
  expect(await call('POST', 'jobs', data)).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining(cause) },
  });
});

test('a bad upload is refused with its cause', async () => {
  expect((await upload({ 'a.json': '{' })).body.error).toMatch(/^a\.json: not valid JSON/);
  expect((await upload({})).body.error).toBe('no files of parts were given');
  expect((await upload({ 'a.json': '{}' }, { units: 'ell' })).body.error).toContain('units must be');
  expect((await call('POST', 'read', 'text')).body.error).toContain('multipart/form-data');
});

test('an upload over the limit is refused, whether or not it states its length', async () => {
  const large = ' '.repeat(2 ** 20 + 1);
  expect(await upload({ 'a.json': large })).toMatchObject({ status: 413 });
  const streamed = { method: 'POST', body: new Blob([large]).stream(), duplex: 'half' };
  expect((await fetch(`${server.url}/api/jobs`, streamed)).status).toBe(413);
});

test('a path that an upload names is never read', async () => {
  const path = join(scratch({ 'private.json': smallJob() }), 'private.json');
  for (const refused of [
    await upload({ [path]: '' }),
    await upload({}, { file: path }),
    await upload({ 'list.csv': `file,quantity\n${path},2\n` }),
  ]) {
    expect(refused.status).toBe(400);
    expect(refused.body.error).not.toContain('wedge');
  }
});

test('an order list is read with the drawings it names, in the units given', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0H3V2Z"/></svg>';
  const files = { 'order.csv': 'file,quantity\ncad/fin.svg,4\n', 'fin.svg': svg };
  expect((await upload(files)).body.warnings).toEqual([expect.stringMatching(/^fin\.svg: it states no units/)]);
  const { job, warnings } = (await upload(files, { units: 'cm' })).body;
  expect([job.parts[0].quantity, Math.max(...job.parts[0].outline.map(([x]) => x)), warnings]).toEqual([4, 30, []]);
});
