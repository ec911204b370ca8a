import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';
import { needs } from '../support/tools.js';
import {
  chartContainers,
  componentOf,
  contents,
  HIGHLY_AVAILABLE,
  MINIMAL,
  ofKind,
  render,
  renderRelease,
  selects,
  set,
  VARIANTS,
  workloads,
} from './chart.js';
import { readYaml } from './compose.js';
import { CHART, succeeded, tool } from './tools.js';

const CUSTOM_KINDS = {
  ScaledObject: 'keda/keda.sh/v1alpha1',
  ServiceMonitor: 'prometheus-operator/monitoring.coreos.com/v1',
  PrometheusRule: 'prometheus-operator/monitoring.coreos.com/v1',
};

const workload = (resources, component) => workloads(resources).find((each) => componentOf(each) === component);

function variables(resources, component) {
  const { env } = workload(resources, component).spec.template.spec.containers[0];
  return Object.fromEntries(env.map(({ name, value, valueFrom }) => [name, value ?? valueFrom.secretKeyRef]));
}

beforeEach((context) => needs(context, 'helm'));

describe.each(Object.entries(VARIANTS))('with the %s values', (_, flags) => {
  test('the chart lints', async () => {
    expect(await tool('helm', ['lint', '--strict', CHART, ...flags])).toContain('0 chart(s) failed');
  });

  test('every pod is restricted, bounded, probed and under one disruption budget', async () => {
    const resources = await render(...flags);
    for (const each of workloads(resources)) {
      const pod = each.spec.template.spec;
      expect(pod.securityContext).toMatchObject({ runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } });
      expect(Object.keys(pod).filter((key) => key.startsWith('host'))).toEqual([]);
      expect(
        (pod.volumes ?? []).filter(
          (volume) => !volume.secret && !volume.configMap && !volume.persistentVolumeClaim && !volume.emptyDir,
        ),
      ).toEqual([]);
      const amounts = { cpu: expect.anything(), memory: expect.anything() };
      const probe = { httpGet: { port: expect.toBeOneOf(pod.containers[0].ports.map(({ name }) => name)) } };
      expect(pod.containers).toMatchObject([
        {
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
          resources: { requests: amounts, limits: amounts },
          readinessProbe: probe,
          livenessProbe: probe,
        },
      ]);
      const budgets = ofKind(resources, 'PodDisruptionBudget');
      expect(budgets.filter(({ spec }) => selects(spec.selector.matchLabels, each))).toHaveLength(1);
    }
  });
});

test('the custom resources fit the types of their definitions, and a misspelt field does not', async (context) => {
  const models = join(ROOT, '.tools/custom-resources/node_modules/@kubernetes-models');
  context.skip(!existsSync(models), 'needs the custom resources: run .ci/setup/deploy.sh');
  const resources = ofKind(await render(...HIGHLY_AVAILABLE), ...Object.keys(CUSTOM_KINDS));
  expect(resources).toHaveLength(3);
  const typeOf = ({ kind }) => `import('${models}/${CUSTOM_KINDS[kind]}/${kind}.js').I${kind}`;
  const typed = (resource) => `(${JSON.stringify(resource)}) satisfies ${typeOf(resource)};`;
  const misspelt = resources.map(
    (each) => `// @ts-expect-error\n${typed({ ...each, spec: { ...each.spec, typo: 1 } })}`,
  );
  const cwd = scratch({ 'resources.mts': [...resources.map(typed), ...misspelt].join('\n') });
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'resources.mts'];
  await succeeded(run(join(ROOT, 'node_modules/.bin/tsc'), flags, { cwd }));
});

test.for([
  ['evaluator.replica=3', 'replica'],
  ['nats.replicas=2', 'replicas'],
  ['evaluator.resources.limits.cpu=two', 'cpu'],
  ['evaluator.autoscaling.mode=keda', 'prometheusUrl is needed'],
  ['evaluator.autoscaling.mode=hpa,evaluator.autoscaling.minReplicas=20', 'above maxReplicas'],
  ['evaluator.autoscaling.mode=hpa,evaluator.autoscaling.minReplicas=0', 'only with keda'],
])('the value %s is refused', async ([value, cause]) => {
  await expect(render(...set(value))).rejects.toThrow(cause);
});

test.for([
  ['limits.cpu=8', '8'],
  ['limits.cpu=2500m', '3'],
  ['limits.cpu=1.5', '2'],
  ['limits.cpu=200m', '1'],
  ['limits.cpu=null,evaluator.resources.requests.cpu=4', '4'],
  ['limits.cpu=2,evaluator.env[0].name=ISLENEST_THREADS,evaluator.env[0].value=6', '6'],
])('with %s, an evaluator has %s threads and the autoscaler aims at as much work', async ([value, threads]) => {
  const resources = await render(...set(`evaluator.resources.${value}`, 'evaluator.autoscaling.mode=hpa'));
  expect(String(variables(resources, 'evaluator').ISLENEST_THREADS)).toBe(threads);
  expect(ofKind(resources, 'HorizontalPodAutoscaler')[0].spec.metrics[0].external.target.averageValue).toBe(threads);
  expect(workload(resources, 'evaluator').spec).not.toHaveProperty('replicas');
});

test('KEDA waits for scaleDownDelay before its last step too', async () => {
  const values = ['mode=keda', 'prometheusUrl=http://prometheus', 'minReplicas=0', 'scaleDownDelay=900'];
  const [{ spec }] = ofKind(
    await render(...set(...values.map((each) => `evaluator.autoscaling.${each}`))),
    'ScaledObject',
  );
  const { scaleDown } = spec.advanced.horizontalPodAutoscalerConfig.behavior;
  expect([spec.cooldownPeriod, scaleDown.stabilizationWindowSeconds]).toEqual([900, 900]);
});

