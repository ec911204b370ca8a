// `islenest serve`
import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Engine } from '../../web/server/engine.js';
import type { WebSettings } from '../../web/server/server.js';
import { solveEmbedded } from '../embedded/solve.js';
import { LIMITS } from '../job/limits.js';
import { interruptSignal } from './interrupt.js';
import { parseNumber } from './job-flags.js';

interface ServeFlags extends WebSettings {
  server?: string;
  token?: string;
  threads?: number;
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

async function engineFor({ threads }: ServeFlags): Promise<Engine> {
  return { kind: 'threads', solve: (job, options) => solveEmbedded(job, { ...options, threads }) };
}

async function serve(flags: ServeFlags): Promise<void> {
  const { startWebServer } = await import('../../web/server/server.js');
  const server = await startWebServer(await engineFor(flags), flags);
  const interrupted = once(interruptSignal(), 'abort');
  console.log(`islenest is at ${server.url}`);
  await interrupted;
  await server.close();
}

export function addServe(program: Command): void {
  const options = [
    new Option('--port <N>', '0 takes any free port').default(8080).argParser(wholeNumber(0, 65_535)),
    new Option('--host <address>', 'listen here; beyond loopback, a token is required').default('127.0.0.1'),
    new Option('--web-token <token>', 'what users of the page and the API must present'),
    new Option('--allowed-hosts <names>', 'host names that the page is reached by, with commas between, or *')
      .default([], 'localhost and IP addresses')
      .argParser((text) => text.split(/[\s,]+/).filter(Boolean)),
    new Option('--server <host:port>', 'run jobs on the cluster with this coordinator'),
    new Option('--token <token>', "the cluster's token"),
    new Option('--threads <N>', 'worker threads of each local job (default: one for each core)').argParser(
      wholeNumber(1, LIMITS.threads),
    ),
    new Option('--max-running <N>', 'jobs that may run at once').default(2).argParser(wholeNumber(1, 1000)),
    new Option('--max-upload <MiB>', 'the largest request').default(32).argParser(wholeNumber(1, 500)),
  ];
  const command = program.command('serve').description('serve the web page and its HTTP API').action(serve);
  for (const option of options)
    command.addOption(option.env(`ISLENEST_${option.name().toUpperCase().replaceAll('-', '_')}`));
}
