// The outside programs that tests run. The scripts in .ci/setup install them; without one, its tests skip.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtNats } from '../../services/launcher/find-nats.ts';

const TOOLS = fileURLToPath(new URL('../../.tools/bin', import.meta.url));
const FOLDERS = [TOOLS, ...process.env.PATH.split(delimiter), '/usr/sbin'];

const pathsOf = (tool) => FOLDERS.map((folder) => join(folder, tool)).filter(existsSync);

export const pathOf = (tool) => pathsOf(tool)[0];

export function needs(context, ...tools) {
  const missing = tools.filter((tool) => !pathOf(tool));
  context.skip(missing.length > 0, `needs ${missing.join(' and ')}: run the scripts in .ci/setup`);
}

const natsOf = (version) =>
  [...pathsOf('nats-server'), builtNats()].find((program) =>
    version.test(spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout ?? ''),
  );

/** 2.10 or later, which replicas and the deployments' configuration need. */
export const currentNats = () => natsOf(/v2\.\d\d/);

/** The oldest server that is supported, which Debian 12 has. */
export const oldNats = () => natsOf(/v2\.9\./);
