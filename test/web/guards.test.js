// Who the server talks to, and how it starts and ends.
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { islenest, scratch } from '../support/cli.js';
import { ask, ownServer, PATIENCE, smallJob } from './support.js';

/** `fetch` would not send another Host. */
function statusOf(url, headers) {
  return new Promise((resolve, reject) => {
    get(url, { headers }, (response) => resolve(response.resume().statusCode)).on('error', reject);
  });
}

test('it listens on loopback, and answers only its own hosts and origins', async () => {
  const { url } = await ownServer(['--allowed-hosts', 'Nest.test,other.test']);
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  for (const [headers, status] of [
    [{}, 200],
    [{ host: `localhost:${port}` }, 200],
    [{ host: `[::1]:${port}` }, 200],
    [{ host: 'nest.test', origin: 'https://nest.test' }, 200],
    [{ origin: 'https://nest.test' }, 200],
    [{ origin: url }, 200],
    [{ host: 'stranger.test' }, 403],
    [{ host: 'localhost.stranger.test' }, 403],
    [{ origin: 'http://stranger.test' }, 403],
    [{ origin: 'http://127.0.0.1' }, 403],
    [{ origin: 'null' }, 403],
  ]) {
    for (const path of ['/', '/api/jobs'])
      expect(await statusOf(url + path, headers), JSON.stringify(headers)).toBe(status);
  }
  expect(await statusOf(`${url}/healthz`, { host: 'stranger.test' })).toBe(200);
});

test('a token guards the whole API, and allowing every host does not allow every origin', async () => {
  const env = { ...process.env, ISLENEST_WEB_TOKEN: 'sesame', ISLENEST_ALLOWED_HOSTS: '*', ISLENEST_MAX_RUNNING: '' };
  const { url } = await ownServer([], { env });
  const authorization = 'Bearer sesame';
  for (const path of ['server', 'jobs', 'jobs/1/result', 'examples/brackets.json'])
    expect(await statusOf(`${url}/api/${path}`)).toBe(401);
  expect(await statusOf(`${url}/api/jobs`, { authorization: 'Bearer sesam' })).toBe(401);
  expect(await statusOf(`${url}/api/jobs`, { authorization, host: 'any.test' })).toBe(200);
  expect(await statusOf(`${url}/api/jobs`, { authorization, origin: 'http://any.test' })).toBe(403);
  for (const path of ['/', '/healthz', '/api/openapi.json']) expect(await statusOf(url + path)).toBe(200);
});

test('it will not listen beyond loopback without a token', async () => {
  const { status, stderr } = await islenest(['serve', '--port', '0', '--host', '0.0.0.0']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--web-token')]);
});

test('it names a port that is taken, and ends cleanly with a job running', async () => {
  const server = await ownServer();
  const second = await islenest(['serve', '--port', new URL(server.url).port, '--data', server.home]);
  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining('is in use')]);
  const body = JSON.stringify({ job: smallJob(), options: { time: 600 } });
  expect((await fetch(`${server.url}/api/jobs`, { method: 'POST', body })).status).toBe(201);
  expect(await server.stop()).toMatchObject({ status: 0, stderr: '' });
});

test('a killed server leaves its jobs, their best layouts and its stock to the next', async () => {
  const flags = ['--data', join(scratch(), 'not/yet/there')];
  const first = await ownServer(flags);
  await ask(first.url, 'PATCH', 'stock', { put: [{ id: 'roll', width: 1500 }] });
  const { id } = (await ask(first.url, 'POST', 'jobs', { job: smallJob(), options: { time: 600 } })).body;
  const result = async ({ url }) => (await ask(url, 'GET', `jobs/${id}/result`)).body;
  await expect.poll(async () => (await result(first)).density, PATIENCE).toBeGreaterThan(0);
  const seen = await result(first);
  await first.kill();

  const next = await ownServer(flags);
  expect((await ask(next.url, 'GET', 'jobs')).body).toMatchObject([{ id, name: 'small', state: 'stopped' }]);
  expect((await result(next)).density).toBeGreaterThanOrEqual(seen.density);
  expect((await ask(next.url, 'GET', 'stock')).body).toEqual([{ id: 'roll', width: 1500 }]);
  await ask(next.url, 'POST', `jobs/${id}/continue`, { generations: 1 });
  expect((await ask(next.url, 'GET', `jobs/${id}?wait=60`)).body.state).toBe('done');
});

test('a data folder that cannot be made is refused by name', async () => {
  const { status, stderr } = await islenest([
    'serve',
    '--port',
    '0',
    '--data',
    join(scratch({ file: '' }), 'file/data'),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot keep jobs in')]);
});
