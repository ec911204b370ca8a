// What release 0.1.0 wrote and promised. released/ has its messages, its metrics, and its stream after a crash in mid-work,
// as each of the two commits of that name left it: as a list of messages, and as the folder that nats-server 2.11.17 wrote.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { verify } from '../../dist/index.js';
import { VERSION } from '../../dist/src/basics/version.js';
import { ROOT, run } from '../support/cli.js';
import { createStream, finalUpdate, testRig } from '../support/cluster.js';
import { MIXED_JOB } from '../support/jobs.js';
import { currentNats } from '../support/tools.js';

const COMMITS = ['caa11fd', 'e7256e8'];
const released = (name) => join(ROOT, 'test/services/released', name);

async function startServices(rig) {
  const island = await rig.island([await rig.evaluator()]);
  const coordinator = await rig.coordinator(['--keep', '1000000000']);
  await rig.ready();
  return { island, client: rig.client(coordinator) };
}

/** Today's services on a released store. Gives them with what else the file holds. */
async function upgraded(file) {
  const { messages, ...expected } = JSON.parse(gunzipSync(readFileSync(released(file))));
  const rig = await testRig();
  await rig.startNats();
  const stream = await createStream(rig);
  for (const [subject, data] of messages) await stream.publish(subject, Buffer.from(data, 'base64'));
  return { ...(await startServices(rig)), ...expected };
}

test('jobs that the first release left running are finished', async () => {
  const { island, client, done } = await upgraded('store.json.gz');
  expect((await client.get('done', { result: true })).result).toEqual(done);
  const generations = { breeding: 16, refining: 9, sheets: 9, queued: 1, timed: undefined };
  for (const [id, last] of Object.entries(generations)) {
    const { job, status: before } = await client.get(id, { job: true });
    // Its 600 seconds are long over, unless this machine's clock is behind that of the one that wrote it.
    if (id === 'timed' && Date.now() - before.startedAt < 600_000) await client.cancel(id);
    const { status, result } = await finalUpdate(client, id);
    expect(status.error, id).toBeUndefined();
    expect(verify(job, result), id).toMatchObject({ valid: true });
    expect(result.unplaced).toEqual([]);
    if (last) expect(result.stats, id).toMatchObject({ generations: last, stoppedBy: 'generations' });
    if (id !== 'queued') expect(result.history[0].generation, id).toBe(0);
  }
  for (const id of ['breeding', 'refining', 'sheets']) {
    expect(island.child.lines).toContainEqual(expect.stringMatching(`"job":"${id}".*"generation":[1-9].*hosting`));
  }
});

test('jobs that e7256e8 left running, small and split, go on from their layouts and keep their pins', async () => {
  const { island, client, pins, densities } = await upgraded('store-e7256e8.json.gz');
  const jobs = await client.list();
  expect(jobs.map(({ id }) => id).sort()).toEqual([
    'paper',
    'small',
    'small-pins',
    'split-pins',
    'split-sheets',
    'split-strip',
  ]);
  for (const { id } of jobs) {
    const { job } = await client.get(id, { job: true });
    const { status, result } = await finalUpdate(client, id);
    expect(status.error, id).toBeUndefined();
    expect([verify(job, result).faults, result.unplaced, result.warnings], id).toEqual([[], [], undefined]);
    expect(result.stats, id).toMatchObject({
      generations: { paper: 60, 'small-pins': 20 }[id] ?? 5,
      stoppedBy: 'generations',
    });
    expect(result.density, id).toBeGreaterThanOrEqual(densities[id]);
    for (const pin of pins[id] ?? []) expect(result.sheets[0].placements, id).toContainEqual(pin);
    // One island was killed before it had saved any work, so it repeats what the coordinator has heard.
    const from = id === 'small-pins' ? '0' : '[1-9]';
    expect(island.child.lines).toContainEqual(expect.stringMatching(`"job":"${id}".*"generation":${from}.*hosting`));
  }
}, 240_000);

/** Each as its name, its type and its labels. */
async function metricsOf(rig) {
  const texts = await Promise.all(rig.services.map(async (member) => (await member.fetch('/metrics')).text()));
  const text = texts.join('');
  return [...text.matchAll(/^# TYPE (\w+) (\w+)/gm)].map(([, name, type]) => {
    const labels = text.match(new RegExp(`^${name}(?:_count)?\\{.*`, 'm'))?.[0].match(/\w+(?==")/g) ?? [];
    return [name, type, ...labels];
  });
}

test.for(COMMITS)(
  'the folder that %s left on nats-server 2.11 opens: its jobs end, a new one runs, and its metrics are served',
  { timeout: 240_000 },
  async (commit, context) => {
    context.skip(!currentNats(), 'needs a current nats-server');
    const rig = await testRig();
    mkdirSync(join(rig.folder, 'n0'));
    execFileSync('tar', ['-xzf', released(`jetstream-${commit}.tgz`), '-C', join(rig.folder, 'n0')]);
    await rig.startNats();
    const { island, client } = await startServices(rig);
    const ids = ['done', 'large', 'small'];
    expect((await client.list()).map(({ id }) => id).sort()).toEqual(ids);
    for (const id of ids) {
      const { job } = await client.get(id, { job: true });
      const { status, result } = await finalUpdate(client, id);
      expect([status.state, verify(job, result).faults, result.unplaced, result.warnings], id).toEqual([
        'done',
        [],
        [],
        undefined,
      ]);
      // e7256e8 had split the large one.
      const generations = { done: 1, small: 9, large: { caa11fd: 6, e7256e8: 8 }[commit] }[id];
      expect(result.stats, id).toMatchObject({ generations, stoppedBy: 'generations' });
      expect(result.stats.version, id).toBe(id === 'done' ? undefined : VERSION);
    }
    expect(island.child.lines).toContainEqual(expect.stringMatching('"job":"large".*"generation":[1-9].*hosting'));

    // Some series exist only while a job runs.
    await client.submit(MIXED_JOB, { algorithm: 'pcga', generations: 1e9, population: 4 });
    const promised = readFileSync(released('metrics.txt'), 'utf8').trim().split('\n');
    const unserved = async () => {
      const served = await metricsOf(rig);
      return promised.filter((line) => !served.some((words) => line.split(' ').every((word) => words.includes(word))));
    };
    await expect.poll(unserved, { timeout: 60_000, interval: 500 }).toEqual([]);
  },
);

test.each(COMMITS)('no message, field or call of %s is gone or changed', async (commit) => {
  const args = ['breaking', 'proto', '--against', released(`proto-${commit}.binpb`)];
  expect(await run(join(ROOT, 'node_modules/.bin/buf'), args, { cwd: ROOT })).toMatchObject({ status: 0, stdout: '' });
});
