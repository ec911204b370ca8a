// A real Kubernetes control plane on loopback. It has no nodes, so pods are admitted but never run.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Child } from '../../dist/services/launcher/processes.js';
import { run } from '../support/cli.js';
import { freePort, until } from '../support/cluster.js';
import { pathOf } from '../support/tools.js';
import { succeeded } from './tools.js';

export const PROGRAMS = ['etcd', 'kube-apiserver', 'kube-controller-manager', 'kubectl', 'helm'];

/** Of the operators that the chart can use. They admit anything: chart.test.js checks the fields. */
const CUSTOM_RESOURCES = [
  ['keda.sh', 'v1alpha1', 'ScaledObject'],
  ['monitoring.coreos.com', 'v1', 'ServiceMonitor'],
  ['monitoring.coreos.com', 'v1', 'PrometheusRule'],
].map(([group, name, kind]) => ({
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: { name: `${kind.toLowerCase()}s.${group}` },
  spec: {
    group,
    scope: 'Namespaced',
    names: { kind, plural: `${kind.toLowerCase()}s` },
    versions: [
      {
        name,
        served: true,
        storage: true,
        schema: { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } },
      },
    ],
  },
}));

const PRIORITY_CLASS = {
  apiVersion: 'scheduling.k8s.io/v1',
  kind: 'PriorityClass',
  metadata: { name: 'high' },
  value: 1,
};

export class Kubernetes {
  #folder = mkdtempSync(join(tmpdir(), 'islenest-kubernetes-'));
  #children = [];
  #env = { PATH: process.env.PATH, HOME: this.#folder, KUBECONFIG: join(this.#folder, 'kubeconfig') };

  async start() {
    const [store, peer, port] = [await freePort(), await freePort(), await freePort()];
    const [etcd, token] = [`http://127.0.0.1:${store}`, randomUUID()];
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const key = this.#file('accounts.key', privateKey.export({ type: 'sec1', format: 'pem' }));
    const cluster = {
      server: `https://127.0.0.1:${port}`,
      'certificate-authority': join(this.#folder, 'apiserver.crt'),
    };
    this.#file(
      'kubeconfig',
      JSON.stringify({
        clusters: [{ name: 'test', cluster }],
        users: [{ name: 'test', user: { token } }],
        contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
        'current-context': 'test',
      }),
    );
    this.#launch('etcd', {
      'data-dir': join(this.#folder, 'etcd'),
      'listen-client-urls': etcd,
      'advertise-client-urls': etcd,
      'listen-peer-urls': `http://127.0.0.1:${peer}`,
      'unsafe-no-fsync': true,
    });
    this.#launch('kube-apiserver', {
      'etcd-servers': etcd,
      'bind-address': '127.0.0.1',
      'advertise-address': '127.0.0.1',
      'secure-port': port,
      'cert-dir': this.#folder,
      'endpoint-reconciler-type': 'none',
      'token-auth-file': this.#file('tokens.csv', `${token},admin,admin,system:masters\n`),
      'service-account-issuer': 'https://kubernetes.default.svc',
      'service-account-key-file': key,
      'service-account-signing-key-file': key,
      'service-cluster-ip-range': '10.96.0.0/16',
    });
    await this.#awaitApi();
    this.#launch('kube-controller-manager', {
      kubeconfig: this.#env.KUBECONFIG,
      'secure-port': 0,
      'leader-elect': false,
      'kube-api-qps': 200,
      'horizontal-pod-autoscaler-sync-period': '1s',
    });
    await this.apply([...CUSTOM_RESOURCES, PRIORITY_CLASS]);
  }

  /** A namespace that admits only restricted pods, with `helm` and `kubectl` bound to it. */
  async namespace(name) {
    const labels = { 'pod-security.kubernetes.io/enforce': 'restricted' };
    await this.apply([{ apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } }]);
    const [helm, kubectl] = ['helm', 'kubectl'].map(
      (tool) =>
        (...args) =>
          this.#run(tool, ['--namespace', name, ...args]),
    );
    const get = async (...args) => JSON.parse(await kubectl('get', ...args, '--output', 'json'));
    await until('the controller manager', async () => (await get('serviceaccounts')).items.length);
    return { helm, kubectl, get };
  }

  /** An unknown field is an error. */
  apply(items, ...flags) {
    const file = this.#file(`${randomUUID()}.json`, JSON.stringify({ apiVersion: 'v1', kind: 'List', items }));
    return this.#run('kubectl', ['apply', '--server-side', '--validate=strict', '--filename', file, ...flags]);
  }

  async stop() {
    await Promise.all(this.#children.map((child) => child.stop('SIGKILL')));
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async #awaitApi() {
    const ready = () => this.#run('kubectl', ['get', '--raw', '/readyz']).catch(() => delay(500));
    await until('the API server', ready).catch(({ message }) => {
      throw new Error([message, ...this.#children.flatMap(({ lines }) => lines.slice(-5))].join('\n'));
    });
  }

  #file(name, text) {
    writeFileSync(join(this.#folder, name), text, { mode: 0o600 });
    return join(this.#folder, name);
  }

  #launch(program, settings) {
    const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
    this.#children.push(new Child(program, pathOf(program), flags, { env: this.#env }));
  }

  #run(program, args) {
    return succeeded(run(pathOf(program), args, { env: this.#env }));
  }
}
