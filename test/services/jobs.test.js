// Jobs on a healthy cluster, through the library and the command line.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { credentials, status } from '@grpc/grpc-js';
import { connect } from 'nats';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { InputError, solve, verify } from '../../dist/index.js';
import { topics } from '../../dist/services/nats/topics.js';
import { v1 } from '../../dist/services/wire/proto.js';
import { parseJob } from '../../dist/src/job/parse-job.js';
import { withPartMeasures } from '../../dist/src/job/part-measures.js';
import { islenest, scratch } from '../support/cli.js';
import {
  finalUpdate,
  findNats,
  fixedPart,
  freePort,
  needsNats,
  newRig,
  showLogsOnFailure,
  storeOn,
  testRig,
  until,
} from '../support/cluster.js';
import { circle, MIXED_JOB, rectangle } from '../support/jobs.js';

const SHORT = { algorithm: 'pcga', generations: 3, population: 4 };
const ENDLESS = { algorithm: 'pcga', generations: 1e9, population: 4 };
const SHORT_FLAGS = ['--algorithm', 'pcga', '--generations', '3', '--population', '4'];

let rig, evaluator, island, coordinator, client;

beforeAll(async () => {
  if (!(await findNats())) return;
  rig = await newRig();
  rig.env.ISLENEST_LEASE = '30';
  await rig.startNats();
  evaluator = await rig.evaluator();
  island = await rig.island([evaluator]);
  coordinator = await rig.coordinator(['--max-jobs', '2']);
  client = rig.client(coordinator);
  await rig.ready();
});
beforeEach(async (context) => {
  await needsNats(context);
  showLogsOnFailure(rig);
});
afterAll(() => rig?.close());

const remote = (args, cwd) => islenest([...args, '--server', coordinator.address], { cwd });
const hasLayout = (id) => until('a layout', async () => (await client.get(id, { result: true })).result);
const end = (...ids) => Promise.all(ids.map((id) => client.cancel(id).then(() => finalUpdate(client, id))));

test.each([
  ['three pairs of islands', { ...SHORT, islands: 3 }],
  ['one population', { ...SHORT, algorithm: 'ga', generations: 600, population: 2 }],
  ['a stop on stalling', { algorithm: 'pcga', stall: 4, population: 4 }],
  ['breeding, then refinement', { generations: 1, population: 4, lanes: 1 }],
])('with %s, the result is that of the local run', async (_, options) => {
  const local = await solve(MIXED_JOB, { ...options, threads: 1 });
  expect(fixedPart(await client.solve(MIXED_JOB, options))).toEqual(fixedPart(local));
});

test('a job over 4 MiB, whose checkpoints are over 1 MiB, is solved and comes back whole', async () => {
  const spares = Array.from({ length: 1500 }, (_, i) => ({ id: `spare ${i}`, quantity: 0, outline: circle(5, 80) }));
  const job = { strip: { width: 100 }, parts: [{ id: 'tile', quantity: 1000, outline: rectangle(9, 7) }, ...spares] };
  expect(JSON.stringify(job).length).toBeGreaterThan(4 * 2 ** 20);
  const options = { algorithm: 'pcga', generations: 1, population: 100 };
  const result = await client.solve(job, { ...options, id: 'large' });
  expect(verify(job, result).valid).toBe(true);
  expect(result.sheets[0].placements).toHaveLength(1000);
  expect(JSON.stringify((await client.get('large', { job: true })).job)).toBe(JSON.stringify(parseJob(job)));
});

test("a part's drawing comes back with its job", async () => {
  const outline = rectangle(9, 7);
  const cut = { layer: 'CUT', colour: '#ff0000', curves: [{ kind: 'lines', points: [...outline, outline[0]] }] };
  const drawing = { cuts: [[cut]], texts: [{ text: 'Größe M', at: [1, 1], along: [1, 0], up: [0, 1] }] };
  await client.solve({ strip: { width: 20 }, parts: [{ id: 'tag', outline, drawing }] }, { ...SHORT, id: 'drawn' });
  expect((await client.get('drawn', { job: true })).job.parts[0].drawing).toMatchObject(drawing);
});

test('a repeated submission is the same job, and another job cannot take its id', async () => {
  const options = { ...SHORT, id: 'once' };
  const before = await coordinator.metric('jobs_submitted_total');
  const [first, second] = await Promise.all([client.submit(MIXED_JOB, options), client.submit(MIXED_JOB, options)]);
  expect(second.submittedAt).toEqual(first.submittedAt);
  await finalUpdate(client, 'once');
  expect(await client.submit(MIXED_JOB, options)).toMatchObject({ state: 'done', submittedAt: first.submittedAt });
  expect(await coordinator.metric('jobs_submitted_total')).toBe(before + 1);
  await expect(client.submit(MIXED_JOB, { ...options, seed: 2 })).rejects.toThrow('another job has the id once');
});

