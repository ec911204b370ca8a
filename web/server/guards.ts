// What a request must pass: the checks of Host, Origin, token and size.
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { HTTPException } from 'hono/http-exception';
import { quoted } from '../../src/job/errors.js';

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));
}

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/**
 * Another site can point a name of its own at this machine, but cannot pose as an address or as localhost.
 * A page's requests must come from the host that they go to, or, behind a proxy, from a listed one.
 */
export function checkHostAndOrigin(allowedHosts: string[]): MiddlewareHandler {
  const listed = new Set(allowedHosts.map((name) => urlOf(`http://${name}`)?.hostname ?? name));
  return (context, next) => {
    const host = context.req.header('host') ?? '';
    const name = urlOf(`http://${host}`)?.hostname ?? '';
    if (name !== 'localhost' && !isIP(name.replace(/^\[|\]$/g, '')) && !listed.has(name) && !listed.has('*'))
      throw new HTTPException(403, { message: `the host ${quoted(name)} is not among the server's --allowed-hosts` });
    const origin = context.req.header('origin');
    if (origin !== undefined) {
      const from = urlOf(origin);
      const same = from && from.host === urlOf(`${from.protocol}//${host}`)?.host;
      const proxied = from && from.hostname !== name && from.port === '' && listed.has(from.hostname);
      if (!same && !proxied) throw new HTTPException(403, { message: `requests from ${quoted(origin)} are refused` });
    }
    return next();
  };
}

export function checkToken(token: string): MiddlewareHandler {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digest(token);
  return (context, next) => {
    const given = /^Bearer +(.+)$/i.exec(context.req.header('authorization') ?? '')?.[1];
    if (given !== undefined && timingSafeEqual(digest(given), expected)) return next();
    context.header('WWW-Authenticate', 'Bearer');
    const message = given ? 'the token is wrong' : 'this server needs its token, as "Authorization: Bearer TOKEN"';
    throw new HTTPException(401, { message });
  };
}

export function limitUpload(maxSize: number): MiddlewareHandler {
  const problem = { error: `the upload is over the server's limit of ${maxSize / 2 ** 20} MiB` };
  // A body that has been opened and left half read makes its connection useless.
  const counting = bodyLimit({ maxSize, onError: (context) => context.json(problem, 413, { Connection: 'close' }) });
  return async (context, next) => {
    if (Number(context.req.header('content-length')) > maxSize) return context.json(problem, 413);
    return context.req.header('transfer-encoding') ? counting(context, next) : next();
  };
}
