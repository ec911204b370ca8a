// What every service has: a log, metrics, probes, and a drain on SIGTERM.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setLogger } from '@grpc/grpc-js';
import { destination, type Logger, levels, pino, stdTimeFunctions } from 'pino';
import { InputError } from '../../src/job/errors.js';
import { type Address, formatAddress } from './address.js';
import { Metrics } from './metrics.js';
import { messageOf, pause, scopeOf } from './waiting.js';

export interface ServiceFlags {
  metrics?: Address;
  logLevel: string;
  drain: number;
}

export class Service {
  readonly log: Logger;
  readonly metrics: Metrics;
  /** Aborts when the drain begins. */
  readonly stopping: AbortSignal;
  /** Whether the service can take work. Each sets its own. */
  canWork = (): boolean => false;
  /** What `/readyz` should add to "ready". */
  caveat = (): string | undefined => undefined;

  constructor(
    readonly name: string,
    level: string,
  ) {
    this.metrics = new Metrics(name);
    const errors = this.metrics.counter('errors_total', 'Lines logged at the level "error".');
    this.log = pino(
      {
        level,
        base: { service: name, pid: process.pid },
        timestamp: stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
        hooks: {
          logMethod(args, write, severity) {
            if (severity >= levels.values.error) errors.inc();
            write.apply(this, args);
          },
        },
      },
      destination({ dest: 2, sync: true }),
    );
    setLogger({ error: (...words) => this.log.debug(words.join(' ')) });
    const scope = scopeOf();
    this.stopping = scope.signal;
    process.on('SIGTERM', () => scope.abort()).on('SIGINT', () => scope.abort());
    // `islenest cluster` holds this channel, so that its services do not outlive it.
    process.on('disconnect', () => scope.abort());
  }

  get ready(): boolean {
    return !this.stopping.aborted && this.canWork();
  }
}

async function serveProbes(service: Service, address: Address): Promise<void> {
  const { registry } = service.metrics;
  const answer = async (path: string): Promise<[number, string]> => {
    if (path === '/metrics') return [200, await registry.metrics()];
    if (path === '/healthz') return [200, 'alive\n'];
    if (path !== '/readyz') return [404, 'not found\n'];
    const caveat = service.caveat();
    return service.ready ? [200, caveat ? `ready, but ${caveat}\n` : 'ready\n'] : [503, 'not ready\n'];
  };
  const server = createServer(async ({ url = '' }, response) => {
    const [code, body] = await answer(url.split('?')[0]).catch((error) => [500, messageOf(error)] as const);
    response.writeHead(code, { 'content-type': registry.contentType }).end(body);
  });
  await once(server.listen(address.port, address.host), 'listening').catch((error) => {
    throw new Error(`cannot serve metrics on ${formatAddress(address)}: ${messageOf(error)}`);
  });
  const { port } = server.address() as AddressInfo;
  service.log.info({ address: formatAddress({ ...address, port }) }, 'serving metrics');
}

/** `start` resolves to the function that drains the service. The process ends here, whatever is still open. */
export async function runService(
  name: string,
  flags: ServiceFlags,
  start: (service: Service) => Promise<() => Promise<void>>,
): Promise<never> {
  const service = new Service(name, flags.logLevel);
  const { log, stopping } = service;
  try {
    if (flags.metrics) await serveProbes(service, flags.metrics);
    const drain = await start(service);
    if (!stopping.aborted) await once(stopping, 'abort');
    log.info('draining');
    const late = pause(flags.drain * 1000).then(() => log.warn('the drain timed out; others will redo what is left'));
    await Promise.race([drain(), late]);
    log.info('stopped');
    process.exit(0);
  } catch (error) {
    log.fatal(messageOf(error));
    process.exit(error instanceof InputError ? 2 : 1);
  }
}
