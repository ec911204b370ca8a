// HOST:PORT.
import { BlockList, isIPv6 } from 'node:net';
import { InputError, quoted } from '../../src/job/errors.js';

export interface Address {
  host: string;
  port: number;
}

export const COORDINATOR_ADDRESS = '127.0.0.1:7400';
export const EVALUATOR_ADDRESS = '127.0.0.1:7401';

/** A port alone means loopback. */
export function parseAddress(text: string): Address {
  const [, bracketed, plain, port] = /^(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d{1,5})$/i.exec(text.trim()) ?? [];
  if (!(Number(port) <= 65_535)) throw new InputError(`${quoted(text)} is not HOST:PORT, such as 127.0.0.1:7400`);
  return { host: bracketed || plain || '127.0.0.1', port: Number(port) };
}

export const formatAddress = ({ host, port }: Address): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`;

export function isLoopback({ host }: Address): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4');
}
