// The HTTP API for doubts, lists, pins, layouts made elsewhere and the store.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { verify } from '../../dist/index.js';
import { readingSchema, unreadSchema } from '../../dist/web/api.js';
import { apiRoutes } from '../../dist/web/server/routes.js';
import { ROOT } from '../support/cli.js';
import { ask, circle, dxf, formOf, polyline, rectangle, serve, smallJob } from './support.js';

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

const call = (...request) => ask(server.url, ...request);
const read = (files, options = {}) => call('POST', 'read', formOf(files, { options: JSON.stringify(options) }));

const PLATE = polyline(rectangle(200, 100));
const OPEN = polyline(
  [
    [340, 0],
    [500, 0],
    [500, 100],
    [300, 100],
    [300, 40],
  ],
  0,
  0,
);
const BOARDS = {
  units: 'mm',
  spacing: 2,
  sheets: [{ id: 'board', length: 254, width: 127 }],
  parts: [{ id: 'door', quantity: 2, outline: rectangle(100, 50) }],
};
const doorsAt = (...xs) => ({
  density: 1e4 / (254 * 127),
  sheets: [
    { stock: 'board', length: 254, width: 127, placements: xs.map((x) => ({ part: 'door', x, y: 0, rotation: 0 })) },
  ],
});

async function solved(submission) {
  const { body } = await call('POST', 'jobs', submission);
  expect((await call('GET', `jobs/${body.id}?wait=60`)).body, body.error).toMatchObject({ state: 'done' });
  return (await call('GET', `jobs/${body.id}/result`)).body;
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

test('a refusal brings its doubts, and the options of a doubt lead on', async () => {
  const files = { 'two.dxf': dxf(PLATE, OPEN, circle(400, 50, 10)) };
  const refusal = await read(files, { overviews: true });
  const { doubts, overviews } = unreadSchema.strict().parse(refusal.body);
  expect([refusal.status, doubts[0].kind, overviews[0].file]).toEqual([400, 'broken', 'two.dxf']);
  const { options } = doubts[0].changes.find((change) => change.options.skipBroken);
  const reading = readingSchema.strict().parse((await read(files, { files: { 'two.dxf': options } })).body);
  expect(reading.job.parts).toHaveLength(1);
  expect(reading.origins).toEqual([{ id: reading.job.parts[0].id, file: 'two.dxf' }]);
});

test('a role is changed for one file by the id of its group', async () => {
  const drawing = dxf(PLATE, circle(100, 50, 30, 'ENGRAVE'));
  const files = { 'a.dxf': drawing, 'b.dxf': drawing };
  const group = (await read(files)).body.groups.find(({ layer }) => layer === 'ENGRAVE');
  const { job } = (await read(files, { files: { 'b.dxf': { roles: { [group.id]: 'cut' } } } })).body;
  expect([group.role, ...job.parts.map(({ holes }) => holes.length)]).toEqual(['mark', 0, 1]);
});

test('what cannot be read is set aside by name, and never cut to the size in the list', async () => {
  const members = {
    'order.csv': 'Part,Length,Width,Qty,Material,Priority\ngood,200,100,3,S235,2\nbad,50,50,4,S235,\n',
    'good.dxf': dxf(PLATE),
    'bad.dxf': 'no drawing',
  };
  const zip = zipSync(Object.fromEntries(Object.entries(members).map(([name, text]) => [name, strToU8(text)])));
  const files = {
    'o.zip': zip,
    'torn.zip': 'no zip',
    'more.csv': 'file,quantity\ngone.dxf,1\ngood.dxf,0\n',
    'cad/note.pdf': '%PDF',
  };
  const { job, refused, warnings } = (await read(files, { setAside: true })).body;
  expect(job.parts.filter(({ quantity }) => quantity > 0)).toMatchObject([
    { id: 'good', quantity: 3, material: 'S235', priority: 2 },
  ]);
  expect(refused.map(({ file }) => file).sort()).toEqual(['gone.dxf', 'o.zip/bad.dxf', 'torn.zip']);
  expect(warnings).toContain('cad/note.pdf: it is no drawing or list, so it is left out');
});

test('a list with unknown headings names them, and is read once its columns are given', async () => {
  const files = { 'list.csv': 'Alpha,Beta,Gamma\n600,400,3\n' };
  expect((await read(files)).body.headings).toEqual(['Alpha', 'Beta', 'Gamma']);
  const { job } = (await read(files, { columns: { length: '1', width: 'Beta', quantity: '3' } })).body;
  expect(job.parts).toMatchObject([{ quantity: 3, outline: rectangle(600, 400) }]);
  expect((await read(files, { colums: {} })).body.error).toBe('options: unknown key "colums"');
});

test('materials keep to their own stock, and a short stock goes to the higher priority', async () => {
  const part = (id, material, priority) => ({ id, material, priority, outline: rectangle(90, 50) });
  const sheets = ['oak', 'ash'].map((material) => ({ id: material, material, quantity: 1, length: 100, width: 60 }));
  const job = { sheets, parts: [part('late', 'oak', 0), part('rush', 'oak', 1), part('top', 'ash')] };
  const result = await solved({ job, options: { generations: 1 } });
  expect(result.sheets.map(({ stock, placements }) => `${stock} ${placements[0].part}`).sort()).toEqual([
    'ash top',
    'oak rush',
  ]);
});

test('a pinned piece of a partial start stays, and the given warnings are in the result', async () => {
  const pin = { part: 'plate', x: 20, y: 33, rotation: 0, mirrored: false, pinned: true };
  const start = { density: (41 * 29) / 6100, sheets: [{ width: 100, length: 61, placements: [pin] }] };
  const result = await solved({ job: smallJob(), options: { generations: 1, start }, warnings: ['it lacks a.dxf'] });
  expect(result).toMatchObject({ unplaced: [], warnings: ['it lacks a.dxf'] });
  expect(result.sheets[0].placements).toContainEqual(pin);
  expect(verify(smallJob(), result).faults).toEqual([]);
});

test('a layout from elsewhere is kept only if it is valid, and gets its saw cuts', async () => {
  const job = { ...BOARDS, cuts: 'guillotine' };
  expect((await call('POST', 'jobs', { job, result: doorsAt(0, 50) })).body.error).toMatch(/not valid: .* overlap/);
  const { id, state } = (await call('POST', 'jobs', { job, result: doorsAt(0, 102) })).body;
  expect((await call('PUT', `jobs/${id}/result`, doorsAt(0, 101))).body.error).toContain('closer than the spacing');
  expect([state, (await call('PUT', `jobs/${id}/result`, doorsAt(0, 120))).body.revision]).toEqual(['done', 2]);
  const [sheet] = (await call('GET', `jobs/${id}/result`)).body.sheets;
  expect([sheet.placements[1].x, sheet.cuts.length > 0]).toEqual([120, true]);
});

test('a download is renamed, marked as outdated, given in inches or by pattern, as asked', async () => {
  const job = { ...BOARDS, parts: [{ ...BOARDS.parts[0], quantity: 4 }] };
  const result = { ...doorsAt(0, 102), sheets: [0, 1].map(() => doorsAt(0, 102).sheets[0]) };
  const { id } = (await call('POST', 'jobs', { job, result })).body;
  expect((await call('PATCH', `jobs/${id}`, { name: 'Hall' })).body.name).toBe('Hall');
  const get = (query) => call('GET', `jobs/${id}/result?${query}`);
  const marked = await get('format=svg&outdated=true&perPattern=true');
  expect(marked.headers.get('content-disposition')).toContain('"Hall-nest-OUTDATED-p1-x2.svg"');
  expect(String(marked.bytes)).toContain('warning: OUTDATED');
  expect((await get('outdated=true')).body.warnings).toEqual([expect.stringContaining('OUTDATED')]);
  expect(Object.keys(unzipSync((await get('format=svg')).bytes))).toHaveLength(2);
  const inches = String((await get('format=dxf&units=in&perPattern=true')).bytes);
  expect(inches).toMatch(/\$INSUNITS\s+70\s+1\s/);
  expect(inches).toContain('10 × 5'.replace('×', '\\U+00D7'));
  expect((await get('format=offcuts.json&minOffcut=300x300')).body.sheets).toEqual([]);
  expect((await get('format=dxf&perPattern=maybe')).status).toBe(400);
});

test('stock is read from a list, a drawing and offcuts in inches, and kept in the store', async () => {
  const files = {
    'stock.csv': readFileSync(join(ROOT, 'examples/metal/stock.csv')),
    'rest.dxf': dxf(PLATE),
    'old.offcuts.json': JSON.stringify({
      format: 'islenest-stock/1',
      units: 'in',
      sheets: [{ id: 'a', length: 10, width: 5 }],
    }),
  };
  const { sheets } = (await call('POST', 'read-stock', formOf(files))).body;
  expect([sheets[0], ...sheets.slice(-2)]).toMatchObject([
    { material: 'S235 8', cost: 190 },
    { id: 'rest', cost: 0 },
    { length: 254, width: 127, quantity: 1 },
  ]);
  await Promise.all(sheets.map((sheet) => call('PATCH', 'stock', { put: [sheet] })));
  await call('PATCH', 'stock', { remove: ['rest'] });
  expect((await call('GET', 'stock')).body).toHaveLength(sheets.length - 1);
  expect((await call('PATCH', 'stock', { put: [{ id: 'x', width: -1 }] })).status).toBe(400);
});

test('the server answers again and again while a large drawing is read', async () => {
  const holes = Array.from({ length: 1000 }, (_, i) => circle(10 + 10 * (i % 100), 10 + 10 * Math.floor(i / 100), 2));
  const plain = { 'small.json': JSON.stringify(smallJob()) };
  let done = false;
  const reading = read({ 'sieve.dxf': dxf(polyline(rectangle(1020, 120)), ...holes) }).finally(() => {
    done = true;
  });
  let answers = 0;
  for (; !done; answers++) await call('GET', 'jobs');
  expect([(await reading).status, (await read(plain)).status]).toEqual([200, 200]);
  expect(answers).toBeGreaterThan(10);
});
