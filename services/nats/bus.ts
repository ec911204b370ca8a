// The connection to NATS, and the messages on it that may be lost without harm.
import {
  type ConnectionOptions,
  connect,
  credsAuthenticator,
  DiscardPolicy,
  Events,
  type JetStreamManager,
  type NatsConnection,
  type NatsError,
  StorageType,
} from 'nats';
import { InputError } from '../../src/job/errors.js';
import { parseAddress } from '../lifecycle/address.js';
import { readSecret } from '../lifecycle/secrets.js';
import type { Service } from '../lifecycle/service.js';
import { messageOf, pause } from '../lifecycle/waiting.js';
import { bufferOf, type Codec } from '../wire/proto.js';

export interface NatsFlags {
  nats: string;
  natsUser?: string;
  natsPassword?: string;
  natsToken?: string;
  natsCreds?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;
}

/** A subject or a stored key, with the message that it carries. */
export interface Topic<In, Out> {
  key: string;
  codec: Codec<In, Out>;
}

export const STREAM = 'ISLENEST';
export const STORED = 'islenest.store.';
const LIVE = 'islenest.live.';
const STREAM_NOT_FOUND = 10059;
const RETRY_MILLISECONDS = 250;
const COMPLAINT_MILLISECONDS = 10_000;

function urlOf(text: string): URL {
  const url = text.includes('://') ? text.trim() : `nats://${text.trim()}`;
  if (/^(nats|tls):\/\/[^/]/.test(url) && URL.canParse(url)) return new URL(url);
  throw new InputError('--nats must be URLs such as nats://127.0.0.1:4222');
}

