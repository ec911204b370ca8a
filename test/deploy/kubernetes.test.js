// The chart's life on a real API server and controller manager. released-chart.tgz is the chart of release 0.1.0.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { connect, verify } from '../../dist/index.js';
import { ROOT, scratch } from '../support/cli.js';
import { MIXED_JOB } from '../support/jobs.js';
import { currentNats, needs, pathOf } from '../support/tools.js';
import { chartContainers, componentOf, contents, render, set, VARIANTS, workloads } from './chart.js';
import { Kubernetes, PROGRAMS } from './kubernetes.js';
import { LocalContainers, until } from './local-containers.js';
import { CHART } from './tools.js';

const RELEASED = join(ROOT, 'test/deploy/released-chart.tgz');
const EVALUATORS = 'deployment/shop-islenest-evaluator';

const kubernetes = new Kubernetes();
beforeAll(() => PROGRAMS.every(pathOf) && kubernetes.start());
beforeEach((context) => needs(context, ...PROGRAMS));
afterAll(() => kubernetes.stop());

/** Every workload has at least its count of pods, which the namespace's security level has admitted. */
async function podsAreAdmitted({ get }) {
  await until(async () => {
    const { items } = await get('deployments,statefulsets');
    expect(items.length).toBeGreaterThan(2);
    for (const { metadata, spec, status } of items) {
      expect(status.observedGeneration, metadata.name).toBe(metadata.generation);
      expect(status.replicas ?? 0, metadata.name).toBeGreaterThanOrEqual(spec.replicas);
      expect((status.conditions ?? []).filter(({ type }) => type === 'ReplicaFailure')).toEqual([]);
    }
  });
}

test.for(Object.keys(VARIANTS))('with the %s values the chart installs, and its pods are admitted', async (name) => {
  const space = await kubernetes.namespace(name.toLowerCase().replaceAll(' ', '-'));
  await space.helm('install', 'shop', CHART, ...VARIANTS[name]);
  await podsAreAdmitted(space);
});

test('the API server refuses a misspelt field', async () => {
  const resources = await render(...set('evaluator.tolerations[0].opertor=Exists'), '--namespace', 'default');
  await expect(kubernetes.apply(workloads(resources), '--dry-run=server')).rejects.toThrow('opertor');
});

