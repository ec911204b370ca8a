// Runs the outside tools that check deploy/.
import { join } from 'node:path';
import { ROOT, run } from '../support/cli.js';
import { pathOf } from '../support/tools.js';

export const DEPLOY = join(ROOT, 'deploy');
export const CHART = join(DEPLOY, 'chart');

/** Resolves to standard output, or rejects with all that the process said. */
export async function succeeded(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`exit status ${status} from ${running.child.spawnfile}:\n${stdout}${stderr}`);
  return stdout;
}

export const tool = (name, args, options) => succeeded(run(pathOf(name), args, options));