test.for([
  ['size=10Gi', 8 * 2 ** 30],
  ['size=500Mi', 400 * 2 ** 20],
  ['size=5Ti', 4 * 2 ** 40],
  ['limit=3Gi', 3 * 2 ** 30],
])('with the storage %s, NATS and the coordinator have a limit of %d bytes', async ([value, bytes]) => {
  const resources = await render(...set(`nats.storage.${value}`));
  expect(contents(resources, 'ConfigMap', 'shop-islenest-nats')['nats.conf']).toContain(`max_file_store: ${bytes}\n`);
  expect(variables(resources, 'coordinator').ISLENEST_STORE_LIMIT).toBe(String(bytes));
});

test('a fleet that may scale to zero raises no alert while it is idle', async () => {
  const [{ spec }] = ofKind(await render(...VARIANTS['scaled from zero']), 'PrometheusRule');
  const rule = (name) => spec.groups[0].rules.find(({ alert }) => alert === name).expr;
  expect(rule('IslenestNoEvaluators')).toContain('islenest_island_backlog_tasks');
  expect(rule('IslenestServiceDown')).not.toContain('islenest-.+');
});

test('islands are kept apart by role, unless one kind has no replicas', async () => {
  const apart = await render();
  expect(variables(apart, 'main-island').ISLENEST_ROLE).toBe('main');
  expect(variables(apart, 'secondary-island').ISLENEST_ROLE).toBe('secondary');
  expect(variables(await render(...MINIMAL), 'main-island').ISLENEST_ROLE).toBe('any');
});

test('islands find the evaluators behind a headless Service', async () => {
  const resources = await render();
  const [host] = variables(resources, 'main-island').ISLENEST_EVALUATORS.split(':');
  expect(ofKind(resources, 'Service').find(({ metadata }) => metadata.name === host).spec.clusterIP).toBe('None');
});

test('an outside NATS replaces the one in the chart, and can be reached', async () => {
  const resources = await render(...VARIANTS['outside NATS']);
  expect(ofKind(resources, 'StatefulSet', 'Secret')).toEqual([]);
  const env = variables(resources, 'coordinator');
  expect(env).toMatchObject({
    ISLENEST_NATS: 'tls://one.example:7422,tls://two.example',
    ISLENEST_NATS_CREDS: '/etc/islenest/nats/nats.creds',
    ISLENEST_NATS_CA: '/etc/islenest/nats-ca/ca.crt',
    ISLENEST_TOKEN: { name: 'tokens', key: 'token' },
  });
  expect(env).not.toHaveProperty('ISLENEST_NATS_TOKEN');
  const egress = ofKind(resources, 'NetworkPolicy').flatMap(({ spec }) => spec.egress ?? []);
  expect(egress).toContainEqual({ ports: [{ port: 7422 }, { port: 4222 }] });
});

test('the network policies let in the calls that pods are set up to make, and no others', async () => {
  const resources = await render(...set('nats.replicas=3,web.enabled=true'), '--set-json', 'networkPolicy.clients=[]');
  const containers = chartContainers(resources);
  const container = (each) => containers.find(({ name }) => name === `${componentOf(each)}-0`);
  const [made, allowed] = [[], []];
  for (const callee of workloads(resources)) {
    const rules = ofKind(resources, 'NetworkPolicy')
      .filter(({ spec }) => selects(spec.podSelector.matchLabels, callee))
      .flatMap(({ spec }) => spec.ingress);
    for (const { name, containerPort } of callee.spec.template.spec.containers[0].ports) {
      const addresses = Object.entries(container(callee).routes).filter(([, port]) => port === containerPort);
      const peers = rules.filter(({ ports }) => ports.some(({ port }) => port === name)).flatMap(({ from }) => from);
      for (const caller of workloads(resources)) {
        const call = `${componentOf(caller)} to ${componentOf(callee)} on ${name}`;
        const settings = Object.values(container(caller).env).join();
        if (addresses.some(([address]) => settings.includes(address))) made.push(call);
        if (peers.some(({ podSelector }) => podSelector && selects(podSelector.matchLabels, caller)))
          allowed.push(call);
      }
    }
  }
  expect(made).toContain('web to coordinator on grpc');
  expect(allowed).toEqual(made);
});

test('the longest release name still gives valid, distinct names', async () => {
  const resources = await renderRelease('n'.repeat(53), ...HIGHLY_AVAILABLE);
  expect(new Set(resources.map(({ kind, metadata }) => `${kind}/${metadata.name}`)).size).toBe(resources.length);
  for (const { kind, metadata } of resources) {
    expect(metadata.name.length).toBeLessThanOrEqual(kind === 'StatefulSet' ? 52 : 63);
  }
});

test('every value of the released charts is still taken, and the image has the tag of this release', async () => {
  // They are those of commit e7256e8, which has all of caa11fd's.
  const file = join(ROOT, 'test/deploy/released-values.yaml');
  const keysOf = (values) =>
    Object.entries(values?.constructor === Object ? values : {}).flatMap(([key, value]) => [
      key,
      ...keysOf(value).map((inner) => `${key}.${inner}`),
    ]);
  expect(keysOf(readYaml(CHART, 'values.yaml'))).toEqual(expect.arrayContaining(keysOf(readYaml(file))));
  const images = workloads(await render('--values', file)).map(({ spec }) => spec.template.spec.containers[0].image);
  expect(new Set(images)).toEqual(
    new Set([`islenest:${readYaml(CHART, 'Chart.yaml').appVersion}`, 'nats:2.11-alpine']),
  );
});