describe('a cluster that the released chart installed', () => {
  let space;
  const upgrade = (...values) => space.helm('upgrade', 'shop', CHART, '--reuse-values', ...set(...values));
  const evaluators = async () => (await space.get(EVALUATORS)).spec.replicas;
  const natsConfig = async () => (await space.get('configmap/shop-islenest-nats')).data['nats.conf'];

  test('is upgraded with its values and its tokens, after it was scaled by hand', async () => {
    space = await kubernetes.namespace('upgraded');
    await space.helm('install', 'shop', RELEASED, ...set('web.enabled=true'));
    await podsAreAdmitted(space);
    const { data } = await space.get('secret/shop-islenest');
    await space.kubectl('scale', EVALUATORS, '--replicas', '1');
    expect(await upgrade()).toContain('shop-islenest-evaluator keeps the 1 replicas');
    expect(await evaluators()).toBe(1);
    expect((await space.get('secret/shop-islenest')).data).toEqual(data);
    await podsAreAdmitted(space);
  });

  test("takes a variable of the user's in place of the chart's", async () => {
    const env = JSON.stringify([{ name: 'ISLENEST_THREADS', value: '1' }]);
    await space.helm('upgrade', 'shop', CHART, '--reuse-values', '--set-json', `evaluator.env=${env}`);
    const [container] = (await space.get(EVALUATORS)).spec.template.spec.containers;
    expect(JSON.stringify(container.env.filter(({ name }) => name === 'ISLENEST_THREADS'))).toBe(env);
  });

  test('solves a job with the commands, variables and configuration that the API server holds', async (context) => {
    context.skip(process.platform !== 'linux' || !currentNats(), 'needs Linux and a current nats-server');
    const { items } = await space.get('deployments,statefulsets,services,secrets,configmaps');
    const root = scratch();
    symlinkSync(ROOT, join(root, 'app'));
    const user = `${process.getuid()}:${process.getgid()}`;
    const image = { root, workdir: '/app', user, entrypoint: ['node', '/app/dist/cli/main.js'] };
    const pods = new LocalContainers(chartContainers(items), { image, natsServer: currentNats() });
    onTestFinished(() => pods.remove());
    await pods.start();
    const { token } = contents(items, 'Secret', 'shop-islenest');
    const [server] = pods.resolve('shop-islenest-coordinator', 7400);
    const [client, stranger] = [await connect(server, { token }), await connect(server)];
    onTestFinished(() => [client, stranger].map((each) => each.close()));
    const result = await client.solve(MIXED_JOB, { algorithm: 'pcga', population: 6, generations: 3 });
    expect(verify(MIXED_JOB, result).valid).toBe(true);
    await expect(stranger.list()).rejects.toThrow('token');
    expect(pods.logOf('nats-0')).toMatch(/Max Storage: +8\.00 GB/);
  });

  test('keeps its evaluators when autoscalers come and go, until the values ask for another number', async () => {
    await space.helm('upgrade', 'shop', CHART, '--reuse-values', '--force-conflicts', ...set('evaluator.replicas=8'));
    expect(await evaluators()).toBe(8);
    await upgrade('evaluator.autoscaling.mode=hpa');
    expect(await evaluators()).toBe(8);
    await upgrade('evaluator.autoscaling.maxReplicas=5');
    await until(async () => expect(await evaluators()).toBe(5));
    await upgrade('evaluator.autoscaling.mode=keda,evaluator.autoscaling.prometheusUrl=http://prometheus:9090');
    expect((await space.get('hpa,scaledobjects')).items.map(({ kind }) => kind)).toEqual(['ScaledObject']);
    await upgrade('evaluator.autoscaling.mode=none');
    expect(await evaluators()).toBe(5);
    await space.kubectl('scale', EVALUATORS, '--replicas', '3');
    await upgrade('evaluator.replicas=3,coordinator.replicas=2');
    expect([await evaluators(), (await space.get('deployment/shop-islenest-coordinator')).spec.replicas]).toEqual([
      3, 2,
    ]);
  });

  test("raises NATS's limit once its volume has been enlarged", async () => {
    const claim = 'pvc/data-shop-islenest-nats-0';
    const patch = (body, ...flags) => space.kubectl('patch', claim, '--patch', JSON.stringify(body), ...flags);
    const expandable = { apiVersion: 'storage.k8s.io/v1', provisioner: 'example.com/none', allowVolumeExpansion: true };
    await kubernetes.apply([
      { ...expandable, kind: 'StorageClass', metadata: { name: 'disk' } },
      {
        apiVersion: 'v1',
        kind: 'PersistentVolume',
        metadata: { name: 'disk' },
        spec: {
          storageClassName: 'disk',
          accessModes: ['ReadWriteOnce'],
          capacity: { storage: '10Gi' },
          csi: { driver: 'example.com', volumeHandle: 'disk' },
        },
      },
    ]);
    await patch({ spec: { storageClassName: 'disk' } });
    await until(async () => expect((await space.get(claim)).status.phase).toBe('Bound'));
    await patch({ spec: { resources: { requests: { storage: '50G' } } } });
    await upgrade();
    expect(await natsConfig()).toContain(`max_file_store: ${8 * 2 ** 30}\n`);
    await patch({ status: { capacity: { storage: '50G' } } }, '--subresource', 'status');
    await upgrade();
    expect(await natsConfig()).toContain('max_file_store: 40000000000\n');
  });

  test('refuses three NATS nodes on the volume of one, and leaves only its volumes when uninstalled', async () => {
    const refusal = /from 1 to 3 on the same volumes.*backup.*restore/;
    await expect(upgrade('nats.replicas=3')).rejects.toThrow(refusal);
    expect(await natsConfig()).not.toContain('cluster {');
    await space.helm('uninstall', 'shop');
    const kinds = 'all,secrets,configmaps,networkpolicies,pdb,pvc';
    await until(async () => {
      const { items } = await space.get(kinds, '--selector', 'app.kubernetes.io/instance=shop');
      expect(items.map((item) => `${item.kind} ${componentOf(item)}`).sort()).toEqual([
        'PersistentVolumeClaim nats',
        'PersistentVolumeClaim web',
      ]);
    });
    await expect(space.helm('install', 'shop', CHART, ...set('nats.replicas=3'))).rejects.toThrow(refusal);
    await space.kubectl('delete', 'pvc', '--selector', 'app.kubernetes.io/component=nats');
    await space.helm('install', 'shop', CHART, ...set('nats.replicas=3'));
    await expect(upgrade('nats.replicas=1')).rejects.toThrow('from 3 to 1');
  });
});
