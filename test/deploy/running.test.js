import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { connect, solve } from '../../index.ts';
import { dashboards } from '../../scripts/dashboards.mjs';
import { ROOT, run, scratch } from '../support/cli.js';
import { currentNats, needs, pathOf } from '../support/tools.js';
import { chartContainers, contents, HIGHLY_AVAILABLE, MINIMAL, ofKind, render, set } from './chart.js';
import { composeContainers, readYaml } from './compose.js';
import { buildImage } from './image.js';
import { LocalContainers, loopbackAddresses, until } from './local-containers.js';
import { startPrometheus } from './prometheus.js';
import { CHART, succeeded, tool } from './tools.js';

const JOB_FILE = join(ROOT, 'examples/shirt-marker.json');
const JOB = JSON.parse(readFileSync(JOB_FILE, 'utf8'));
const SHORT = { algorithm: 'pcga', population: 6, generations: 3 };

const folder = mkdtempSync(join(tmpdir(), 'islenest-deploy-'));
chmodSync(folder, 0o755);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let image;
const natsServer = currentNats();

/** Solves with the image's own command line, and checks the layout. */
async function solveOn(server, flags) {
  const cwd = scratch();
  const islenest = (...args) => succeeded(run('node', [join(image.root, image.entrypoint[1]), ...args], { cwd }));
  const search = Object.entries(SHORT).flatMap(([name, value]) => [`--${name}`, String(value)]);
  await islenest('solve', JOB_FILE, '--server', server, ...flags, ...search, '--out', 'result.json');
  await islenest('verify', JOB_FILE, 'result.json');
}

async function solveOnPage(address, token) {
  async function api(path, request) {
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(`http://${address}/api/${path}`, { headers, ...request });
    expect(response.ok, await response.clone().text()).toBe(true);
    return response.json();
  }
  expect(await (await fetch(`http://${address}/`)).text()).toContain('<title>');
  expect(await api('server')).toMatchObject({ engine: 'cluster' });
  const { id } = await api('jobs', { method: 'POST', body: JSON.stringify({ job: JOB, options: SHORT }) });
  expect(await api(`jobs/${id}?wait=60`)).toMatchObject({ state: 'done' });
}

/** A Secret as cert-manager would write it, for a certificate that is its own authority. */
async function tlsSecret(name, addresses, cwd) {
  const request = 'req -x509 -nodes -newkey rsa:2048 -subj /CN=islenest -keyout tls.key -out tls.crt -addext';
  await tool('openssl', [...request.split(' '), `subjectAltName=${addresses.map((each) => `IP:${each}`)}`], { cwd });
  const [certificate, key] = ['tls.crt', 'tls.key'].map((file) => readFileSync(join(cwd, file), 'base64'));
  return {
    kind: 'Secret',
    metadata: { name },
    data: { 'tls.crt': certificate, 'tls.key': key, 'ca.crt': certificate },
  };
}

