// `islenest cluster`, and the generated types.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bytesOf } from '../../dist/cli/cluster-flags.js';
import { connect, verify } from '../../dist/index.js';
import { buildNats, NATS_VERSION } from '../../dist/services/launcher/find-nats.js';
import { islenest, ROOT, run, scratch } from '../support/cli.js';
import { needsNats, until } from '../support/cluster.js';
import { MIXED_JOB } from '../support/jobs.js';

async function startCluster(store) {
  const flags = ['--listen', '127.0.0.1:0', '--threads', '1', '--store', store, '--nats-server', await needsNats()];
  const running = islenest(['cluster', ...flags]);
  onTestFinished(() => running.child.kill() && running);
  let output = '';
  running.child.stdout.on('data', (text) => {
    output += text;
  });
  const client = await connect(await until('the cluster', () => /ready at (\S+)\./.exec(output)?.[1]));
  onTestFinished(() => client.close());
  return { running, client };
}

test('the cluster command solves a job, stops cleanly, and finds the job again in its store', async () => {
  const store = scratch();
  const first = await startCluster(store);
  const result = await first.client.solve(MIXED_JOB, { algorithm: 'pcga', generations: 1, population: 4, id: 'kept' });
  expect(verify(MIXED_JOB, result).valid).toBe(true);
  first.running.child.kill('SIGINT');
  const { status, stderr } = await first.running;
  const lines = stderr.trim().split('\n').map(JSON.parse);
  expect([status, lines.filter(({ msg }) => msg === 'stopped').length]).toEqual([0, 3]);
  expect(lines).toContainEqual(expect.objectContaining({ job: 'kept', msg: 'job ended' }));

  const second = await startCluster(store);
  expect((await second.client.get('kept', { result: true })).result).toEqual(result);
});

test('the cluster command says why it cannot start', async () => {
  const { status, stderr } = await islenest(['cluster', '--nats-server', join(scratch(), 'absent')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/nats-server ended: .*ENOENT/)]);
});

test("without a server, its makers' source is built with Go, and without Go the user is told how to install one", () => {
  const go =
    '#!/bin/sh\n[ "$1" = version ] && exit\n/bin/mkdir -p "$GOBIN"\nprintf "#!/bin/sh\\necho $2" >"$GOBIN/nats-server"\n/bin/chmod +x "$GOBIN/nats-server"';
  const folder = scratch({ go });
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('PATH', folder).stubEnv('XDG_CACHE_HOME', folder);
  expect(buildNats).toThrow(/not found, nor Go to build it: install it \(apt install nats-server/);
  chmodSync(join(folder, 'go'), 0o755);
  expect(execFileSync(buildNats(), { encoding: 'utf8' })).toBe(`github.com/nats-io/nats-server/v2@v${NATS_VERSION}\n`);
});

test.for([
  ['1000', 1e3],
  ['8G', 8e9],
  ['8GB', 2 ** 33],
  ['512Mi', 2 ** 29],
  ['1tb', 2 ** 40],
])('a store limit of %s is %d bytes, as for NATS', ([text, bytes]) => {
  expect(bytesOf(text)).toBe(bytes);
  expect(() => bytesOf(`-${text}`)).toThrow('such as 8GB');
});

test('proto/ passes its linter, and proto/gen is what "npm run proto" writes', async () => {
  const folder = scratch();
  expect(await run(process.execPath, ['scripts/proto.mjs', folder], { cwd: ROOT })).toMatchObject({ status: 0 });
  const contents = (root) =>
    readdirSync(root, { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .sort()
      .map((name) => [name, readFileSync(join(root, name), 'utf8')]);
  expect(contents(join(ROOT, 'proto/gen'))).toEqual(contents(folder));
});
