// The routes of the earlier releases, as a script written for them uses them. Those builds wrote released-openapi.json.gz.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { verify } from '../../dist/index.js';
import { statusSchema } from '../../dist/web/api.js';
import { ROOT, scratch } from '../support/cli.js';
import { lacking, routesOf } from '../support/promises.js';
import { ask, formOf, PATIENCE, rectangle, serve, smallJob } from './support.js';

const QUICK = { generations: 1, population: 4 };
let server;
beforeAll(async () => {
  server = await serve(['--max-running', '1', '--max-upload', '1']);
});
afterAll(() => server.stop());

const call = (...request) => ask(server.url, ...request);
const upload = (files, fields) => call('POST', 'read', formOf(files, fields));

async function finished(job) {
  const { body } = await call('POST', 'jobs', { job, options: QUICK });
  return (await call('GET', `jobs/${body.id}?wait=60`)).body;
}

const DOCUMENTS = JSON.parse(gunzipSync(readFileSync(join(ROOT, 'test/web/released-openapi.json.gz'))));

test.each(Object.entries(DOCUMENTS))(
  'every route, status code, field and format of %s is kept',
  async (_, released) => {
    const today = (await call('GET', 'openapi.json')).body;
    expect(routesOf(released)).toContain('get /api/jobs/{id} 200.state=running');
    expect(lacking(routesOf(released), routesOf(today))).toEqual([]);
    expect(today.components.schemas.Submission.required).toEqual(['job']);
    expect(today.components.schemas.Status.properties.state.enum).toEqual(['running', 'done', 'stopped', 'failed']);
    const formats = ['chart.svg', 'preview.svg', 'svg', 'dxf', 'hpgl', 'plt', 'pdf', 'json'];
    expect((await call('GET', 'server')).body.formats).toEqual(expect.arrayContaining(formats));
  },
);

test('unless more is asked for, each sheet has its own file, and one bad file refuses the upload', async () => {
  const parts = [{ id: 'door', quantity: 3, outline: rectangle(60, 50) }];
  const { id } = await finished({ units: 'mm', sheets: [{ id: 'board', length: 70, width: 60 }], parts });
  const { headers, bytes } = await call('GET', `jobs/${id}/result?format=dxf`);
  expect(headers.get('content-disposition')).toContain('filename="nest-dxf.zip"');
  expect(Object.keys(unzipSync(bytes))).toEqual(['nest-1.dxf', 'nest-2.dxf', 'nest-3.dxf']);
  expect((await upload({ 'small.json': JSON.stringify(smallJob()), 'bad.dxf': 'no drawing' })).status).toBe(400);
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
    // This strip leaves no offcut.
    if (format === 'offcuts.json') expect(JSON.parse(Buffer.from(bytes)).format).toBe('islenest-stock/1');
    else expect(bytes.length).toBeGreaterThan(100);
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
  const files = { 'order.csv': 'file,quantity\nfin.svg,4\n', 'fin.svg': svg };
  expect((await upload(files)).body.warnings).toContainEqual(expect.stringMatching(/^fin\.svg: it states no units/));
  const { job, warnings } = (await upload(files, { units: 'cm' })).body;
  expect([job.parts[0].quantity, Math.max(...job.parts[0].outline.map(([x]) => x)), warnings]).toEqual([4, 30, []]);
});
