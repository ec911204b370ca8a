// Reads from the Compose file the containers that Docker would start.
import { readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { parse } from 'yaml';
import { DEPLOY, tool } from './tools.js';

export const readYaml = (...path) => parse(readFileSync(join(...path), 'utf8'), { merge: true });

/** As Compose itself reads the file, with these variables and no others. */
export async function composeServices(variables) {
  const args = ['--file', join(DEPLOY, 'compose.yaml'), '--env-file', devNull, 'config', '--format', 'json'];
  return JSON.parse(await tool('docker-compose', args, { env: variables })).services;
}

function mount({ type, source, target }) {
  return type === 'bind' ? [dirname(target), { [basename(target)]: readFileSync(source, 'utf8') }] : [target, {}];
}

/** NATS and the services built from the Dockerfile, in the form that `LocalContainers` takes. */
export async function composeContainers(variables) {
  return Object.entries(await composeServices(variables))
    .filter(([name, { build }]) => build || name === 'nats')
    .flatMap(([name, { build, command, environment, volumes = [], healthcheck, scale = 1 }]) =>
      Array.from({ length: scale }, (_, index) => ({
        name: `${name}-${index}`,
        host: name,
        ...(build ? { args: command } : { command, args: [] }),
        env: environment,
        mounts: Object.fromEntries(volumes.map(mount)),
        probes: healthcheck ? [{ command: healthcheck.test.slice(1) }] : [],
      })),
    );
}