test('a small job ends beside an endless one, and a third waits its turn or is cancelled in the queue', async () => {
  const first = await client.submit(MIXED_JOB, { ...ENDLESS, population: 300, islands: 4 });
  await hasLayout(first.id);
  expect((await client.solve(MIXED_JOB, SHORT)).stats.stoppedBy).toBe('generations');
  const second = await client.submit(MIXED_JOB, ENDLESS);
  const third = await client.submit(MIXED_JOB, SHORT);
  const fourth = await client.submit(MIXED_JOB, SHORT);
  await hasLayout(second.id);
  const [dropped] = await end(fourth.id);
  expect(dropped.status.state).toBe('cancelled');
  expect((await client.get(third.id)).status.state).toBe('queued');
  expect(await coordinator.metric('jobs', 'running')).toBe(2);
  await end(first.id, second.id);
  expect((await finalUpdate(client, third.id)).status.state).toBe('done');
});

test('a watcher gets verified layouts on the way, and cancelling keeps the best', async () => {
  const { id } = await client.submit(MIXED_JOB, ENDLESS);
  const results = [];
  for await (const { result } of client.watch(id, { best: true })) {
    if (result && results.push(result) === 1) await client.cancel(id);
  }
  expect(results[0].stats.stoppedBy).toBe('running');
  expect(results.at(-1).stats.stoppedBy).toBe('interrupted');
  expect(results.at(-1).density).toBeGreaterThanOrEqual(results[0].density);
  for (const result of results) expect(verify(MIXED_JOB, result).valid).toBe(true);
});

test('a timed job stops by the clock', async () => {
  const result = await client.solve(MIXED_JOB, { time: 1 });
  expect(result.stats.stoppedBy).toBe('time');
  expect(verify(MIXED_JOB, result).valid).toBe(true);
});

test('a job that crashes its worker fails alone, with the reason', async () => {
  const [poison, sound] = await Promise.allSettled([
    client.solve({ ...MIXED_JOB, name: 'poison' }, SHORT),
    client.solve(MIXED_JOB, SHORT),
  ]);
  expect(poison.reason.message).toMatch(/island [AB]: a batch failed 3 times: a worker thread failed: poisoned/);
  expect(sound.value.stats.stoppedBy).toBe('generations');
});

test('cancelling a job frees the thread that is stuck in it', async () => {
  await until('an idle thread', async () => (await evaluator.metric('evaluator_busy_threads')) === 0);
  const { id } = await client.submit({ ...MIXED_JOB, name: 'endless' }, SHORT);
  await until('a busy thread', () => evaluator.metric('evaluator_busy_threads'));
  await end(id);
  expect((await client.solve(MIXED_JOB, SHORT)).stats.stoppedBy).toBe('generations');
});

test('the coordinator checks what a client of its own making sends', async () => {
  const stub = new v1.CoordinatorService(coordinator.address, credentials.createInsecure());
  const submit = (request) => new Promise((resolve) => stub.SubmitJob({ id: 'bad', ...request }, resolve));
  const json = (value) => Buffer.from(JSON.stringify(value));
  const tooMany = { ...MIXED_JOB, parts: MIXED_JOB.parts.map((part) => ({ ...part, quantity: 9000 })) };
  for (const [request, words] of [
    [{ jobJson: Buffer.from('{') }, 'not JSON'],
    [{ jobJson: json(tooMany) }, 'too many pieces'],
    [{ jobJson: json({ parts: MIXED_JOB.parts }) }, 'no stock'],
    [{ jobJson: json(MIXED_JOB), options: { population: 1 } }, 'population'],
    [{ jobJson: json(MIXED_JOB), id: 'a.>' }, 'not a job id'],
  ]) {
    expect(await submit(request)).toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: expect.stringContaining(words),
    });
  }
  stub.close();
  await expect(client.get('bad')).rejects.toThrow(InputError);
});

