// The flags that the services and their clients share. Each has an ISLENEST_ variable.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ClusterClient } from '../services/client/client.js';
import { type Address, parseAddress } from '../services/lifecycle/address.js';
import { type CallerFlags, connectOptionsOf } from '../services/lifecycle/secrets.js';
import { parseNumber } from './job-flags.js';

export interface ServerFlags extends CallerFlags {
  server: string;
}

/** An option whose variable is named after it. An empty variable counts as unset. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  const variable = `ISLENEST_${option.name().toUpperCase().replaceAll('-', '_')}`;
  const text = process.env[variable];
  // Commander would take any value of a switch's variable for "on".
  const unset = text === '' || (option.isBoolean() && text !== undefined && !/^(1|true|yes|on)$/i.test(text));
  if (unset) delete process.env[variable];
  return option.env(variable);
}

export function between(least: number, most: number, whole = true): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`);
  };
}

/** As nats-server reads a size: G is 10⁹, and GB, Gi and GiB are 2³⁰. */
export function bytesOf(text: string): number {
  const [, count, prefix = '', binary] = /^([1-9]\d*)(?:([kmgt])(b|i|ib)?)?$/i.exec(text.trim()) ?? [];
  if (!count) throw new InvalidArgumentError('It must be a whole number of bytes, KB, MB, GB or TB, such as 8GB.');
  return Number(count) * (binary ? 1024 : 1000) ** (prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0);
}

export function addressOf(text: string): Address {
  try {
    return parseAddress(text);
  } catch {
    throw new InvalidArgumentError('It must be HOST:PORT, such as 127.0.0.1:7400.');
  }
}

export function withSettings(command: Command, ...options: Option[]): Command {
  for (const option of options) command.addOption(option);
  return command;
}

export const tokenSettings = (): Option[] => [
  setting('--token <text>', 'the bearer token'),
  setting('--token-file <file>', 'a file that holds the token'),
];

export const callerSettings = (): Option[] => [
  ...tokenSettings(),
  setting('--tls', 'call over TLS'),
  setting('--tls-ca <file>', 'call over TLS, and trust this authority'),
];

export async function withClient<T>(flags: ServerFlags, use: (client: ClusterClient) => Promise<T>): Promise<T> {
  const { ClusterClient } = await import('../services/client/client.js');
  const client = new ClusterClient(flags.server, connectOptionsOf(flags));
  try {
    return await use(client);
  } finally {
    client.close();
  }
}
