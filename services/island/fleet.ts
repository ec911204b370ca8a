// The evaluators behind a list of names. The names are looked up again and again, since gRPC would do it only once.
import { lookup } from 'node:dns/promises';
import type { Logger } from 'pino';
import { type Address, formatAddress } from '../lifecycle/address.js';
import type { ConnectOptions } from '../lifecycle/secrets.js';
import { messageOf, pause } from '../lifecycle/waiting.js';
import { Link } from './link.js';

const LOOK_UP_MILLISECONDS = 5_000;

export class Fleet {
  /** Called when an evaluator may have come, gone or made room. */
  onChange = (): void => {};
  private readonly byName = new Map<Address, Link[]>();

  constructor(
    names: Address[],
    private readonly security: ConnectOptions,
    private readonly log: Logger,
    signal: AbortSignal,
  ) {
    for (const name of names) void this.follow(name, signal);
  }

  get all(): Link[] {
    return [...this.byName.values()].flat();
  }

  /** One link for each process that answers. */
  get up(): Link[] {
    return [...new Map(this.all.filter(({ up }) => up).map((link) => [link.instance, link])).values()];
  }

  get threads(): number {
    return this.up.reduce((sum, { threads }) => sum + threads, 0);
  }

  private async follow(name: Address, signal: AbortSignal): Promise<void> {
    for (let failing = false; !signal.aborted; await pause(LOOK_UP_MILLISECONDS, signal)) {
      try {
        const found = await lookup(name.host, { all: true });
        this.update(name, new Set(found.map(({ address }) => formatAddress({ host: address, port: name.port }))));
        failing = false;
      } catch (error) {
        // The known addresses stay: an outage of DNS must not stop the work.
        if (!failing) this.log.warn({ host: name.host, reason: messageOf(error) }, 'cannot look evaluators up');
        failing = true;
      }
    }
  }

  private update(name: Address, addresses: Set<string>): void {
    const links: Link[] = [];
    for (const link of this.byName.get(name) ?? []) {
      if (addresses.delete(link.address)) links.push(link);
      else link.retire();
    }
    for (const address of addresses) {
      links.push(new Link(address, name.host, this.security, this.log, () => this.onChange()));
    }
    this.byName.set(name, links);
  }
}
