// Real nats-servers and services on loopback that can be killed and started again. The cluster's tests use it too.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, type StreamInfo } from 'nats';
import { ClusterClient } from '../services/client/client.js';
import { type Child, startNats, startService } from '../services/launcher/processes.js';
import type { ConnectOptions } from '../services/lifecycle/secrets.js';
import { pause } from '../services/lifecycle/waiting.js';
import { STREAM } from '../services/nats/bus.js';

const handedOut = new Set<number>();

/** Below the ports of outgoing connections, so that it is still free after a restart. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(10_000, 32_000);
    if (handedOut.has(port)) continue;
    handedOut.add(port);
    const server = createServer().listen(port, '127.0.0.1');
    if (await once(server, 'listening').catch(() => false)) return once(server.close(), 'close').then(() => port);
  }
}

export async function until<T>(what: string, check: () => Promise<T> | T, seconds = 90): Promise<NonNullable<T>> {
  for (const end = performance.now() + seconds * 1000; performance.now() < end; await pause(50)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`waited in vain for ${what}`);
}

/** A process that keeps its addresses across restarts. */
export class Member {
  child: Child;

  constructor(
    private readonly launch: () => Child,
    readonly address: string,
    private readonly metricsAddress = '',
  ) {
    this.child = launch();
  }

  kill(): Promise<unknown> {
    return this.child.stop('SIGKILL');
  }

  async restart(): Promise<void> {
    await this.kill();
    this.child = this.launch();
  }

  fetch(path: string): Promise<Response | undefined> {
    return fetch(`http://${this.metricsAddress}${path}`).catch(() => undefined);
  }

  async ready(): Promise<void> {
    if (!this.metricsAddress) await this.child.logged(/Server is ready/);
    else await until(`${this.child.name} to be ready`, async () => (await this.fetch('/readyz'))?.ok);
  }

  /** The sum of the series whose labels hold this text. */
  async metric(name: string, labels = ''): Promise<number> {
    const lines = (await (await this.fetch('/metrics'))?.text())?.split('\n') ?? [];
    const series = lines.filter((line) => line.startsWith(`islenest_${name}{`) && line.includes(labels));
    return series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }
}

export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), 'islenest-rig-'));
  readonly nats: Member[] = [];
  readonly services: Member[] = [];
  private readonly clients: ClusterClient[] = [];

  /** `env` is added to that of every service. */
  constructor(
    private readonly natsProgram: string,
    readonly env: Record<string, string> = {},
  ) {}

  get natsUrls(): string[] {
    return this.nats.map(({ address }) => `nats://${address}`);
  }

  /** The nodes are named n0, n1 and so on. */
  async startNats(nodes = 1, args: string[] = []): Promise<void> {
    const routes = await Promise.all(Array.from({ length: nodes }, async () => `nats://127.0.0.1:${await freePort()}`));
    for (const [node, route] of routes.entries()) {
      const port = await freePort();
      const peers = nodes > 1 ? ['--cluster_name', 'rig', '--cluster', route, '--routes', routes.join(',')] : [];
      const all = ['--name', `n${node}`, ...peers, ...args];
      const launch = (): Child => startNats(this.natsProgram, join(this.folder, `n${node}`), port, all);
      this.nats.push(new Member(launch, `127.0.0.1:${port}`));
    }
  }

  async start(name: string, args: string[] = [], listen?: string): Promise<Member> {
    const address = listen ?? `127.0.0.1:${await freePort()}`;
    const metrics = `127.0.0.1:${await freePort()}`;
    const wiring = { ISLENEST_NATS: this.natsUrls.join(','), ISLENEST_LISTEN: address, ISLENEST_METRICS: metrics };
    const env = { ...process.env, ...wiring, ...this.env };
    const member = new Member(() => startService(name, args, { env }), address, metrics);
    this.services.push(member);
    return member;
  }

  evaluator(threads = 1, args: string[] = []): Promise<Member> {
    return this.start('evaluator', ['--threads', String(threads), ...args]);
  }

  island(evaluators: { address: string }[], args: string[] = []): Promise<Member> {
    return this.start('island', ['--evaluators', evaluators.map(({ address }) => address).join(','), ...args]);
  }

  coordinator(args: string[] = []): Promise<Member> {
    return this.start('coordinator', ['--replicas', String(this.nats.length), ...args]);
  }

  client({ address }: { address: string }, options?: ConnectOptions): ClusterClient {
    const client = new ClusterClient(address, options);
    this.clients.push(client);
    return client;
  }

  async ready(): Promise<void> {
    await Promise.all(this.services.map((member) => member.ready()));
  }

  /** With the list of its subjects. */
  async stream(): Promise<StreamInfo> {
    const connection = await connect({ servers: this.natsUrls });
    try {
      return await (await connection.jetstreamManager()).streams.info(STREAM, { subjects_filter: '>' });
    } finally {
      await connection.close();
    }
  }

  async close(): Promise<void> {
    for (const client of this.clients) client.close();
    await Promise.all([...this.services, ...this.nats].map((member) => member.kill()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}
