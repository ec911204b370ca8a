// Serving gRPC: the token, TLS, health, reflection, and errors as status codes.
import { timingSafeEqual } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { promisify } from 'node:util';
import {
  type handleUnaryCall,
  Server,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  type ServiceDefinition,
  status,
  type UntypedServiceImplementation,
} from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import { InputError } from '../../src/job/errors.js';
import { type Address, formatAddress, isLoopback } from '../lifecycle/address.js';
import { readSecret, type TokenFlags, tokenOf } from '../lifecycle/secrets.js';
import type { Service } from '../lifecycle/service.js';
import { messageOf, scopeOf } from '../lifecycle/waiting.js';
import { StoreFull } from '../nats/store.js';
import { hashOf } from '../wire/wire.js';
import { TRANSPORT_OPTIONS } from './grpc-client.js';
import { reflectionOf } from './reflection.js';

export interface ListenerFlags extends TokenFlags {
  listen: Address;
  allowNoToken?: boolean;
  tlsCert?: string;
  tlsKey?: string;
}

export class Refusal extends Error {
  constructor(
    readonly code: status,
    message: string,
  ) {
    super(message);
  }
}

const HEALTH_MILLISECONDS = 250;
/** A caller that keeps trying must not flood the log. Each line has the count so far. */
const REFUSAL_LOG_MILLISECONDS = 1_000;

export function statusOf(error: unknown, { log }: Service, signal: AbortSignal): { code: status; details: string } {
  const details = messageOf(error);
  if (error instanceof Refusal) return { code: error.code, details };
  if (error instanceof InputError) return { code: status.INVALID_ARGUMENT, details };
  if (error instanceof StoreFull) return { code: status.RESOURCE_EXHAUSTED, details };
  if (signal.aborted) return { code: status.UNAVAILABLE, details: 'the service is stopping' };
  log.error({ err: error }, 'a call failed');
  return { code: status.INTERNAL, details };
}

/** The handler's signal aborts when the caller cancels or its deadline passes. */
export function unary<Request, Response>(
  service: Service,
  handle: (request: Request, signal: AbortSignal) => Promise<Response> | Response,
): handleUnaryCall<Request, Response> {
  return async (call, reply) => {
    const scope = scopeOf();
    call.on('cancelled', () => scope.abort());
    try {
      reply(null, await handle(call.request, scope.signal));
    } catch (error) {
      reply(statusOf(error, service, scope.signal));
    }
  };
}

/** Refuses on the metadata, before the request is read. */
function tokenGuard(token: string, { log }: Service): ServerInterceptor {
  let [refused, loggedAt] = [0, -Infinity];
  const note = (peer: string, path: string): void => {
    refused++;
    if (performance.now() - loggedAt < REFUSAL_LOG_MILLISECONDS) return;
    log.warn({ peer, call: path, refused }, 'refused a call: its token is missing or wrong');
    loggedAt = performance.now();
  };
  const expected = Buffer.from(hashOf(`Bearer ${token}`));
  return ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, pass) {
            const given = Buffer.from(hashOf(metadata.get('authorization')[0] ?? ''));
            if (path.startsWith('/grpc.health.v1.Health/') || timingSafeEqual(given, expected)) return pass(metadata);
            note(call.getPeer(), path);
            call.sendStatus({ code: status.UNAUTHENTICATED, details: 'the token is missing or wrong' });
          },
        }),
    });
}

function serverCredentials({ tlsCert, tlsKey }: ListenerFlags): ServerCredentials {
  if (!tlsCert && !tlsKey) return ServerCredentials.createInsecure();
  if (!tlsCert || !tlsKey) throw new InputError('give both --tls-cert and --tls-key');
  const [cert, key] = [tlsCert, tlsKey].map((file) => Buffer.from(readSecret(file)));
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(`--tls-cert and --tls-key are not a certificate and its key: ${messageOf(error)}`);
  }
  return ServerCredentials.createSsl(null, [{ cert_chain: cert, private_key: key }]);
}

export function checkExposure(flags: ListenerFlags): void {
  if (tokenOf(flags) !== undefined || flags.allowNoToken || isLoopback(flags.listen)) return;
  throw new InputError(
    `${formatAddress(flags.listen)} is open to other machines: give --token or --token-file, or else --allow-no-token`,
  );
}

/** Resolves to a function that stops listening and waits for the calls under way. */
export async function serveGrpc(
  service: Service,
  flags: ListenerFlags,
  definition: ServiceDefinition,
  handlers: UntypedServiceImplementation,
): Promise<() => Promise<void>> {
  checkExposure(flags);
  const token = tokenOf(flags);
  const server = new Server({ ...TRANSPORT_OPTIONS, interceptors: token ? [tokenGuard(token, service)] : [] });
  server.addService(definition, handlers);
  reflectionOf(service.name).addToServer(server);
  const health = new HealthImplementation();
  health.addToServer(server);
  const [, fullName] = Object.values(definition)[0].path.split('/');
  let serving: boolean | undefined;
  const report = (): void => {
    if (serving === service.ready) return;
    serving = service.ready;
    for (const name of ['', fullName]) health.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  };

  const address = formatAddress(flags.listen);
  const port = await promisify(server.bindAsync.bind(server))(address, serverCredentials(flags)).catch((error) => {
    throw new Error(`cannot listen on ${address}: ${messageOf(error)}`);
  });
  report();
  const timer = setInterval(report, HEALTH_MILLISECONDS);
  service.log.info({ address: formatAddress({ ...flags.listen, port }) }, 'listening');
  return () => {
    clearInterval(timer);
    report();
    return promisify(server.tryShutdown.bind(server))();
  };
}
