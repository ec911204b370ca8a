import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dashboards } from '../../scripts/dashboards.mjs';
import { NATS_VERSION } from '../../services/launcher/find-nats.ts';
import { ROOT } from '../support/cli.js';
import { needs } from '../support/tools.js';
import { composeServices, readYaml } from './compose.js';
import { CHART, DEPLOY, tool } from './tools.js';

const { services } = readYaml(DEPLOY, 'compose.yaml');
const RULE_TESTS = join(ROOT, 'test/deploy/rules.test.yaml');

test('the committed dashboards are what `npm run dashboards` writes', () => {
  const folder = join(CHART, 'dashboards');
  const committed = readdirSync(folder).map((file) => [file, JSON.parse(readFileSync(join(folder, file), 'utf8'))]);
  expect(Object.fromEntries(committed)).toEqual(
    Object.fromEntries(dashboards.map((each) => [`${each.uid}.json`, JSON.parse(JSON.stringify(each))])),
  );
});

test('promtool accepts the rules, and each alert fires when it should and not otherwise', async (context) => {
  needs(context, 'promtool');
  await tool('promtool', ['check', 'rules', '--lint-fatal', join(CHART, 'rules.yaml')]);
  await tool('promtool', ['test', 'rules', RULE_TESTS]);
});

test('every alert is tested both firing and quiet, and has an entry on what to do', () => {
  const alerts = readYaml(CHART, 'rules.yaml').groups[0].rules.flatMap(({ alert }) => alert ?? []);
  const cases = readYaml(RULE_TESTS).tests.flatMap((each) => each.alert_rule_test ?? []);
  for (const firing of [true, false]) {
    const tested = cases.filter((each) => Boolean(each.exp_alerts) === firing).map(({ alertname }) => alertname);
    expect(new Set(tested)).toEqual(new Set(alerts));
  }
  expect(readFileSync(join(ROOT, 'docs/alerts.md'), 'utf8').match(/(?<=^## )Islenest\w+/gm)).toEqual(alerts);
});

test('Compose accepts the file, demands the token, and gives NATS and the coordinator one limit', async (context) => {
  needs(context, 'docker-compose');
  await expect(composeServices({})).rejects.toThrow('set it to a secret');
  const { nats, coordinator } = await composeServices({ ISLENEST_TOKEN: 'sesame', STORE_LIMIT: '50GB' });
  expect([nats.environment.STORE_LIMIT, coordinator.environment.ISLENEST_STORE_LIMIT]).toEqual(['50GB', '50GB']);
});

test('the chart and Compose ship the series of NATS that the tests run', () => {
  const image = `nats:${NATS_VERSION.replace(/\.\d+$/, '')}-alpine`;
  expect([readYaml(CHART, 'values.yaml').nats.image, services.nats.image]).toEqual([image, image]);
});

test('Compose mounts files that exist, publishes on loopback only, and leaves evaluators free to scale', () => {
  for (const { volumes = [], ports = [] } of Object.values(services)) {
    const files = volumes.filter((volume) => volume.startsWith('.')).map((volume) => volume.split(':')[0]);
    expect(files.filter((file) => !existsSync(join(DEPLOY, file)))).toEqual([]);
    expect(ports.filter((port) => !port.startsWith('127.0.0.1:'))).toEqual([]);
  }
  expect(services.evaluator).not.toHaveProperty('ports');
  expect(services.evaluator).not.toHaveProperty('container_name');
});

test('Grafana is pointed at the folder where Compose mounts the dashboards', () => {
  const { path } = readYaml(DEPLOY, 'compose/grafana-dashboards.yaml').providers[0].options;
  expect(services.grafana.volumes).toContain(`./chart/dashboards:${path}:ro`);
  const home = services.grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH;
  expect(dashboards.map(({ uid }) => `${path}/${uid}.json`)).toContain(home);
});
