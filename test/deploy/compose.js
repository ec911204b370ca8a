// Reads from the Compose file the containers that Docker would start.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parse } from 'yaml';
import { DEPLOY } from './tools.js';

export const readYaml = (...path) => parse(readFileSync(join(...path), 'utf8'), { merge: true });

export const { services } = readYaml(DEPLOY, 'compose.yaml');

function interpolate(text, variables) {
  return text.replace(/\$\{(\w+)(?::([-?])([^}]*))?\}/g, (_, name, form, rest) => {
    if (!variables[name] && form !== '-') throw new Error(`${name} is not set`);
    return variables[name] || rest;
  });
}

function mount(volume) {
  const [source, target] = volume.split(':');
  if (!source.startsWith('.')) return [target, {}];
  return [dirname(target), { [basename(target)]: readFileSync(join(DEPLOY, source), 'utf8') }];
}

/** NATS and the services built from the Dockerfile, in the form that `LocalContainers` takes. */
export function composeContainers(variables) {
  return Object.entries(services)
    .filter(([name, { build }]) => build || name === 'nats')
    .flatMap(([name, { build, command, environment, volumes = [], healthcheck, scale = 1 }]) =>
      Array.from({ length: scale }, (_, index) => ({
        name: `${name}-${index}`,
        host: name,
        ...(build ? { args: command } : { command, args: [] }),
        env: Object.fromEntries(Object.entries(environment).map(([key, text]) => [key, interpolate(text, variables)])),
        mounts: Object.fromEntries(volumes.map(mount)),
        probes: healthcheck ? [{ command: healthcheck.test.slice(1) }] : [],
      })),
    );
}