// Only Linux answers on the whole loopback network.
describe.runIf(process.platform === 'linux' && natsServer)('from the last stage of the Dockerfile', () => {
  beforeAll(async () => {
    image = await buildImage(join(folder, 'stages'));
  }, 600_000);

  test('the image is not root, and holds neither sources nor build tools', () => {
    expect(image.user).toMatch(/^[1-9]\d*:[1-9]\d*$/);
    const held = (path) => existsSync(join(image.root, image.workdir, path));
    expect(['dist', 'src', 'node_modules/zod', 'node_modules/typescript'].filter(held)).toEqual([
      'dist',
      'node_modules/zod',
    ]);
  });

  test.for([
    ['minimal', MINIMAL],
    ['highly available', [...HIGHLY_AVAILABLE, ...set('tls.existingSecret=tls,web.enabled=true')]],
  ])('the pods of the %s chart pass their probes and solve a job', { timeout: 300_000 }, async ([, flags], context) => {
    needs(context, 'helm', 'openssl');
    const [addresses, cwd, resources] = [loopbackAddresses(), scratch(), await render(...flags)];
    const full = flags.includes('--set');
    if (full) resources.push(await tlsSecret('tls', addresses, cwd));
    const pods = new LocalContainers(chartContainers(resources), { image, natsServer, addresses });
    onTestFinished(() => pods.remove());
    await pods.start();

    const secret = contents(resources, 'Secret', 'shop-islenest');
    const server = pods.resolve('shop-islenest-coordinator', 7400).at(-1);
    const trust = full ? ['--tls-ca', join(cwd, 'tls.crt')] : [];
    await solveOn(server, [...trust, '--token', secret.token]);
    await expect(solveOn(server, trust)).rejects.toThrow('token');
    if (full) await solveOnPage(pods.resolve('shop-islenest-web', 8080)[0], secret['web-token']);
    if (full) {
      expect(await pods.stop('nats-0')).toBe(0);
      expect(pods.logOf('nats-0')).toContain('lame duck mode');
      await solveOn(server, [...trust, '--token', secret.token]);
    }
  });

  describe.runIf(pathOf('docker-compose'))('the Compose services', () => {
    // Hexadecimal, as the docs make it. NATS would read this one as a number if it were not quoted.
    const token = '12e4f00d';
    let containers;
    let client;
    let endless;
    let prometheus;

    const metricsOf = async (name) => (await fetch(`http://${containers.addressOf(name)}:9464/metrics`)).text();
    const hasWorked = async (name) => expect(await metricsOf(name)).toMatch(/^islenest_layouts_total\S* [1-9]/m);

    beforeAll(async () => {
      containers = new LocalContainers(await composeContainers({ ISLENEST_TOKEN: token }), { image, natsServer });
      await containers.start((name) => name !== 'evaluator-1');
      client = await connect(containers.resolve('coordinator', 7400)[0], { token });
      if (!pathOf('prometheus')) return;
      mkdirSync(join(folder, 'prometheus'));
      prometheus = await startPrometheus(containers, join(folder, 'prometheus'));
      // A rate needs a sample from before the first job.
      await until(async () => expect(await prometheus.query('up == 1')).toHaveLength(4));
    }, 300_000);

    afterAll(async () => {
      client?.close();
      await Promise.all([prometheus?.stop(), containers?.remove()]);
    });

    test('solve a job from the command line and from the page', async () => {
      await solveOn(containers.resolve('coordinator', 7400)[0], ['--token', token]);
      await solveOnPage(containers.resolve('web', 8080)[0], token);
      expect((await client.list()).map(({ state }) => state)).toEqual(['done', 'done']);
    });

    test('give work to an evaluator that is added in the middle of a job', async () => {
      endless = await client.submit(JOB, { ...SHORT, generations: 1e9 });
      await until(async () => expect((await client.get(endless.id)).status.progress?.generation).toBeGreaterThan(0));
      await containers.start((name) => name === 'evaluator-1');
      await until(() => hasWorked('evaluator-1'));
    });

    test('serve metrics that promtool finds no fault in', async (context) => {
      needs(context, 'promtool');
      for (const name of ['coordinator-0', 'main-island-0', 'evaluator-0']) {
        const checking = run(pathOf('promtool'), ['check', 'metrics'], { stdio: 'pipe' });
        checking.child.stdin.end(await metricsOf(name));
        await succeeded(checking);
      }
    });

    test('give data to every panel, and a choice to every variable, during a job', async (context) => {
      needs(context, 'prometheus');
      const values = { $namespace: 'compose', $job_id: endless.id, $__rate_interval: '10m' };
      const fill = (text) => text.replace(/\$\w+/g, (name) => values[name]);
      for (const { panels, templating } of dashboards) {
        for (const { expr, legendFormat } of panels.flatMap(({ targets }) => targets)) {
          // Without its fallback, which would pass for data.
          const query = fill(expr).replace(' or vector(0)', '');
          await until(async () => expect(await prometheus.query(query), query).not.toEqual([]));
          const [{ metric }] = await prometheus.query(query);
          for (const label of legendFormat.match(/(?<={{)\w+/g) ?? []) expect(metric, query).toHaveProperty(label);
          expect(await prometheus.query(fill(expr))).not.toEqual([]);
        }
        for (const { query } of templating.list.filter(({ type }) => type === 'query')) {
          const [, series, label] = fill(query).match(/^label_values\((.+), (\w+)\)$/);
          expect(await prometheus.api(`label/${label}/values`, { 'match[]': series })).toContain(values[`$${label}`]);
        }
      }
    });

    test('have every series that a rule reads, and raise no alert while healthy', async (context) => {
      needs(context, 'prometheus');
      for (const { alert, expr } of readYaml(CHART, 'rules.yaml').groups[0].rules) {
        for (const series of expr.match(/\b(islenest_\w+|up(?={))({.*?})?/g)) {
          expect(await prometheus.query(series), series).not.toEqual([]);
        }
        await until(async () => expect(await prometheus.query(expr), expr).toHaveLength(alert ? 0 : 1));
      }
    });

    test('show the autoscaler a demand during a job', async (context) => {
      needs(context, 'prometheus', 'helm');
      const [scaler] = ofKind(await render(...HIGHLY_AVAILABLE, '--namespace', 'compose'), 'ScaledObject');
      const demand = `(${scaler.spec.triggers[0].metadata.query}) > 0`;
      await until(async () => expect(await prometheus.query(demand)).toHaveLength(1));
    });

    test('lose no work to an evaluator that is sent SIGTERM in the middle of a job', async () => {
      const search = { ...SHORT, generations: 30 };
      const { id } = await client.submit(JOB, search);
      let [stopped, result] = [];
      for await (const update of client.watch(id)) {
        if (update.status.state === 'running') stopped ??= containers.signal('evaluator-0', 'SIGTERM');
        result = update.result;
      }
      await client.cancel(endless.id);
      expect(await stopped).toBe(0);
      const local = await solve(JOB, { ...search, threads: 1 });
      expect(result.sheets).toEqual(local.sheets);
      expect(result.stats.generations).toBe(search.generations);
    });

    test('raise the alert when the last evaluator has gone', async (context) => {
      needs(context, 'prometheus');
      expect(await containers.signal('evaluator-1', 'SIGTERM')).toBe(0);
      await until(async () =>
        expect(await prometheus.query('ALERTS{alertname="IslenestNoEvaluators"}')).toHaveLength(1),
      );
    });

    test('keep every job on the volume of NATS', async () => {
      const before = (await client.list()).map(({ id }) => id);
      expect(await containers.signal('coordinator-0', 'SIGTERM')).toBe(0);
      await containers.signal('nats-0', 'SIGTERM');
      await containers.start((name) => name === 'nats-0' || name === 'coordinator-0');
      await until(async () => expect((await client.list()).map(({ id }) => id)).toEqual(before));
      expect(before).toContain(endless.id);
      expect(containers.logOf('nats-0')).toMatch(/Max Storage: +8\.00 GB/);
    });
  });
});