test('solve --server writes its outputs and exits as the local command does', async () => {
  const job = { ...MIXED_JOB, parts: [...MIXED_JOB.parts, { id: 'huge', outline: rectangle(99, 99) }] };
  const cwd = scratch({ 'job.json': job });
  const { status, stderr } = await remote(['solve', 'job.json', ...SHORT_FLAGS, '-o', 'r.json', '-o', 'r.svg'], cwd);
  expect([status, stderr]).toEqual([3, expect.stringContaining('not placed: 1 × "huge"')]);
  const local = await solve(job, { ...SHORT, threads: 1 });
  expect(fixedPart(JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')))).toEqual(
    fixedPart(withPartMeasures(parseJob(job), local)),
  );
  expect(readFileSync(join(cwd, 'r.svg'), 'utf8')).toContain('<svg');
});

test('Ctrl-C cancels the job and delivers its best layout', async () => {
  const cwd = scratch({ 'job.json': MIXED_JOB });
  const running = remote(['solve', 'job.json', '--algorithm', 'pcga', '--time', '999', '--id', 'keyed'], cwd);
  await until('the job', async () => (await client.list()).some(({ id }) => id === 'keyed'));
  await hasLayout('keyed');
  running.child.kill('SIGINT');
  const { status, stdout } = await running;
  expect([status, JSON.parse(stdout).stats.stoppedBy]).toEqual([0, 'interrupted']);
});

test('a detached job is listed, shown, cancelled and fetched', async () => {
  const cwd = scratch({ 'job.json': { ...MIXED_JOB, name: 'red\x1b[31m' } });
  const id = (await remote(['solve', 'job.json', '--algorithm', 'ga', '--time', '999', '--detach'], cwd)).stdout.trim();
  await hasLayout(id);
  expect((await remote(['jobs', 'cancel', id])).stderr).toContain('is cancelled');
  const [list, show, watch, unknown] = await Promise.all(
    [['list'], ['show', id, '--json'], ['watch', id], ['show', 'nobody']].map((args) => remote(['jobs', ...args])),
  );
  expect(list.stdout.split('\n')[1]).toMatch(new RegExp(`^${id} +cancelled .* red\\\\u001b`));
  expect(JSON.parse(show.stdout)).toMatchObject({ id, state: 'cancelled', pieces: 14 });
  expect(verify(MIXED_JOB, JSON.parse(watch.stdout)).valid).toBe(true);
  expect([unknown.status, unknown.stderr]).toEqual([2, expect.stringContaining('there is no job nobody')]);
});

test('the services export exactly the documented metrics, and count the work', async () => {
  await client.solve(MIXED_JOB, { generations: 1, population: 2, lanes: 1, id: 'counted' });
  const texts = await Promise.all(rig.services.map(async (member) => (await member.fetch('/metrics')).text()));
  const namesIn = (text, pattern) => new Set(text.match(pattern).filter((name) => !/_(process|nodejs)_/.test(name)));
  const documented = namesIn(readFileSync('docs/metrics.md', 'utf8'), /islenest_\w+/g);
  expect(namesIn(texts.join(''), /(?<=# TYPE )\w+/g)).toEqual(documented);
  for (const kind of ['place', 'refine']) expect(await evaluator.metric('layouts_total', kind)).toBeGreaterThan(0);
  expect(await coordinator.metric('migrations_total', 'secondary')).toBeGreaterThan(0);
  expect(await coordinator.metric('job_best_density_ratio', 'job_id="counted",role="main"')).toBeGreaterThan(0);
  expect(await island.metric('generations_total', 'main')).toBeGreaterThan(0);
  expect(new Set(texts.join('').match(/job_id="[^"]+"/g)).size).toBeLessThanOrEqual(16);
});

test('an evaluator that appears behind a name gets work, and ended jobs expire without a trace', async () => {
  const own = await testRig();
  const resolveTo = (...hosts) =>
    writeFileSync(join(own.folder, 'addresses.json'), JSON.stringify(hosts.map((address) => ({ address }))));
  resolveTo();
  await own.startNats();
  const port = await freePort();
  const late = await own.start('evaluator', ['--threads', '1'], `127.0.0.1:${port}`);
  await own.island([{ address: `evaluators.test:${port}` }]);
  const ownClient = own.client(await own.coordinator(['--keep', '2']));
  await own.ready();
  const solving = ownClient.solve(MIXED_JOB, SHORT);
  resolveTo('127.0.0.1');
  expect((await solving).stats.stoppedBy).toBe('generations');
  expect(await late.metric('layouts_total')).toBeGreaterThan(0);
  await until('an empty stream', async () => (await own.stream()).state.messages === 0);
  expect(await ownClient.list()).toEqual([]);
});

test('a job whose expiry was cut short is said to be gone, and not to be done without a result', async () => {
  const { id } = await client.submit(MIXED_JOB, SHORT);
  await finalUpdate(client, id);
  const store = await storeOn(rig.natsUrls);
  for (const { key } of [topics.spec(id), topics.result(id)]) await store.remove(key);
  const gone = new InputError(`there is no job ${id}: it may have expired`);
  await expect(client.get(id, { result: true })).rejects.toThrow(gone);
  await expect(client.get(id, { job: true })).rejects.toThrow(gone);
  await expect(finalUpdate(client, id)).rejects.toThrow(gone);
});

test('an expired job stays gone when NATS crashes and recovers its earlier records', async () => {
  const own = await testRig();
  await own.startNats();
  await own.island([await own.evaluator()]);
  const ownCoordinator = await own.coordinator(['--keep', '1']);
  await own.ready();
  // The server drops an empty stream's files, and then has nothing to recover.
  const connection = await connect({ servers: own.natsUrls });
  await connection.jetstream().publish('islenest.store.bystander');
  await connection.close();
  await own.client(ownCoordinator).solve(MIXED_JOB, SHORT);
  const emptied = () => until('no trace of the job', async () => (await own.stream()).state.messages === 1);
  await emptied();
  await own.nats[0].restart();
  await own.nats[0].ready();
  await emptied();
  expect(ownCoordinator.child.lines.filter((line) => line.includes('"job ended"'))).toHaveLength(1);
});
