// `islenest serve`
import { once } from 'node:events';
import type { Command } from 'commander';
import { connectOptionsOf } from '../services/lifecycle/secrets.js';
import { LIMITS } from '../src/job/limits.js';
import { engineAt } from '../web/server/engine.js';
import type { WebSettings } from '../web/server/server.js';
import type { Venue } from '../web/server/threads/run-worker.js';
import { between, callerSettings, type ServerFlags, setting, withClient, withSettings } from './cluster-flags.js';
import { interruptSignal } from './interrupt.js';

interface ServeFlags extends WebSettings, Partial<ServerFlags> {
  threads?: number;
}

async function venueOf(flags: ServeFlags): Promise<Venue> {
  const { server, threads } = flags;
  if (server === undefined) return { threads };
  // A bad address or certificate is refused now, and not by the first job.
  await withClient({ ...flags, server }, async () => {});
  return { server, connect: connectOptionsOf(flags) };
}

async function serve(flags: ServeFlags): Promise<void> {
  const { startWebServer } = await import('../web/server/server.js');
  const server = await startWebServer(engineAt(await venueOf(flags)), flags);
  const interrupted = once(interruptSignal(), 'abort');
  console.log(`islenest is at ${server.url}`);
  await interrupted;
  await server.close();
}

export function addServe(program: Command): void {
  const command = withSettings(
    program.command('serve').description('serve the web page and its HTTP API'),
    setting('--port <N>', '0 takes any free port').default(8080).argParser(between(0, 65_535)),
    setting('--host <address>', 'listen here; beyond loopback, a token is required').default('127.0.0.1'),
    setting('--data <folder>', "keep jobs and stock here (default: islenest in the user's data folder)"),
    setting('--web-token <text>', 'what users of the page and the API must present'),
    setting('--allowed-hosts <names>', 'host names that the page is reached by, with commas between, or *')
      .default([], 'localhost and IP addresses')
      .argParser((text) => text.split(/[\s,]+/).filter(Boolean)),
    setting('--threads <N>', 'worker threads of each local job (default: one for each core)').argParser(
      between(1, LIMITS.threads),
    ),
    setting('--max-running <N>', 'jobs that may run at once').default(2).argParser(between(1, 1000)),
    setting('--max-upload <MiB>', 'the largest request').default(32).argParser(between(1, 500)),
  );
  withSettings(
    command.optionsGroup('On a cluster:'),
    setting('--server <host:port>', 'run jobs on the cluster with this coordinator'),
    ...callerSettings(),
  ).action(serve);
}
