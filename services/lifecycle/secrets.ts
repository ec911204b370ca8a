// Reads the tokens and certificates that flags name.
import { readFileSync } from 'node:fs';
import { InputError, printable } from '../../src/job/errors.js';

export interface TokenFlags {
  token?: string;
  tokenFile?: string;
}

export interface CallerFlags extends TokenFlags {
  tls?: boolean;
  tlsCa?: string;
}

export interface ConnectOptions {
  /** The bearer token. */
  token?: string;
  /** Call over TLS. `ca` implies it. */
  tls?: boolean;
  /** The authority to trust, as PEM text. */
  ca?: string;
}

export function readSecret(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw new InputError(`cannot read ${printable(file)}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

export function checkToken(token: string): string {
  if (!/^[!-~]+$/.test(token)) throw new InputError('the token must be printable ASCII without spaces, and not empty');
  return token;
}

export function tokenOf({ token, tokenFile }: TokenFlags): string | undefined {
  const text = tokenFile === undefined ? token : readSecret(tokenFile);
  return text === undefined ? undefined : checkToken(text.trim());
}

export function connectOptionsOf(flags: CallerFlags): ConnectOptions {
  return { token: tokenOf(flags), tls: flags.tls, ca: flags.tlsCa && readSecret(flags.tlsCa) };
}
