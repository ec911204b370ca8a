// The server's book-keeping, over an engine that the test drives.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { DataFolder } from '../../dist/web/server/data-folder.js';
import { JobList } from '../../dist/web/server/job-list.js';
import { joined } from '../../dist/web/server/threads/layout.js';
import { scratch } from '../support/cli.js';

async function drivenList(path, { kind = 'threads', places = 2 } = {}) {
  const runs = [];
  const run = (order, listener) => ({
    ended: new Promise((resolve, reject) => runs.push({ ...order, ...listener, resolve, reject })),
    stop: () => {},
    leave: async () => {},
  });
  const list = new JobList({ kind, run }, new DataFolder(path), places);
  await list.load();
  list.resume();
  return { list, runs, nthRun: (index) => vi.waitUntil(() => runs[index], { interval: 1, timeout: 30_000 }) };
}

const order = (changes) => ({ job: Buffer.from('{}'), pieces: 1, options: {}, warnings: [], ...changes });
const layout = (density) => ({ bytes: Buffer.from(`${density}`), density, seconds: 10, interrupted: false });
const shows = (tracked, density) => vi.waitUntil(() => tracked.status().density === density, { timeout: 30_000 });

test('going on starts from the result with a new seed, and its clock follows the earlier one', async () => {
  const { list, nthRun } = await drivenList();
  const tracked = await list.add(order({ options: { seed: 7, algorithm: 'ga' } }));
  (await nthRun(0)).resolve(layout(0.6));
  await tracked.ended;
  await list.keepImproving(tracked.id, { time: 5 });
  const { options, start, continues } = await nthRun(1);
  expect([options, String(start), continues]).toEqual([{ seed: 8, time: 5 }, '0.6', true]);
  expect(tracked.status().endsAt).toBe(15);
});

test('the history of a later run follows the earlier one', () => {
  const result = (density) => ({
    stats: { seed: 1, seconds: 10, generations: 5, layouts: 50, stoppedBy: 'time' },
    history: [{ seconds: 2, generation: 1, island: 'A', density }],
  });
  expect(joined(result(0.6), result(0.7))).toMatchObject({
    stats: { seconds: 20, generations: 10, layouts: 100 },
    history: [{ seconds: 2 }, { seconds: 12, generation: 6 }],
  });
});

test('a run that fails keeps the last layout that was shown', async () => {
  const { list, nthRun } = await drivenList();
  const tracked = await list.add(order());
  const run = await nthRun(0);
  run.onLayout(layout(0.6));
  run.reject(new Error('a worker thread failed'));
  await tracked.ended;
  expect(tracked.status()).toMatchObject({ state: 'failed', error: 'a worker thread failed', density: 0.6 });
  expect(String(await tracked.read('result'))).toBe('0.6');
});

test('a job that asks to is queued, with its clock still, and begins when a place is free', async () => {
  const { list, runs, nthRun } = await drivenList(undefined, { places: 1 });
  await list.add(order());
  await expect(list.add(order())).rejects.toMatchObject({ status: 429 });
  const [dropped, next] = [await list.add(order({ queue: true })), await list.add(order({ queue: true }))];
  expect(next.status()).toMatchObject({ state: 'running', waitingFor: 'another job to end', seconds: 0 });
  await dropped.stop();
  (await nthRun(0)).resolve(layout(0.5));
  expect((await nthRun(1)).id).toContain(next.id);
  expect([dropped.status().state, next.status().waitingFor, runs.length]).toEqual(['stopped', undefined, 2]);
});

test('named jobs are kept, and of the others the newest 100', async () => {
  const { list } = await drivenList();
  const [named, running] = [await list.add(order({ name: 'a', layout: layout(1) })), await list.add(order())];
  for (let count = 0; count < 120; count++) await list.add(order({ layout: layout(1) }));
  expect(list.all()).toHaveLength(102);
  expect(list.all().slice(-2)).toEqual([running, named]);
});

test.for([
  ['threads', { state: 'stopped' }, [false]],
  ['cluster', { state: 'running' }, [true]],
])('the next server on %s has the best layout, and takes up what can go on', async ([kind, status, resumed]) => {
  const path = scratch();
  const first = await drivenList(path, { kind, places: 1 });
  const tracked = await first.list.add(order({ name: 'doors' }));
  await first.list.add(order({ queue: true }));
  (await first.nthRun(0)).onLayout(layout(0.6));
  await shows(tracked, 0.6);

  const { list, runs, nthRun } = await drivenList(path, { kind, places: 1 });
  await nthRun(0);
  expect(list.get(tracked.id).status()).toMatchObject({ ...status, name: 'doors', density: 0.6 });
  expect(String(await list.get(tracked.id).read('result'))).toBe('0.6');
  expect(runs.map((run) => run.resumed)).toEqual(resumed);
});

test("a later release's record is left as it is, and a deleted job leaves no file", async () => {
  const path = scratch();
  const { list } = await drivenList(path);
  const [kept, deleted] = [await list.add(order({ layout: layout(1) })), await list.add(order({ layout: layout(1) }))];
  await list.remove(deleted.id);
  expect(readdirSync(path).filter((name) => !name.startsWith(kept.id))).toEqual([]);
  const file = join(path, `${kept.id}.record.json`);
  const later = readFileSync(file, 'utf8').replace('record/1', 'record/2');
  writeFileSync(file, later);
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  expect((await drivenList(path)).list.all()).toEqual([]);
  expect([said.mock.calls[0][0], readFileSync(file, 'utf8')]).toEqual([expect.stringContaining('format'), later]);
  said.mockRestore();
});

test('what the disk refuses is served from memory, said to be unsaved, and written when the disk is back', async () => {
  const path = scratch();
  const { list } = await drivenList(path);
  rmSync(path, { recursive: true });
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  const tracked = await list.add(order({ layout: layout(0.6) }));
  said.mockRestore();
  expect([tracked.status().unsaved, String(await tracked.read('result'))]).toEqual([expect.any(String), '0.6']);
  mkdirSync(path);
  await tracked.store({});
  expect([tracked.status().unsaved, readdirSync(path).length]).toEqual([undefined, 3]);
});