function connectionOptions(flags: NatsFlags): ConnectionOptions {
  const urls = flags.nats.split(',').map(urlOf);
  const [ca, cert, key, creds] = [flags.natsCa, flags.natsCert, flags.natsKey, flags.natsCreds].map(
    (file) => file && readSecret(file),
  );
  const [name, password] = [urls[0].username, urls[0].password].map((text) => decodeURIComponent(text) || undefined);
  const secure = ca || cert || urls.some(({ protocol }) => protocol === 'tls:');
  // The client checks the certificate against "localhost" when the server is given by its address.
  const tls = { ca, cert, key, host: parseAddress(`${urls[0].hostname}:0`).host };
  return {
    servers: urls.map(({ host }) => host),
    user: flags.natsUser ?? (password && name),
    pass: flags.natsPassword ?? password,
    token: flags.natsToken ?? (password ? undefined : name),
    ...(creds && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(secure && { tls }),
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MILLISECONDS,
    ignoreAuthErrorAbort: true,
    pingInterval: 5_000,
    timeout: 5_000,
    noAsyncTraces: true,
  };
}

export class Bus {
  connection!: NatsConnection;
  manager!: JetStreamManager;
  private connected = false;
  private streamExists = false;
  private readonly complainedAt = new Map<string, number>();
  private readonly options: ConnectionOptions;

  /** With `replicas`, this process creates the stream. Without, it waits for one that does. */
  constructor(
    private readonly service: Service,
    flags: NatsFlags,
    private readonly replicas?: number,
  ) {
    this.options = { ...connectionOptions(flags), name: `islenest-${service.name}` };
    service.metrics.gauge('nats_connected', 'Whether NATS is connected.', () => Number(this.connected));
  }

  get ready(): boolean {
    return this.connected && this.streamExists;
  }

  /** Resolves once the stream can be used, or the service is stopping. */
  async open(): Promise<void> {
    const reconnects = this.service.metrics.counter('nats_reconnects_total', 'Connections to NATS regained.');
    await this.insist('cannot connect to NATS', async () => {
      this.connection = await connect(this.options);
      this.manager = await this.connection.jetstreamManager({ checkAPI: false, timeout: 3_000 });
      this.connected = true;
      void this.followStatus(() => reconnects.inc());
    });
    await this.awaitStream();
  }

  /** For trouble that retries may mend, and that would otherwise flood the log. */
  complain(what: string, error: unknown, level: 'warn' | 'error' = 'warn'): void {
    if (performance.now() - (this.complainedAt.get(what) ?? -Infinity) < COMPLAINT_MILLISECONDS) return;
    this.complainedAt.set(what, performance.now());
    this.service.log[level]({ reason: messageOf(error) }, `${what}; trying again`);
  }

  /** The most that a message's body may hold, with room for its headers. */
  get payloadBytes(): number {
    return (this.connection.info?.max_payload ?? 2 ** 16) - 1024;
  }

  tell<In>({ key, codec }: Topic<In, unknown>, value: In): void {
    const bytes = codec.serialize(value);
    if (this.connected && bytes.length <= this.payloadBytes) this.connection.publish(LIVE + key, bytes);
  }

  /** Until the signal aborts. What `hear` returns is the answer to `ask`. */
  listen<Out>({ key, codec }: Topic<never, Out>, signal: AbortSignal, hear: (value: Out) => unknown): void {
    if (signal.aborted) return;
    const subscription = this.connection.subscribe(LIVE + key, {
      callback: (error, message) => {
        try {
          if (error) throw error;
          const answer = hear(codec.deserialize(bufferOf(message.data)));
          if (answer instanceof Uint8Array) message.respond(answer);
        } catch (fault) {
          this.service.log.warn({ subject: key, reason: messageOf(fault) }, 'dropped a message');
        }
      },
    });
    signal.addEventListener('abort', () => subscription.unsubscribe());
  }

  async ask<In>({ key, codec }: Topic<In, unknown>, value: In): Promise<Buffer> {
    return bufferOf((await this.connection.request(LIVE + key, codec.serialize(value), { timeout: 1_000 })).data);
  }

  private async insist(what: string, attempt: () => Promise<void>): Promise<void> {
    const { stopping } = this.service;
    while (!stopping.aborted) {
      try {
        return await attempt();
      } catch (error) {
        this.complain(what, error);
        await pause(RETRY_MILLISECONDS, stopping);
      }
    }
  }

  private awaitStream(): Promise<void> {
    return this.insist('the stream is not ready: it needs JetStream, and a coordinator to create it', async () => {
      const { streams } = this.manager;
      this.checkVersion(this.replicas ?? 1);
      const { config } = await streams.info(STREAM).catch((error: NatsError) => {
        if (!this.replicas || error.api_error?.err_code !== STREAM_NOT_FOUND) throw error;
        return streams.add({
          name: STREAM,
          subjects: [`${STORED}>`],
          storage: StorageType.File,
          max_msgs_per_subject: 1,
          discard: DiscardPolicy.New,
          num_replicas: this.replicas,
        });
      });
      this.checkVersion(config.num_replicas);
      // Only ever raised, so that a coordinator started without the flag cannot drop copies.
      if (this.replicas && config.num_replicas < this.replicas) {
        await streams.update(STREAM, { num_replicas: this.replicas });
      }
      this.streamExists = true;
      this.service.log.info('connected to NATS');
    });
  }

  /** Before 2.10, only a replicated stream's leader checks a compare-and-set, ahead of the commit: two writers can win. */
  private checkVersion(replicas: number): void {
    const version = this.connection.info?.version ?? '';
    if (replicas === 1 || !/^2\.\d\./.test(version)) return;
    this.service.log.fatal(
      `nats-server ${version} can give one lease to two processes when it keeps ${replicas} replicas: use 2.10 or later, or a single node`,
    );
    process.exit(1);
  }

  private async followStatus(onReconnect: () => void): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type === Events.Disconnect) {
        this.connected = this.streamExists = false;
        this.service.log.warn('lost NATS');
      } else if (type === Events.Reconnect) {
        this.connected = true;
        onReconnect();
        void this.awaitStream();
      }
    }
    this.service.log.fatal('the connection to NATS closed for good');
    process.exit(1);
  }
}
