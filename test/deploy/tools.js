// The outside tools that check deploy/. .ci/setup/deploy.sh installs them; without one, its tests skip.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fetchNats } from '../../services/launcher/find-nats.ts';
import { ROOT, run } from '../support/cli.js';

export const DEPLOY = join(ROOT, 'deploy');
export const CHART = join(DEPLOY, 'chart');

const FOLDERS = [join(ROOT, '.tools/bin'), ...process.env.PATH.split(delimiter)];

export const pathOf = (tool) => FOLDERS.map((folder) => join(folder, tool)).find(existsSync);

/** The configuration files need 2.10 or later, and Debian has 2.9. */
export function currentNats() {
  const installed = pathOf('nats-server');
  return installed && /v2\.\d\d/.test(execFileSync(installed, ['--version'])) ? installed : fetchNats();
}

export function needs(context, ...tools) {
  const missing = tools.filter((tool) => !pathOf(tool));
  context.skip(missing.length > 0, `needs ${missing.join(' and ')}: run .ci/setup/deploy.sh`);
}

/** Resolves to standard output, or rejects with all that the process said. */
export async function succeeded(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`exit status ${status} from ${running.child.spawnfile}:\n${stdout}${stderr}`);
  return stdout;
}

export const tool = (name, args, options) => succeeded(run(pathOf(name), args, options));
