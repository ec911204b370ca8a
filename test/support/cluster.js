// Real clusters for tests: finds nats-server, starts processes, and compares results with the local run's.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { connect } from 'nats';
import { onTestFinished, TestRunner } from 'vitest';
import { Rig, until } from '../../dist/bench/rig.js';
import { Store } from '../../dist/services/nats/store.js';
import { ROOT } from './cli.js';
import { currentNats, oldNats } from './tools.js';

export { freePort, until } from '../../dist/bench/rig.js';

/** The image's static binary, since the tests kill and freeze the server as a process. */
async function natsFromImage() {
  const folder = join(ROOT, '.tools/nats-image');
  const program = join(folder, 'nats-server');
  if (existsSync(program)) return program;
  if (process.platform !== 'linux') return undefined;
  const { GenericContainer } = await import('testcontainers');
  const container = await new GenericContainer('nats:2-alpine').start();
  try {
    const input = await buffer(await container.copyArchiveFromContainer('/usr/local/bin/nats-server'));
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x', '-C', folder], { input });
    return program;
  } finally {
    await container.stop();
  }
}

let found;

/** An installed server, else Docker's through testcontainers, else nothing. */
export async function findNats() {
  found ??= currentNats() ?? oldNats() ?? natsFromImage().catch(() => undefined);
  return found;
}

/** The server, or else the running test is skipped. */
export async function needsNats(context = TestRunner.getCurrentTest().context) {
  context.skip(!(await findNats()), 'needs nats-server: install it, or let "npm run test:slow" build it with Go');
  return findNats();
}

/** Its leases are short, and it loads test/support/meddle.cjs into every service. Close it when done. */
export async function newRig(natsProgram) {
  const rig = new Rig(natsProgram ?? (await findNats()), { ISLENEST_LEASE: '2' });
  rig.env.NODE_OPTIONS = `--require ${JSON.stringify(join(ROOT, 'test/support/meddle.cjs'))}`;
  rig.env.MEDDLE_FOLDER = rig.folder;
  return rig;
}

/** A rig that ends with the running test. */
export async function testRig(natsProgram) {
  const rig = await newRig(natsProgram ?? (await needsNats()));
  onTestFinished(() => rig.close());
  showLogsOnFailure(rig);
  return rig;
}

export function showLogsOnFailure(rig) {
  onTestFinished(({ task }) => {
    if (task.result?.state !== 'fail') return;
    for (const { child } of [...rig.services, ...rig.nats]) console.error(child.lines.slice(-15).join('\n'));
  });
}

/** While it is on, every batch takes a while, so that a tiny job is still running when a fault strikes. */
export function throttle(rig, on) {
  if (on) writeFileSync(join(rig.folder, 'slow'), '');
  else rmSync(join(rig.folder, 'slow'), { force: true });
}

/** As the first release made it. Resolves to a JetStream client. */
export async function createStream(rig, replicas = 1) {
  const connection = await until('NATS', () => connect({ servers: rig.natsUrls }).catch(() => undefined));
  onTestFinished(() => connection.close());
  const { streams } = await connection.jetstreamManager({ checkAPI: false, timeout: 1_000 });
  const config = { name: 'ISLENEST', subjects: ['islenest.store.>'], max_msgs_per_subject: 1, discard: 'new' };
  await until('the stream', () => streams.add({ ...config, num_replicas: replicas }).catch(() => undefined));
  return connection.jetstream();
}

/** The store of a stream that exists, without a service round it. `complaints` has what it would log. */
export async function storeOn(servers) {
  const connection = await connect({ servers });
  onTestFinished(() => connection.close());
  const complaints = [];
  const complain = (_, error) => complaints.push(error.message);
  const bus = { ready: true, payloadBytes: 2 ** 19, manager: await connection.jetstreamManager(), tell() {}, complain };
  return Object.assign(new Store(bus, new AbortController().signal), { complaints });
}

export async function finalUpdate(client, id) {
  let last;
  for await (last of client.watch(id));
  return last;
}

/** All of a result that the seed and the generations fix. */
export function fixedPart({ stats, history, ...layout }) {
  return { ...layout, stats: { ...stats, seconds: 0 } };
}
